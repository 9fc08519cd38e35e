"""The curve that each leg is planned with."""

from collections import defaultdict
from collections.abc import Sequence

from slowsteam.curves.curve import LegCurve
from slowsteam.curves.fallback import Ladder, cube_law
from slowsteam.curves.fitted import CurveKey, Fit
from slowsteam.errors import InputError, Mistake
from slowsteam.network.model import Leg, LegKey, Network
from slowsteam.tables.names import name_key, quoted


def leg_curves(
    network: Network, ladder: Ladder, fits: Sequence[Fit], held_back: bool = False
) -> dict[LegKey, LegCurve]:
    """Each leg's pinned curve, else the best fitted one, else the cube law through its ship's design point.

    Raises `InputError` where a leg has none; the latest `fits` serve to say why.
    """
    curves: dict[LegKey, LegCurve] = {}
    lacking = defaultdict(list)
    for leg in network.legs:
        ship = network.services[leg.service].ship_type
        if leg.pinned_curve:
            curves[leg.key] = LegCurve(leg.pinned_curve, "pinned")
        elif offer := ladder.best(curve_key(network, leg)):
            curves[leg.key] = offer.for_leg(held_back=held_back)
        elif ship.design_speed_kn and ship.design_fuel_t_per_day:
            curves[leg.key] = LegCurve(cube_law(ship.design_speed_kn, ship.design_fuel_t_per_day), "design_point")
        else:
            lacking[ship.name].append(leg)
    if lacking:
        raise InputError(_no_curve(ship_type, legs, fits) for ship_type, legs in lacking.items())
    return curves


def curve_key(network: Network, leg: Leg) -> CurveKey:
    return CurveKey(network.services[leg.service].ship_type.name, leg.origin, leg.destination)


def _no_curve(ship_type: str, legs: Sequence[Leg], fits: Sequence[Fit]) -> Mistake:
    pooled = {name_key(fit.ship_type): fit for fit in fits if fit.origin is None}
    if fit := pooled.get(name_key(ship_type)):
        why = "its calibration is held back" if fit.usable else f"its fit failed ({fit.reasons})"
    elif pooled:
        why = f"the logs have no passages of it, only of {', '.join(quoted(fit.ship_type) for fit in pooled.values())}"
    else:
        why = "no passages are calibrated"
    first, others = legs[0], f" and {len(legs) - 1} more" if len(legs) > 1 else ""
    cause = f"ship type {quoted(ship_type)} has no fuel curve for the leg from {first.origin} to {first.destination}"
    remedy = (
        "Give design_speed_kn and design_fuel_t_per_day in ship_types, or fuel_a and fuel_b for each leg, "
        "or put its voyage logs in logs/ and run `ingest` and `calibrate`."
    )
    return Mistake(*first.given_in, f"{cause}{others}: {why}", remedy)
