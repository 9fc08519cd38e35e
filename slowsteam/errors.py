"""The failures that a user is told about in words, with no traceback."""

from collections.abc import Iterable
from dataclasses import dataclass


class SlowsteamError(Exception):
    """A failure whose message says what happened and what to do."""


@dataclass(frozen=True)
class Mistake:
    """Something wrong with the input. `line` is the row as an editor or spreadsheet numbers it."""

    file: str
    line: int | None
    cause: str
    remedy: str

    def __str__(self) -> str:
        place = self.file if self.line is None else f"{self.file}, row {self.line}"
        return f"{place}: {self.cause}. {self.remedy}"


class InputError(SlowsteamError):
    """Input that cannot be used, with every mistake that was found in it."""

    def __init__(self, mistakes: Iterable[Mistake]) -> None:
        self.mistakes = tuple(mistakes)
        super().__init__(self.mistakes)

    def __str__(self) -> str:
        return "\n".join(map(str, self.mistakes))
