"""Exact speeds for given ships and cargo. The model's own speeds sit on the corners of its cuts."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, minimize

from slowsteam.arrays import Bools, Floats
from slowsteam.plan.case import HOURS_PER_WEEK
from slowsteam.plan.terms import Terms

_BISECTIONS = 44
_SLACK_HOURS = 1e-6


@dataclass(frozen=True)
class Schedule:
    speed_kn: Floats
    """For each stretch."""
    slack_hours: Floats
    """For each call."""


def exact_schedule(terms: Terms, ships: Floats, port_hours: Floats, feasible: Schedule) -> Schedule:
    """`port_hours` is each call's pilotage and handling. `feasible` is read only for services with transit limits."""
    stretches = terms.stretches
    free_hours = HOURS_PER_WEEK * ships - terms.sum_by_service(port_hours)
    speed_kn = _equal_savings_speeds(terms, free_hours - terms.buffer_hours)
    spare_hours = np.maximum(free_hours - terms.sum_stretches(stretches.distance_nm / speed_kn), 0)
    slack_hours = (spare_hours / np.bincount(terms.leg_service))[terms.leg_service]
    schedule = Schedule(speed_kn, slack_hours)
    for index, service in enumerate(terms.services):
        if service.transit_limits:
            _keep_transit_limits(terms, index, float(free_hours[index]), port_hours, feasible, schedule)
    return schedule


def _equal_savings_speeds(terms: Terms, sea_hours: Floats) -> Floats:
    """At the best speeds, an extra hour saves the same on each of a service's stretches that is not at a limit."""
    stretches = terms.stretches

    def fits(saving_usd_per_hour: Floats) -> Bools:
        speed_kn = stretches.speed_kn(saving_usd_per_hour[stretches.service])
        return terms.sum_stretches(stretches.distance_nm / speed_kn) <= sea_hours

    low = np.zeros(len(sea_hours))
    high = np.where(fits(low), 0, 1 + stretches.saving_usd_per_hour(stretches.max_kn).max(initial=0))
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        enough = fits(middle)
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return stretches.speed_kn(high[stretches.service])


def _keep_transit_limits(
    terms: Terms, service: int, free_hours: float, port_hours: Floats, feasible: Schedule, schedule: Schedule
) -> None:
    """Rewrite one service's part of `schedule` as the cheapest that keeps its promises."""
    stretches = terms.stretches
    own, calls = np.flatnonzero(stretches.service == service), np.flatnonzero(terms.leg_service == service)
    distance_nm = stretches.distance_nm[own]
    # The unknowns are the hours of each stretch, then the slack at each call.
    promises, allowed_hours = [], []
    for transit in terms.services[service].transit_limits:
        legs = terms.legs_between(service, transit)
        promises.append(np.concatenate([np.isin(stretches.leg[own], legs), np.isin(calls, legs[1:])]))
        allowed_hours.append(transit.max_hours - port_hours[legs[1:]].sum())
    is_slack = np.arange(len(own) + len(calls)) >= len(own)
    rows = np.array([*promises, ~is_slack], dtype=float)
    limits = np.array([*allowed_hours, free_hours - terms.buffer_hours[service]])
    unpromised = is_slack & ~np.any(promises, axis=0)

    def unknowns(source: Schedule) -> Floats:
        return np.concatenate([distance_nm / source.speed_kn[own], source.slack_hours[calls]])

    def tidied(hours: Floats) -> Floats:
        """With the slack spread over the calls that no promise spans, where there are any."""
        return (
            np.where(is_slack, unpromised * hours[is_slack].sum() / unpromised.sum(), hours)
            if unpromised.any()
            else hours
        )

    def keeps_promises(hours: Floats) -> bool:
        return bool(np.all(rows @ hours <= limits + _SLACK_HOURS) and abs(hours.sum() - free_hours) <= _SLACK_HOURS)

    def cost_and_gradient(hours: Floats) -> tuple[float, Floats]:
        speed_kn = stretches.max_kn.copy()
        speed_kn[own] = distance_nm / hours[~is_slack]
        gradient = np.concatenate([-stretches.saving_usd_per_hour(speed_kn)[own], np.zeros(len(calls))])
        return float(stretches.sailing_usd(speed_kn)[own].sum()) / unit_usd, gradient / unit_usd

    best = tidied(unknowns(schedule))
    if not keeps_promises(best):
        # In this unit the cost's curvature is near 1, which is where the search starts from.
        unit_usd = float(
            np.mean(stretches.fuel_usd(stretches.max_kn)[own] / (distance_nm / stretches.max_kn[own]) ** 2)
        )
        best = unknowns(feasible)
        bounds = Bounds(
            np.concatenate([distance_nm / stretches.max_kn[own], np.zeros(len(calls))]),
            np.concatenate([distance_nm / stretches.min_kn[own], np.full(len(calls), np.inf)]),
        )
        constraints = [LinearConstraint(rows, ub=limits), LinearConstraint(np.ones(len(best)), free_hours, free_hours)]
        found = minimize(
            cost_and_gradient,
            best,
            jac=True,
            method="SLSQP",
            bounds=bounds,
            constraints=constraints,
            options={"ftol": 1e-12, "maxiter": 300},
        ).x
        if keeps_promises(found) and cost_and_gradient(found)[0] <= cost_and_gradient(best)[0]:
            best = found
        best = tidied(best)
    schedule.speed_kn[own] = np.clip(distance_nm / best[~is_slack], stretches.min_kn[own], stretches.max_kn[own])
    schedule.slack_hours[calls] = np.maximum(best[is_slack], 0)
