"""The table of z-transform pairs. The operations use it, and `symctl table z` prints it.

    pair = PAIRS["damped-sin"]
    pair.value("transform", a=1, b=2, T=T)      # an expression in z
    pair.cite(t, a=1, b=2, T=T)                 # shows the row, and says "with a = 1 and b = 2"

The columns are `laplace`, `time`, `sequence`, `transform` and `radius`. Any letter may be given
a value, the variables s, t, k and z included.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.notation import boxes
from symctl.notation.boxes import Box
from symctl.notation.forms.basic import Form, Letter, NoValueError, Precedence, hold
from symctl.notation.forms.calculus import derivative, operand
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import formula
from symctl.notation.style import Style
from symctl.trace.tracer import Tracer
from symctl.transforms.tables import Section, entry, lettered, put
from symctl.transforms.z.theorems import THEOREMS

_VARIABLES = ("s", "t", "k", "z")


@dataclass(frozen=True)
class Pair:
    """A row. A sequence that is no sampled function has neither `laplace` nor `time`."""

    laplace: str | None
    time: str | None
    sequence: str
    transform: str
    radius: str
    where: str = ""
    """Notation that defines the letters A and B of a long transform."""

    def form(self, column: str, /, **values: Any) -> Form:
        """An entry as the table writes it, with any values in place of its letters."""
        return put(self._entry(column), values)

    def value(self, column: str, /, **values: Any) -> Expr:
        return self.form(column, **values).value

    def _entry(self, column: str) -> Form:
        return put(entry(getattr(self, column)), dict(self.definitions()))

    def definitions(self) -> list[tuple[str, Form]]:
        parts = (part.split("=") for part in self.where.split(";") if part)
        return [(name.strip(), entry(text)) for name, text in parts]

    def printed(self, column: str) -> Form:
        """An entry with its long coefficients left as A and B."""
        return entry(getattr(self, column)) if self.where else self._entry(column)

    def statement(self, *columns: str, **variables: Any) -> Form:
        """`f(kT) <-> F(z)`, or other columns, for `t.cite`."""
        sides = tuple(put(self.printed(c), variables) for c in columns or ("sequence", "transform"))
        return Chain(sides, ("<->",) * (len(sides) - 1))

    def cite(self, t: Tracer, /, *columns: str, **values: Any) -> None:
        """Show the row, then "with a = 2," for the values that its letters take."""
        variables = {name: values.pop(name) for name in _VARIABLES if name in values}
        letters = t.names.for_formula(values)
        t.cite(self.statement(*columns, **variables, **letters))
        for name, form in self.definitions():
            t.cite(Chain((formula(name), put(form, letters)), ("=",)))
        if shown := lettered(values, letters):
            t.say("with {values}:", values=shown)


@dataclass(frozen=True)
class Bound(Form):
    """A body whose own letter x is out of reach of the values that are put in."""

    body: Form
    x: Symbol

    def shape(self, style: Style) -> Form:
        return self.body

    def map(self, change: Callable[[Form], Form | None]) -> Form:
        own = self.x if isinstance(self.x, sp.Dummy) else sp.Dummy(self.x.name)

        def outside(part: Form) -> Form | None:
            mine = isinstance(part, Letter) and part.meaning == self.x
            return Letter(own.name, own) if mine else change(part)

        return Bound(self.body.map(outside), own)


@dataclass(frozen=True)
class Partial(Form):
    """A partial derivative whose order may be a letter, taken at a point."""

    body: Bound
    order: Form
    point: Form
    precedence = Precedence.PRODUCT

    def evaluate(self) -> Any:
        if not self.order.value.is_Integer:
            raise NoValueError("order")
        slope = derivative(self.body.body, self.body.x, int(self.order.value))
        return slope.value.xreplace({self.body.x: self.point.value})

    def layout(self, style: Style) -> Box:
        d, x = boxes.Glyph("letter", "∂", r"\partial"), boxes.name(self.body.x.name)
        order = self.order.layout(style)
        head = boxes.Stack(boxes.Script(d, None, order), boxes.row(d, boxes.Script(x, None, order)))
        box = boxes.row(head, boxes.THIN, operand(self.body.body, style))
        point = self.point.layout(style)
        if point == x:
            return box
        return boxes.Script(boxes.Fence("", box, "|"), boxes.row(x, boxes.RELATIONS["="], point))


class PowerPair(Pair):
    """A row for every power of t: `transform` is differentiated m - 1 times with respect to a."""

    def _entry(self, column: str) -> Form:
        if column != "transform":
            return super()._entry(column)
        a = sp.Symbol("a")
        slope = Partial(Bound(entry(self.transform), a), entry("m - 1"), entry("a"))
        if "a" not in self.sequence:
            slope = Partial(slope.body, slope.order, hold(0))
        return entry("(-1)^(m - 1)/(m - 1)!") * slope


_LAG = "(z - e^(-aT))"
_CIRCLE = "(z^2 - 2z cos(bT) + 1)"
_SPIRAL = "(z^2 - 2z e^(-aT) cos(bT) + e^(-2aT))"
_WAVE = "(z^2 - 2r z cos(theta) + r^2)"
_DECAY, _SLOWER, _SETTLING = "e^(-aT)", "max(e^(-aT), e^(-bT))", "max(1, e^(-aT))"

PAIRS: dict[str, Pair] = {
    "pulse": Pair(None, None, "delta(k)", "1", "0"),
    "delayed-pulse": Pair(None, None, "delta(k - n)", "z^-n", "0"),
    "step": Pair("1/s", "1", "1", "z/(z - 1)", "1"),
    "ramp": Pair("1/s^2", "t", "kT", "T z/(z - 1)^2", "1"),
    "parabola": Pair("1/s^3", "t^2/2", "(kT)^2/2", "T^2 z(z + 1)/(2(z - 1)^3)", "1"),
    "cubic": Pair("1/s^4", "t^3/6", "(kT)^3/6", "T^3 z(z^2 + 4z + 1)/(6(z - 1)^4)", "1"),
    "power": PowerPair("1/s^m", "t^(m - 1)/(m - 1)!", "(kT)^(m - 1)/(m - 1)!", f"z/{_LAG}", "1"),
    "exp": Pair("1/(s + a)", "e^(-a t)", "e^(-akT)", f"z/{_LAG}", _DECAY),
    "ramp-exp": Pair("1/(s + a)^2", "t e^(-a t)", "kT e^(-akT)", f"T z e^(-aT)/{_LAG}^2", _DECAY),
    "parabola-exp": Pair(
        "1/(s + a)^3",
        "(t^2/2) e^(-a t)",
        "((kT)^2/2) e^(-akT)",
        f"T^2 e^(-aT) z(z + e^(-aT))/(2{_LAG}^3)",
        _DECAY,
    ),
    "cubic-exp": Pair(
        "1/(s + a)^4",
        "(t^3/6) e^(-a t)",
        "((kT)^3/6) e^(-akT)",
        f"T^3 e^(-aT) z(z^2 + 4z e^(-aT) + e^(-2aT))/(6{_LAG}^4)",
        _DECAY,
    ),
    "power-exp": PowerPair(
        "1/(s + a)^m",
        "(t^(m - 1)/(m - 1)!) e^(-a t)",
        "((kT)^(m - 1)/(m - 1)!) e^(-akT)",
        f"z/{_LAG}",
        _DECAY,
    ),
    "sin": Pair("b/(s^2 + b^2)", "sin(b t)", "sin(bkT)", f"z sin(bT)/{_CIRCLE}", "1"),
    "cos": Pair("s/(s^2 + b^2)", "cos(b t)", "cos(bkT)", f"z(z - cos(bT))/{_CIRCLE}", "1"),
    "damped-sin": Pair(
        "b/((s + a)^2 + b^2)",
        "e^(-a t) sin(b t)",
        "e^(-akT) sin(bkT)",
        f"z e^(-aT) sin(bT)/{_SPIRAL}",
        _DECAY,
    ),
    "damped-cos": Pair(
        "(s + a)/((s + a)^2 + b^2)",
        "e^(-a t) cos(b t)",
        "e^(-akT) cos(bkT)",
        f"z(z - e^(-aT) cos(bT))/{_SPIRAL}",
        _DECAY,
    ),
    "lag-step": Pair(
        "a/(s(s + a))", "1 - e^(-a t)", "1 - e^(-akT)", f"z(1 - e^(-aT))/((z - 1){_LAG})", _SETTLING
    ),
    "lag-ramp": Pair(
        "a/(s^2 (s + a))",
        "(a t - 1 + e^(-a t))/a",
        "(akT - 1 + e^(-akT))/a",
        f"z(A z + B)/(a(z - 1)^2 {_LAG})",
        _SETTLING,
        "A = aT - 1 + e^(-aT); B = 1 - e^(-aT) - aT e^(-aT)",
    ),
    "two-lags": Pair(
        "(b - a)/((s + a)(s + b))",
        "e^(-a t) - e^(-b t)",
        "e^(-akT) - e^(-bkT)",
        f"z(e^(-aT) - e^(-bT))/({_LAG}(z - e^(-bT)))",
        _SLOWER,
    ),
    "double-lag-slope": Pair(
        "s/(s + a)^2",
        "(1 - a t) e^(-a t)",
        "(1 - akT) e^(-akT)",
        f"z(z - (1 + aT) e^(-aT))/{_LAG}^2",
        _DECAY,
    ),
    "double-lag-step": Pair(
        "a^2/(s(s + a)^2)",
        "1 - (1 + a t) e^(-a t)",
        "1 - (1 + akT) e^(-akT)",
        f"z(A z + B)/((z - 1){_LAG}^2)",
        _SETTLING,
        "A = 1 - e^(-aT) - aT e^(-aT); B = e^(-2aT) - e^(-aT) + aT e^(-aT)",
    ),
    "two-lags-slope": Pair(
        "(b - a) s/((s + a)(s + b))",
        "b e^(-b t) - a e^(-a t)",
        "b e^(-bkT) - a e^(-akT)",
        f"z((b - a) z - b e^(-aT) + a e^(-bT))/({_LAG}(z - e^(-bT)))",
        _SLOWER,
    ),
    "second-order-step": Pair(
        "(a^2 + b^2)/(s((s + a)^2 + b^2))",
        "1 - e^(-a t) (cos(b t) + (a/b) sin(b t))",
        "1 - e^(-akT) (cos(bkT) + (a/b) sin(bkT))",
        "z((1 - A - B) z + e^(-2aT) - A + B)/((z - 1)(z^2 - 2A z + e^(-2aT)))",
        _SETTLING,
        "A = e^(-aT) cos(bT); B = (a/b) e^(-aT) sin(bT)",
    ),
    "geometric": Pair(None, None, "a^k", "z/(z - a)", "abs(a)"),
    "index": Pair(None, None, "k", "z/(z - 1)^2", "1"),
    "ramp-geometric": Pair(None, None, "k a^k", "a z/(z - a)^2", "abs(a)"),
    "repeated-pole": Pair(None, None, "binomial(k, m - 1) a^(k - m + 1)", "z/(z - a)^m", "abs(a)"),
    "geometric-sin": Pair(None, None, "r^k sin(theta k)", f"r z sin(theta)/{_WAVE}", "abs(r)"),
    "geometric-cos": Pair(None, None, "r^k cos(theta k)", f"z(z - r cos(theta))/{_WAVE}", "abs(r)"),
    "factorial": Pair(None, None, "a^k/k!", "e^(a/z)", "0"),
    "reciprocal": Pair(None, None, "(a^k/k) step(k - 1)", "-log(1 - a/z)", "abs(a)"),
}


def sections() -> list[Section]:
    """The table as `symctl table z` prints it."""
    sampled = [pair for pair in PAIRS.values() if pair.laplace]
    sequences = [pair for pair in PAIRS.values() if not pair.laplace]
    groups = {
        "Powers and exponentials": sampled[:10],
        "Waves": sampled[10:14],
        "Responses of lags": sampled[14:],
    }
    columns = ("laplace", "sequence", "transform")
    found = [
        Section(
            title,
            "" if n else "$F(z)$ is the sum of $f(k T) z^-k$ over $k >= 0$, and $m = 1, 2, ...$",
            ("$F(s)$", "$f(k T)$", "$F(z)$"),
            tuple(row for pair in pairs for row in _rows(pair, columns)),
        )
        for n, (title, pairs) in enumerate(groups.items())
    ]
    rows = tuple(row for p in sequences for row in _rows(p, ("sequence", "transform", "radius")))
    theorems = tuple(theorem.cells() for theorem in THEOREMS.values())
    return [
        *found,
        Section(
            "Sequences", "The sum converges for $abs(z) > R$.", ("$x(k)$", "$X(z)$", "$R$"), rows
        ),
        Section("Theorems", "", ("Theorem", "Statement", "Holds for"), theorems),
    ]


def _rows(pair: Pair, columns: tuple[str, ...]) -> list[tuple[str | Form, ...]]:
    named = [Chain((formula(name), form), ("=",)) for name, form in pair.definitions()]
    return [tuple(map(pair.printed, columns)), *(("", "", line) for line in named)]


def power_pair(m: int, damped: bool) -> Pair:
    """The row for 1/s^m, or for 1/(s + a)^m if `damped`. Give it `m=m` only if m > 4."""
    plain = ("step", "ramp", "parabola", "cubic", "power")[min(m, 5) - 1]
    return PAIRS["exp" if damped and m == 1 else plain + "-exp" * damped]
