"""Cost, ships and the saving against the bunker price."""

import statistics
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from slowsteam.report.drawing import BLUE, GREY, ORANGE, shortened, svg_of
from slowsteam.report.latest import Latest, ScenarioPlan
from slowsteam.store.database import Row

_MOST_LABELS = 4


@dataclass(frozen=True)
class Chart:
    title: str
    svg: str


def price_charts(latest: Latest, search: Row | None, breakpoints: Sequence[Row]) -> list[Chart]:
    if not latest.plans or (len(latest.plans) == 1 and not breakpoints):
        return []
    ships_added: dict[float, int] = defaultdict(int)
    for row in breakpoints:
        ships_added[row["bunker_usd_per_t"]] += row["ships_above"] - row["ships_below"]

    def chart(title: str, column: str, draw_series: Callable[[Axes], bool] = lambda _: False) -> Chart:
        figure = Figure(figsize=(3.9, 2.8), layout="constrained")
        axes = figure.add_subplot(xlabel="Bunker price, USD a tonne")
        _plot_plans(axes, latest, column, joined=not draw_series(axes))
        for price in ships_added:
            axes.axvline(price, color=GREY, linewidth=0.7, linestyle=(0, (4, 4)), zorder=0)
        axes.grid(axis="y", color="#e8ecf0")
        axes.set_axisbelow(True)
        axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,g}"))
        axes.yaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_formatter(lambda value, _: f"{value / 1e6:g} M" if abs(value) >= 1e6 else f"{value:,.0f}")
        return Chart(title, svg_of(figure))

    saves = any(plan.row["saving_usd"] is not None for plan in latest.plans)
    return [
        chart("Cost, USD a week", "total_usd"),
        chart("Ships", "ships", lambda axes: _plot_steps(axes, latest.price_series, search, ships_added)),
        chart("Saving against today, USD a week", "saving_usd") if saves else chart("Fuel, tonnes a week", "fuel_t"),
    ]


def _plot_plans(axes: Axes, latest: Latest, column: str, *, joined: bool) -> None:
    series = {plan.name for plan in latest.price_series}
    rows = sorted((plan.row for plan in latest.plans), key=lambda row: row["bunker_usd_per_t"])
    points = [(row["scenario"], row["bunker_usd_per_t"], row[column]) for row in rows if row[column] is not None]
    if alike := [(price, value) for name, price, value in points if name in series]:
        axes.plot(*zip(*alike, strict=True), "o-" if joined else "o", color=BLUE, markersize=4, linewidth=1.4)
    others = [point for point in points if point[0] not in series]
    for (name, price, value), marker in zip(others[:_MOST_LABELS], "Ds^v", strict=False):
        # Matplotlib leaves a label that starts with an underscore out of the legend.
        axes.plot(price, value, marker, color=ORANGE, markersize=5, label=f" {shortened(name)}")
    for _, price, value in others[_MOST_LABELS:]:
        axes.plot(price, value, ".", color=ORANGE)
    if others:
        axes.legend(fontsize=8, handletextpad=0, borderaxespad=0.1).set_in_layout(False)


def _plot_steps(axes: Axes, series: Sequence[ScenarioPlan], search: Row | None, added: dict[float, int]) -> bool:
    """Draw the ships between the breakpoints, if the search covers some of these plans."""
    if search is None or series[0].conditions:
        return False
    low, high = search["from_usd_per_t"], search["to_usd_per_t"]

    def added_below(price: float) -> int:
        return sum(ships for at, ships in added.items() if at <= price)

    covered = [plan.row for plan in series if low <= plan.row["bunker_usd_per_t"] <= high]
    if not covered:
        return False
    # Within the tolerance, a plan near a breakpoint may have the ships of the other side.
    fewest = statistics.median_low(row["ships"] - added_below(row["bunker_usd_per_t"]) for row in covered)
    prices = [low, *sorted(added), high]
    axes.step(prices, [fewest + added_below(price) for price in prices], where="post", color=BLUE, linewidth=1.4)
    return True
