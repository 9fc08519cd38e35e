"""The working DuckDB file. Only the holder of the workspace's lock opens it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import duckdb
import pyarrow as pa

from slowsteam.store.statements import statement, statements_in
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
            self.connection.rollback()
            raise
        self.connection.commit()


@contextmanager
def open_store(workspace: Workspace) -> Iterator[Store]:
    workspace.store.mkdir(parents=True, exist_ok=True)
    config: dict[str, Any] = {"autoinstall_known_extensions": False, "autoload_known_extensions": False}
    with duckdb.connect(workspace.store / "slowsteam.duckdb", config=config) as connection:
        connection.execute("SET TimeZone = 'UTC'")
        store = Store(connection)
        if not connection.execute("SHOW TABLES").fetchall():
            with store.transaction():
                for name in statements_in("migrations/0001"):
                    store.execute(name)
        yield store
