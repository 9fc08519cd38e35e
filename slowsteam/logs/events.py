"""What a report's event says about the period that it closes."""

import re

import pyarrow as pa

# Tried in order. Anything else, a noon report included, leaves it to the row's figures.
_KINDS = {
    "end": r"eosp|eop|(end|ending)( of)?( sea)? passage",
    "start": r"bosp|cosp|sosp|faop|rfa|full away( on passage)?|(start|begin|commence)\w*( of)?( sea)? passage",
    "departure": r"dep|depart\w*( .*)?",
    "arrival": r"arr|arriv\w*( .*)?",
    "sea": r"(.* )?(at sea|sea passage)( .*)?|begin .*",
    "stop": r"(.* )?(drift\w*|anchor\w*|canal|man(oe|e|o)uv\w*|pilot\w*|river|stoppage|idle|waiting)( .*)?",
    "port": r"(.* )?(port|berth\w*|moored|alongside|loading|unloading|discharg\w*|bunkering|dry ?dock\w*|sts)( .*)?",
}


def event_kind(text: str | None) -> str | None:
    words = re.sub(r"[\W_]+", " ", (text or "").casefold().replace(".", "")).strip().removesuffix(" report")
    kind = next((kind for kind, pattern in _KINDS.items() if re.fullmatch(pattern, words)), None)
    return None if kind == "sea" else kind


def event_kinds(events: pa.Array) -> pa.Array:
    encoded = events.dictionary_encode()
    return pa.array(map(event_kind, encoded.dictionary.to_pylist()), pa.string()).take(encoded.indices)
