from dataclasses import replace

import pytest

from slowsteam.network.model import Demand, Segment, TransitLimit
from slowsteam.plan.evaluator import evaluate
from tests.plan.builders import SHIP, case_of, loop, network_of, solved

SERVICE = loop("S", [("A", 1500), ("B", 1500), ("C", 2000)], max_ships=2)
CASE = case_of(network_of([SERVICE], [Demand("A", "C", 900)]))


@pytest.fixture(scope="module")
def plan():
    return solved(CASE).priced.plan


def test_a_solved_plan_has_no_fault(plan):
    assert evaluate(CASE, plan).faults == ()


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [
        (lambda plan: {"ships": {"S": 1}}, "with 1 ships"),
        (lambda plan: {"open_sea_speed_kn": {**plan.open_sea_speed_kn, ("S", 1): 26}}, "sails at 26"),
        (lambda plan: {"open_sea_speed_kn": {**plan.open_sea_speed_kn, ("S", 1): float("nan")}}, "sails at nan"),
        (lambda plan: {"open_sea_speed_kn": {**plan.open_sea_speed_kn, ("S", 1): 11}}, "with 2 ships"),
        (lambda plan: {"flows": ()}, "misses its demand by 900"),
        (lambda plan: {"flows": ((plan.flows[0][0], 1100),)}, "carries 1100"),
        (lambda plan: {"flows": ((replace(plan.flows[0][0], segments=(Segment("S", 1, 2),)), 900),)}, "TEU to B"),
        (lambda plan: {"flows": ((replace(plan.flows[0][0], segments=(Segment("S", 2, 3),)), 900),)}, "away from"),
        (lambda plan: {"slack_hours": {("S", 1): -5, ("S", 2): 5, ("S", 3): 0}}, "keeps a buffer"),
    ],
)
def test_a_spoilt_plan_is_refused(plan, spoil, fault):
    assert fault in " ".join(evaluate(CASE, replace(plan, **spoil(plan))).faults)


@pytest.mark.parametrize(
    ("limit", "fault"),
    [
        ({"min_ships": 3, "max_ships": None}, "may not have 2 ships"),
        ({"max_ships": 1}, "may not have 2 ships"),
        ({"buffer_hours": 1}, "keeps a buffer"),
        ({"transit_limits": (TransitLimit(1, 3, 185),)}, "from call 1 to call 3"),
        ({"ship_type": replace(SHIP, fleet_size=1)}, "2 ships of type ship"),
    ],
)
def test_a_plan_that_breaks_a_limit_is_refused(plan, limit, fault):
    stricter = case_of(network_of([replace(SERVICE, **limit)], CASE.network.demand))
    [found] = evaluate(stricter, plan).faults
    assert fault in found
