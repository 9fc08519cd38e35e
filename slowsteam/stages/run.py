"""One run: what every stage is given, and the record of how it went."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Literal

from slowsteam.settings import Settings
from slowsteam.store.database import Store, open_store
from slowsteam.workspace import Workspace

Progress = Callable[[str], None]
Severity = Literal["warning", "bad_input", "error"]


@dataclass(frozen=True)
class Notice:
    stage: str
    severity: Severity
    message: str


@dataclass(frozen=True)
class Run:
    run_id: int
    started_at: datetime
    workspace: Workspace
    settings: Settings
    store: Store
    progress: Progress
    notices: list[Notice] = field(default_factory=list)

    def notify(self, stage: str, severity: Severity, message: str) -> None:
        """Record something that needs attention. The run goes on; `bad_input` and `error` set its exit status."""
        notice = Notice(stage, severity, message)
        if notice not in self.notices:
            self.notices.append(notice)
            self.store.insert("notices", [{"run_id": self.run_id, **vars(notice)}])

    def record_inputs(self, file_sha256: Mapping[str, str]) -> None:
        rows = [{"run_id": self.run_id, "file": file, "sha256": sha256} for file, sha256 in file_sha256.items()]
        self.store.insert("run_inputs", rows)


@contextmanager
def open_run(workspace: Workspace, kind: str, settings: Settings, progress: Progress = lambda _: None) -> Iterator[Run]:
    started_at = datetime.now(UTC).replace(tzinfo=None)
    with open_store(workspace) as store:
        [row] = store.rows("runs/start", kind=kind, started_at=started_at, settings=settings.model_dump_json())
        status = "failed"
        try:
            yield Run(row["run_id"], started_at, workspace, settings, store, progress)
            status = "succeeded"
        finally:
            store.execute("runs/finish", run_id=row["run_id"], status=status)
