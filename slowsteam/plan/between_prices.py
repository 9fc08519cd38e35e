"""Plans that need no solver: the best cost is concave in the bunker price, so a chord between two bounds is a bound."""

from collections.abc import Iterator
from dataclasses import replace

from slowsteam.plan.case import Case
from slowsteam.plan.outcome import Outcome
from slowsteam.plan.readback import Priced
from slowsteam.settings.planning import Tolerance

_SAME_USD = 1.0


def halving_order(count: int) -> Iterator[tuple[int, tuple[int, int] | None]]:
    """Both ends of a list, then each middle, with the two places on either side of it that came before."""

    def middles(first: int, last: int) -> Iterator[tuple[int, tuple[int, int]]]:
        if last - first > 1:
            middle = (first + last + 1) // 2
            yield middle, (first, last)
            yield from middles(first, middle)
            yield from middles(middle, last)

    yield from ((end, None) for end in sorted({0, count - 1}))
    yield from middles(0, count - 1)


def outcome_between(
    case: Case, tolerance: Tolerance, dearer: tuple[Case, Outcome], cheaper: tuple[Case, Outcome]
) -> Outcome | None:
    """Where one plan is the best found at a higher and a lower price, that plan, priced and proven at this one."""
    (high, above), (low, below) = ((end.scenario.bunker_usd_per_t, outcome) for end, outcome in (dearer, cheaper))
    if not (above.priced and below.priced and above.bound_usd and below.bound_usd and high > low):
        return None
    at_low_usd = above.priced.total_usd - (high - low) * above.priced.evaluation.burn.fuel_t
    if above.priced.plan.ships != below.priced.plan.ships or at_low_usd > below.priced.total_usd + _SAME_USD:
        return None
    share = (case.scenario.bunker_usd_per_t - low) / (high - low)
    bound_usd = share * above.bound_usd + (1 - share) * below.bound_usd
    priced = Priced(above.priced.plan, above.priced.evaluation.repriced(case.scenario.bunker_usd_per_t / high))
    if priced.total_usd - bound_usd > tolerance.usd(bound_usd):
        return None
    return replace(above, bound_usd=bound_usd, tolerance_usd=tolerance.usd(bound_usd)).with_plan(priced)
