"""Which deployment to commit to: what each scenario's ships would cost under every other scenario."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from slowsteam.plan.batch import Batch
from slowsteam.plan.case import Deployment
from slowsteam.plan.outcome import Outcome
from slowsteam.plan.planner import Planner
from slowsteam.plan.solvers.base import Deadline, Solver
from slowsteam.plan.solvers.choice import on_solver

Costs = dict[tuple[str, str], float | None]
"""For the scenario that a deployment comes from and the one that comes true: its cost, or None if it cannot run."""


@dataclass(frozen=True)
class CrossPricing:
    """The batch's cases have their routes."""

    batch: Batch
    deployments: Mapping[str, Deployment]
    own_usd: Mapping[str, float]
    """What each scenario's own plan costs."""

    @property
    def name(self) -> str:
        return f"regret under {self.batch.name}"

    @property
    def size(self) -> int:
        return self.batch.size


@dataclass(frozen=True)
class Regret:
    deployment: str
    scenario: str
    total_usd: float | None
    regret_usd: float | None
    worst_regret_usd: float | None
    least_worst: bool


def cross_pricings(batches: Sequence[Batch], outcomes: Mapping[str, Outcome]) -> list[CrossPricing]:
    plans = {name: outcome.priced for name, outcome in outcomes.items() if outcome.priced}
    deployments = {name: priced.plan.ships for name, priced in plans.items()}
    own_usd = {name: priced.total_usd for name, priced in plans.items()}
    jobs = []
    for batch in batches:
        if cases := [case for case in batch.cases if case.scenario.name in plans]:
            network = cases[0].network
            if (generated := outcomes[cases[0].scenario.name].generated_routes) is not None:
                # Each deployment brings along the routes that were found for it.
                used = (route for priced in plans.values() for route, _ in priced.plan.flows)
                network = replace(network, routes=tuple(dict.fromkeys([*generated, *used])))
            routed = replace(batch, cases=tuple(replace(case, network=network) for case in cases))
            jobs.append(CrossPricing(routed, deployments, own_usd))
    return jobs


def cross_price(job: CrossPricing, progress: Callable[[str], None] | None = None) -> Costs:
    return on_solver(job.batch.settings.solver, lambda solver: _cross_price(job, solver)).result


def _cross_price(job: CrossPricing, solver: Solver) -> Costs:
    batch, costs = job.batch, Costs()
    planner = Planner(batch.cases[0], batch.settings, batch.precision, solver)
    for case in batch.cases:
        name, planner = case.scenario.name, planner.at_price(case)
        deadline = Deadline.after(batch.settings.time_limit_s)
        known: dict[frozenset[tuple[str, int]], float | None] = {
            frozenset(job.deployments[name].items()): job.own_usd[name]
        }
        for source, deployment in job.deployments.items():
            if (ships := frozenset(deployment.items())) not in known:
                priced = planner.price(deployment, deadline)
                known[ships] = priced.total_usd if priced else None
            costs[source, name] = known[ships]
    return costs


def regret_table(costs: Costs) -> list[Regret]:
    """Regret is the cost above the cheapest deployment under that scenario.

    The least worst deployment is chosen first for running under the most scenarios; of equals, the first is named.
    """
    cheapest_usd: dict[str, float] = {}
    for (_, scenario), usd in costs.items():
        cheapest_usd[scenario] = min(cheapest_usd.get(scenario, math.inf), math.inf if usd is None else usd)
    regrets = {key: None if usd is None else usd - cheapest_usd[key[1]] for key, usd in costs.items()}
    ranks: dict[str, tuple[int, float]] = {}
    for (deployment, _), regret_usd in regrets.items():
        failures, worst_usd = ranks.get(deployment, (0, 0.0))
        ranks[deployment] = failures + (regret_usd is None), max(worst_usd, regret_usd or 0)
    chosen = min(ranks, key=ranks.__getitem__, default=None)
    return [
        Regret(name, scenario, usd, regrets[name, scenario], None if ranks[name][0] else ranks[name][1], name == chosen)
        for (name, scenario), usd in costs.items()
    ]
