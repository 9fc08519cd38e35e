"""A user's own query of the snapshot, which can change nothing and reach no other file."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import duckdb

from slowsteam.errors import InputError, Mistake
from slowsteam.store.results import open_results
from slowsteam.workspace import Workspace

_BATCH_ROWS = 10_000


@contextmanager
def query(workspace: Workspace, sql: str) -> Iterator[tuple[list[str], Iterator[tuple[Any, ...]]]]:
    """The names of the columns, and the rows as they come."""
    with open_results(workspace) as results:
        connection = results.connection
        connection.execute("SET enable_external_access = false; SET lock_configuration = true")
        try:
            cursor = connection.execute(_one_select(connection, sql))
            batches = iter(lambda: cursor.fetchmany(_BATCH_ROWS), [])
            yield [column[0] for column in cursor.description], (row for batch in batches for row in batch)
        except duckdb.Error as error:
            cause = str(error).split("\n\nLINE")[0].replace("\n", " ").rstrip(". ")
            raise InputError(
                [Mistake("query", None, cause, "`SHOW TABLES` and `DESCRIBE table` give the names.")]
            ) from None


def _one_select(connection: duckdb.DuckDBPyConnection, sql: str) -> str:
    # A read-only database does not stop COPY, which EXPLAIN ANALYZE also runs, from writing over its own file.
    kinds = [statement.type.name for statement in connection.extract_statements(sql)]
    if kinds == ["SELECT"]:
        return sql
    if kinds == ["MULTI"]:  # As DuckDB parses a PIVOT. In brackets, it can only be a query.
        return f"FROM ({sql.strip().removesuffix(';')}\n)"
    cause = f"it holds {' and '.join(kinds) or 'no statement'}, and the results are read-only"
    raise InputError([Mistake("query", None, cause, "Give one SELECT.")])
