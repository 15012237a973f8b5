"""The sign of a transform round a problem, as in L{t^2}, and the star of a convolution."""

from __future__ import annotations

import re

from symctl.errors import InputError
from symctl.notation.text import brackets
from symctl.notation.text.lookalikes import TRANSFORM, transform_in
from symctl.notation.text.pasted import as_in, is_latex, upright

# The operation, its input and its result, by the operator's letter and whether it is inverted.
TRANSFORMS = {
    ("Z", False): ("z-transform", "x", "X"),
    ("Z", True): ("inverse-z", "X", "x"),
    ("L", False): ("laplace", "f", "F"),
    ("L", True): ("inverse-laplace", "F", "f"),
}
_ALIKE = dict.fromkeys(("sampled-z", "modified-z"), "z-transform")
_STAR = re.compile(r"\\ast\b|∗|\s\*\s")
_SWITCH = re.compile(r"\b(u|delta)[(\[]|δ")
_TIME = re.compile(r"(?<![\\A-Za-z])[A-Za-z]?[tkn](?![A-Za-z])")


def operand(text: str, operation: str, remarks: list[str]) -> str | None:
    """What the transform is applied to, if the text is no more than that."""
    sign = TRANSFORM.match(upright(text), len(text) - len(text.lstrip("$ ")))
    if sign is None or (found := brackets.enclosed(text[sign.end() :])) is None:
        return None
    meant = TRANSFORMS[sign["letter"], bool(sign["inverse"])][0]
    is_asked, is_sure = meant == _ALIKE.get(operation, operation), transform_in(text) is not None
    if is_sure and not is_asked:
        raise InputError(f"it is written as a problem for {meant}")
    if not is_asked:
        return None
    if found[0] == "()" and not (is_sure or sign["inverse"]):  # as in L(1 - e^(-t))
        remarks.append(f"{sign['letter']} is read as a factor, not as the sign of the transform.")
        return None
    remarks += [f"{sign['letter']} is read as the sign of the transform."] * (not is_sure)
    return as_in(text, found[1].strip())


def doubt_star(text: str, remarks: list[str]) -> None:
    """Between two signals, a star may be a convolution: if typeset, or if each has its step."""
    for star in _STAR.finditer(text):
        sides = text[: star.start()], text[star.end() :]
        if not all(map(_TIME.search, sides)):
            continue
        if star[0] == "\\ast":
            raise InputError(
                "\\ast has two readings: a product, or a convolution; write \\cdot, or use convolve"
            )
        if star[0] == "∗" or is_latex(text) or all(map(_SWITCH.search, sides)):
            remarks.append("The star is read as a product, not as a convolution.")
