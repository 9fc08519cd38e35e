"""A service's sailing cost as one convex function of its hours at sea, merged from its legs' cut sets.

The best use of an extra hour is the stretch where it saves most. So the pieces of all the stretches' envelopes, sorted
by slope, are the pieces of the service's envelope, and one variable for each service replaces two for each leg.
"""

from dataclasses import dataclass

import numpy as np

from slowsteam.arrays import Floats, Ints
from slowsteam.plan.precision import Precision
from slowsteam.plan.terms import Terms

_PAIRS_PER_LINE = 40


@dataclass(frozen=True)
class ServiceCuts:
    """Lines cost ≥ intercept - saving · hours, from the steepest to a last one that is flat."""

    saving_usd_per_hour: Floats
    intercept_usd: Floats
    least_hours: float
    coarse: Ints
    """The sloping lines that a model starts with. The others are added where a solution comes near them."""

    def costs_usd(self, hours: float) -> Floats:
        return self.intercept_usd - self.saving_usd_per_hour * hours

    def line_at(self, hours: float) -> tuple[float, float]:
        """The saving and the intercept of the line that binds there."""
        line = self.costs_usd(hours).argmax()
        return float(self.saving_usd_per_hour[line]), float(self.intercept_usd[line])


def merge_by_service(terms: Terms, precision: Precision) -> list[ServiceCuts]:
    error_usd = precision.merge_error_usd / len(terms.services)
    # Each line slows every solve a little, and each missing one costs another solve, which is dear with many pairs.
    lines = int(np.clip(len(terms.demand_teu) // _PAIRS_PER_LINE, 10, 100))
    return [
        _merge([_pieces(terms, precision, int(stretch)) for stretch in stretches], float(least_hours), error_usd, lines)
        for service, least_hours in enumerate(terms.least_sea_hours)
        for stretches in [np.flatnonzero(terms.stretches.service == service)]
    ]


def _pieces(terms: Terms, precision: Precision, index: int) -> tuple[float, Floats, Floats]:
    """A stretch's cost at its highest speed, then the saving an hour and the hours of each piece from there."""
    stretches, cuts = terms.stretches, precision.cut_sets[index]
    distance_nm, usd_per_t = stretches.distance_nm[index], stretches.fuel_usd_per_t[index]
    crossings = -np.diff(cuts.intercepts) / np.diff(cuts.slopes)
    corners = np.concatenate([[1 / stretches.max_kn[index]], crossings, [1 / stretches.min_kn[index]]])
    savings = -usd_per_t * cuts.slopes - stretches.usd_per_hour[index]
    fastest_usd = distance_nm * (usd_per_t * cuts.intercepts[0] - savings[0] * corners[0])
    return float(fastest_usd), savings, distance_nm * np.diff(corners)


def _merge(pieces: list[tuple[float, Floats, Floats]], least_hours: float, error_usd: float, lines: int) -> ServiceCuts:
    fastest_usd, savings_by_stretch, hours_by_stretch = zip(*pieces, strict=True)
    savings, hours = np.concatenate(savings_by_stretch), np.concatenate(hours_by_stretch)
    # Hours that would save nothing are spent waiting instead.
    order = np.argsort(-savings, kind="stable")[: np.count_nonzero(savings > 0)]
    savings, hours = savings[order], hours[order]
    starts_hours = least_hours + np.concatenate([[0], np.cumsum(hours)])
    starts_usd = sum(fastest_usd) - np.concatenate([[0], np.cumsum(savings * hours)])
    savings = np.append(savings, 0)
    kept = _thinned(savings.tolist(), starts_hours.tolist(), error_usd)
    coarse = np.arange(0, len(kept) - 1, 1 + len(kept) // lines)
    return ServiceCuts(savings[kept], (starts_usd + savings * starts_hours)[kept], least_hours, coarse)


def _thinned(savings: list[float], starts_hours: list[float], error_usd: float) -> list[int]:
    """Leaving out the lines between two others costs at most a quarter of their slopes' gap times their distance."""
    kept = [0]
    for line in range(1, len(savings) - 1):
        last = kept[-1]
        if (savings[last] - savings[line + 1]) * (starts_hours[line + 1] - starts_hours[last + 1]) > 4 * error_usd:
            kept.append(line)
    return [*kept, len(savings) - 1] if len(savings) > 1 else kept
