"""An outcome as the rows of the published tables."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

from slowsteam.network.model import Leg, Service
from slowsteam.plan.case import Case
from slowsteam.plan.evaluator import Burn, total
from slowsteam.plan.outcome import Outcome
from slowsteam.plan.readback import Priced

Row = dict[str, Any]

_AT_A_LIMIT_KN = 1e-4
_PLAN_COLUMNS = (
    *("total_usd", "gap_usd", "bunker_usd", "ship_usd", "handling_usd", "unserved_usd", "carbon_usd", "ets_usd"),
    *("fueleu_usd", "ships", "fuel_t", "co2_t", "carried_teu", "unserved_teu", "today_usd", "saving_usd"),
)


def tables_of(case: Case, outcome: Outcome, year: int) -> dict[str, list[Row]]:
    """Every row has the scenario's name. `year` is the one for CII ratings where the settings name none."""
    tables = {"scenarios": [_scenario(case, outcome)], "obstacles": list(map(asdict, outcome.obstacles))}
    if priced := outcome.priced:
        services = case.network.services.values()
        tables |= {
            "plan_services": [_service(case, outcome, priced, each, case.fuels.cii_year or year) for each in services],
            "plan_legs": [_leg(case, outcome, priced, leg) for leg in case.network.legs],
            "plan_timetable": [row for service in services for row in _timetable(priced, service)],
            "plan_flows": [
                {"route": route.name, "origin": route.origin, "destination": route.destination, "teu": teu}
                for route, teu in priced.plan.flows
            ],
            "plan_routes": [
                {"route": route.name, "segment": number, "service": ride.service}
                | {"from_call": ride.from_call, "to_call": ride.to_call}
                for route, _ in priced.plan.flows
                for number, ride in enumerate(route.segments, 1)
            ],
            "plan_unserved": list(_unserved(case, priced)),
        }
    return {table: [{"scenario": case.scenario.name} | row for row in rows] for table, rows in tables.items()}


def _scenario(case: Case, outcome: Outcome) -> Row:
    scenario, network = case.scenario, case.network
    routes = network.routes if outcome.generated_routes is None else outcome.generated_routes
    messages = [*dict.fromkeys(obstacle.message for obstacle in outcome.obstacles), *outcome.remarks]
    return {
        "bunker_usd_per_t": scenario.bunker_usd_per_t,
        "eca_usd_per_t": case.price_usd_per_t(True) if any(leg.eca_nm for leg in network.legs) else None,
        "eua_usd_per_t": scenario.eua_usd_per_t,
        "fueleu_usd_per_t": case.fueleu_usd_per_t(False),
        "demand_scale": scenario.demand_scale,
        "ship_cost_scale": scenario.ship_cost_scale,
        "closed": ", ".join(scenario.closed) or None,
        "status": outcome.status,
        "detail": _abridged(messages),
        "lower_bound_usd": outcome.bound_usd,
        "tolerance_usd": outcome.tolerance_usd,
        "bound_holds_over": "generated routes" if network.routes is None else "given routes",
        "routes": None if routes is None else len(routes),
        "all_routes_bound_usd": outcome.all_routes_bound_usd,
        "cuts": outcome.cuts,
        "solver": outcome.solver,
        "fallback_reason": outcome.fallback_reason,
        "seconds": outcome.seconds,
    } | (_costs(outcome, outcome.priced) if outcome.priced else dict.fromkeys(_PLAN_COLUMNS))


def _abridged(messages: Sequence[str], most: int = 5) -> str | None:
    more = [f"The table obstacles has {len(messages) - most} more."] if len(messages) > most else []
    return " ".join([*messages[:most], *more]) or None


def _costs(outcome: Outcome, priced: Priced) -> Row:
    evaluation, burn = priced.evaluation, priced.evaluation.burn
    return {
        "total_usd": priced.total_usd,
        "gap_usd": priced.total_usd - (outcome.bound_usd or 0),
        "bunker_usd": burn.bunker_usd,
        "ship_usd": evaluation.ship_usd,
        "handling_usd": evaluation.handling_usd,
        "unserved_usd": evaluation.unserved_usd,
        "carbon_usd": burn.carbon_usd,
        "ets_usd": burn.ets_usd,
        "fueleu_usd": burn.fueleu_usd,
        "ships": sum(priced.plan.ships.values()),
        "fuel_t": burn.fuel_t,
        "co2_t": burn.co2_t,
        "carried_teu": float(sum(teu for _, teu in priced.plan.flows)),
        "unserved_teu": float(sum(evaluation.unserved_teu.values())),
        "today_usd": outcome.today.total_usd if outcome.today else None,
        "saving_usd": outcome.today.total_usd - priced.total_usd if outcome.today else None,
    }


def _running(priced: Priced, service: Service) -> tuple[float, Burn, float]:
    """The service's hours at sea, all that it burns, and what its ships and fuel cost."""
    accounts = [priced.evaluation.legs[leg.key] for leg in service.legs]
    burn = total([account.burn for account in accounts])
    cost_usd = priced.evaluation.service_ship_usd[service.name] + burn.bunker_usd + burn.carbon_usd
    return sum(account.sea_hours for account in accounts), burn, cost_usd


