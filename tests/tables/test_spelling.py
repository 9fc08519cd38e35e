from datetime import datetime, timedelta

import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from slowsteam.tables.dates import parse_date, parse_time_of_day
from slowsteam.tables.names import name_key, tidy
from slowsteam.tables.numbers import AmbiguousError, CellError, parse_number, units_of
from slowsteam.tables.values import read_dates, read_numbers


@pytest.mark.parametrize(
    ("text", "column", "value"),
    [
        ("12,5", "x", 12.5),
        ("0,125", "x", 0.125),
        ("1.234,5", "x", 1234.5),
        ("1,234.5", "x", 1234.5),
        ("1 234", "x", 1234),
        ("1'234.5", "x", 1234.5),
        ("1.234.567", "x", 1234567),
        ("12,34,567", "x", 1234567),
        ("1,5E+3", "x", 1500),
        ("(12.5)", "x", -12.5),
        ("12.5-", "x", -12.5),
        ("$600", "price_usd_per_t", 600),
        ("16.5 kts", "speed_kn", 16.5),
        ("25:30", "hours", 25.5),
        ("1 day, 1:30:00", "pilotage_hours", 25.5),
        ("23h 45m", "hours", 23.75),
    ],
)
def test_numbers_that_show_their_own_marks(text, column, value):
    assert parse_number(text, None, units_of(column)) == value


@pytest.mark.parametrize("text", ["about 5", "1,2,3", "1.2.3", "inf", "1e999", "25:30", "5 km", "€5", "1_000", "12 5"])
def test_what_is_not_a_number(text):
    with pytest.raises(CellError):
        parse_number(text, ".", units_of("distance_nm"))


def test_three_digits_after_a_mark_need_the_decimal_mark():
    assert [parse_number(text, mark) for text in ("1,234", "1.234") for mark in ".,"] == [1234, 1.234, 1.234, 1234]
    with pytest.raises(AmbiguousError):
        parse_number("1,234", None)


@given(st.decimals(-(10**9), 10**9, places=3), st.sampled_from([",.", ".,", " ,", "'."]), st.booleans())
def test_any_number_in_any_notation_comes_back(number, marks, grouped):
    text = format(number, ",f" if grouped else "f").translate(str.maketrans(",.", marks))
    assert read_numbers(pa.array([text]), marks[1]).values.to_pylist() == [float(number)]


@given(st.text("0123456789.,-+e x", max_size=7), st.sampled_from([".", ",", None]))
def test_a_number_reads_the_same_alone_and_beside_an_odd_cell(text, mark):
    alone, beside = (read_numbers(pa.array(cells), mark).values[0] for cells in ([text], [text, "n/a"]))
    assert alone == beside


@pytest.mark.parametrize(
    "text",
    [
        "2025-03-14T12:30:00Z",
        "2025-03-14 18:00+05:30",
        "2025/03/14 07:30 -0500",
        "14.03.2025 12.30",
        "14/3/25 1230 UTC",
        "3/14/2025 12:30 PM",
        "14-Mar-25 12:30",
        "Fri, 14 March 2025 20:30 GMT+8",
        "March 14th, 2025 12:30",
        "202503141230",
        "45730.5208333333",
        "1741955400",
    ],
)
def test_dates(text):
    assert read_dates(pa.array([text]), None).values.to_pylist() == [datetime(2025, 3, 14, 12, 30)]


@pytest.mark.parametrize("text", ["31/02/2025", "2025-13-01", "tomorrow", "1899-12-30", "2025-03-14 25:00", "12"])
def test_what_is_not_a_date(text):
    assert read_dates(pa.array([text]), True).faults[0].is_valid


@pytest.mark.parametrize("text", ["01/02/2025", "25-01-05"])
def test_open_dates_need_the_order(text):
    with pytest.raises(AmbiguousError):
        parse_date(text, None)


@pytest.mark.parametrize("text", ["06:30", "630", "0630", "6:30 am", "08:30+02:00", "0.270833333333"])
def test_times_of_day(text):
    assert parse_time_of_day(text) == timedelta(hours=6, minutes=30)


def test_names_match_as_they_look():
    assert name_key("SA\u0303O  Paulo.") == name_key("\uff53ão\xa0paulo")
    assert tidy("\x1b[31mred\x1b[0m\0 m²") == "red m²"
