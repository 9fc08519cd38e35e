from dataclasses import replace

import pytest

from slowsteam.network.model import Demand, TransitLimit
from tests.plan.builders import EVERY_WAY, SHIP, case_of, loop, network_of, solved


@pytest.fixture(params=EVERY_WAY, ids=lambda way: "-".join(way.values()))
def obstacles(request):
    def find(services, demand=(), generate=False):
        outcome = solved(case_of(network_of(services, demand, generate)), tolerance=1000, **request.param)
        assert (outcome.status, outcome.priced) == ("infeasible", None)
        return outcome.obstacles

    return find


def facts(obstacles):
    return [(found.conflict, found.kind, found.subject, round(found.amount, 2)) for found in obstacles]


@pytest.mark.parametrize("generate", [False, True])
def test_unconnected_pairs_and_short_legs_are_named_together(obstacles, generate):
    services = [loop("S", [("A", 500), ("B", 500), ("C", 500)]), loop("T", [("X", 500), ("Y", 500)])]
    demand = [Demand("A", "C", 900), Demand("B", "C", 350), Demand("A", "X", 40), Demand("A", "B", 5000, 700)]
    found = obstacles(services, demand, generate)
    assert facts(found) == [(1, "no_route", "A to X", 40), (2, "capacity_teu", "S leg 2", 250)]
    assert "S leg 2 (B to C) is short of 250 TEU" in found[1].message


def test_limits_in_conflict_are_named_and_the_innocent_are_not(obstacles):
    ship = replace(SHIP, fleet_size=4)
    calls = [("A", 500), ("B", 500)]
    found = obstacles([loop("S", calls, ship, min_ships=4, buffer_hours=5), loop("T", calls, ship, max_ships=3)])
    assert facts(found) == [(1, "min_ships", "S", 1), (1, "fleet_size", "ship", 1)]
    assert "lower min_ships of S to 3, or raise fleet_size of ship to 5" in found[0].message


def test_each_separate_conflict_is_found(obstacles):
    calls = [("A", 2000), ("B", 2000)]
    late = loop("S", calls, transit_limits=(TransitLimit(1, 2, 70),))
    found = obstacles([late, loop("T", calls, max_ships=1, buffer_hours=10)])
    by_kind = {fact[1]: fact for fact in facts(found)}
    assert [fact[2:] for fact in map(by_kind.get, ("max_hours", "buffer_hours", "max_ships"))] == [
        ("S from call 1 to call 2", 10),
        ("T", 10),
        ("T", 1),
    ]
    assert by_kind["buffer_hours"][0] == by_kind["max_ships"][0] != by_kind["max_hours"][0]
