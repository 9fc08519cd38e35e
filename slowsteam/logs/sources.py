"""Which source entries apply to a file."""

from collections.abc import Sequence
from fnmatch import fnmatchcase
from typing import Any

from slowsteam.settings.logs import CONSTANTS, Source
from slowsteam.tables.columns import ReadOptions
from slowsteam.tables.names import tidy

SOURCE_PLACE = "this file's [[sources]] entry in slowsteam.toml"


def matches(pattern: str, file: str) -> bool:
    """`file` is a path under logs/."""
    pattern = tidy(pattern).casefold().replace("\\", "/").removeprefix("./")
    path = tidy(file).casefold()
    return any(name == pattern or fnmatchcase(name, pattern) for name in (path, f"logs/{path}", path.split("/")[-1]))


def source_for(file: str, sources: Sequence[Source]) -> Source:
    """All the entries that match, as one. A longer `match` wins, and then a later entry."""
    matching = [source for source in sources if matches(source.match, file)]
    return combined(sorted(matching, key=lambda source: len(source.match.replace("*", ""))))


def combined(sources: Sequence[Source]) -> Source:
    """One entry, in which a later one's keys replace an earlier one's."""
    merged: dict[str, Any] = {"columns": {}, "units": {}}
    for source in sources:
        given = source.model_dump(exclude_defaults=True)
        columns, units = given.pop("columns", {}), given.pop("units", {})
        for name in CONSTANTS:
            if name in given:
                merged["columns"].pop(name, None)
            if columns.get(name):
                merged.pop(name, None)
        merged |= given | {"columns": merged["columns"] | columns, "units": merged["units"] | units}
    return Source.model_validate(merged | {"match": "*"})


def source_key(source: Source) -> str:
    """Differs if a file would be read differently."""
    return source.model_dump_json(exclude_defaults=True)


def read_options(source: Source) -> ReadOptions:
    return ReadOptions(
        source.sheet, source.day_first, source.decimal_mark, source.encoding, source.header_rows, source.missing
    )
