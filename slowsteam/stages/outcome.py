"""How a run ended, for the terminal and for Prefect's artifacts alike."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from slowsteam.stages.failures import describe, exit_status_of
from slowsteam.stages.run import Notice, Run
from slowsteam.store.database import Store


@dataclass(frozen=True)
class Outcome:
    """`run_id` is None if the failure came before the run began."""

    run_id: int | None
    notices: tuple[Notice, ...]
    planned: bool = False

    @classmethod
    def of(cls, run: Run | None, error: Exception | None = None) -> "Outcome":
        notices = list(run.notices) if run else []
        if error:
            severity, messages = describe(error)
            told = "\n".join(notice.message for notice in notices)
            notices += [Notice("run", severity, message) for message in messages if message not in told]
        planned = run is not None and any(record.stage in ("solve", "breakpoints") for record in run.stages)
        return cls(run.run_id if run else None, tuple(notices), planned)

    @property
    def exit_status(self) -> int:
        return exit_status_of(notice.severity for notice in self.notices)

    @property
    def published(self) -> bool:
        return self.run_id is not None and not any(notice.stage == "publish" for notice in self.notices)

    @property
    def faults(self) -> list[str]:
        return [notice.message for notice in self.notices if notice.severity != "warning"]


@dataclass(frozen=True)
class Listing:
    """A small table in words. The first `text_columns` hold text, and the rest figures."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1


def figure(value: Any, spec: str = ",.0f") -> str:
    return "" if value is None else format(value, spec)


def plans_of(results: Store, run_id: int) -> Listing:
    rows = [
        (
            plan["scenario"],
            plan["status"],
            figure(plan["bunker_usd_per_t"], ",g"),
            figure(plan["ships"]),
            figure(plan["total_usd"]),
            figure(plan["lower_bound_usd"]),
            figure(plan["gap_share"], ".3%"),
        )
        for plan in results.rows("outcome/plans", run_id=run_id)
    ]
    return Listing(("Scenario", "Status", "USD/t", "Ships", "USD a week", "Lower bound", "Gap"), rows, text_columns=2)


def breakpoints_of(results: Store, run_id: int) -> Listing:
    rows = [
        (
            change["service"],
            figure(change["bunker_usd_per_t"], ",.1f"),
            str(change["ships_below"]),
            str(change["ships_above"]),
        )
        for change in results.rows("outcome/breakpoints", run_id=run_id)
    ]
    return Listing(("Service", "At USD/t", "Ships below", "Ships above"), rows)
