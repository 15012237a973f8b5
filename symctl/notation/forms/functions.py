"""Forms that apply a function: sin x, |x|, det A, y(k + 1)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sympy as sp

from symctl.errors import InputError
from symctl.exact import linear
from symctl.exact.atoms import Delta, Impulse, Step
from symctl.exact.cost_limits import check_power
from symctl.exact.entries import matrix_of
from symctl.exact.fields.rewrite import conjugate
from symctl.exact.polynomials.numbering import root_numbered
from symctl.notation import boxes
from symctl.notation.alphabet import INVERSES
from symctl.notation.boxes import Box
from symctl.notation.forms import arithmetic
from symctl.notation.forms.arithmetic import as_matrix, scalar, square
from symctl.notation.forms.basic import Form, Group, Label, Letter, Power, Precedence, fenced, hold
from symctl.notation.style import Style


def _root(body: Any, number: Any) -> Any:
    """root(p, i) is a root of a polynomial in x; root(a, n) is an n-th root."""
    if not number.is_Integer or number < 0:
        raise InputError("the second argument of root must be a whole number")
    if body.has(sp.Symbol("x")):
        return root_numbered(body, sp.Symbol("x"), int(number))
    return arithmetic.power(body, arithmetic.divided(sp.S.One, number))


def _exp(exponent: Any) -> Any:
    """SymPy works out e^(n log 2) as 2^n, wherever the n came from."""
    for term in sp.Add.make_args(exponent):
        count, unit = term.as_coeff_Mul()
        if isinstance(unit, sp.log):
            check_power(unit.args[0], count)
    return sp.exp(exponent)


def _unevaluated(function: Any) -> Callable[[Any], Any]:
    # SymPy would split re(a) and im(a) off every parameter, not knowing that they are real.
    return lambda x: function(x, evaluate=bool(x.is_number))


def _eye(size: Any) -> Any:
    if not size.is_Integer or size < 1:
        raise InputError("the size of an identity matrix must be a whole number, at least 1")
    return linear.identity(int(size))


def _diag(*blocks: Any) -> Any:
    if len(blocks) == 1 and arithmetic.is_matrix(blocks[0]) and 1 in blocks[0].shape:
        blocks = tuple(blocks[0].flat())
    if any(map(arithmetic.is_matrix, blocks)):
        return sp.ImmutableMatrix(sp.diag(*blocks))
    n = len(blocks)
    return matrix_of(
        n, n, [x if i == j else sp.S.Zero for i, x in enumerate(blocks) for j in range(n)]
    )


# For each name: the fewest and the most arguments, and how it is evaluated.
_OF_SCALARS: dict[str, tuple[int, int, Callable[..., Any]]] = {
    **{name: (1, 1, getattr(sp, name)) for name in (*INVERSES, *INVERSES.values())},
    **{name: (1, 1, getattr(sp, name)) for name in ("log", "sqrt", "factorial")},
    "exp": (1, 1, _exp),
    **{name: (1, 1, _unevaluated(getattr(sp, name))) for name in ("re", "im", "arg")},
    "abs": (1, 1, _unevaluated(sp.Abs)),
    "log10": (1, 1, lambda x: sp.log(x) / sp.log(10)),
    "conj": (1, 1, conjugate),
    "atan2": (2, 2, sp.atan2),
    "binomial": (2, 2, sp.binomial),
    "root": (2, 2, _root),
    "max": (1, 1000, sp.Max),
    "min": (1, 1000, sp.Min),
    "step": (1, 1, Step),
    "delta": (1, 1, Delta),
    "impulse": (1, 2, lambda x, order=sp.S.Zero: Impulse(x, order)),
    "eye": (1, 1, _eye),
}
_OF_MATRICES: dict[str, tuple[int, int, Callable[..., Any]]] = {
    "det": (1, 1, arithmetic.determinant),
    "inv": (1, 1, lambda m: linear.inverse(square(m, "an inverse"))),
    "tr": (1, 1, lambda m: square(m, "a trace").trace()),
    "rank": (1, 1, lambda m: sp.Integer(linear.rank(as_matrix(m)))),
    "adj": (1, 1, lambda m: linear.adjugate(square(m, "an adjugate"))),
    "transpose": (1, 1, lambda m: as_matrix(m).T),
    "diag": (1, 1000, _diag),
}
_WRITTEN = {
    **{inverse: "arc" + name for name, inverse in INVERSES.items()},
    "log": "ln",
    "re": "Re",
    "im": "Im",
}
_WITHOUT_PARENTHESES = {"det", "rank", "tr", "adj", "re", "im", "arg", "log"}


@dataclass(frozen=True)
class Call(Form):
    """One of the functions that the grammar reads, by its name."""

    name: str
    arguments: tuple[Form, ...]

    def evaluate(self) -> Any:
        fewest, most, function = _OF_SCALARS.get(self.name) or _OF_MATRICES[self.name]
        if not fewest <= len(self.arguments) <= most:
            wanted = "one argument" if fewest == 1 else f"{fewest} arguments"
            raise InputError(f"{self.name} takes {wanted}, not {len(self.arguments)}")
        values = [argument.value for argument in self.arguments]
        if self.name in ("re", "im", "conj") and arithmetic.is_matrix(values[0]):
            return values[0].applyfunc(function)
        return function(*(map(scalar, values) if self.name in _OF_SCALARS else values))

    def shape(self, style: Style) -> Form:
        first = self.arguments[0]
        if self.name == "exp":
            return Power(Letter("e", sp.E), first)
        if self.name == "inv":
            return Power(first, hold(-1))
        return first.T if self.name == "transpose" else self

    def layout(self, style: Style) -> Box:
        if (shape := self.shape(style)) is not self:
            return shape.layout(style)
        first, *others = shown = [argument.layout(style) for argument in self.arguments]
        match self.name:
            case "sqrt":
                return boxes.Radical(first)
            case "root" if others and not self.arguments[0].value.has(sp.Symbol("x")):
                return boxes.Radical(first, others[0])
            case "abs":
                return boxes.Fence("|", first, "|")
            case "binomial" if others:
                return boxes.binomial(first, others[0])
            case "conj":
                return boxes.Accent("bar", first)
            case "factorial":
                body = fenced(self.arguments[0], style, Precedence.ATOM)
                return boxes.row(body, boxes.Glyph("mark", "!"))
            case "delta" | "impulse":
                return boxes.row(self._delta(style), boxes.parenthesised(first))
            case "step":
                return boxes.row(style.step, boxes.parenthesised(first))
        name = boxes.function(_WRITTEN.get(self.name, self.name))
        if self.name in _WITHOUT_PARENTHESES and _is_single(first):
            return boxes.row(name, first)
        return boxes.row(name, boxes.parenthesised(boxes.joined(boxes.COMMA, shown)))

    def _delta(self, style: Style) -> Box:
        order = self.arguments[1].value if len(self.arguments) > 1 else 0
        return primed(boxes.name("delta"), int(order))


def _is_single(box: Box) -> bool:
    base = box.base if isinstance(box, boxes.Script) else box
    return isinstance(base, (boxes.Glyph, boxes.Grid, boxes.Fence))


def primed(base: Box, order: int) -> Box:
    if order > 3:
        return boxes.Script(base, None, boxes.parenthesised(boxes.number(order)))
    return boxes.row(base, boxes.Glyph("mark", "'" * order)) if order else base


def call(name: str, *arguments: Any) -> Call:
    """`call("det", A)`, `call("cos", angle)`: a function that is shown before it is evaluated."""
    return Call(name, tuple(map(hold, arguments)))


@dataclass(frozen=True)
class Signal(Form):
    """An unknown function in an equation: y(k + 1), y'' or y'(0)."""

    name: str
    argument: Form | None
    variable: Any
    order: int = 0

    @property
    def is_name(self) -> bool:
        return True

    def evaluate(self) -> Any:
        function = sp.Function(self.name)
        point = self.variable if self.argument is None else scalar(self.argument.value)
        if not self.order:
            return function(point)
        derivative = sp.Derivative(function(self.variable), (self.variable, self.order))
        return derivative if point == self.variable else sp.Subs(derivative, self.variable, point)

    def layout(self, style: Style) -> Box:
        name = primed(boxes.name(style.renames.get(self.name, self.name)), self.order)
        return (
            name if self.argument is None else boxes.row(name, Group(self.argument).layout(style))
        )


