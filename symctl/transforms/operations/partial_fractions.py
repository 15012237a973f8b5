from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.display.abridging import abridged
from symctl.exact.decisions.signs import signs
from symctl.exact.derivatives import differentiate
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.inputs.kinds.basic import Choice, Function, Variable
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import Form
from symctl.notation.formulas import label
from symctl.notation.print.plain import to_plain
from symctl.steps.fractions.expansion import expand
from symctl.steps.fractions.principal_parts import same_expansion
from symctl.trace.figures import PoleZero
from symctl.trace.tracer import Tracer


def certify(t: Tracer, answer: dict[str, Any]) -> None:
    t.say("Over a common denominator, the terms add up to the function given.")
    written, F = t.written("expansion", answer), t.given("F", "F({x})", x=t.variable_of("F"))
    shown = abridged(written)
    same = same_expansion(written.value, t.variable_of("F"))
    t.compare(shown, same, F.content if shown is written else F)


def _summands(value: Expr, x: Symbol) -> Iterator[Expr]:
    """The terms, looking inside a sum that has only a constant in front of it."""
    for term in sp.Add.make_args(value):
        inner = term.as_independent(x, as_Add=False)[1]
        yield from _summands(inner, x) if inner.is_Add else [inner]


def not_expanded(t: Tracer, written: Form, form: str | None, F: Expr) -> str | None:
    x = t.variable_of("F")
    for term in _summands(written.value, x):
        if term.is_polynomial(x):
            continue
        if not term.is_rational_function(x) or not _is_partial_fraction(term, x, form != "complex"):
            return (
                f"it is not expanded into partial fractions: {to_plain(term)} can be split further"
            )
        if form == "real" and is_real(F) and not is_real(term):
            return "it is in complex form, and the real form was asked for"
    return None


def _is_partial_fraction(term: Expr, x: Symbol, quadratics: bool) -> bool:
    if term.is_Pow and term.base.is_polynomial(x) and not differentiate(term.base, x).has(x):
        return True
    function = RationalFunction.of(term, x)
    below = function.denominator
    base = below // below.gcd(below.derivative())
    if function.numerator.degree >= base.degree or base.degree > 1 + quadratics:
        return False
    return base.degree == 1 or _may_be_complex_pair(base)


def _may_be_complex_pair(quadratic: Polynomial) -> bool:
    _, b, c = quadratic.coefficients
    return quadratic.is_real and -1 in signs(b**2 - 4 * c)


@operation(
    "Partial fractions",
    inputs={
        "F": Function("a ratio of polynomials", variables=("s", "z", "x"), rational=True),
        "var": Variable("the variable, if it is not s, z or x", optional=True),
        "form": Choice(
            "real (the default) keeps each complex pair as one quadratic; complex splits it",
            options=("real", "complex"),
            optional=True,
        ),
    },
    results={"expansion": Function("F as a sum of partial fractions", written=not_expanded)},
    methods={
        "cover-up": "cover up each factor and evaluate at its pole",
        "coefficients": "clear the denominators and equate the powers of the variable",
    },
    certificate=certify,
)
def partial_fractions(t: Tracer, F: Expr, form: str | None, method: str | None) -> None:
    """Expand a rational function into partial fractions.

    Covers improper functions, and poles that are repeated, complex, surds or without a short form.
    Above degree 12 the working is abridged, and the answer stays whole.
    """
    x = t.variable_of("F")
    given = t.given("F", "F({x})", x=x)
    t.ask("Expand into partial fractions:", given)
    real = form != "complex"
    expansion = expand(t, label(given.name, F), x, real=real, method=method, real_pairs=real)
    t.result("expansion", expansion.form, given.name)
    t.figure(PoleZero("F", F, x))
