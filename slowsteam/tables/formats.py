"""Opening a table by what its bytes are, whatever its name says."""

import gzip
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pyarrow as pa
from python_calamine import CalamineError, PasswordError

from slowsteam.errors import InputError, Mistake
from slowsteam.tables.columns import ReadOptions
from slowsteam.tables.delimited import DelimitedSheet
from slowsteam.tables.files import UnreadableError, check_size
from slowsteam.tables.header import Recognises
from slowsteam.tables.names import tidy
from slowsteam.tables.parquet import ParquetSheet
from slowsteam.tables.sheet import Sheet
from slowsteam.tables.workbook import workbook_sheets

_DAMAGE = (CalamineError, pa.ArrowInvalid, zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError)


def is_workbook(path: Path) -> bool:
    return _start_of(path).startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def open_sheets(path: Path, recognises: Recognises, options: ReadOptions) -> list[Sheet]:
    """The tables in a file that hold anything: one, or one for each visible sheet. Call it inside `explained`."""
    check_size(path)
    sheets: list[Sheet]
    if is_workbook(path):
        sheets = workbook_sheets(path, recognises, options)
    elif (start := _start_of(path)).startswith(b"PAR1"):
        sheets = [ParquetSheet(path, recognises)]
    elif start.lstrip().lower().startswith((b"<html", b"<!doctype", b"<?xml", b"<table", b"%pdf")):
        raise UnreadableError("this is a web page or a document, not a table", "Save it as CSV or an Excel workbook.")
    else:
        sheets = [DelimitedSheet(path, recognises, options)]
    return [sheet for sheet in sheets if sheet.header.headings]


@contextmanager
def explained(label: str, remedy_place: str) -> Iterator[None]:
    """Turns every way in which a file can be unreadable into an `InputError`."""
    try:
        yield
    except UnreadableError as error:
        mistake = Mistake(label, error.line, error.cause, error.remedy.replace("{place}", remedy_place))
        raise InputError([mistake]) from None
    except PasswordError:
        raise InputError([Mistake(label, None, "the workbook has a password", "Save a copy without one.")]) from None
    except (*_DAMAGE, OSError) as error:
        if isinstance(error, OSError) and error.strerror:
            cause, remedy = f"the file cannot be opened ({error.strerror})", "Close it, or check its permissions."
        else:
            cause, remedy = f"the file is damaged or incomplete ({tidy(str(error))[:120]})", "Copy or export it again."
        raise InputError([Mistake(label, None, cause, remedy)]) from None


def _start_of(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(64)
