"""Opening and removing DuckDB files, and replacing any file safely."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import duckdb

from slowsteam.errors import SlowsteamError

# DuckDB would otherwise download extensions at run time.
OFFLINE: dict[str, Any] = {"autoinstall_known_extensions": False, "autoload_known_extensions": False}


def connect(path: Path | str, *, read_only: bool = False) -> duckdb.DuckDBPyConnection:
    connection = duckdb.connect(path, read_only=read_only, config=OFFLINE)
    connection.execute("SET TimeZone = 'UTC'; SET enable_progress_bar = false")
    return connection


def sql_text(value: object) -> str:
    """A string literal, for the statements that take no parameters."""
    return "'" + str(value).replace("'", "''") + "'"


def wal_of(path: Path) -> Path:
    return path.with_name(f"{path.name}.wal")


def remove_database(path: Path) -> None:
    wal_of(path).unlink(missing_ok=True)
    path.unlink(missing_ok=True)


def replace_durably(source: Path, target: Path) -> None:
    """Rename so that a power cut leaves the old file or the whole new one."""
    with source.open("rb+") as file:
        os.fsync(file.fileno())
    source.replace(target)
    if os.name == "posix":
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


@contextmanager
def written_whole(target: Path) -> Iterator[Path]:
    """A draft that replaces the target if all goes well. It takes no lock, so each process has its own."""
    draft = target.with_name(f".{target.name}.{os.getpid()}.draft")
    try:
        yield draft
        replace_durably(draft, target)
    except OSError as error:
        remedy = "Close any program that has it open, and see that its folder can be written to and has room."
        raise SlowsteamError(f"{target} cannot be written ({error.strerror or error}). {remedy}") from error
    finally:
        with suppress(OSError):
            draft.unlink()
