"""The matrices of a system in new coordinates."""

from __future__ import annotations

from collections.abc import Mapping

from sympy import ImmutableMatrix as Matrix

from symctl.exact.arithmetic.tidy import tidy
from symctl.notation.forms.basic import Form, Label, hold
from symctl.notation.formulas import formula
from symctl.trace.tracer import Tracer


def hatted(name: str) -> Form:
    return formula(rf"\hat {name}")


def change_coordinates(
    t: Tracer, old: Mapping[str, Label], T: Label, inverse: Label
) -> dict[str, Matrix]:
    """Lines that transform those of A, B and C that are given, for old states T times the new."""
    moved = old["A"] * T
    product = t.work(moved, _filled(old["A"], T))
    forms = {"A": [inverse * old["A"] * T, _filled(inverse, hold(product))]}
    if "B" in old:
        forms["B"] = [inverse * old["B"], _filled(inverse, old["B"])]
    if "C" in old:
        forms["C"] = [old["C"] * T, _filled(old["C"], T)]
    return {
        name: t.let(hatted(name), *sides, tidy(sides[-1].value)).value
        for name, sides in forms.items()
    }


def _filled(left: Form, right: Form) -> Form:
    return left.filled() * right.filled()
