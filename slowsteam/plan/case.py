"""What is asked of the planner, and what it decides."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from slowsteam.curves.curve import LegCurve
from slowsteam.errors import InputError, Mistake
from slowsteam.network.model import LegKey, Network, Route
from slowsteam.settings.fuels import FuelSettings
from slowsteam.settings.planning import Scenario
from slowsteam.workspace import SETTINGS_FILE

HOURS_PER_WEEK = 168

Deployment = Mapping[str, int]
"""Ships on each service."""


@dataclass(frozen=True)
class Case:
    """One scenario on a network whose legs already avoid the scenario's closed passages."""

    network: Network
    curves: Mapping[LegKey, LegCurve]
    scenario: Scenario
    fuels: FuelSettings = field(default_factory=FuelSettings)

    def __post_init__(self) -> None:
        if self.scenario.fueleu_usd_per_t == "penalty" and self.fuels.usd_per_eur is None:
            cause = f"scenario {self.scenario.name!r} charges FuelEU's penalty, which is set in euros"
            raise InputError([Mistake(SETTINGS_FILE, None, cause, "Add usd_per_eur under [fuels].")])

    def price_usd_per_t(self, in_eca: bool) -> float:
        if not in_eca:
            return self.scenario.bunker_usd_per_t
        return self.scenario.eca_usd_per_t or self.scenario.bunker_usd_per_t + self.fuels.eca_premium_usd_per_t

    def fueleu_usd_per_t(self, in_eca: bool) -> float:
        if self.scenario.fueleu_usd_per_t != "penalty":
            return self.scenario.fueleu_usd_per_t
        return self.fuels.fueleu_penalty_eur(self.fuels.burnt(in_eca)) * (self.fuels.usd_per_eur or 0)

    def same_but_for_fuel_cost(self, other: "Case") -> bool:
        """Whether only the bunker price differs, and it multiplies the cost of every mile and nothing else."""
        mine, theirs = (case.scenario.model_dump(exclude={"name", "bunker_usd_per_t"}) for case in (self, other))
        return (
            mine == theirs
            and self.network is other.network
            and not (self.scenario.eua_usd_per_t or self.scenario.fueleu_usd_per_t)
            and not any(leg.eca_nm for leg in self.network.legs)
            and not any(ship_type.port_fuel_t_per_day for ship_type in self.network.ship_types.values())
        )


@dataclass(frozen=True)
class Plan:
    """The decisions of model P1. A leg has a speed for each kind of water that it crosses."""

    ships: Deployment
    open_sea_speed_kn: Mapping[LegKey, float]
    eca_speed_kn: Mapping[LegKey, float]
    slack_hours: Mapping[LegKey, float]
    """Buffer and waiting at each call."""
    flows: tuple[tuple[Route, float], ...]
    """Each route that is used, with its TEU a week."""
