"""The reference page of the published tables, from the same comments that BI tools show."""

from pathlib import Path
from tempfile import TemporaryDirectory

from slowsteam.store.database import open_store
from slowsteam.store.marts import Mart, marts
from slowsteam.workspace import Workspace

_OPENING = """\
# Published tables

These are real tables in the `main` schema of `results.duckdb`. The latest good run is the newest that published a
plan, what-ifs and searches for breakpoints aside. [BI tools and queries](bi.md) says how to read them.
"""


def tables_reference() -> str:
    """The Markdown page."""
    latest = {mart.latest_of: mart.name for mart in marts() if mart.latest_of}
    sections = [_OPENING]
    with TemporaryDirectory() as scratch, open_store(Workspace(Path(scratch))) as store:
        for mart in marts():
            if not mart.latest_of:
                columns = store.connection.execute(f"DESCRIBE ({mart.select}\n)").fetchall()
                sections.append(_section(mart, {name: kind for name, kind, *_ in columns}, latest.get(mart.name)))
    return "\n".join(sections)


def _section(mart: Mart, types: dict[str, str], latest: str | None) -> str:
    lines = [
        f"## {mart.name}",
        "",
        mart.comment + (f" `{latest}` has the rows of the latest good run." if latest else ""),
        "",
        "| Column | Type | Meaning |",
        "|---|---|---|",
    ]
    for name, kind in types.items():
        meaning = mart.column_comments[name].replace("|", r"\|")
        lines.append(f"| `{name}` | {kind.lower()} | {meaning} |")
    return "\n".join(lines) + "\n"
