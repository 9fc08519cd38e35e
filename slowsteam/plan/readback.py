"""From a solver's values to a checked plan."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from slowsteam.arrays import Floats
from slowsteam.network.model import LegKey, Route
from slowsteam.plan.case import Plan
from slowsteam.plan.evaluator import Evaluation, evaluate
from slowsteam.plan.model import ABSENT, Model
from slowsteam.plan.speeds import Schedule, exact_schedule

_NO_FLOW_TEU = 1e-9


@dataclass(frozen=True)
class Priced:
    """A plan and the evaluator's verdict on it."""

    plan: Plan
    evaluation: Evaluation

    @property
    def total_usd(self) -> float:
        return self.evaluation.total_usd


def read_plan(model: Model, routes: Sequence[Route], values: Floats) -> Priced:
    """Keep the solver's ships and flows, and set exact speeds."""
    terms, stretches = model.terms, model.terms.stretches
    ships = np.round(values[model.ships])
    teu = np.where(values[model.flows] > _NO_FLOW_TEU, values[model.flows], 0)
    port_hours = terms.call_pilotage_hours + terms.move_hours * (teu @ model.cargo.moves)
    solvers_own = Schedule(
        stretches.distance_nm / np.where(model.stretch_hours == ABSENT, np.nan, values[model.stretch_hours]),
        np.where(model.slack_hours == ABSENT, np.nan, values[model.slack_hours]),
    )
    schedule = exact_schedule(terms, ships, port_hours, solvers_own)

    keys = [leg.key for leg in terms.case.network.legs]
    speeds_kn: dict[bool, dict[LegKey, float]] = {False: {}, True: {}}
    for leg, in_eca, speed_kn in zip(stretches.leg, stretches.in_eca.tolist(), schedule.speed_kn.tolist(), strict=True):
        speeds_kn[in_eca][keys[leg]] = speed_kn
    plan = Plan(
        ships={service.name: int(count) for service, count in zip(terms.services, ships, strict=True)},
        open_sea_speed_kn=speeds_kn[False],
        eca_speed_kn=speeds_kn[True],
        slack_hours=dict(zip(keys, schedule.slack_hours.tolist(), strict=True)),
        flows=tuple((route, amount) for route, amount in zip(routes, teu.tolist(), strict=True) if amount),
    )
    return Priced(plan, evaluate(terms.case, plan))
