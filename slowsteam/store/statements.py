"""The SQL files that ship with the package."""

from functools import cache
from importlib.resources import files


@cache
def statement(name: str) -> str:
    """The text of sql/<name>.sql."""
    return files("slowsteam.sql").joinpath(f"{name}.sql").read_text(encoding="utf-8")


def statements_in(folder: str) -> list[str]:
    """The names of a folder's statements, in alphabetical order."""
    entries = files("slowsteam.sql").joinpath(folder).iterdir()
    return sorted(f"{folder}/{entry.name.removesuffix('.sql')}" for entry in entries if entry.name.endswith(".sql"))
