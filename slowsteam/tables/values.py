"""Columns of text into columns of values. Each distinct spelling is read once; plain ones are left to Arrow."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

import pyarrow as pa
import pyarrow.compute as pc

from slowsteam.tables.columns import DecimalMark
from slowsteam.tables.dates import FIRST_YEAR, LAST_YEAR, parse_date, parse_time_of_day
from slowsteam.tables.names import name_key, quoted, tidy
from slowsteam.tables.numbers import CellError, is_missing, parse_number

MOMENT = pa.timestamp("us")


@dataclass(frozen=True)
class Values:
    """A missing cell is null in both. A bad cell has a null value, and a fault such as `"abc" is not a number`."""

    values: pa.Array
    faults: pa.Array


def read_texts(cells: pa.Array, missing: tuple[str, ...] = ()) -> Values:
    return _read_distinct(cells, pa.string(), str, missing)


def read_numbers(
    cells: pa.Array, decimal_mark: DecimalMark | None, units: tuple[str, ...] = (), missing: tuple[str, ...] = ()
) -> Values:
    read = _plain_numbers(cells, decimal_mark) or _read_distinct(
        cells, pa.float64(), lambda text: parse_number(text, decimal_mark, units), missing
    )
    # A missing value given as 0 also stands for 0.00.
    stand_ins = []
    for text in missing:
        with suppress(CellError):
            stand_ins.append(parse_number(text, "."))
    if not stand_ins:
        return read
    return Values(pc.if_else(pc.is_in(read.values, pa.array(stand_ins)), None, read.values), read.faults)


def read_dates(cells: pa.Array, day_first: bool | None, missing: tuple[str, ...] = ()) -> Values:
    for kind in () if missing else (MOMENT, pa.timestamp("us", "UTC")):
        if (values := _cast(cells, kind)) is not None:
            values = values.cast(MOMENT)
            extremes = pc.min_max(values.cast(pa.int64()))
            earliest, latest = (extremes[end].as_py() or 0 for end in ("min", "max"))
            if (
                earliest >= 0
                and latest < (datetime(LAST_YEAR, 1, 1) - datetime(FIRST_YEAR, 1, 1)).total_seconds() * 1e6
            ):
                return Values(values, pa.nulls(len(cells), pa.string()))
    return _read_distinct(cells, MOMENT, lambda text: parse_date(text, day_first), missing)


def read_times_of_day(cells: pa.Array, missing: tuple[str, ...] = ()) -> Values:
    return _read_distinct(cells, pa.duration("us"), parse_time_of_day, missing)


def _cast(cells: pa.Array, kind: pa.DataType) -> pa.Array | None:
    try:
        # Arrow is slow to fail on a long column, so a few cells go first.
        pc.cast(cells[:64], kind)
        return pc.cast(cells, kind)
    except pa.ArrowInvalid:
        return None


def _plain_numbers(cells: pa.Array, decimal_mark: DecimalMark | None) -> Values | None:
    if decimal_mark != "." and pc.any(pc.match_substring(cells, ".")).as_py():
        return None
    values = _cast(pc.replace_substring(cells, ",", ".") if decimal_mark == "," else cells, pa.float64())
    if values is None or not pc.all(pc.is_finite(values), min_count=0).as_py():
        return None
    return Values(values, pa.nulls(len(cells), pa.string()))


def _read_distinct(
    cells: pa.Array, kind: pa.DataType, parse: Callable[[str], object], missing: tuple[str, ...]
) -> Values:
    encoded = cells.dictionary_encode()
    missing_keys = set(map(name_key, missing))
    values: list[object] = []
    faults: list[str | None] = []
    for text in map(tidy, encoded.dictionary.to_pylist()):
        value, fault = None, None
        if not is_missing(text, in_text_column=kind == pa.string()) and name_key(text) not in missing_keys:
            try:
                value = parse(text)
            except CellError as error:
                fault = f"{quoted(text)} {error}"
        values.append(value)
        faults.append(fault)
    return Values(
        pa.array(values, kind).take(encoded.indices),
        pa.array(faults, pa.string()).take(encoded.indices) if any(faults) else pa.nulls(len(cells), pa.string()),
    )
