"""Choosing the solver, and falling back from Gurobi to HiGHS."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from slowsteam.plan.solvers.base import Solver, SolverUnavailableError
from slowsteam.plan.solvers.highs import Highs
from slowsteam.settings.planning import SolverName

Result = TypeVar("Result")


@dataclass(frozen=True)
class Solved(Generic[Result]):
    result: Result
    solver: str
    fallback_reason: str | None = None


def on_solver(name: SolverName, work: Callable[[Solver], Result]) -> Solved[Result]:
    """A licence may refuse a model only once it has grown, so the fallback starts the whole work again."""
    reason = None
    if name != "highs":
        try:
            return Solved(work(_gurobi()), "gurobi")
        except SolverUnavailableError as error:
            if name == "gurobi":
                raise SolverUnavailableError(f"{error}. Use --solver highs or --solver auto.") from error
            reason = str(error)
    return Solved(work(Highs()), "highs", reason)


def _gurobi() -> Solver:
    try:
        from slowsteam.plan.solvers.gurobi import Gurobi
    except ImportError as error:
        raise SolverUnavailableError("Gurobi is not installed (it is the extra `gurobi`)") from error
    return Gurobi()
