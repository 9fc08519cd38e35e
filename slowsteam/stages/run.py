"""One run: what every stage is given, and the record of how it went."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from typing import Literal

import duckdb

from slowsteam.errors import SlowsteamError
from slowsteam.settings import Settings
from slowsteam.stages.failures import Severity, describe, exit_status_of
from slowsteam.store.database import Store, open_store
from slowsteam.store.lock import sign_off, writer_lock
from slowsteam.store.pruning import prune_runs
from slowsteam.store.snapshot import publish
from slowsteam.workspace import Workspace

Progress = Callable[[str], None]
Status = Literal["succeeded", "partial", "failed", "interrupted"]

_STAGES_IN_THE_REPORT = ("calibrate", "solve", "breakpoints")


@dataclass(frozen=True)
class Notice:
    stage: str
    severity: Severity
    message: str


@dataclass
class StageRecord:
    stage: str
    started_at: datetime
    finished_at: datetime | None = None
    status: Status = "interrupted"
    idle: bool = False
    """Set by a stage that found nothing to do, and so wrote nothing."""


@dataclass(frozen=True)
class Run:
    run_id: int
    started_at: datetime
    workspace: Workspace
    settings: Settings
    store: Store
    progress: Progress
    notices: list[Notice] = field(default_factory=list)
    stages: list[StageRecord] = field(default_factory=list)

    @property
    def exit_status(self) -> int:
        return exit_status_of(notice.severity for notice in self.notices)

    def notify(self, stage: str, severity: Severity, message: str) -> None:
        """Record something that needs attention. The run goes on; `bad_input` and `error` set its exit status."""
        notice = Notice(stage, severity, message)
        if notice not in self.notices:
            self.notices.append(notice)

    def record_inputs(self, file_sha256: Mapping[str, str]) -> None:
        if file_sha256:
            self.store.execute(
                "runs/record_inputs", run_id=self.run_id, files=list(file_sha256), hashes=list(file_sha256.values())
            )

    @contextmanager
    def stage(self, name: str) -> Iterator[StageRecord]:
        """Record when a stage ran and how it ended."""
        record = StageRecord(name, utc_now())
        self.stages.append(record)
        earlier = len(self.notices)
        try:
            yield record
        except Exception as error:
            record.status = "failed"
            self.blame(name, error)
            raise
        else:
            faulty = any(notice.severity != "warning" for notice in self.notices[earlier:])
            record.status = "partial" if faulty else "succeeded"
        finally:
            record.finished_at = utc_now()

    def blame(self, stage: str, error: Exception) -> None:
        """Record a failure as notices, once however many stages it passes through."""
        severity, messages = describe(error)
        told = {notice.message for notice in self.notices if notice.severity == severity}
        self.notices.extend(Notice(stage, severity, message) for message in messages if message not in told)


def utc_now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None)


@contextmanager
def open_run(workspace: Workspace, kind: str, settings: Settings, progress: Progress = lambda _: None) -> Iterator[Run]:
    """Waits for the workspace's lock. However the run ends, it is recorded and the results are published."""
    with writer_lock(workspace, kind, progress), ExitStack() as stack:
        try:
            store = stack.enter_context(open_store(workspace, progress))
        except SlowsteamError:
            sign_off(workspace)
            raise
        started_at = utc_now()
        with store.transaction():
            store.execute("runs/mark_interrupted")
            [row] = store.rows("runs/start", kind=kind, started_at=started_at, settings=settings.model_dump_json())
        run = Run(row["run_id"], started_at, workspace, settings, store, progress)
        try:
            yield run
        except BaseException as error:
            if isinstance(error, Exception):
                run.blame(kind, error)
            # The first failure is the one to raise.
            with suppress(Exception):
                _close(run, "failed" if isinstance(error, Exception) else "interrupted")
            raise
        _close(run, "partial" if run.exit_status else "succeeded")


def _close(run: Run, status: Status) -> None:
    try:
        run.progress("Publishing")
        _record(run, status)
        idle = bool(run.stages) and all(record.idle for record in run.stages)
        # Only a run that worked prunes, so that a month of failures does not eat the history.
        if status in ("succeeded", "partial") and not idle:
            _prune(run)
        publish(run.store, run.workspace, run.run_id, only_run_record=idle)
        if status != "interrupted" and not _report_is_current(run):
            _record(run, "partial" if status == "succeeded" else status)
            publish(run.store, run.workspace, run.run_id, only_run_record=True)
    except Exception as error:
        run.notify("publish", "error", f"The run is not published. {' '.join(describe(error)[1])}")
        with suppress(duckdb.Error):
            _record(run, "failed")
        raise
    sign_off(run.workspace)


def _record(run: Run, status: Status) -> None:
    # Notices are written here, not as they come, so that those of a stage that was rolled back are kept.
    stages = [{key: value for key, value in vars(record).items() if key != "idle"} for record in run.stages]
    with run.store.transaction():
        run.store.execute("runs/forget_notices", run_id=run.run_id)
        run.store.execute("runs/forget_stages", run_id=run.run_id)
        run.store.insert("notices", [{"run_id": run.run_id, **vars(notice)} for notice in run.notices])
        run.store.insert("run_stages", [{"run_id": run.run_id, **stage} for stage in stages])
        run.store.execute("runs/finish", run_id=run.run_id, status=status)


def _prune(run: Run) -> None:
    days = run.settings.store.keep_runs_days
    if days and (count := prune_runs(run.store, run.started_at - timedelta(days))):
        run.progress(f"Pruned {count} runs older than {days:g} days")


def _report_is_current(run: Run) -> bool:
    """Write the report if the run may have changed what it shows. A report that fails does not lose the run."""
    if not any(record.stage in _STAGES_IN_THE_REPORT for record in run.stages):
        return True
    try:
        from slowsteam.report.html import write_report  # Loads Matplotlib.

        run.progress("Writing the report")
        write_report(run.workspace, run.settings.report)
    except Exception as error:
        why = " ".join(describe(error)[1])
        run.notify("report", "error", f"The results are published, but the report could not be written. {why}")
        return False
    return True
