"""The look that all figures share. Shape and dash, never colour alone, tell things apart."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.mathtext import MathTextParser

from symctl.notation.forms.basic import Letter
from symctl.notation.print.latex import to_latex
from symctl.notation.print.terminal import to_line
from symctl.notation.style import Style
from symctl.trace.sentences import Sentence

INK, GREY, SHADE = "#17406d", "0.45", "0.88"
WIDTH, DPI = 5.4, 200
GUIDE: dict[str, Any] = {"color": GREY, "linewidth": 0.8, "linestyle": "--"}

_STYLE = {
    "font.family": "STIXGeneral",  # comes with matplotlib, so it is the same everywhere
    "font.size": 10,
    "mathtext.fontset": "stix",
    "axes.linewidth": 0.6,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.use_mathtext": True,
    "axes.formatter.limits": (-4, 5),
    "grid.color": "0.9",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.3,
    "legend.frameon": False,
    "legend.fontsize": 9,
}


@dataclass(frozen=True)
class Drawing:
    figure: Figure
    caption: Sentence


@contextmanager
def house_style() -> Iterator[None]:
    """Ignores the user's matplotlibrc. A value that is not finite just leaves a gap."""
    with (
        matplotlib.style.context(["default", _STYLE]),
        np.errstate(all="ignore"),
        warnings.catch_warnings(),
    ):
        warnings.simplefilter("ignore", UserWarning)
        yield


def panels(height: float, rows: int = 1, columns: int = 1) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(WIDTH, height), dpi=DPI, layout="constrained")
    return figure, list(figure.subplots(rows, columns, sharex=rows > 1, squeeze=False).flat)


def italic(name: str, argument: str = "") -> str:
    """A name such as x_1 or theta, set as in the document if matplotlib can do that."""
    box = Letter(name).layout(Style())
    try:
        MathTextParser("path").parse(written := f"${to_latex(box)}$")
    except ValueError:
        written = to_line(box)
    return f"{written}({italic(argument)})" if argument else written


def add_legend(figure: Figure, beside: bool = False) -> None:
    """One legend for all panels, outside them so that it hides nothing."""
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if entries and beside:
        figure.axes[-1].legend(entries.values(), entries, loc="upper left", bbox_to_anchor=(1, 1))
    elif entries:
        figure.legend(entries.values(), entries, loc="outside upper center", ncols=3)


def short(number: float) -> str:
    return f"{number:.4g}".replace("-", "−")


def to_png(figure: Figure) -> bytes:
    stream = io.BytesIO()
    figure.savefig(
        stream, format="png", metadata={"Software": None}, bbox_inches="tight", pad_inches=0.04
    )
    return stream.getvalue()
