"""A case as arrays: the hours and costs that the models are built from.

A ship's week is first priced as if it were all spent waiting in port. Each hour of sailing, pilotage or handling
then costs its difference from an hour of waiting, so that waiting needs no term of its own.
"""

from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from slowsteam.arrays import Bools, Floats, Ints
from slowsteam.curves.curve import FuelCurve
from slowsteam.network.model import TransitLimit
from slowsteam.plan.case import HOURS_PER_WEEK, Case, Deployment

_LARGE_PAIRS = 8_000


@dataclass(frozen=True)
class Stretches:
    """The parts of legs that have one speed: a leg's open sea, and its miles in an emission control area."""

    leg: Ints
    service: Ints
    in_eca: Bools
    curves: tuple[FuelCurve, ...]
    distance_nm: Floats
    min_kn: Floats
    max_kn: Floats
    fuel_usd_per_t: Floats
    """Price and carbon cost together."""
    usd_per_hour: Floats
    """Auxiliary fuel, less what waiting would burn."""

    @cached_property
    def a(self) -> Floats:
        return np.array([curve.a for curve in self.curves])

    @cached_property
    def b(self) -> Floats:
        return np.array([curve.b for curve in self.curves])

    def fuel_usd(self, speed_kn: Floats) -> Floats:
        return self.fuel_usd_per_t * self.distance_nm * self.a * speed_kn ** (self.b - 1) / 24

    def sailing_usd(self, speed_kn: Floats) -> Floats:
        return self.fuel_usd(speed_kn) + self.usd_per_hour * self.distance_nm / speed_kn

    def saving_usd_per_hour(self, speed_kn: Floats) -> Floats:
        """What one more hour at sea saves."""
        return self.fuel_usd_per_t * self.a * (self.b - 1) * speed_kn**self.b / 24 - self.usd_per_hour

    def speed_kn(self, saving_usd_per_hour: Floats) -> Floats:
        """The speed at which one more hour saves that much, or the nearest limit."""
        fuel_saving = np.maximum(saving_usd_per_hour + self.usd_per_hour, 0)
        speed_kn: Floats = (24 * fuel_saving / (self.fuel_usd_per_t * self.a * (self.b - 1))) ** (1 / self.b)
        return np.minimum(np.maximum(speed_kn, self.min_kn), self.max_kn)


