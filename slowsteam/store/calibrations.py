"""Calibrations in the store. There is a new one only when the passages or the settings have changed."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from slowsteam.curves.fallback import Offer, offers_of
from slowsteam.curves.fitted import Fit
from slowsteam.store.database import Store


@dataclass(frozen=True)
class Calibration:
    calibration_id: int
    fingerprint: str
    held_back: bool


def latest_calibration(store: Store) -> Calibration | None:
    return next((Calibration(**row) for row in store.rows("curves/latest_calibration")), None)


def fits_of(store: Store, calibration: Calibration) -> list[Fit]:
    return [Fit(**row) for row in store.rows("curves/fits", calibration_id=calibration.calibration_id)]


def accepted_offers(store: Store, passed_since: datetime) -> list[Offer]:
    """The newest accepted calibration's usable curves, and those it lacks that last passed since the given time."""
    fits = defaultdict(list)
    for row in store.rows("curves/accepted_fits", passed_since=passed_since):
        fits[row.pop("calibration_id"), row.pop("is_current")].append(Fit(**row))
    return [offer for (number, current), found in fits.items() for offer in offers_of(found, number, current=current)]


def add_calibration(store: Store, calibration: Calibration, fits: Sequence[Fit], run_id: int, at: datetime) -> None:
    store.insert("calibrations", [{**vars(calibration), "first_run_id": run_id, "calibrated_at": at, "checked_at": at}])
    store.insert("fits", [{"calibration_id": calibration.calibration_id, **vars(fit)} for fit in fits])
    store.execute("curves/measure_change", calibration_id=calibration.calibration_id)


def confirm_calibration(store: Store, calibration: Calibration, at: datetime) -> None:
    store.execute("curves/confirm", calibration_id=calibration.calibration_id, held_back=calibration.held_back, at=at)
