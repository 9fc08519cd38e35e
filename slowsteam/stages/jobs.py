"""How the solve stage has its work done, without knowing where."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

MapJobs = Callable[[Callable[..., Any], Sequence[Any]], Iterable[Any]]
"""Calls `function(job, progress)` for each job, and gives each result or exception in the order of the jobs."""


def in_this_process(function: Callable[..., Any], jobs: Sequence[Any]) -> Iterator[Any]:
    return map(function, jobs)
