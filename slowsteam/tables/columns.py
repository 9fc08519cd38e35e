"""What a caller asks of a table, and what it may tell the reader about the file."""

from dataclasses import dataclass
from typing import Literal

Kind = Literal["text", "number", "integer", "date"]
DecimalMark = Literal[".", ","]


@dataclass(frozen=True)
class Column:
    """`required` means that the heading must be there and that each row must have a value."""

    name: str
    kind: Kind
    required: bool = False
    meaning: str = ""
    spellings: tuple[str, ...] = ()


@dataclass(frozen=True)
class ReadOptions:
    """Whatever is None is settled from the file."""

    sheet: str | None = None
    day_first: bool | None = None
    decimal_mark: DecimalMark | None = None
    encoding: str | None = None
    header_rows: tuple[int, ...] | None = None
    missing: tuple[str, ...] = ()
