"""What lies in logs/."""

import os
from dataclasses import dataclass
from pathlib import Path

from slowsteam.errors import InputError, Mistake
from slowsteam.tables.files import is_passed_over


@dataclass(frozen=True)
class FoundFile:
    """`file` is the path under logs/. `stamp` changes whenever the file is written."""

    path: Path
    file: str
    stamp: str
    modified_ns: int

    def has_changed(self) -> bool:
        return _found(self.path, self.file).stamp != self.stamp


def find_files(folder: Path) -> tuple[list[FoundFile], list[Mistake]]:
    """All but hidden and lock files, subfolders included, oldest first; and the subfolders that cannot be listed."""
    found, mistakes = [], []

    def note(error: OSError) -> None:
        name = _printable(Path(error.filename).relative_to(folder.parent))
        mistakes.append(Mistake(name, None, f"the folder cannot be read ({error.strerror})", "Check its permissions."))

    if folder.is_file():
        raise InputError([Mistake("logs", None, "this is a file", "Make it a folder, and put the logs in it.")])
    visited = set()
    for parent, folders, names in os.walk(folder, onerror=note, followlinks=True) if folder.exists() else ():
        visited.add(Path(parent).resolve())
        folders[:] = [
            name for name in folders if not is_passed_over(name) and Path(parent, name).resolve() not in visited
        ]
        paths = [Path(parent, name) for name in names if not is_passed_over(name)]
        # A pipe would never end; a dead link is kept so that it is reported.
        found += [_found(p, _printable(p.relative_to(folder))) for p in paths if p.is_file() or not p.exists()]
    return sorted(found, key=lambda entry: (entry.modified_ns, entry.file)), mistakes


def _found(path: Path, file: str) -> FoundFile:
    try:
        status = path.stat()
    except OSError:
        return FoundFile(path, file, "", 0)
    return FoundFile(path, file, f"{status.st_size}:{status.st_mtime_ns}:{status.st_ctime_ns}", status.st_mtime_ns)


def _printable(path: Path) -> str:
    name = os.fsencode(path.as_posix()).decode(errors="backslashreplace")
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in name)
