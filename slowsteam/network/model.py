"""The liner network, as checked objects. Calls count from 1, as in the tables."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from slowsteam.curves.curve import FuelCurve
from slowsteam.errors import Mistake

LegKey = tuple[str, int]
"""A service and the call that the leg starts from."""

EtsStatus = Literal["eea", "outside", "not_counted"]


@dataclass(frozen=True)
class Port:
    code: str
    load_usd_per_teu: float
    discharge_usd_per_teu: float
    transship_usd_per_teu: float
    name: str | None = None
    aliases: tuple[str, ...] = ()
    lon_lat: tuple[float, float] | None = None
    ets_status: EtsStatus = "outside"


@dataclass(frozen=True)
class ShipType:
    name: str
    capacity_teu: float
    min_speed_kn: float
    max_speed_kn: float
    weekly_cost_usd: float
    handling_teu_per_hour: float
    pilotage_hours: float
    design_speed_kn: float | None = None
    design_fuel_t_per_day: float | None = None
    fleet_size: int | None = None
    dwt_t: float | None = None
    auxiliary_fuel_t_per_day: float = 0.0
    """Burnt at sea beside the main engine."""
    port_fuel_t_per_day: float = 0.0
    """Burnt in every hour that is not spent at sea."""


@dataclass(frozen=True)
class Leg:
    service: str
    call: int
    origin: str
    destination: str
    distance_nm: float
    min_speed_kn: float
    max_speed_kn: float
    pinned_curve: FuelCurve | None = None
    distance_source: Literal["given", "estimated", "rerouted"] = "given"
    eca_nm: float = 0.0
    """The part of `distance_nm` that lies in an emission control area."""
    ets_share: float = 0.0
    """The share of the leg's emissions that the EU ETS and FuelEU cover."""
    berth_ets_share: float = 0.0
    """The same, for the stay at `origin`."""
    given_in: tuple[str, int | None] = field(default=("services", None), compare=False, repr=False)
    """The file and row that define the leg."""

    @property
    def key(self) -> LegKey:
        return self.service, self.call


@dataclass(frozen=True)
class TransitLimit:
    """Promised hours from departure at one call to arrival at another, with the port time between them."""

    from_call: int
    to_call: int
    max_hours: float


@dataclass(frozen=True)
class Service:
    name: str
    ship_type: ShipType
    legs: tuple[Leg, ...]
    current_ships: int | None = None
    min_ships: int | None = None
    max_ships: int | None = None
    buffer_hours: float = 0.0
    transit_limits: tuple[TransitLimit, ...] = ()

    def legs_between(self, from_call: int, to_call: int) -> list[Leg]:
        """The legs sailed from one call to another, wrapping round the loop."""
        count = len(self.legs)
        return [self.legs[(from_call - 1 + step) % count] for step in range((to_call - from_call) % count)]


@dataclass(frozen=True, slots=True)
class Demand:
    origin: str
    destination: str
    teu_per_week: float
    unserved_usd_per_teu: float | None = None


@dataclass(frozen=True, slots=True, order=True)
class Segment:
    service: str
    from_call: int
    to_call: int


@dataclass(frozen=True, slots=True)
class Route:
    name: str
    origin: str
    destination: str
    segments: tuple[Segment, ...]


@dataclass(frozen=True)
class Network:
    ports: Mapping[str, Port]
    ship_types: Mapping[str, ShipType]
    services: Mapping[str, Service]
    demand: tuple[Demand, ...]
    routes: tuple[Route, ...] | None = None
    """None where the routes are to be generated."""
    warnings: tuple[Mistake, ...] = field(default=(), compare=False)
    file_sha256: Mapping[str, str] = field(default_factory=dict, compare=False)
    """The files that the network was read from, each with its hash."""

    @cached_property
    def legs(self) -> tuple[Leg, ...]:
        return tuple(leg for service in self.services.values() for leg in service.legs)
