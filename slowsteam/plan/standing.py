"""The best checked plan and the best bound so far."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from slowsteam.arrays import Floats
from slowsteam.network.model import Route
from slowsteam.plan.model import Model
from slowsteam.plan.readback import Priced, read_plan
from slowsteam.plan.solvers.base import Optimum, Watch
from slowsteam.settings.planning import Tolerance


@dataclass(frozen=True)
class Incumbent:
    priced: Priced
    values: Floats
    model_usd: float
    """What the model makes of it, which is less than its true cost by the error of the cuts."""


class Standing:
    def __init__(self, model: Model, routes: Sequence[Route], tolerance: Tolerance, watch: Watch | None) -> None:
        self._model, self._routes, self.tolerance = model, routes, tolerance
        self._watch: Callable[[float, float], None] = watch or (lambda *_: None)
        self.best: Incumbent | None = None
        self.bound_usd = model.terms.cost_floor_usd
        self.refused: tuple[str, ...] = ()
        """The faults of the last plan that the evaluator turned down."""

    @property
    def total_usd(self) -> float:
        return self.best.priced.total_usd if self.best else math.inf

    @property
    def tolerance_usd(self) -> float:
        return self.tolerance.usd(self.bound_usd)

    @property
    def infeasible(self) -> bool:
        return self.bound_usd == math.inf and self.best is None

    @property
    def settled(self) -> bool:
        return self.infeasible or self.total_usd - self.bound_usd <= self.tolerance_usd

    def offer(self, values: Floats) -> None:
        """Keep the plan in these values if the evaluator passes it and it is the cheapest yet."""
        priced = read_plan(self._model, self._routes, values)
        if priced.evaluation.faults:
            self.refused = priced.evaluation.faults
        elif priced.total_usd < self.total_usd:
            program, values = self._model.program, self._model.on_all_cuts(values)
            self.best = Incumbent(priced, values, float(program.offset + program.cost @ values))
            self.show()

    def offer_optimum(self, optimum: Optimum | None) -> None:
        # A plan costs no less than the model makes of it, which spares most of the checks.
        if optimum and optimum.cost < self.total_usd:
            self.offer(optimum.values)

    def prove(self, bound_usd: float) -> None:
        self.bound_usd = max(self.bound_usd, bound_usd)
        self.show()

    def show(self, _solvers_cost: float = math.inf, solvers_bound: float = -math.inf) -> None:
        self._watch(self.total_usd, max(self.bound_usd, solvers_bound))
