"""How solving a case ended."""

from dataclasses import dataclass, replace
from typing import Literal

from slowsteam.network.model import Route
from slowsteam.plan.obstacles import Obstacle
from slowsteam.plan.readback import Priced
from slowsteam.plan.shadow_prices import ShadowPrices

Status = Literal["optimal", "time_limit", "infeasible", "failed"]


@dataclass(frozen=True)
class Outcome:
    """`optimal` means that the plan's true cost is within `tolerance_usd` of `bound_usd`."""

    status: Status
    priced: Priced | None = None
    bound_usd: float | None = None
    tolerance_usd: float | None = None
    cuts: int | None = None
    seconds: float | None = None
    solver: str | None = None
    fallback_reason: str | None = None
    generated_routes: tuple[Route, ...] | None = None
    all_routes_bound_usd: float | None = None
    today: Priced | None = None
    shadow_prices: ShadowPrices | None = None
    obstacles: tuple[Obstacle, ...] = ()
    remarks: tuple[str, ...] = ()
    """What a reader of this outcome needs to be told."""

    def with_plan(self, priced: Priced) -> "Outcome":
        """With a plan that costs no more, over the same routes."""
        bound_usd = min(self.bound_usd or 0, priced.total_usd)
        status = "optimal" if priced.total_usd - bound_usd <= (self.tolerance_usd or 0) else self.status
        return replace(self, status=status, priced=priced, bound_usd=bound_usd)
