"""The published tables: each is a file in sql/marts/, whose comments are its documentation."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from slowsteam.store.statements import statement, statements_in

# A column's name ends its expression; its comment is beside it or, for a long one, on the next line.
_COMMENTED_COLUMN = re.compile(r'^(?!\s*--).*?"?(\w+)"?,?\s+-- *(.+)$', re.MULTILINE)
_FIRST_SENTENCE = re.compile(r"\A(?:--.*[^.\n]\n)*--.*")


@dataclass(frozen=True)
class Mart:
    name: str
    select: str
    comment: str
    column_comments: Mapping[str, str]
    latest_of: str | None = None
    """The published table that this one shows the latest good run of."""

    @property
    def only_grows(self) -> bool:
        """Whether a run's rows never change once the run has ended."""
        return self.name.startswith("plan_")


@cache
def marts() -> tuple[Mart, ...]:
    """Every published table, the `latest_` ones last."""
    written = [_parse(name) for name in statements_in("marts")]
    of_plans = [mart for mart in written if mart.only_grows or mart.name in ("scenarios", "regret")]
    return (*written, *map(_latest, of_plans))


def _parse(name: str) -> Mart:
    text = statement(name)
    opening = _FIRST_SENTENCE.match(text)
    comment = " ".join(line.removeprefix("--").strip() for line in opening[0].splitlines()) if opening else ""
    columns = {column: meaning.strip() for column, meaning in _COMMENTED_COLUMN.findall(text)}
    return Mart(name.removeprefix("marts/"), text.strip().removesuffix(";"), comment, columns)


def _latest(mart: Mart) -> Mart:
    select = f"FROM snapshot.{mart.name} WHERE run_id = (SELECT run_id FROM store.latest_good_run)"
    comment = (
        f"The rows of {mart.name} from the latest good run: the newest that published a plan, "
        "what-ifs and searches for breakpoints aside."
    )
    return Mart(f"latest_{mart.name}", select, comment, mart.column_comments, latest_of=mart.name)
