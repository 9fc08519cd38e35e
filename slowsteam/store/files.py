"""Opening, replacing and removing DuckDB files."""

import os
from pathlib import Path
from typing import Any

import duckdb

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
