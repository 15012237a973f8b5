"""The filters of the Markdown templates, for people to read and for pandoc to convert."""

from __future__ import annotations

from collections.abc import Callable
from itertools import groupby
from typing import Any

from symctl.notation.print.latex import portable, to_latex
from symctl.render.formats.displays import display_latex
from symctl.render.formats.escaping import markdown_text
from symctl.render.layout.page import Display, Prose


def filters(spelled: Callable[[str], str] = portable) -> dict[str, Callable[..., Any]]:
    """`spelled` adapts LaTeX to whatever will read the Markdown."""

    def prose(words: Prose) -> str:
        pieces = []
        # Escaping looks at the start of the text, so keep the text in one piece.
        for is_text, run in groupby(words, lambda part: isinstance(part, str)):
            if is_text:
                pieces.append(markdown_text("".join(map(str, run))))
            else:
                latex = " ".join(to_latex(box) for box in run if not isinstance(box, str))
                pieces.append(f"${spelled(latex)}$")
        return "".join(pieces)

    def displays(display: Display) -> list[str]:
        return [spelled(body) for body in display_latex(display, newline=" ")]

    return {"text": markdown_text, "prose": prose, "displays": displays}
