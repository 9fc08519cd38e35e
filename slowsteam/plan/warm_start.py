"""A head start for the simplex method on a large network, which from cold needs several pivots for every pair."""

import numpy as np
from scipy.optimize import Bounds, minimize

from slowsteam.arrays import Floats
from slowsteam.plan.cargo import STRANDED_USD_PER_TEU, Cargo
from slowsteam.plan.case import HOURS_PER_WEEK
from slowsteam.plan.model import Model
from slowsteam.plan.solvers.base import Deadline, Relaxation
from slowsteam.plan.terms import Terms

_BLURS_USD_PER_TEU = (10.0, 2.0, 0.4)
_STEPS = 120


def estimated_move_usd(terms: Terms) -> Floats:
    """Where ships come in fractions, an hour costs a 168th of a ship."""
    return (terms.ship_usd / HOURS_PER_WEEK)[terms.leg_service] * terms.move_hours


def estimated_leg_usd(
    terms: Terms, cargo: Cargo, deadline: Deadline, blurs_usd: tuple[float, ...], start: Floats | None = None
) -> Floats:
    """Prices for a TEU on each leg, near the capacity rows' duals.

    They maximise the Lagrangian dual, made smooth by letting each pair spread over routes that cost within about the
    blur of its cheapest.
    """
    route_usd = cargo.usd_per_teu + cargo.moves @ estimated_move_usd(terms)
    unserved_usd = np.where(terms.must_carry, STRANDED_USD_PER_TEU, terms.unserved_usd_per_teu)
    scale = np.sqrt(terms.capacity_teu)

    def loss(scaled_usd: Floats, blur_usd: float) -> tuple[float, Floats]:
        deadline.seconds_left()
        leg_usd = scaled_usd / scale
        cost_usd, least_usd = route_usd + cargo.legs @ leg_usd, unserved_usd.copy()
        np.minimum.at(least_usd, cargo.pair, cost_usd)
        weight = np.exp((least_usd[cargo.pair] - cost_usd) / blur_usd)
        weights = np.bincount(cargo.pair, weight, len(least_usd)) + np.exp((least_usd - unserved_usd) / blur_usd)
        load_teu = (weight * (terms.demand_teu / weights)[cargo.pair]) @ cargo.legs
        dual_usd = terms.demand_teu @ (least_usd - blur_usd * np.log(weights)) - terms.capacity_teu @ leg_usd
        return -float(dual_usd), (terms.capacity_teu - load_teu) / scale

    scaled_usd = np.zeros(len(scale)) if start is None else start * scale
    for blur_usd in blurs_usd:
        scaled_usd = minimize(
            loss,
            scaled_usd,
            (blur_usd,),
            "L-BFGS-B",
            jac=True,
            bounds=Bounds(0),
            options={"maxiter": _STEPS, "ftol": 0},
        ).x
    return scaled_usd / scale


def warm_up(model: Model, relaxation: Relaxation, deadline: Deadline) -> None:
    """Solve with capacity for sale at the estimated prices, which is easy, and leaves a basis with those duals."""
    if not len(model.bought_capacity):
        return
    cost, none = model.program.cost.copy(), np.zeros(len(model.bought_capacity))
    cost[model.bought_capacity] = estimated_leg_usd(model.terms, model.cargo, deadline, _BLURS_USD_PER_TEU)
    relaxation.set_costs(cost)
    relaxation.set_bounds(model.bought_capacity, none - np.inf, none + np.inf)
    try:
        relaxation.solve(deadline)
    finally:
        # Fixed at zero, these columns add nothing to the cost, and their prices keep the basis optimal.
        relaxation.set_bounds(model.bought_capacity, none, none)
