"""How the report's charts look. They hold no names: those stay in the page, where any script can be shown."""

import functools
import io
from collections.abc import Callable
from typing import Any, ParamSpec

import matplotlib
import matplotlib.style
from matplotlib.figure import Figure

Arguments = ParamSpec("Arguments")

INK, FAINT = "#1d2430", "#667085"
MARKERS = {"●": "o", "■": "s", "▲": "^"}  # as text, and to matplotlib
_COLORS = ("#667085", "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7b3fa0")
_STYLE: dict[str, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "panelsim",  # so that the same figures give the same file
    "font.size": 9,
    "font.sans-serif": ["Segoe UI", "Helvetica Neue", "Arial", "DejaVu Sans"],
    "figure.constrained_layout.use": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#c3c9d4",
    "axes.labelcolor": INK,
    "axes.titlesize": 9,
    "axes.formatter.useoffset": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#eceff3",
    "text.color": INK,
    "xtick.color": FAINT,
    "ytick.color": FAINT,
}


def series_color(index: int) -> str:
    """Told apart with any kind of colour vision. The first, usually the plain panel, is grey."""
    return _COLORS[index % len(_COLORS)]


def series_line(index: int) -> str:
    """The same word to matplotlib and to CSS."""
    return ("solid", "dashed", "dotted")[index // len(_COLORS) % 3]


def series_marker(index: int) -> str:
    """A key of MARKERS."""
    return list(MARKERS)[index // len(_COLORS) % len(MARKERS)]


def chart(draw: Callable[Arguments, Figure]) -> Callable[Arguments, bytes]:
    """Makes a function that draws a figure return SVG, whatever the user's matplotlibrc says."""

    @functools.wraps(draw)
    def as_svg(*arguments: Arguments.args, **named: Arguments.kwargs) -> bytes:
        file = io.BytesIO()
        with matplotlib.style.context(["default", _STYLE]):
            draw(*arguments, **named).savefig(file, format="svg", metadata={"Date": None}, dpi=150)
        return file.getvalue()

    return as_svg
