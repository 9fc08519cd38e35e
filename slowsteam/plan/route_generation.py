"""Container routes for a network that has no table of them: good ones first, then those that the prices call for."""

import itertools
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from slowsteam.arrays import Floats, Ints
from slowsteam.network.model import Route
from slowsteam.plan.cargo import STRANDED_USD_PER_TEU
from slowsteam.plan.case import Case, Deployment
from slowsteam.plan.dive import dive, with_ships
from slowsteam.plan.model import Model
from slowsteam.plan.precision import Precision
from slowsteam.plan.route_pool import RoutePool
from slowsteam.plan.solvers.base import Deadline, Optimum, OutOfTimeError, Solver
from slowsteam.plan.terms import Terms
from slowsteam.plan.warm_start import estimated_leg_usd, estimated_move_usd, warm_up
from slowsteam.settings.planning import SolveSettings

_ENOUGH = 0.1
"""The share of the tolerance that all missing routes together may still be worth."""
_FEW_PAIRS = 300
"""With so few, one missing route can decide a ship."""
_ESTIMATE_BLURS_USD_PER_TEU = (20.0, 10.0, 5.0, 3.0, 2.0, 1.0)


@dataclass(frozen=True)
class GeneratedRoutes:
    routes: tuple[Route, ...]
    bound_usd: float | None
    """No plan costs less over any routes within the limit on transshipments, generated or not."""


def generate_routes(
    case: Case,
    settings: SolveSettings,
    precision: Precision,
    solver: Solver,
    deadline: Deadline,
    deployments: Sequence[Deployment] = (),
) -> GeneratedRoutes:
    """Routes for the relaxation, for a good deployment and for the given ones. At the deadline, those found so far."""
    demand = tuple(
        replace(pair, unserved_usd_per_teu=STRANDED_USD_PER_TEU) if pair.unserved_usd_per_teu is None else pair
        for pair in case.network.demand
    )
    terms = Terms(replace(case, network=replace(case.network, demand=demand)))
    pool, bound_usd = RoutePool(terms, settings.max_transshipments), None
    enough_usd = _ENOUGH * settings.tolerance.usd(terms.cost_floor_usd)
    with suppress(OutOfTimeError):
        if terms.is_large:
            _grow_at_estimated_prices(terms, pool, enough_usd, deadline)
        model = Model(terms, pool.cargo(), precision, merged=True, open_ended=True)
        every_route = _OverAllRoutes(model, pool, solver, enough_usd, deadline)
        if root := every_route.solve(deadline):
            bound_usd = root.cost - every_route.missing_usd
            if not terms.is_large:
                good = dive(model, every_route, root, deadline) or root
                if len(demand) <= _FEW_PAIRS:
                    _try_other_ship_counts(model, every_route, np.round(good.values[model.ships]), deadline)
            for deployment in deployments:
                with_ships(model, every_route, terms.ship_counts(deployment), deadline)
    return GeneratedRoutes(pool.routes(), bound_usd)


class _OverAllRoutes:
    """A relaxation that on each solve adds the routes that pay, until the rest are worth next to nothing."""

    def __init__(self, model: Model, pool: RoutePool, solver: Solver, enough_usd: float, deadline: Deadline) -> None:
        self._model, self._pool, self._enough_usd = model, pool, enough_usd
        self._relaxation = solver.relax(model.program)
        warm_up(model, self._relaxation, deadline)
        self.missing_usd = 0.0
        """How far below the last optimum the Lagrangian bound over all routes lies."""

    def set_bounds(self, columns: Ints, lower: Floats, upper: Floats) -> None:
        self._relaxation.set_bounds(columns, lower, upper)

    def solve(self, deadline: Deadline) -> Optimum | None:
        while optimum := self._relaxation.solve(deadline):
            leg_usd, move_usd = (
                np.asarray(-optimum.duals @ use) for use in (self._model.per_leg, self._model.per_move)
            )
            self.missing_usd, added = self._pool.grow(leg_usd, move_usd, self._enough_usd)
            if added is None:
                break
            self._relaxation.add_columns(self._model.route_columns(added))
        return optimum


def _grow_at_estimated_prices(terms: Terms, pool: RoutePool, enough_usd: float, deadline: Deadline) -> None:
    leg_usd = None
    for blur_usd in _ESTIMATE_BLURS_USD_PER_TEU:
        leg_usd = estimated_leg_usd(terms, pool.cargo(), deadline, (blur_usd,), leg_usd)
        pool.grow(leg_usd, estimated_move_usd(terms), enough_usd)


def _try_other_ship_counts(model: Model, every_route: _OverAllRoutes, ships: Floats, deadline: Deadline) -> None:
    """Find the routes that each service would want with a ship fewer or more, with the others free and then held."""
    for service, step in itertools.product(range(len(ships)), (-1, 1)):
        changed = ships + step * (np.arange(len(ships)) == service)
        every_route.set_bounds(model.ships[[service]], changed[[service]], changed[[service]])
        every_route.solve(deadline)
        with_ships(model, every_route, changed, deadline)
