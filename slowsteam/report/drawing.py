"""What all the charts share: their look, and their way from Matplotlib into a page."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

INK, GREY, BLUE, ORANGE, RED, GREEN = "#1c2733", "#66717e", "#1668a8", "#c96a06", "#b3261e", "#1d7a46"

_LOOK: dict[str, Any] = {
    "font.size": 9,
    "text.parse_math": False,  # A name with dollar signs is no formula.
    "text.color": INK,
    "axes.edgecolor": "#b9c1ca",
    "axes.labelcolor": GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "legend.frameon": False,
    "svg.fonttype": "none",  # The browser draws the text, in whatever script a name is written.
    "svg.hashsalt": "slowsteam",
}
_UNUSED_ID = re.compile(r'<g id="[^"]*"')
_PATH_DATA = re.compile(r' d="[^"]*"')
_FINE_DIGITS = re.compile(r"(\.\d)\d+")
_FONTS = re.compile(r"font-family: [^;\"]*")


@contextmanager
def house_style() -> Iterator[None]:
    """Whatever the user's matplotlibrc says."""
    with matplotlib.style.context(["default", _LOOK]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        yield


def shortened(name: str, letters: int = 20) -> str:
    return name if len(name) <= letters else f"{name[: letters - 1]}…"


def svg_of(figure: Figure) -> str:
    """An element that can stand in a page many times over, or be an image of its own."""
    text = io.StringIO()
    figure.savefig(text, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    svg = text.getvalue()
    svg = _PATH_DATA.sub(lambda data: _FINE_DIGITS.sub(r"\1", " ".join(["", *data[0].split()])), svg)
    svg = _FONTS.sub("font-family: system-ui, sans-serif", _UNUSED_ID.sub("<g", svg))
    return re.sub(r">\s+<", "><", svg[svg.index("<svg") :])
