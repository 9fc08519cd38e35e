"""The optimum of a small case by trying every deployment, written from the model's description alone."""

import itertools
import math

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

TANGENTS = 300
ERROR_USD = 15
"""More than the tangents can leave unpriced on the tests' cases, where a leg's fuel costs up to 500,000 USD."""


class _Program:
    def __init__(self):
        self.cost, self.bounds, self.rows, self.limits = [], [], [], []

    def variable(self, cost, lower=0, upper=None):
        self.cost.append(cost)
        self.bounds.append((lower, upper))
        return len(self.cost) - 1

    def at_most(self, terms, limit):
        self.rows.append(terms)
        self.limits.append(limit)

    def exactly(self, terms, value):
        self.at_most(terms, value)
        self.at_most([(variable, -factor) for variable, factor in terms], -value)

    def minimum(self):
        entries = [(factor, row, variable) for row, terms in enumerate(self.rows) for variable, factor in terms]
        factors, *places = zip(*entries, strict=True)
        matrix = sparse.coo_array((factors, places), shape=(len(self.rows), len(self.cost)))
        result = linprog(self.cost, matrix, self.limits, bounds=self.bounds)
        return result.fun if result.success else math.inf


def _usd_per_t(case, in_eca, share):
    scenario = case.scenario
    price = (scenario.eca_usd_per_t or scenario.bunker_usd_per_t + 200) if in_eca else scenario.bunker_usd_per_t
    return price + share * ((3.255 if in_eca else 3.163) * scenario.eua_usd_per_t + scenario.fueleu_usd_per_t)


def _route_cargo(case, program):
    """The terms of each leg's load and of each call's moves."""
    network = case.network
    loads, moves = {leg.key: [] for leg in network.legs}, {leg.key: [] for leg in network.legs}
    for pair in network.demand:
        options = [program.variable(pair.unserved_usd_per_teu or 0, 0, None if pair.unserved_usd_per_teu else 0)]
        for route in network.routes:
            if (route.origin, route.destination) == (pair.origin, pair.destination):
                options.append(flow := program.variable(100 + 80 * (len(route.segments) - 1)))
                for ride in route.segments:
                    moves[ride.service, ride.from_call].append(flow)
                    moves[ride.service, ride.to_call].append(flow)
                    for leg in network.services[ride.service].legs_between(ride.from_call, ride.to_call):
                        loads[leg.key].append((flow, 1))
        program.exactly([(option, 1) for option in options], pair.teu_per_week * case.scenario.demand_scale)
    return loads, moves


def _sail(case, program, ship, leg):
    hours = []
    for in_eca, miles in ((False, leg.distance_nm - leg.eca_nm), (True, leg.eca_nm)):
        if miles > 0:
            usd_per_t, curve = _usd_per_t(case, in_eca, leg.ets_share), leg.pinned_curve
            auxiliary_usd = usd_per_t * ship.auxiliary_fuel_t_per_day / 24
            time = program.variable(auxiliary_usd, miles / leg.max_speed_kn, miles / leg.min_speed_kn)
            fuel = program.variable(usd_per_t)
            for speed in np.linspace(leg.min_speed_kn, leg.max_speed_kn, TANGENTS):
                t_per_hour = curve.t_per_day(speed) / 24
                program.at_most([(fuel, -1), (time, (1 - curve.b) * t_per_hour)], -curve.b * t_per_hour * miles / speed)
            hours.append((time, 1))
    return hours


def cost_with(case, ships):
    """The least cost of a deployment, less at most `ERROR_USD`; infinite if it cannot run."""
    program = _Program()
    loads, moves = _route_cargo(case, program)
    for service in case.network.services.values():
        ship, at_sea, in_port, waits = service.ship_type, {}, {}, []
        program.variable(ship.weekly_cost_usd * case.scenario.ship_cost_scale, ships[service.name], ships[service.name])
        mean_share = np.mean([leg.berth_ets_share for leg in service.legs])
        for leg in service.legs:
            program.at_most(loads[leg.key], ship.capacity_teu)
            working = program.variable(_usd_per_t(case, False, leg.berth_ets_share) * ship.port_fuel_t_per_day / 24)
            handling = [(flow, -1 / ship.handling_teu_per_hour) for flow in moves[leg.key]]
            program.exactly([(working, 1), *handling], ship.pilotage_hours)
            waits.append(program.variable(_usd_per_t(case, False, mean_share) * ship.port_fuel_t_per_day / 24))
            at_sea[leg], in_port[leg] = _sail(case, program, ship, leg), [(working, 1), (waits[-1], 1)]
        program.exactly(
            [term for leg in service.legs for term in at_sea[leg] + in_port[leg]], 168 * ships[service.name]
        )
        program.at_most([(wait, -1) for wait in waits], -service.buffer_hours)
        for promise in service.transit_limits:
            first, *others = service.legs_between(promise.from_call, promise.to_call)
            terms = at_sea[first] + [term for leg in others for term in at_sea[leg] + in_port[leg]]
            program.at_most(terms, promise.max_hours)
    return program.minimum()


def deployments(network):
    ranges = []
    for service in network.services.values():
        ship = service.ship_type
        fewest = math.ceil(sum(leg.distance_nm / leg.max_speed_kn for leg in service.legs) / 168)
        cargo_hours = min(len(service.legs) * ship.capacity_teu, 3 * sum(p.teu_per_week for p in network.demand))
        longest = sum(leg.distance_nm / leg.min_speed_kn + 4 for leg in service.legs) + service.buffer_hours
        most = math.ceil((longest + 2 * cargo_hours / ship.handling_teu_per_hour) / 168)
        least = service.min_ships or 1
        ranges.append(range(max(fewest, least), min(max(most, least), service.max_ships or 99) + 1))
    for counts in itertools.product(*ranges):
        ships = dict(zip(network.services, counts, strict=True))
        if all(
            sum(ships[name] for name, service in network.services.items() if service.ship_type is ship)
            <= ship.fleet_size
            for ship in network.ship_types.values()
            if ship.fleet_size is not None
        ):
            yield ships


def optimum(case):
    return min((cost_with(case, ships) for ships in deployments(case.network)), default=math.inf)
