"""The headings that are recognised with no source entry.

A heading is recognised only if each of its words is accounted for, so `ordered speed` and `HFO ROB` never are.
"""

import re
from dataclasses import dataclass
from functools import lru_cache

from slowsteam.logs.units import FACTORS, split_unit
from slowsteam.settings.logs import SourceColumns
from slowsteam.tables.names import heading_key, tidy

QUANTITIES = tuple(SourceColumns.model_fields)
TIME_OF_DAY = "time_of_day"

_GRADES = "([uv]?ls|hs)?(hfo|ifo|mgo|mdo)|([uv]?ls|hs|l)fo|lmgo|lng|lpg[pb]?|methanol|bio(fuel)?"
_SYNONYMS = {
    r"me consumption (m|e|o)$": "me fuel grade",
    r"m e|main eng(ine)?s?|mainengine": "me",
    r"mefoc": "me fuel",
    r"tfoc": "total fuel",
    rf"(({_GRADES})( ?(180|380))?)": "grade",
    r"fuel oil|f o c?|fo|foc|bunkers?|consumptions?|consumed|consump|cons|burnt?|burned|used": "fuel",
    r"(from|since) (the )?(last|previous|prev)( (noon report|report|noon|way ?point))?|noon to noon|slr": "period",
    r"over (the )?ground|observed|obs|gps|sailed|run|made good|travell?ed|og": "ground",
    r"through (the )?water|log|logged": "water",
    r"sog": "speed ground",
    r"stw": "speed water",
    r"ships?|vsl|vessel s": "vessel",
    r"dist": "distance",
    r"spd": "speed",
    r"draught": "draft",
    r"fwd|fore|for|forward|aft|after": "end",
    r"steam|steamed|stm|sailing|at sea|sea|under ?way": "steaming",
    r"datetime|timestamp|time stamp": "date time",
    r"dated": "date",
    r"dep|departed|atd": "departure",
    r"reporting": "report",
    r"avg|av|average|mean|actual|of|the|in|and|at|utc|gmt|no|number|code|locode|un": "",
}
_REPLACEMENTS = [(re.compile(rf"\b(?:{words})\b"), word) for words, word in _SYNONYMS.items()]
# A group with one of these words changes the meaning of every column under it.
_NEVER = re.compile(
    r"\b(rob|remain\w*|on ?board|stock|bunkered|received|order\w*|instruct\w*|cp|c p|charter\w*|warrant\w*|allowed"
    r"|plan\w*|design|target|budget\w*|forecast|estimated|eta|etd|go|cumul\w*|accum\w*|counter|meter reading|price|cost"
    r"|a e|ae|aux\w*|d g|dg|gen\w*|boil\w*|blr|lub\w*|cyl\w*|lo|fresh|current|waves?|swell|max|min|sfoc|specific)\b"
)
_CHANGES_MEANING = re.compile(r"\b(total|voyage|wind|weather|fuel|me|port|next|previous|last|arrival)\b")


@dataclass(frozen=True)
class _Pattern:
    """Matches words that include all of `needed`, and otherwise only those of `allowed`."""

    quantity: str
    needed: str
    allowed: str = ""
    units: tuple[str, ...] = ()
    is_part: bool = False


