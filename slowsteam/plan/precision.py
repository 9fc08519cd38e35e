"""Which cut sets a case needs: how the tolerance is shared between the cuts and the solver's gap."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from slowsteam.errors import InputError, Mistake
from slowsteam.plan.cuts import CutSet, CutSetKey
from slowsteam.plan.terms import Terms
from slowsteam.settings.planning import SolveSettings

MAX_CUTS = 2_000_000

_AUTO_LEG_SHARE = 1 / 4
_AUTO_MERGE_SHARE = 1 / 16
_PAPER_RELATIVE_SHARE = 0.3
_FINEST_SHARE = 1e-10
_ROUNDING_USD, _ROUNDING_SHARE = 1e-3, 1e-7


@dataclass(frozen=True)
class Precision:
    """The cut set of each stretch, and what merging them by service may lose on top."""

    cut_sets: tuple[CutSet, ...]
    merge_error_usd: float

    @property
    def cuts(self) -> int:
        return sum(len(cut_set.slopes) for cut_set in self.cut_sets)


def cut_set_keys(terms: Terms, settings: SolveSettings) -> list[CutSetKey]:
    """The key of each stretch's cut set."""
    stretches = terms.stretches
    # Where every leg sails at a corner of its cuts, they use the whole tolerance, and rounding must not tip it over.
    tolerance_usd = settings.tolerance.usd(terms.cost_floor_usd)
    tolerance_usd -= min(_ROUNDING_USD + _ROUNDING_SHARE * tolerance_usd, tolerance_usd / 2)
    # Eq. 29, with each mile weighted by what its fuel costs.
    error = tolerance_usd / float(stretches.fuel_usd_per_t @ stretches.distance_nm)
    if settings.method == "auto" or settings.tolerance.relative:
        error *= _AUTO_LEG_SHARE if settings.method == "auto" else _PAPER_RELATIVE_SHARE
        # On a ladder of errors, nearby prices share their sets and one leg's new curve leaves the others' sets valid.
        error = 2.0 ** math.floor(math.log2(error))
    if error < _FINEST_SHARE * float((stretches.a * stretches.max_kn ** (stretches.b - 1)).max()) / 24:
        raise _too_tight(terms, settings, "is finer than the arithmetic allows")
    keys = [
        CutSetKey(curve, float(slowest), float(fastest), error)
        for curve, slowest, fastest in zip(stretches.curves, stretches.min_kn, stretches.max_kn, strict=True)
    ]
    if (cuts := sum(key.estimated_cuts() for key in keys)) > MAX_CUTS:
        raise _too_tight(terms, settings, f"needs about {cuts:,.0f} cuts, and the limit is {MAX_CUTS:,}")
    return keys


def _too_tight(terms: Terms, settings: SolveSettings, why: str) -> InputError:
    cause = f"a tolerance of {settings.tolerance} {why}"
    return InputError([Mistake(f"scenario {terms.case.scenario.name!r}", None, cause, "Raise the tolerance.")])


def precision_for(terms: Terms, settings: SolveSettings, cut_sets: Sequence[CutSet]) -> Precision:
    return Precision(tuple(cut_sets), _AUTO_MERGE_SHARE * settings.tolerance.usd(terms.cost_floor_usd))
