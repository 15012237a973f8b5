"""Units, and the forms that carry one: 25.4°, 9.54 dB and 2∠30°."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp
from sympy import Expr, Rational, S

from symctl.notation import boxes
from symctl.notation.boxes import Box
from symctl.notation.forms.arithmetic import scalar
from symctl.notation.forms.basic import Form, Negative, Numeral, Precedence, fenced
from symctl.notation.style import Style
from symctl.notation.text.marks import FONTS
from symctl.notation.text.pasted import as_in


@dataclass(frozen=True)
class Unit:
    plain: str
    quantity: str
    scale: Expr = S.One
    """One of it in radians, seconds or as a ratio. Decibels have none."""
    seconds: int = 0
    """The power of time that it holds: a discrete result has samples in its place."""

    def to_base(self, amount: Expr) -> Expr:
        return S(10) ** (amount / 20) if self == DECIBEL else amount * self.scale

    def from_base(self, value: Expr) -> Expr:
        return 20 * sp.log(value) / sp.log(10) if self == DECIBEL else value / self.scale


DEGREE, RADIAN = Unit("deg", "angle", sp.pi / 180), Unit("rad", "angle")
DECIBEL, PER_CENT = Unit("dB", "gain"), Unit("%", "fraction", Rational(1, 100))
SECOND, PER_SECOND = Unit("s", "time", seconds=1), Unit("rad/s", "frequency", seconds=-1)
VELOCITY = Unit("per second", "velocity constant", seconds=-1)
ACCELERATION = Unit("per second squared", "acceleration constant", seconds=-2)
_S = "s(?:ec(?:ond)?s?)?"
_SPELLINGS = {
    "°|deg(?:rees?)?": DEGREE,
    "rad(?:ians?)?": RADIAN,
    "d[Bb]|decibels?": DECIBEL,
    r"\\?%|per ?cent": PER_CENT,
    rf"rad(?:ians?)?(?: ?/ ?| per ){_S}|rad[ *]?s(?:\^\{{?-1\}}?|⁻¹)": PER_SECOND,
    "rad(?:ians?)?(?: ?/ ?| per )sample": Unit("rad/sample", "frequency"),
    "Hz": Unit("Hz", "frequency", 2 * sp.pi, -1),
    "kHz": Unit("kHz", "frequency", 2000 * sp.pi, -1),
    rf"(?: 1)?/{_S}|{_S}(?:\^[{{(]?-1[}})]?|⁻¹)|per second": VELOCITY,
    rf"(?: 1)?/{_S}(?:\^2|²)|{_S}(?:\^[{{(]?-2[}})]?|⁻²)|per second squared": ACCELERATION,
    _S: SECOND,
    "ms(?:ec)?": Unit("ms", "time", Rational(1, 1000), 1),
    "samples?": Unit("samples", "time"),
}
_ENDINGS = [
    (re.compile(rf"(?<=[\d\s)}}π$])(?:{spelling})\.?[\s$]*$"), unit)
    for spelling, unit in _SPELLINGS.items()
]
_DRESS = re.compile(rf"\\(?:{FONTS})\s*\{{([^{{}}]*)\}}|\\[,;:! ]|~|\\thinspace\b")


def split_unit(text: str) -> tuple[str, Unit | None]:
    """The amount and its unit, if the text ends in one."""
    bare = _DRESS.sub(lambda match: f" {(match[1] or '').strip()}", text)
    found = [(m.start(), unit) for pattern, unit in _ENDINGS if (m := pattern.search(bare))]
    start, unit = min(found, key=lambda pair: pair[0], default=(0, None))
    amount = bare[:start].strip(" $")
    # In 180° - 45° the sign belongs to the last number, and the grammar reads it there.
    if not amount or (bare[start] == "°" and not re.fullmatch(r"[-+]?\s*[\d.]+", amount)):
        return text, None
    if unit == DECIBEL:
        amount = re.sub(r"\\?log(?![\d_])", " log10", amount)
    return as_in(text, amount), unit


@dataclass(frozen=True)
class Measured(Form):
    """An amount in a unit. Its value is in radians, as a ratio, and so on."""

    amount: Form
    unit: Unit
    precedence = Precedence.PRODUCT

    @classmethod
    def of(cls, amount: Form, unit: Unit) -> Measured:
        """With a unit, a whole number of two or more digits may be a rounded one."""
        number = amount.body if isinstance(amount, Negative) else amount
        if isinstance(number, Numeral) and number.places is None and number.number >= 10:
            amount = amount.map(lambda part: replace(number, places=0) if part is number else None)
        return cls(amount, unit)

    def evaluate(self) -> Any:
        return self.unit.to_base(scalar(self.amount.value))

    def layout(self, style: Style) -> Box:
        negative, amount = self.amount.split_sign(style)
        sign = [boxes.NEGATIVE] * negative
        if self.unit == DEGREE:
            return boxes.row(*sign, fenced(amount, style, Precedence.ATOM), _DEGREE_SIGN)
        body = fenced(amount, style, Precedence.PRODUCT)
        return boxes.row(*sign, body, boxes.word(" " * (self.unit != PER_CENT) + self.unit.plain))


@dataclass(frozen=True)
class Polar(Form):
    size: Form
    angle: Form
    precedence = Precedence.SUM

    def evaluate(self) -> Any:
        return scalar(self.size.value) * sp.exp(sp.I * scalar(self.angle.value))

    def layout(self, style: Style) -> Box:
        size, angle = (fenced(p, style, Precedence.PRODUCT) for p in (self.size, self.angle))
        return boxes.row(size, boxes.Glyph("mark", "∠", r"\angle "), angle)


_DEGREE_SIGN = boxes.Glyph("mark", "°", r"{}^{\circ}")
