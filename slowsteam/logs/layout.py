"""Which column of a log holds which quantity: the source entry first, then the vocabulary."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from slowsteam.logs.sources import SOURCE_PLACE
from slowsteam.logs.units import FACTORS
from slowsteam.logs.vocabulary import (
    QUANTITIES,
    TIME_OF_DAY,
    Meaning,
    is_mere_group,
    is_never_wanted,
    meaning_of,
    words_of,
)
from slowsteam.settings.logs import CONSTANTS, Source
from slowsteam.tables.header import Heading
from slowsteam.tables.names import heading_key, quoted

Columns = dict[str, tuple[Heading, ...]]


@dataclass(frozen=True)
class Gap:
    """Something that keeps a table from being read as a log. `candidates` are headings that may be the quantity."""

    quantity: str
    cause: str
    remedy: str
    candidates: tuple[Heading, ...] = ()


@dataclass(frozen=True)
class Layout:
    headings: tuple[Heading, ...]
    source: Source
    columns: Columns
    gaps: tuple[Gap, ...]

    @property
    def has_reports(self) -> bool:
        """A row for each report, and not for each passage."""
        return "reported_at" in self.columns

    def gives(self, *quantities: str) -> bool:
        """Whether a column or a constant gives any of these."""
        return any(name in self.columns or getattr(self.source, name, None) is not None for name in quantities)

    def unit(self, quantity: str, heading: Heading) -> str | float | None:
        given: str | float | None = getattr(self.source.units, quantity)
        in_heading = words_of(heading.text)[1]
        # "Daily" says how often a log is kept, and a lone M is seldom metres, unless the quantity has such a unit.
        says_nothing = in_heading in ("/day", "m") or (in_heading, quantity) == ("t", "fuel_t_per_day")
        return given or (None if says_nothing and in_heading not in FACTORS[quantity] else in_heading)

    def described(self) -> dict[str, str]:
        joints = {"draft_m": " and ", "reported_at": " with ", "departed_at": " with "}
        described = {
            quantity: joints.get(quantity, " + ").join(quoted(heading.text) for heading in headings)
            for quantity, headings in self.columns.items()
        }
        constants = {name: f"always {value}" for name in CONSTANTS if (value := getattr(self.source, name))}
        return {name: text for name in QUANTITIES if (text := (described | constants).get(name))}


def recognises(source: Source, text: str) -> bool:
    named = (name for _, names in source.columns for name in names or ())
    return meaning_of(text) is not None or heading_key(text) in map(heading_key, named)


def layout_of(headings: tuple[Heading, ...], source: Source) -> Layout:
    named, gaps = _named_columns(headings, source)
    settled = {name for name, names in source.columns if names is not None}
    settled |= {name for name in CONSTANTS if getattr(source, name) is not None}
    if source.vessel is not None:
        settled.add("imo")
    for pair in ({"fuel_t", "fuel_t_per_day"}, {"reported_at", "departed_at"}):
        if pair & named.keys():
            settled |= pair
    # The ship's column may also be its type; no other column stands for two things.
    taken = {heading for quantity, found in named.items() if quantity != "ship_type" for heading in found}
    recognised, rivals = _recognised_columns([heading for heading in headings if heading not in taken], settled)
    layout = Layout(headings, source, _with_shape_settled(recognised, named, source) | named, ())
    gaps += _unit_gaps(layout)
    gaps += [gap for gap in _missing(layout, rivals) if gap.quantity not in {found.quantity for found in gaps}]
    return Layout(headings, source, layout.columns, tuple(gaps))


def _named_columns(headings: Sequence[Heading], source: Source) -> tuple[Columns, list[Gap]]:
    columns: Columns = {}
    gaps = []
    by_key = {heading_key(heading.text): heading for heading in headings}
    for quantity, names in source.columns:
        found: list[Heading] = []
        for name in names or ():
            key = heading_key(name)
            matches = [by_key[key]] if key in by_key else [heading for heading in headings if key in heading.keys]
            if len(matches) == 1 and matches[0] not in found:
                found += matches
                continue
            close = matches or [by_key[near] for near in get_close_matches(key, by_key, n=1)]
            problem = (
                "is named twice" if len(matches) == 1 else "heads several columns" if matches else "is not a heading"
            )
            hint = f" Did you mean {' or '.join(quoted(heading.text) for heading in close[:4])}?" if close else ""
            cause = f"{quoted(name)}, given for `{quantity}`, {problem}"
            gaps.append(Gap(quantity, cause, f"Correct {SOURCE_PLACE}.{hint}", (*found, *close[:1])))
        if found:
            columns[quantity] = tuple(found)
    return columns, gaps


def _meaning(heading: Heading) -> Meaning | None:
    """By the whole heading, else without the groups, and then the rows below, that do not change what it means."""
    groups = [group for group in heading.groups if not is_mere_group(group)]
    below = [part for part in heading.below if words_of(part)[1] or not is_mere_group(part)]
    readings = [heading.text.rsplit(" #", 1)[0], " ".join([*groups, heading.name, *heading.below])]
    readings.append(" ".join([*groups, heading.name, *below]))
    meaning = next(filter(None, map(meaning_of, readings)), None)
    own = meaning_of(heading.name)
    if meaning is None and own and not any(map(is_never_wanted, (*heading.groups, *heading.below))):
        unit = words_of(" ".join(heading.below))[1]
        # A group's name also spreads over the ungrouped columns that follow it.
        if (own.rank < 0 or own.quantity not in FACTORS) and unit in (None, *FACTORS.get(own.quantity, ())):
            return own
    return meaning


def _recognised_columns(headings: list[Heading], settled: set[str]) -> tuple[Columns, Columns]:
    """The best match for each quantity, and apart from these the headings that are equally good."""
    meanings = {heading: _meaning(heading) for heading in headings}
    ranked: dict[str, dict[Meaning, list[Heading]]] = defaultdict(lambda: defaultdict(list))
    for heading, meaning in meanings.items():
        if meaning and meaning.quantity not in settled:
            ranked[meaning.quantity][meaning].append(heading)
    doubtful = [heading for heading, meaning in meanings.items() if meaning is None and _may_be_a_grade(heading)]
    columns: Columns = {}
    rivals: Columns = {}
    for quantity, by_meaning in ranked.items():
        best = min(by_meaning, key=lambda meaning: meaning.rank)
        # Beside several grades, a plain "ME consumption" is an alternative that the ship may leave empty.
        parts = [meaning for meaning, found in by_meaning.items() if meaning.is_part and len(found) > 1]
        if quantity == "fuel_t" and parts and best.rank >= 0 and "total" not in by_meaning[best][0].text.lower():
            best = parts[0]
        found = by_meaning[best]
        if best.is_part and quantity in ("fuel_t", "fuel_t_per_day") and doubtful:
            rivals[quantity] = (*found, *doubtful)
        else:
            (columns if best.is_part or len(found) == 1 else rivals)[quantity] = tuple(found)
    # A rate that does not name the main engine is not trusted beside columns that do.
    rate = columns.get("fuel_t_per_day")
    if rate and "me" not in words_of(rate[0].text)[0].split() and ("fuel_t" in rivals or doubtful):
        del columns["fuel_t_per_day"]
    return columns, rivals


def _may_be_a_grade(heading: Heading) -> bool:
    """Main-engine fuel under an unknown name, which a sum of the known grades would leave out."""
    words, unit = words_of(heading.text)
    present = set(words.split())
    is_fuel = "me" in present and ("fuel" in present or unit in ("t", "kg"))
    is_other = present & {"type", "bdn", "temp", "temperature", "oil", "pressure", "index", "1", "2", "3", "4"}
    return is_fuel and not is_other and not is_never_wanted(heading.text)


def _with_shape_settled(columns: Columns, named: Columns, source: Source) -> Columns:
    columns = dict(columns)
    time_of_day = columns.pop(TIME_OF_DAY, ())
    if "reported_at" in columns:
        columns["reported_at"] += time_of_day
    elif time_of_day and not {"departed_at", "reported_at"} & {*columns, *named}:
        columns["reported_at"] = time_of_day
    if "fuel_t" in columns:
        columns.pop("fuel_t_per_day", None)
    given = {*columns, *named} | {name for name in CONSTANTS if getattr(source, name)}
    # A mere date on rows with a rate, ports and nothing else of a report is the date of a passage.
    if "reported_at" in columns and {"fuel_t_per_day", "origin", "destination"} <= given:
        is_mere_date = heading_key(columns["reported_at"][0].text) != "reportedat"
        if is_mere_date and not given & {"hours", "event", "vessel", "imo"}:
            columns.setdefault("departed_at", columns.pop("reported_at"))
    if "reported_at" in columns:
        columns.pop("departed_at", None)
    return columns


def _unit_gaps(layout: Layout) -> list[Gap]:
    gaps = []
    for quantity, factors in FACTORS.items():
        for heading in layout.columns.get(quantity, ()):
            unit = layout.unit(quantity, heading)
            if isinstance(unit, str) and unit not in factors:
                cause = f"the unit of {quoted(heading.text)} is not one of `{quantity}`"
                remedy = f"Give {quantity} a unit or a factor under `units` in {SOURCE_PLACE}."
                gaps.append(Gap(f"units.{quantity}", cause, remedy))
                break
    return gaps


def _missing(layout: Layout, rivals: Columns) -> list[Gap]:
    needs: list[tuple[str, ...]] = [("fuel_t", "fuel_t_per_day"), ("speed_kn", "distance_nm")]
    if not layout.has_reports and ("reported_at" in rivals or not layout.gives("fuel_t_per_day", "departed_at")):
        needs.append(("reported_at",))
    # Reports are timed by the clock where nothing else tells; a passage's totals have nothing to fall back on.
    needs_hours = not layout.gives("speed_kn") or not layout.gives("fuel_t_per_day", "distance_nm")
    if "hours" in rivals or (needs_hours and not layout.has_reports and len(needs) == 2):
        needs.append(("hours",))
    needs += [(name,) for name in ("vessel", "ship_type", "origin", "destination") if name in rivals]
    gaps = []
    for need in needs:
        if layout.gives(*need):
            continue
        remedy = f"Name its column in {SOURCE_PLACE}; `slowsteam check` prints one to paste."
        if quantity := next((name for name in need if name in rivals), None):
            listed = " and ".join(quoted(heading.text) for heading in rivals[quantity][-3:])
            gaps.append(Gap(quantity, f"{listed} could each be `{quantity}`", remedy, rivals[quantity]))
        else:
            gaps.append(Gap(need[0], f"no column is recognised as {' or '.join(f'`{n}`' for n in need)}", remedy))
    return gaps