class Terms:
    """Arrays run over the network's services, legs or pairs, in its order. A call has the index of its leg."""

    def __init__(self, case: Case) -> None:
        self.case = case
        network, scenario = case.network, case.scenario
        self.services = services = tuple(network.services.values())
        ships = [service.ship_type for service in services]
        calls = np.array([len(service.legs) for service in services])
        self.first_leg: Ints = np.cumsum(calls) - calls
        self.leg_service: Ints = np.repeat(np.arange(len(services)), calls)
        self.capacity_teu = self._by_leg([ship.capacity_teu for ship in ships])
        self.move_hours: Floats = 1 / self._by_leg([ship.handling_teu_per_hour for ship in ships])
        self.call_pilotage_hours = self._by_leg([ship.pilotage_hours for ship in ships])
        self.pilotage_hours = self.sum_by_service(self.call_pilotage_hours)
        self.buffer_hours = np.array([service.buffer_hours for service in services], dtype=float)

        berth_usd_per_t = np.array([self._fuel_usd_per_t(False, leg.berth_ets_share) for leg in network.legs])
        berth_usd_per_hour = berth_usd_per_t * self._by_leg([ship.port_fuel_t_per_day / 24 for ship in ships])
        waiting_usd_per_hour = self.sum_by_service(berth_usd_per_hour) / calls
        berth_usd_per_hour -= waiting_usd_per_hour[self.leg_service]
        self._charter_usd = np.array([ship.weekly_cost_usd * scenario.ship_cost_scale for ship in ships])
        self.ship_usd: Floats = self._charter_usd + HOURS_PER_WEEK * waiting_usd_per_hour
        # Pilotage is as long at every call, so its differences from the mean cancel.
        self.move_usd: Floats = berth_usd_per_hour * self.move_hours
        self.stretches = self._stretches(waiting_usd_per_hour)

        demand, ports = network.demand, network.ports
        self.demand_teu = np.array([pair.teu_per_week * scenario.demand_scale for pair in demand], dtype=float)
        self.must_carry = np.array([pair.unserved_usd_per_teu is None for pair in demand], dtype=bool)
        self.unserved_usd_per_teu = np.array([pair.unserved_usd_per_teu or 0 for pair in demand], dtype=float)
        self.terminal_usd_per_teu = np.array(
            [ports[pair.origin].load_usd_per_teu + ports[pair.destination].discharge_usd_per_teu for pair in demand],
            dtype=float,
        )

    def scaled(self, case: Case, scale: float) -> "Terms":
        """The terms of a case that differs only in that all sailing costs are multiplied."""
        terms, stretches = copy(self), self.stretches
        terms.case = case
        terms.stretches = replace(
            stretches, fuel_usd_per_t=scale * stretches.fuel_usd_per_t, usd_per_hour=scale * stretches.usd_per_hour
        )
        return terms

    @property
    def is_large(self) -> bool:
        """Whether each linear program takes seconds, so that it pays to spare them."""
        return len(self.demand_teu) > _LARGE_PAIRS

    def sum_by_service(self, by_leg: Floats) -> Floats:
        return np.bincount(self.leg_service, by_leg).astype(float)

    def sum_stretches(self, by_stretch: Floats) -> Floats:
        return np.bincount(self.stretches.service, by_stretch, len(self.services)).astype(float)

    def legs_between(self, service: int, transit: TransitLimit) -> Ints:
        legs = self.services[service].legs_between(transit.from_call, transit.to_call)
        return np.array([self.first_leg[service] + leg.call - 1 for leg in legs], dtype=np.int64)

    def ship_counts(self, deployment: Deployment) -> Floats:
        return np.array([deployment[service.name] for service in self.services], dtype=float)

    @cached_property
    def reserved_hours(self) -> Floats:
        """The hours of each round trip that neither sailing nor cargo can have."""
        hours: Floats = self.pilotage_hours + self.buffer_hours
        return hours

    @cached_property
    def least_sea_hours(self) -> Floats:
        return self.sum_stretches(self.stretches.distance_nm / self.stretches.max_kn)

    @property
    def cost_floor_usd(self) -> float:
        """A bound that needs no solver. It turns a relative tolerance into USD before there are cuts."""
        cargo_usd = np.where(
            self.must_carry, self.terminal_usd_per_teu, np.minimum(self.terminal_usd_per_teu, self.unserved_usd_per_teu)
        )
        fewest_ships = np.ceil((self.least_sea_hours + self.pilotage_hours) / HOURS_PER_WEEK - 1e-9)
        fuel_usd = self.stretches.fuel_usd(self.stretches.min_kn).sum()
        return float(fuel_usd + self._charter_usd @ fewest_ships + cargo_usd @ self.demand_teu)

    def _by_leg(self, by_service: list[float]) -> Floats:
        return np.array(by_service, dtype=float)[self.leg_service]

    def _fuel_usd_per_t(self, in_eca: bool, ets_share: float) -> float:
        case = self.case
        allowances_usd = case.scenario.eua_usd_per_t * case.fuels.burnt(in_eca).ets_co2e_t_per_t
        return case.price_usd_per_t(in_eca) + ets_share * (allowances_usd + case.fueleu_usd_per_t(in_eca))

    def _stretches(self, waiting_usd_per_hour: Floats) -> Stretches:
        parts = [
            (index, leg, in_eca, distance_nm)
            for index, leg in enumerate(self.case.network.legs)
            for in_eca, distance_nm in ((False, leg.distance_nm - leg.eca_nm), (True, leg.eca_nm))
            if distance_nm > 0
        ]
        indices, legs, in_eca, distances_nm = zip(*parts, strict=True)
        service = self.leg_service[list(indices)]
        usd_per_t = np.array([self._fuel_usd_per_t(eca, leg.ets_share) for eca, leg in zip(in_eca, legs, strict=True)])
        auxiliary_t_per_hour = np.array([each.ship_type.auxiliary_fuel_t_per_day / 24 for each in self.services])
        return Stretches(
            leg=np.array(indices),
            service=service,
            in_eca=np.array(in_eca),
            curves=tuple(self.case.curves[leg.key].curve for leg in legs),
            distance_nm=np.array(distances_nm, dtype=float),
            min_kn=np.array([leg.min_speed_kn for leg in legs], dtype=float),
            max_kn=np.array([leg.max_speed_kn for leg in legs], dtype=float),
            fuel_usd_per_t=usd_per_t,
            usd_per_hour=usd_per_t * auxiliary_t_per_hour[service] - waiting_usd_per_hour[service],
        )
