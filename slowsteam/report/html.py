"""Writing report.html from the published tables."""

from jinja2 import Environment

from slowsteam.store.files import replace_durably
from slowsteam.store.results import open_results
from slowsteam.workspace import Workspace

_PAGE = """<!doctype html><html lang="en"><meta charset="utf-8"><title>slowsteam</title><h1>Latest plans</h1><ul>
{% for row in scenarios %}<li>{{ row.scenario }}: {{ row.status }}{% if row.total_usd is not none %},
{{ row.ships }} ships, {{ row.total_usd | round }} USD a week, lower bound {{ row.lower_bound_usd }}{% endif %}
{% else %}<li>There is no plan yet.{% endfor %}</ul></html>"""


def write_report(workspace: Workspace) -> None:
    with open_results(workspace) as results:
        page = Environment(autoescape=True).from_string(_PAGE).render(scenarios=results.rows("report/scenarios"))
    draft = workspace.report.with_name(".report.draft")
    draft.write_text(page, encoding="utf-8")
    replace_durably(draft, workspace.report)
