"""Settling from whole columns what one cell leaves open: the decimal mark, and whether day or month is first."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import pyarrow as pa
import pyarrow.compute as pc

from slowsteam.tables.columns import DecimalMark, ReadOptions
from slowsteam.tables.dates import needs_day_order, orders_shown
from slowsteam.tables.files import UnreadableError
from slowsteam.tables.names import quoted, tidy
from slowsteam.tables.numbers import decimal_marks_shown, needs_decimal_mark
from slowsteam.tables.sheet import Batch, Sheet

# A few dates in the other order are slips, and are refused one by one. More are a mixture, which settles nothing.
_SLIPS_SHARE = 0.1


@dataclass(frozen=True)
class Notation:
    decimal_marks: dict[int, DecimalMark | None]
    day_first: bool | None


class UnsettledError(UnreadableError):
    """The file leaves open what `setting` would say."""

    def __init__(self, setting: str, cause: str, remedy: str, line: int) -> None:
        super().__init__(cause, remedy, line)
        self.setting = setting


@dataclass(frozen=True)
class _Doubt:
    line: int
    text: str


@dataclass
class _Evidence:
    marks: dict[int, set[DecimalMark]]
    day_first: int = 0
    month_first: int = 0
    has_year_last: bool = False
    has_grouping_commas: bool = False
    doubts: dict[int, _Doubt] = field(default_factory=dict)


def settle_notation(
    sheet: Sheet,
    batches: Iterable[Batch],
    numbers: Mapping[int, tuple[str, ...]],
    dates: list[int],
    options: ReadOptions,
) -> Notation:
    """Reads on until all is settled, and raises if a cell is left in doubt. `numbers` gives each column's units."""
    evidence = _Evidence({index: set() for index in numbers})
    notation = _notation(sheet, evidence, options)
    open_columns: list[int] = []
    for batch in batches:
        _gather(evidence, batch, {i: units for i, units in numbers.items() if i not in sheet.typed_columns}, dates)
        notation = _notation(sheet, evidence, options)
        open_columns = [i for i in evidence.doubts if notation.decimal_marks.get(i, notation.day_first) is None]
        lacks_order = evidence.has_year_last and notation.day_first is None
        if not lacks_order and all(notation.decimal_marks.values()):
            break
    if not open_columns:
        return notation
    index = open_columns[0]
    doubt = evidence.doubts[index]
    heading = next(heading.text for heading in sheet.header.headings if heading.index == index)
    cell = f"{quoted(doubt.text)} under {quoted(heading)}"
    if index in numbers:
        raise UnsettledError(
            "decimal_mark",
            f"{cell} may have a decimal mark or a thousands mark, and the other numbers do not settle which",
            'Add decimal_mark = "." or decimal_mark = "," to {place}.',
            doubt.line,
        )
    raise UnsettledError(
        "day_first",
        f"{cell} may have the day or the month first, and the other dates do not settle which",
        "Add day_first = true or day_first = false to {place}.",
        doubt.line,
    )


def _gather(evidence: _Evidence, batch: Batch, numbers: Mapping[int, tuple[str, ...]], dates: list[int]) -> None:
    is_data = batch.faults.is_null()
    for index in (*numbers, *dates):
        cells = batch.cells[index].filter(is_data)
        distinct = pc.unique(cells).drop_null()
        telling = r"[^0-9]" if index in numbers else r"^\D*\d\d?[-/.] ?\d"
        texts = {tidy(cell): cell for cell in distinct.filter(pc.match_substring_regex(distinct, telling)).to_pylist()}
        if index in numbers:
            evidence.marks[index] |= decimal_marks_shown(texts, numbers[index])
            doubtful = next((text for text in texts if needs_decimal_mark(text, numbers[index])), None)
            evidence.has_grouping_commas |= doubtful is not None and _commas_group_thousands(distinct)
        else:
            day_first, month_first = orders_shown(texts)
            evidence.has_year_last |= bool(texts)
            evidence.day_first += day_first
            evidence.month_first += month_first
            doubtful = next(filter(needs_day_order, texts), None)
        if doubtful is not None and index not in evidence.doubts:
            at = pc.index(cells, pa.scalar(texts[doubtful])).as_py()
            evidence.doubts[index] = _Doubt(batch.lines.filter(is_data)[at].as_py(), doubtful)


def _commas_group_thousands(cells: pa.Array) -> bool:
    """With a decimal comma, a column would have 1,6 beside 900, or 1,600 beside 900,000."""
    padded, bare = (pc.match_substring_regex(cells, rf"^\s*{form}\s*$") for form in (r"\d+,\d\d0", r"[1-9]\d\d"))
    return bool(pc.any(padded).as_py() and pc.any(bare).as_py())


def _notation(sheet: Sheet, evidence: _Evidence, options: ReadOptions) -> Notation:
    in_table = {mark for marks in evidence.marks.values() for mark in marks}
    # Commas between cells suggest decimal points, unless a comma inside a number may be one.
    doubts_commas = any("," in doubt.text for doubt in evidence.doubts.values()) and not evidence.has_grouping_commas
    if sheet.usual_decimal_mark and not in_table and not doubts_commas:
        in_table = {sheet.usual_decimal_mark}
    marks: dict[int, DecimalMark | None] = {}
    for index, in_column in evidence.marks.items():
        shown = in_column or in_table
        own = next(iter(shown)) if len(shown) == 1 else None
        marks[index] = "." if index in sheet.typed_columns else options.decimal_mark or own
    day_first = options.day_first
    fewer, more = sorted((evidence.day_first, evidence.month_first))
    if day_first is None and more and fewer <= _SLIPS_SHARE * more:
        day_first = evidence.day_first > evidence.month_first
    return Notation(marks, day_first)
