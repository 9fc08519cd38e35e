"""Where things are in the folder that holds one carrier's work."""

from dataclasses import dataclass
from pathlib import Path

SETTINGS_FILE = "slowsteam.toml"


@dataclass(frozen=True)
class Workspace:
    root: Path

    def __post_init__(self) -> None:
        # Prefect's workers run in a temporary folder.
        object.__setattr__(self, "root", self.root.expanduser().resolve())

    @property
    def settings_file(self) -> Path:
        return self.root / SETTINGS_FILE

    @property
    def network(self) -> Path:
        return self.root / "network"

    @property
    def logs(self) -> Path:
        return self.root / "logs"

    @property
    def prices(self) -> Path:
        return self.root / "prices"

    @property
    def store(self) -> Path:
        return self.root / "store"

    @property
    def results(self) -> Path:
        return self.root / "results.duckdb"

    @property
    def report(self) -> Path:
        return self.root / "report.html"

    @property
    def workbook(self) -> Path:
        return self.root / "plans.xlsx"

    @property
    def exports(self) -> Path:
        return self.root / "export"