def _service(case: Case, outcome: Outcome, priced: Priced, service: Service, year: int) -> Row:
    accounts = [priced.evaluation.legs[leg.key] for leg in service.legs]
    distance_nm = sum(leg.distance_nm for leg in service.legs)
    sea_hours, burn, cost_usd = _running(priced, service)
    today = _running(outcome.today, service) if outcome.today else None
    # A week's burn is that of one round trip, whatever the number of ships.
    dwt_t = service.ship_type.dwt_t
    attained = 1e6 * burn.co2_t / (dwt_t * distance_nm) if dwt_t else None
    required = case.fuels.required_cii(dwt_t, year) if dwt_t else None
    return {
        "service": service.name,
        "ship_type": service.ship_type.name,
        "ships": priced.plan.ships[service.name],
        "current_ships": service.current_ships,
        "distance_nm": distance_nm,
        "speed_kn": distance_nm / sea_hours,
        "today_speed_kn": distance_nm / today[0] if today else None,
        "sea_hours": sea_hours,
        "port_hours": sum(account.port_hours for account in accounts),
        "slack_hours": sum(account.slack_hours for account in accounts),
        "fuel_t": burn.fuel_t,
        "co2_t": burn.co2_t,
        "bunker_usd": burn.bunker_usd,
        "carbon_usd": burn.carbon_usd,
        "ship_usd": priced.evaluation.service_ship_usd[service.name],
        "saving_usd": today[2] - cost_usd if today else None,
        "hour_worth_usd": outcome.shadow_prices.hour_usd[service.name] if outcome.shadow_prices else None,
        "cii_year": year if dwt_t else None,
        "cii_attained": attained,
        "cii_required": required,
        "cii_rating": case.fuels.cii_rating(attained / required) if attained is not None and required else None,
    }


def _leg(case: Case, outcome: Outcome, priced: Priced, leg: Leg) -> Row:
    account, fitted = priced.evaluation.legs[leg.key], case.curves[leg.key]
    open_sea_kn, eca_kn = priced.plan.open_sea_speed_kn.get(leg.key), priced.plan.eca_speed_kn.get(leg.key)
    speeds_kn = [speed_kn for speed_kn in (open_sea_kn, eca_kn) if speed_kn is not None]
    seen_kn, worth = fitted.seen_kn, outcome.shadow_prices
    return {
        "service": leg.service,
        "call": leg.call,
        "origin": leg.origin,
        "destination": leg.destination,
        "distance_nm": leg.distance_nm,
        "distance_source": leg.distance_source,
        "speed_kn": speeds_kn[0] if len(speeds_kn) == 1 else leg.distance_nm / account.sea_hours,
        "speed_limit": _limit_reached(leg, speeds_kn),
        "eca_nm": leg.eca_nm,
        "eca_speed_kn": eca_kn,
        "open_sea_speed_kn": open_sea_kn,
        "sea_hours": account.sea_hours,
        "fuel_t": account.main_engine.fuel_t,
        "auxiliary_fuel_t": account.auxiliary.fuel_t,
        "port_fuel_t": account.in_port.fuel_t,
        "co2_t": account.burn.co2_t,
        "bunker_usd": account.burn.bunker_usd,
        "carbon_usd": account.burn.carbon_usd,
        "ets_share": leg.ets_share,
        "load_teu": account.load_teu,
        "capacity_teu": case.network.services[leg.service].ship_type.capacity_teu,
        "teu_worth_usd": worth.capacity_usd_per_teu[leg.key] if worth else None,
        "fuel_a": fitted.curve.a,
        "fuel_b": fitted.curve.b,
        "curve_source": fitted.source,
        "calibration_id": fitted.calibration_id,
        "seen_min_kn": seen_kn[0] if seen_kn else None,
        "seen_max_kn": seen_kn[1] if seen_kn else None,
        "outside_seen_range": (min(speeds_kn) < seen_kn[0] or max(speeds_kn) > seen_kn[1]) if seen_kn else None,
    }


def _limit_reached(leg: Leg, speeds_kn: Sequence[float]) -> str | None:
    if leg.min_speed_kn == leg.max_speed_kn:
        return "fixed"
    if max(speeds_kn) >= leg.max_speed_kn - _AT_A_LIMIT_KN:
        return "max"
    return "min" if min(speeds_kn) <= leg.min_speed_kn + _AT_A_LIMIT_KN else None


def _timetable(priced: Priced, service: Service) -> Iterator[Row]:
    arrival_hours = 0.0
    for leg in service.legs:
        account = priced.evaluation.legs[leg.key]
        departure_hours = arrival_hours + account.port_hours + account.slack_hours
        yield {
            "service": service.name,
            "call": leg.call,
            "port": leg.origin,
            "arrival_hours": arrival_hours,
            "departure_hours": departure_hours,
            "port_hours": account.port_hours,
            "slack_hours": account.slack_hours,
            "moves_teu": account.moves_teu,
        }
        arrival_hours = departure_hours + account.sea_hours


def _unserved(case: Case, priced: Priced) -> Iterator[Row]:
    for pair in case.network.demand:
        if teu := priced.evaluation.unserved_teu.get((pair.origin, pair.destination)):
            unserved_usd = teu * (pair.unserved_usd_per_teu or 0)
            yield {"origin": pair.origin, "destination": pair.destination, "teu": teu, "unserved_usd": unserved_usd}
