"""Which deployment to commit to: what each scenario's ships would cost under every other scenario."""

import math
from dataclasses import dataclass

Costs = dict[tuple[str, str], float | None]
"""For the scenario that a deployment comes from and the one that comes true: its cost, or None if it cannot run."""


@dataclass(frozen=True)
class Regret:
    deployment: str
    scenario: str
    total_usd: float | None
    regret_usd: float | None
    worst_regret_usd: float | None
    least_worst: bool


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
