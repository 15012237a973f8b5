"""A straight line in the plane of w = u + jv, held as the value that is zero along it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr

from symctl.errors import InputError
from symctl.exact.arithmetic.tidy import tidy
from symctl.inputs.kinds.basic import Kind
from symctl.notation.boxes import Box
from symctl.notation.forms.basic import Form, Letter, Precedence, hold
from symctl.notation.forms.statements import Chain
from symctl.notation.parse import any_input
from symctl.notation.parse.reading import read_statements
from symctl.notation.style import Style
from symctl.notation.text.context import Context

U, V = sp.symbols("u v")
_ALSO_WRITTEN = {
    **dict.fromkeys(("x", "sigma"), U),
    **dict.fromkeys(("y", "omega"), V),
    **dict.fromkeys(("w", "z", "s"), U + sp.I * V),
}


@dataclass(frozen=True)
class Locus(Form):
    """left = right, whose value is zero where that holds."""

    left: Form
    right: Form
    precedence = Precedence.RELATION

    def evaluate(self) -> Expr:
        left, right = self.left.value, self.right.value
        if isinstance(left, sp.Abs) and isinstance(right, sp.Abs):  # as far from two points
            return left**2 - right**2
        return left - right

    def layout(self, style: Style) -> Box:
        return Chain((self.left, self.right), ("=",)).layout(style)


@dataclass(frozen=True)
class Line(Kind):
    noun = "equation"
    takes_label = False

    def read(self, raw: Any, context: Context) -> Form:
        parameters = context.whole - set(context.variables)
        if isinstance(raw, str) and "=" in raw:
            chain, *more = read_statements(raw, context)
            if more or not isinstance(chain, Chain) or chain.relations != ("=",):
                raise InputError("a line is one equation, such as u = 1/2")
            locus = Locus(*chain.sides)
        else:
            locus = Locus(any_input.scalar_form(raw, context), hold(0))

        def in_coordinates(form: Form) -> Form | None:
            if isinstance(form, Letter) and form.name in _ALSO_WRITTEN.keys() - parameters:
                return hold(_ALSO_WRITTEN[form.name])
            return None

        return locus.map(in_coordinates)


def scaled_like(theirs: Expr, results: Mapping[str, Any]) -> Expr | str:
    """Any multiple of an equation but 0 is the same line."""
    if "line" not in results:
        return "a circle"
    ours = results["line"]
    axis = U if ours.has(U) else V
    rise = theirs.xreplace({U: sp.S(int(axis == U)), V: sp.S(int(axis == V))})
    slope = rise - theirs.xreplace({U: sp.S.Zero, V: sp.S.Zero})
    if slope.has(sp.zoo, sp.nan):  # it has a pole, so it is no line
        return ours
    scale = tidy(slope / ours.diff(axis))
    return ours if scale == 0 else scale * ours
