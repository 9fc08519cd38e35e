"""Container routes for a network that has no table of them: good ones first, then those that the prices call for."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from slowsteam.arrays import Bools, Floats, Ints
from slowsteam.network.model import Route
from slowsteam.network.router import cheapest_paths
from slowsteam.network.segments import Segments
from slowsteam.plan.cargo import Cargo
from slowsteam.plan.case import Case, Deployment
from slowsteam.plan.dive import dive
from slowsteam.plan.model import Model
from slowsteam.plan.precision import Precision
from slowsteam.plan.solvers.base import Deadline, Optimum, OutOfTimeError, Solver
from slowsteam.plan.terms import Terms
from slowsteam.settings.planning import SolveSettings

_STRANDED_USD_PER_TEU = 1e5
"""Stands in for the unserved price of cargo that must be carried, so that the search finds it a way."""
_SEED_USD_PER_TEU_NM = (0.001, 0.02, 0.2)
_TIE_USD_PER_TEU_NM = 1e-7
_DONE_BELOW = 0.02
"""The share of the tolerance that all missing routes together may still be worth."""
_KEPT_BESIDE_THE_USED = 3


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
        replace(pair, unserved_usd_per_teu=_STRANDED_USD_PER_TEU) if pair.unserved_usd_per_teu is None else pair
        for pair in case.network.demand
    )
    terms = Terms(replace(case, network=replace(case.network, demand=demand)))
    search = _Search(terms, settings, precision, solver, deadline)
    model, relaxation = search.model, search.relaxation
    with suppress(OutOfTimeError):
        if root := search.add_routes_that_pay(proving=True):
            good = dive(model, relaxation, root, deadline)
            dived = [np.round(good.values[model.ships])] if good else []
            for ships in [*map(terms.ship_counts, deployments), *dived]:
                relaxation.set_bounds(model.ships, ships, ships)
                search.add_routes_that_pay(proving=False)
    return GeneratedRoutes(search.best_routes(), search.bound_usd)


class _Search:
    def __init__(
        self, terms: Terms, settings: SolveSettings, precision: Precision, solver: Solver, deadline: Deadline
    ) -> None:
        network = terms.case.network
        self._terms, self._settings, self._deadline = terms, settings, deadline
        self._segments = segments = Segments(network)
        self._origins = np.array([segments.port_number[pair.origin] for pair in network.demand], dtype=np.int64)
        self._destinations = np.array([segments.port_number[p.destination] for p in network.demand], dtype=np.int64)
        self._segment_nm = segments.legs @ np.array([leg.distance_nm for leg in network.legs])
        self._segment_usd = _SEED_USD_PER_TEU_NM[0] * self._segment_nm
        self._pair, self._paths = self._seeds()
        self._used: Bools = np.zeros(len(self._pair), dtype=bool)
        self.bound_usd: float | None = None
        cargo = Cargo.on_paths(terms, segments, self._pair, self._paths)
        self.model = Model(terms, cargo, precision, merged=True, open_ended=True)
        self.relaxation = solver.relax(self.model.program)

    def add_routes_that_pay(self, proving: bool) -> Optimum | None:
        terms, segments, model = self._terms, self._segments, self.model
        while optimum := self.relaxation.solve(self._deadline):
            move_usd = terms.move_usd - optimum.duals @ model.per_move
            self._segment_usd = segments.moves @ move_usd - segments.legs @ (optimum.duals @ model.per_leg)
            known_usd = terms.unserved_usd_per_teu - terms.terminal_usd_per_teu
            np.minimum.at(known_usd, self._pair, self._path_usd(self._paths))
            cheapest_usd, _ = self._cheapest(self._segment_usd)
            worth_usd = np.maximum(known_usd - cheapest_usd, 0) * terms.demand_teu
            if proving:
                # The Lagrangian bound: at these prices, each pair takes the cheapest of all routes.
                self.bound_usd = max(self.bound_usd or 0, optimum.cost - float(worth_usd.sum()))
            enough_usd = _DONE_BELOW * self._settings.tolerance.usd(terms.cost_floor_usd)
            # Of routes that cost the same, the shortest leaves most room for other cargo.
            _, paths = self._cheapest(self._segment_usd + _TIE_USD_PER_TEU_NM * self._segment_nm)
            pair = np.flatnonzero((worth_usd > 0) & (self._path_usd(paths) < known_usd - 1e-6))
            if worth_usd.sum() <= enough_usd or not len(pair):
                self._used |= optimum.values[len(optimum.values) - len(self._used) :] > 0
                return optimum
            self.relaxation.add_columns(model.route_columns(Cargo.on_paths(terms, segments, pair, paths[pair])))
            self._pair, self._paths = np.append(self._pair, pair), np.vstack([self._paths, paths[pair]])
            self._used = np.append(self._used, np.zeros(len(pair), dtype=bool))
        return None

    def best_routes(self) -> tuple[Route, ...]:
        """The routes that an optimum used, and each pair's cheapest few at the last prices; all, if cut short."""
        order = np.lexsort((self._path_usd(self._paths), self._pair))
        rank = np.arange(len(order)) - np.searchsorted(self._pair[order], self._pair[order])
        kept = self._used[order] | (rank < _KEPT_BESIDE_THE_USED) | (not self._used.any())
        return self._segments.routes(self._paths[order[kept]])

    def _seeds(self) -> tuple[Ints, Ints]:
        """Each pair's cheapest route for a few weights of its length against its transshipments."""
        found = []
        for usd_per_teu_nm in _SEED_USD_PER_TEU_NM:
            cost_usd, paths = self._cheapest(usd_per_teu_nm * self._segment_nm)
            pair = np.flatnonzero(np.isfinite(cost_usd) & (self._terms.demand_teu > 0))
            found.append(np.column_stack([pair, paths[pair]]))
        seeds = np.unique(np.vstack(found), axis=0)
        return seeds[:, 0], seeds[:, 1:]

    def _cheapest(self, segment_usd: Floats) -> tuple[Floats, Ints]:
        limit = self._settings.max_transshipments
        return cheapest_paths(self._segments, segment_usd, self._origins, self._destinations, limit)

    def _path_usd(self, paths: Ints) -> Floats:
        return self._segments.rides(paths) @ self._segment_usd + self._segments.transshipment_usd_per_teu(paths)
