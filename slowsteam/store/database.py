"""The working DuckDB file. Only the holder of the workspace's lock opens it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa

from slowsteam.store.files import connect
from slowsteam.store.migrations import bring_up_to_date
from slowsteam.store.statements import statement
from slowsteam.workspace import Workspace

Row = dict[str, Any]


class Store:
    """Runs the statements in sql/ by name. Times are UTC, without a zone."""

    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self.connection = connection

    def execute(self, name: str, /, **parameters: object) -> None:
        self.connection.execute(statement(name), parameters).fetchall()

    def rows(self, name: str, /, **parameters: object) -> list[Row]:
        cursor = self.connection.execute(statement(name), parameters)
        columns = [column[0] for column in cursor.description]
        return [dict(zip(columns, values, strict=True)) for values in cursor.fetchall()]

    def insert(self, table: str, rows: Sequence[Mapping[str, object]]) -> None:
        """Append rows that all have the same keys, which name the table's columns."""
        if not rows:
            return
        self.connection.register("new_rows", pa.Table.from_pylist(rows))
        try:
            self.connection.execute(f"INSERT INTO {table} BY NAME FROM new_rows").fetchall()
        finally:
            self.connection.unregister("new_rows")

    @contextmanager
    def transaction(self) -> Iterator[None]:
        self.connection.begin()
        try:
            yield
        except BaseException:
            # After a failed write DuckDB may refuse this too, and the first error is the one to tell.
            with suppress(duckdb.Error):
                self.connection.rollback()
            raise
        self.connection.commit()


def store_file(workspace: Workspace) -> Path:
    # DuckDB names a database after its file, and the marts read `store.<table>`.
    return workspace.store / "store.duckdb"


@contextmanager
def open_store(workspace: Workspace, progress: Callable[[str], None] = lambda _: None) -> Iterator[Store]:
    workspace.store.mkdir(parents=True, exist_ok=True)
    bring_up_to_date(store_file(workspace), progress)
    with connect(store_file(workspace)) as connection:
        yield Store(connection)