_RATES = tuple(FACTORS["fuel_t_per_day"])
# For each quantity, an earlier pattern is preferred. `units` means that the heading must have one of them.
_PATTERNS = (
    _Pattern("vessel", "vessel", "name"),
    _Pattern("vessel", "vessel id"),
    _Pattern("imo", "imo", "vessel"),
    _Pattern("ship_type", "vessel type"),
    _Pattern("ship_type", "vessel class"),
    _Pattern("reported_at", "reported"),
    _Pattern("reported_at", "date", "time report noon"),
    _Pattern("reported_at", "date local", "time report noon"),
    _Pattern("reported_at", "date lt", "time report noon"),
    _Pattern("departed_at", "departure date", "time"),
    _Pattern("departed_at", "departure time"),
    _Pattern("origin", "origin", "port"),
    _Pattern("origin", "from", "port voyage leg"),
    _Pattern("origin", "departure port"),
    _Pattern("origin", "last port", "call"),
    _Pattern("destination", "destination", "port"),
    _Pattern("destination", "to", "port voyage leg"),
    _Pattern("destination", "arrival port"),
    _Pattern("destination", "next port", "call"),
    _Pattern("event", "event", "type name"),
    _Pattern("event", "report type"),
    _Pattern("event", "operation"),
    _Pattern("event", "status", "vessel"),
    _Pattern("hours", "", "", ("h",)),
    _Pattern("hours", "steaming", "time period total", ("h", "min", "days")),
    _Pattern("hours", "steaming time", "period total"),
    _Pattern("hours", "period time", "elapsed"),
    _Pattern("hours", "duration", "report period"),
    _Pattern("hours", "", "time period total elapsed report", ("h", "min")),
    _Pattern("distance_nm", "distance", "ground period steaming"),
    _Pattern("distance_nm", "", "ground period steaming", ("nm",)),
    _Pattern("distance_nm", "distance total"),
    _Pattern("distance_nm", "distance water", "period"),
    _Pattern("speed_kn", "speed", "ground vessel period"),
    _Pattern("speed_kn", "speed water", "vessel period"),
    _Pattern("fuel_t_per_day", "me", "fuel total rate flow mass", _RATES),
    _Pattern("fuel_t_per_day", "me grade", "fuel rate", _RATES, is_part=True),
    _Pattern("fuel_t_per_day", "fuel", "rate", _RATES),
    _Pattern("fuel_t", "me fuel", "total period"),
    _Pattern("fuel_t", "me grade", "fuel period prop man", is_part=True),
    _Pattern("total_fuel_t", "total fuel", "period"),
    _Pattern("total_fuel_t", "total grade fuel", "period", is_part=True),
    _Pattern("wind_bft", "wind force"),
    _Pattern("wind_bft", "wind scale"),
    _Pattern("wind_bft", "", "wind force scale weather", ("bft",)),
    _Pattern("wind_bft", "wind", "speed force true reported", ("kn", "m/s", "km/h")),
    _Pattern("draft_m", "draft", "mid"),
    _Pattern("draft_m", "draft end", is_part=True),
    _Pattern(TIME_OF_DAY, "time", "report"),
)
_OWN_NAMES = {heading_key(quantity): quantity for quantity in QUANTITIES}


@dataclass(frozen=True)
class Meaning:
    """A lower `rank` is a better match. A part, such as one grade of fuel, is combined with the others of its rank."""

    quantity: str
    rank: int
    is_part: bool = False


def words_of(text: str) -> tuple[str, str | None]:
    """A heading in the vocabulary's own words, and its unit."""
    words = _plain_words(re.sub(r"/\s*(?=(day|24 ?h)\w*\b)", " per ", text, flags=re.IGNORECASE))
    for pattern, word in _REPLACEMENTS[:2]:
        words = pattern.sub(word, words)
    words, unit = split_unit(words)
    if unit == "/day":
        words, mass = split_unit(words)
        unit = {"t": "t/day", "kg": "kg/day", None: unit}.get(mass, mass)
    elif unit in _RATES:
        words = re.sub(r"\bdaily\b", "", words)
    for pattern, word in _REPLACEMENTS[2:]:
        words = pattern.sub(word, words)
    return " ".join(words.split()), unit


def is_never_wanted(text: str) -> bool:
    """Whether this speaks of fuel on board, other consumers, orders or estimates."""
    return bool(_NEVER.search(_plain_words(text)))


def is_mere_group(text: str) -> bool:
    """Whether a group's name, such as `Navigation`, leaves the meaning of its columns as it is."""
    return not is_never_wanted(text) and not _CHANGES_MEANING.search(words_of(text)[0].replace("voyage", ""))


@lru_cache(maxsize=4096)
def meaning_of(text: str) -> Meaning | None:
    if own := _OWN_NAMES.get(heading_key(text)):
        return Meaning(own, -1)
    # A header may spell out its date format.
    words, unit = words_of(
        re.sub(r"(?i)[(\[]?\b[dmy]{2,4}[-/.][dmy]{2,3}[-/.][dmy]{2,4}( hh:mm(:ss)?)?[)\]]?", "", text)
    )
    present = set(words.split())
    if present == {"time"} and re.search("(?i)hh:mm", text):
        unit = None
    for rank, pattern in enumerate(_PATTERNS):
        needed = set(pattern.needed.split())
        units: tuple[str | None, ...] = pattern.units or (None, "/day", *FACTORS.get(pattern.quantity, ()))
        if unit in units and needed <= present <= needed | set(pattern.allowed.split()):
            return Meaning(pattern.quantity, rank, pattern.is_part)
    return None


def _plain_words(text: str) -> str:
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", tidy(text))
    return re.sub(r"[\W_]+", " ", text.casefold().replace("³", "3")).strip()
