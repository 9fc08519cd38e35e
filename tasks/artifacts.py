"""What a flow run leaves for a planner to read in Prefect's UI. It is all taken from the published tables."""

from collections.abc import Callable, Iterator

from prefect.artifacts import create_markdown_artifact

from slowsteam.curves.fitted import CurveKey
from slowsteam.stages.failures import describe
from slowsteam.stages.outcome import Listing, Outcome, breakpoints_of, figure, plans_of
from slowsteam.stages.pipeline import Pipeline
from slowsteam.store.database import Row, Store
from slowsteam.store.results import open_results
from slowsteam.tasks import markdown
from slowsteam.tasks.stages import Work, as_task

_MOST_PLOTS = 8

_Page = Callable[[Store, int], Iterator[str]]


def leave_artifacts(pipeline: Pipeline | None, outcome: Outcome) -> list[str]:
    """Returns what could not be left. The run stands without it."""
    try:
        as_task("artifacts", "artifacts", Work(lambda: _leave(pipeline, outcome)))
    except Exception as error:
        return [f"Prefect's artifacts could not be made. {' '.join(describe(error)[1])}"]
    return []


def _leave(pipeline: Pipeline | None, outcome: Outcome) -> None:
    prefix = pipeline.run.settings.prefect.deployment_prefix if pipeline else ""
    if outcome.notices:
        notices = sorted(outcome.notices, key=lambda notice: notice.severity == "warning")[: markdown.MOST_ROWS]
        lines = (f"- **{notice.severity.replace('_', ' ')}:** {markdown.text(notice.message)}" for notice in notices)
        create_markdown_artifact("## Needs attention\n\n" + "\n".join(lines), f"{prefix}attention")
    if not pipeline or not outcome.published:
        return
    done = [record.stage for record in pipeline.run.stages if record.status in ("succeeded", "partial")]
    pages: list[tuple[str, str, _Page]] = [
        ("ingest", "logs", _logs),
        ("calibrate", "gates", _gates),
        ("solve", "what-if" if pipeline.kind == "what-if" else "plans", _plans),
        ("solve", "what-if-changes" if pipeline.kind == "what-if" else "changes", _changes),
    ]
    with open_results(pipeline.run.workspace) as results:
        for stage, key, page in pages:
            if stage in done and (parts := list(page(results, pipeline.run.run_id))):
                create_markdown_artifact("\n\n".join(parts), prefix + key)


def _logs(results: Store, _run_id: int) -> Iterator[str]:
    files = [
        (
            row["file"],
            row["status"].replace("_", " "),
            row["notes"] or "",
            *map(figure, (row["rows_used"], row["rows_rejected"])),
        )
        for row in results.rows("outcome/log_files")
    ]
    if files:
        yield "## Log files"
        yield markdown.table(Listing(("File", "Status", "Notes", "Rows used", "Rejected"), files, 3))
    rules = [(row["rule"], row["example"], figure(row["row_count"])) for row in results.rows("outcome/rejections")]
    if rules:
        yield "## Rejected rows\n\nThe table `rejected_rows` has each of them."
        yield markdown.table(Listing(("Rule", "For example", "Rows"), rules, 2))


def _gates(results: Store, _run_id: int) -> Iterator[str]:
    fits = results.rows("outcome/fits")
    if not fits:
        return
    statuses = [fit["status"] for fit in fits]
    yield "## Fuel curves and their gates"
    yield f"{statuses.count('passed')} passed, {statuses.count('warning')} passed with a warning, and {statuses.count('failed')} failed and are not used."
    if fits[0]["held_back"]:
        yield "**This calibration is held back. Plans keep the last accepted curves.**"
    rows = [
        (
            _name(fit),
            fit["status"],
            fit["reasons"] or "",
            figure(fit["n"]),
            figure(fit["b"], ".2f"),
            figure(fit["r2"], ".3f"),
        )
        for fit in fits
    ]
    yield markdown.table(Listing(("Curve", "Gates", "Why", "Passages", "b", "R²"), rows, 3))


def _name(fit: Row) -> str:
    return str(CurveKey(fit["ship_type"], fit["origin"], fit["destination"]))


def _plans(results: Store, run_id: int) -> Iterator[str]:
    yield f"## Plans of run {run_id}"
    yield markdown.table(plans_of(results, run_id))
    ships: dict[str, dict[str, str]] = {}
    for row in results.rows("outcome/ships", run_id=run_id):
        ships.setdefault(row["service"], {})[row["scenario"]] = figure(row["ships"])
    if ships:
        scenarios = list(next(iter(ships.values())))
        rows = [(service, *(counts.get(name, "") for name in scenarios)) for service, counts in ships.items()]
        yield "## Ships on each service"
        yield markdown.table(Listing(("Service", *scenarios), rows))
    if (breakpoints := breakpoints_of(results, run_id)).rows:
        yield "## When the best deployment changes"
        yield markdown.table(breakpoints)


def _changes(results: Store, run_id: int) -> Iterator[str]:
    yield from ()
