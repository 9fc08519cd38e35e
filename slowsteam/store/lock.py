"""One writer at a time. The lock is the operating system's, so it dies with its holder."""

import json
import os
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from pathlib import Path

from filelock import FileLock, Timeout

from slowsteam.workspace import Workspace

_POLL_S = 0.2


@dataclass(frozen=True)
class Writer:
    """The note that a holder keeps beside the lock. One that is left behind marks a run that was not published."""

    kind: str
    pid: int
    host: str
    since: str

    def __str__(self) -> str:
        return f"{self.kind} (process {self.pid} on {self.host}, since {self.since} UTC)"


@contextmanager
def writer_lock(workspace: Workspace, kind: str, progress: Callable[[str], None]) -> Iterator[None]:
    """Waits for as long as another process holds the lock, and says for whom. The holder calls `sign_off`."""
    workspace.store.mkdir(parents=True, exist_ok=True)
    lock = _lock(workspace)
    announced = None
    while not _acquired(lock, _POLL_S):
        if (writer := last_writer(workspace)) and writer != announced:
            progress(f"Waiting for {writer}")
            announced = writer
    try:
        since = f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S}"
        _note(workspace).write_text(json.dumps(asdict(Writer(kind, os.getpid(), socket.gethostname(), since))))
        yield
    finally:
        lock.release()


def sign_off(workspace: Workspace) -> None:
    """Say that the published results are up to date with all that the holder did."""
    _note(workspace).unlink(missing_ok=True)


def last_writer(workspace: Workspace) -> Writer | None:
    """Who holds the lock, or last held it and did not sign off."""
    try:
        return Writer(**json.loads(_note(workspace).read_text()))
    except (OSError, ValueError, TypeError):
        return None


def writer_is_gone(workspace: Workspace) -> bool:
    """Never waits, and touches the lock only where a note says that it is held."""
    lock = _lock(workspace)
    try:
        if last_writer(workspace) is None or not _acquired(lock, 0):
            return False
    except OSError:  # A monitor may have no right to write.
        return False
    try:
        return last_writer(workspace) is not None
    finally:
        lock.release()


def _lock(workspace: Workspace) -> FileLock:
    return FileLock(workspace.store / "writer.lock", thread_local=False)


def _note(workspace: Workspace) -> Path:
    return workspace.store / "writer.json"


def _acquired(lock: FileLock, timeout_s: float) -> bool:
    try:
        lock.acquire(timeout=timeout_s)
    except Timeout:
        return False
    return True
