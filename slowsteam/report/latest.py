"""The latest good run's plans, as the report needs them."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from slowsteam.settings.planning import LATEST_PRICE_SCENARIO
from slowsteam.store.database import Row, Store


@dataclass(frozen=True)
class ServicePlan:
    """Each leg's row also has the timetable of the call that it starts from."""

    row: Row
    legs: list[Row]


@dataclass(frozen=True)
class ScenarioPlan:
    """A scenario with no plan has no services."""

    row: Row
    services: list[ServicePlan]
    change: Row | None
    service_changes: list[Row]

    @property
    def name(self) -> str:
        return str(self.row["scenario"])

    @property
    def legs(self) -> list[Row]:
        return [leg for service in self.services for leg in service.legs]

    @property
    def conditions(self) -> list[str]:
        """What sets the scenario apart, besides its bunker price."""
        row = self.row
        words = {
            f"EU allowances at {row['eua_usd_per_t']:,g} USD": row["eua_usd_per_t"],
            f"FuelEU at {row['fueleu_usd_per_t']:,.0f} USD a tonne": row["fueleu_usd_per_t"],
            f"demand × {row['demand_scale']:g}": row["demand_scale"] != 1,
            f"ship costs × {row['ship_cost_scale']:g}": row["ship_cost_scale"] != 1,
            f"{row['closed']} closed": row["closed"],
        }
        return [text for text, applies in words.items() if applies]


@dataclass(frozen=True)
class Latest:
    """`run_id` is None until some run has found a plan."""

    run_id: int | None
    started_at: datetime | None
    last_tried_run_id: int | None
    scenarios: list[ScenarioPlan]
    regret: list[Row]
    ports: list[Row]
    wanted_lead: str | None

    @property
    def plans(self) -> list[ScenarioPlan]:
        return [scenario for scenario in self.scenarios if scenario.services]

    @property
    def price_series(self) -> list[ScenarioPlan]:
        """The largest set of plans that differ only in their bunker price, from the lowest price up."""
        alike = defaultdict(list)
        for plan in self.plans:
            alike[tuple(plan.conditions)].append(plan)
        chosen = max(alike, key=lambda conditions: (len(alike[conditions]), -len(conditions)), default=())
        return sorted(alike[chosen], key=lambda plan: plan.row["bunker_usd_per_t"])

    @property
    def lead(self) -> ScenarioPlan | None:
        """The plan that is asked for, else the one at the latest price of the series, else at the middle price."""
        series, by_name = self.price_series, {plan.name: plan for plan in self.plans}
        middle = series[(len(series) - 1) // 2] if series else None
        return by_name.get(self.wanted_lead or "") or by_name.get(LATEST_PRICE_SCENARIO) or middle


def rows_of_run(results: Store, table: str, run_id: int | None) -> list[Row]:
    return results.rows("report/rows_of_run", table=table, run_id=run_id)


def read_latest(results: Store, wanted_lead: str | None) -> Latest:
    [run] = results.rows("report/latest_run")

    def rows(table: str) -> list[Row]:
        return rows_of_run(results, table, run["run_id"])

    calls = {(call["scenario"], call["service"], call["call"]): call for call in rows("latest_plan_timetable")}
    legs: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for leg in sorted(rows("latest_plan_legs"), key=lambda leg: leg["call"]):
        legs[leg["scenario"], leg["service"]].append(leg | calls[leg["scenario"], leg["service"], leg["call"]])
    services, service_changes = _by_scenario(rows("latest_plan_services")), _by_scenario(rows("service_changes"))
    changes = {change["scenario"]: change for change in rows("scenario_changes")}
    scenarios = [
        ScenarioPlan(
            row,
            [ServicePlan(service, legs[name, service["service"]]) for service in services[name]],
            changes.get(name),
            service_changes[name],
        )
        for row in rows("latest_scenarios")
        for name in [row["scenario"]]
    ]
    regret, ports = rows("latest_regret"), rows("latest_plan_ports")
    return Latest(**run, scenarios=scenarios, regret=regret, ports=ports, wanted_lead=wanted_lead)


def _by_scenario(rows: Iterable[Row]) -> dict[str, list[Row]]:
    grouped = defaultdict(list)
    for row in rows:
        grouped[row["scenario"]].append(row)
    return grouped
