"""A source entry for the user to paste, for a file that cannot be read as it is."""

import glob
import json
import re
from collections.abc import Mapping, Sequence
from difflib import SequenceMatcher

from slowsteam.logs.layout import Gap, Layout
from slowsteam.logs.units import FACTORS
from slowsteam.logs.vocabulary import is_never_wanted, words_of
from slowsteam.settings.logs import Source
from slowsteam.tables.header import Heading

_GUESS = "  # a guess: check it"
# Words that hint at a quantity, the strongest first.
_HINTS = {
    "fuel_t": ("me", "fuel", "grade", "main", "engine", "propulsion"),
    "speed_kn": ("speed", "velocity", "v"),
    "distance_nm": ("distance",),
    "reported_at": ("date", "day", "time", "when", "noon"),
    "hours": ("steaming", "duration", "time"),
    "vessel": ("vessel", "name", "hull"),
}
_NOT_FUEL = {"total", "rpm", "power", "load", "temp", "type", "speed", "distance"}


def source_entry(file: str, layout: Layout, settings: Mapping[str, object], *, needs_ship_type: bool) -> str:
    """`settings` are guesses, such as `day_first`. The entry adds to any that the file already has."""
    match = glob.escape(file)
    # The next export differs in its date. But only the whole name is sure to win over an entry that is there already.
    if layout.source == Source(match="*") and re.match(r"[^\W\d]", match):
        match = re.sub(r"(?:\d+[-_.])*\d{4,}(?:[-_.]\d+)*", "*", match)
    lines = ["[[sources]]", f"match = {_toml(match)}"]
    lines += [f"{key} = {_toml(value)}{_GUESS}" for key, value in settings.items()]
    known = dict(layout.columns)
    guessed = _guesses(layout)
    columns = {name: found for name, found in (known | guessed).items() if found}
    ship = columns.get("vessel") or columns.get("imo")
    if needs_ship_type and not ship:
        lines.append(f"ship_type = {_toml(file.split('/')[-1].split('.')[0])}  # put the ship's type here")
    lines.append("[sources.columns]")
    lines += [f"{name} = {_headings(found)}{_GUESS if name in guessed else ''}" for name, found in columns.items()]
    if needs_ship_type and ship:
        lines.append(f"ship_type = {_headings(ship)}  # each ship is its own type; or list them in network/vessels")
    unread = [heading for heading in layout.headings if not any(heading in found for found in columns.values())]
    if unknown := [name for name, found in guessed.items() if not found]:
        lines += [f'# {name} = "..."  # take out the first # and name its column' for name in unknown]
        lines += [f"#   {_toml(heading.text)}" for heading in unread[:60]]
    if units := [gap.quantity.removeprefix("units.") for gap in layout.gaps if gap.quantity.startswith("units.")]:
        lines.append("[sources.units]")
        lines += [f"# {name} = 1.0  # take out the first # and give the factor to {name}" for name in units]
    return "\n".join(lines) + "\n"


def _guesses(layout: Layout) -> dict[str, tuple[Heading, ...]]:
    taken = {heading for found in layout.columns.values() for heading in found}
    gaps = [gap for gap in layout.gaps if not gap.quantity.startswith("units.")]
    guesses: dict[str, tuple[Heading, ...]] = {}
    optional = [Gap(name, "", "") for name in ("vessel", "hours") if gaps and not layout.gives(name, "imo")]
    for gap in (*gaps, *(gap for gap in optional if gap.quantity not in {needed.quantity for needed in gaps})):
        quantity, free = gap.quantity, [heading for heading in layout.headings if heading not in taken]
        found = gap.candidates if quantity.startswith("fuel") else gap.candidates[:1]
        found = found or _likeliest(quantity, free)
        if not found and quantity == "speed_kn" and (found := _likeliest("distance_nm", free)):
            quantity = "distance_nm"
        if found and quantity == "fuel_t" and words_of(found[0].text)[1] in FACTORS["fuel_t_per_day"]:
            quantity = "fuel_t_per_day"
        if found or gap in gaps:
            guesses[quantity] = found
        taken |= set(found)
    # With no date at all, each row can only be a passage.
    if guesses.get("reported_at") == () and guesses.get("fuel_t"):
        guesses["fuel_t_per_day"] = guesses.pop("fuel_t")
    if guesses.get("reported_at") == () and guesses.get("fuel_t_per_day"):
        del guesses["reported_at"]
    return guesses


def _likeliest(quantity: str, headings: Sequence[Heading]) -> tuple[Heading, ...]:
    def score(heading: Heading) -> float:
        words, unit = words_of(heading.text)
        if is_never_wanted(heading.text) or (quantity == "fuel_t" and _NOT_FUEL & set(words.split())):
            return 0
        if quantity == "speed_kn" and "wind" in words:
            return 0
        hints = enumerate(_HINTS.get(quantity, ()), 1)
        by_words = sum(1 / rank for rank, hint in hints if any(_alike(hint, word) for word in words.split()))
        units = {**FACTORS.get(quantity, {}), **(FACTORS["fuel_t_per_day"] if quantity == "fuel_t" else {})}
        return by_words + 0.4 * (unit in units)

    best = max(headings, key=score, default=None)
    return (best,) if best and score(best) else ()


def _alike(hint: str, word: str) -> bool:
    return hint == word or (len(hint) > 3 and (hint in word or SequenceMatcher(None, hint, word).ratio() > 0.8))


def _headings(headings: Sequence[Heading]) -> str:
    texts = [heading.text for heading in headings]
    return _toml(texts if len(texts) > 1 else texts[0])


def _toml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
