"""A table's cells into log rows: one set of columns, in one set of units, whatever the file had."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import reduce
from typing import TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from slowsteam.logs.events import event_kinds
from slowsteam.logs.layout import Layout
from slowsteam.logs.sources import read_options
from slowsteam.logs.units import FACTORS
from slowsteam.tables.header import Heading
from slowsteam.tables.names import quoted, tidy
from slowsteam.tables.notation import Notation, settle_notation
from slowsteam.tables.numbers import units_of
from slowsteam.tables.sheet import Batch, Sheet
from slowsteam.tables.values import MOMENT, Values, read_dates, read_numbers, read_texts, read_times_of_day

_Block = TypeVar("_Block")

_TEXTS = ("vessel", "imo", "ship_type", "origin", "destination", "event")
_MOMENTS = ("reported_at", "departed_at")

SCHEMA = pa.schema(
    [
        ("sheet", pa.string()),
        ("line", pa.int64()),
        ("is_report", pa.bool_()),
        ("moment", MOMENT),
        *((name, pa.string()) for name in _TEXTS),
        ("event_kind", pa.string()),
        *((name, pa.float64()) for name in FACTORS),
        ("hours_given", pa.bool_()),
        ("row_fault", pa.string()),
        ("cell_fault", pa.string()),
    ]
)


def notation_of(sheet: Sheet, layout: Layout) -> Notation:
    numbers = {heading.index: units_of(name) for name in FACTORS for heading in layout.columns.get(name, ())}
    dates = [layout.columns[name][0].index for name in _MOMENTS if name in layout.columns]
    return settle_notation(sheet, _batches(sheet, layout), numbers, dates, read_options(layout.source))


def log_rows(sheet: Sheet, layout: Layout, notation: Notation, unnamed_vessel: str) -> Iterator[pa.RecordBatch]:
    """Every row below the header that is not blank, faulty ones included."""
    # One block is split while the one before is converted, and the one before that is written.
    return _made_ahead(_converted(_made_ahead(_batches(sheet, layout)), sheet, layout, notation, unnamed_vessel))


def _converted(
    batches: Iterator[Batch], sheet: Sheet, layout: Layout, notation: Notation, unnamed_vessel: str
) -> Iterator[pa.RecordBatch]:
    constants = layout.source.model_dump(include=set(SCHEMA.names), exclude_none=True)
    constants = {name: tidy(value) if isinstance(value, str) else value for name, value in constants.items()}
    constants |= {"sheet": sheet.name, "is_report": layout.has_reports, "hours_given": layout.gives("hours")}
    is_unnamed = layout.has_reports and not layout.gives("vessel", "imo")
    if is_unnamed:
        constants["vessel"] = unnamed_vessel
    for batch in batches:
        columns = {"line": batch.lines, "row_fault": batch.faults} | _Converter(batch, layout, notation).columns()
        if is_unnamed and "ship_type" in columns:
            # Two types cannot be one ship.
            columns["vessel"] = pc.binary_join_element_wise(
                unnamed_vessel, columns["ship_type"], " ", null_handling="skip"
            )
        arrays = [
            columns[field.name]
            if field.name in columns
            else pa.repeat(pa.scalar(constants.get(field.name), field.type), len(batch.lines))
            for field in SCHEMA
        ]
        yield pa.record_batch(arrays, schema=SCHEMA)


def _batches(sheet: Sheet, layout: Layout) -> Iterator[Batch]:
    texts = [heading.index for name in _TEXTS for heading in layout.columns.get(name, ())]
    values = [heading.index for name in (*_MOMENTS, *FACTORS) for heading in layout.columns.get(name, ())]
    return sheet.batches(texts, values)


def _made_ahead(batches: Iterator[_Block]) -> Iterator[_Block]:
    """Another thread makes each next item while the caller works on this one."""
    with ThreadPoolExecutor(1) as reader:
        coming = reader.submit(next, batches, None)
        while (batch := coming.result()) is not None:
            coming = reader.submit(next, batches, None)
            yield batch


class _Converter:
    def __init__(self, batch: Batch, layout: Layout, notation: Notation) -> None:
        self._cells, self._layout, self._notation = batch.cells, layout, notation
        self._missing = layout.source.missing
        self._faults: list[pa.Array] = []

    def columns(self) -> dict[str, pa.Array]:
        columns = {}
        for name, headings in self._layout.columns.items():
            if name in _TEXTS:
                columns[name] = read_texts(self._cells[headings[0].index], self._missing).values
            elif name in _MOMENTS:
                columns["moment"] = self._moments(*headings)
            else:
                columns[name] = self._combined(name, headings)
        if "event" in columns:
            columns["event_kind"] = event_kinds(columns["event"])
        if self._faults:
            columns["cell_fault"] = pc.coalesce(*self._faults)
        return columns

    def _checked(self, read: Values, heading: Heading) -> pa.Array:
        if read.faults.null_count < len(read.faults):
            self._faults.append(pc.binary_join_element_wise(f"under {quoted(heading.text)},", read.faults, " "))
        return read.values

    def _moments(self, date: Heading, time: Heading | None = None) -> pa.Array:
        moments = self._checked(read_dates(self._cells[date.index], self._notation.day_first, self._missing), date)
        if time is None:
            return moments
        times = self._checked(read_times_of_day(self._cells[time.index]), time)
        return pc.coalesce(pc.add(pc.floor_temporal(moments, unit="day"), times), moments)

    def _combined(self, name: str, headings: tuple[Heading, ...]) -> pa.Array:
        """Empty is not zero: the result is missing only where every column is."""
        parts = [self._numbers(name, heading) for heading in headings]
        if len(parts) == 1:
            return parts[0]
        total = reduce(pc.add, (part.fill_null(0.0) for part in parts))
        count = reduce(pc.add, (part.is_valid().cast(pa.float64()) for part in parts))
        return pc.if_else(pc.equal(count, 0), None, pc.divide(total, count) if name == "draft_m" else total)

    def _numbers(self, name: str, heading: Heading) -> pa.Array:
        unit = self._layout.unit(name, heading)
        factor = FACTORS[name][unit] if isinstance(unit, str) else unit or 1.0
        is_wind_speed = name == "wind_bft" and unit not in (None, "bft")
        typed_units = units_of(name) if factor == 1 and not is_wind_speed else ()
        mark = self._notation.decimal_marks[heading.index]
        values = self._checked(read_numbers(self._cells[heading.index], mark, typed_units, self._missing), heading)
        if factor != 1:
            values = pc.multiply(values, factor)
        return _beaufort(values) if is_wind_speed else values


def _beaufort(metres_a_second: pa.Array) -> pa.Array:
    force = np.round((np.abs(metres_a_second.to_numpy(zero_copy_only=False)) / 0.836) ** (2 / 3))
    return pa.array(force, from_pandas=False, mask=np.isnan(force))