@dataclass(frozen=True)
class Applied(Form):
    """A named operator with its own meaning, such as Z{x(k)} or Res[F]."""

    name: Box
    arguments: tuple[Form, ...]
    function: Callable[..., Any] | None = None
    brackets: str = "()"

    def evaluate(self) -> Any:
        if self.function is None:
            return super().evaluate()
        return self.function(*(argument.value for argument in self.arguments))

    def layout(self, style: Style) -> Box:
        body = boxes.joined(boxes.COMMA, [argument.layout(style) for argument in self.arguments])
        return boxes.row(self.name, boxes.Fence(self.brackets[0], body, self.brackets[1]))


@dataclass(frozen=True)
class Subscript(Form):
    """Notation such as v_(i + 1), for sentences and labels."""

    base: Form
    index: Form

    @property
    def is_name(self) -> bool:
        return self.base.is_name or isinstance(self.base, Label)

    def layout(self, style: Style) -> Box:
        index = self.index.body if isinstance(self.index, Group) else self.index
        return boxes.Script(fenced(self.base, style, Precedence.ATOM), index.layout(style))


@dataclass(frozen=True)
class Accented(Form):
    """Notation with a dot, a hat or a bar on it, for sentences and labels."""

    accent: Any
    body: Form

    @property
    def is_name(self) -> bool:
        return self.body.is_name

    def layout(self, style: Style) -> Box:
        body = self.body.layout(style)
        if isinstance(body, boxes.Script):
            return boxes.Script(boxes.Accent(self.accent, body.base), body.below, body.above)
        return boxes.Accent(self.accent, body)
