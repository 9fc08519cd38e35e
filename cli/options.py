"""The options that several commands take."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Option


class SolverChoice(StrEnum):
    auto = "auto"
    highs = "highs"
    gurobi = "gurobi"


class MethodChoice(StrEnum):
    auto = "auto"
    paper = "paper"


class QueryFormat(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


class ExportFormat(StrEnum):
    xlsx = "xlsx"
    csv = "csv"
    parquet = "parquet"


HERE = Path()

Folder = Annotated[
    Path, Option("--workspace", "-w", metavar="DIR", show_default="the current folder", help="The workspace.")
]
Prices = Annotated[
    list[float] | None,
    Option("--price", metavar="USD", help="A bunker price a tonne; repeatable. Replaces the configured scenarios."),
]
Tolerance = Annotated[
    str | None,
    Option(
        metavar="USD|N%",
        show_default="0.1%",
        help="How far a plan may cost above its proven bound: USD a week, or a share of the bound.",
    ),
]
Solver = Annotated[
    SolverChoice | None,
    Option(
        case_sensitive=False,
        show_default="auto",
        help="auto takes Gurobi where it is installed and its licence takes the model, else HiGHS.",
    ),
]
Method = Annotated[
    MethodChoice | None,
    Option(case_sensitive=False, show_default="auto", help="paper is Algorithm 1 and model P4 as printed."),
]
TimeLimit = Annotated[
    float | None, Option("--time-limit", metavar="S", show_default="300", help="Seconds for each scenario.")
]
Direct = Annotated[bool, Option("--direct", help="Run the same stages in this process, without Prefect.")]
