"""One log file: its tables, how each is laid out, and their rows."""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pyarrow as pa

from slowsteam.errors import InputError, Mistake
from slowsteam.logs.layout import Layout, layout_of, recognises
from slowsteam.logs.rows import log_rows, notation_of
from slowsteam.logs.sources import SOURCE_PLACE, combined, read_options
from slowsteam.logs.suggestion import source_entry
from slowsteam.settings.logs import Source
from slowsteam.tables.files import UnreadableError, table_stem
from slowsteam.tables.formats import explained, open_sheets
from slowsteam.tables.names import quoted
from slowsteam.tables.notation import UnsettledError
from slowsteam.tables.sheet import Sheet

_LIKELIEST_SETTINGS = {"day_first": True, "decimal_mark": "."}


class NotALogError(InputError):
    """A text file in which nothing of a log is to be found."""


@dataclass(frozen=True)
class LogFile:
    """`file` is the path under logs/. `tables` are the sheets that are logs or, if none is, the nearest to one."""

    file: str
    tables: tuple[tuple[Sheet, Layout], ...]
    other_sheets: tuple[str, ...]

    def rows(self) -> Iterator[pa.RecordBatch]:
        """Raises `InputError` if the file cannot be read as a log."""
        mistakes = [
            Mistake(self.label(sheet), sheet.header.line or None, gap.cause, gap.remedy)
            for sheet, layout in self.tables
            for gap in layout.gaps
        ]
        if mistakes:
            raise InputError(mistakes)
        for sheet, layout in self.tables:
            with explained(self.label(sheet), SOURCE_PLACE):
                yield from log_rows(sheet, layout, notation_of(sheet, layout), self._unnamed_vessel(sheet))

    def label(self, sheet: Sheet) -> str:
        several = len(self.tables) + len(self.other_sheets) > 1
        return f"logs/{self.file}, sheet {quoted(sheet.name or '')}" if several else f"logs/{self.file}"

    def notes(self) -> list[Mistake]:
        """What was assumed or passed over. Complete once the rows have been read."""
        notes = []
        for sheet, layout in self.tables:
            if layout.has_reports and not layout.gives("vessel", "imo"):
                cause = "no column names the ship, so it is named after the file"
                remedy = f"If the file has several ships, or the ship several files, give `vessel` in {SOURCE_PLACE}."
                notes.append(Mistake(self.label(sheet), None, cause, remedy))
            if sheet.guessed_encoding:
                cause = f"the file is not UTF-8, and is read as {sheet.guessed_encoding}"
                remedy = f"If names look wrong, set `encoding` in {SOURCE_PLACE}."
                notes.append(Mistake(self.label(sheet), None, cause, remedy))
        if self.other_sheets:
            cause = f"no log is recognised on the sheet {', '.join(map(quoted, self.other_sheets))}"
            notes.append(
                Mistake(f"logs/{self.file}", None, cause, f"If there is one, name its columns in {SOURCE_PLACE}.")
            )
        return notes

    def source_entry(self, *, lacks_ship_type: bool) -> str | None:
        """An entry that would let the file be read and used, if it needs one."""
        sheet, layout = self.tables[0]
        settings: dict[str, object] = {}
        # One open question can hide the next, and a column that is only guessed can raise its own.
        for _ in range(len(_LIKELIEST_SETTINGS) + 1):
            entry = source_entry(self.file, layout, settings, needs_ship_type=lacks_ship_type)
            pasted = combined([layout.source, Source.model_validate(tomllib.loads(entry)["sources"][0])])
            try:
                notation_of(sheet, layout_of(sheet.header.headings, pasted))
            except UnsettledError as error:
                settings[error.setting] = _LIKELIEST_SETTINGS[error.setting]
            else:
                break
        return entry if settings or layout.gaps or lacks_ship_type else None

    def _unnamed_vessel(self, sheet: Sheet) -> str:
        stem = table_stem(Path(self.file))
        folder = self.file.removesuffix(self.file.split("/")[-1])
        return f"{folder}{stem} {sheet.name}" if len(self.tables) > 1 else f"{folder}{stem}"


def open_log(path: Path, file: str, source: Source) -> LogFile:
    with explained(f"logs/{file}", SOURCE_PLACE):
        sheets = open_sheets(path, partial(recognises, source), read_options(source))
        if not sheets:
            raise UnreadableError("the file is empty", "Export it again, or remove it.")
    tables = [(sheet, layout_of(sheet.header.headings, source)) for sheet in sheets]
    logs = [table for table in tables if not table[1].gaps] or [max(tables, key=lambda table: len(table[1].columns))]
    if path.suffix.lower() == ".txt" and len(logs[0][1].columns) < 2 and logs[0][1].gaps:
        raise NotALogError([Mistake(f"logs/{file}", None, "this does not look like a log", "It is passed over.")])
    others = tuple(sheet.name or "" for sheet, layout in tables if (sheet, layout) not in logs)
    return LogFile(file, tuple(logs), others)
