"""Checking that poles decay from the coefficients alone, apart from the test in `decay`."""

from __future__ import annotations

from sympy import Expr

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import parameters
from symctl.exact.decisions.signs import sign
from symctl.exact.fields.rewrite import conjugate, is_real
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation.forms.basic import Form, hold, raised
from symctl.notation.forms.functions import call
from symctl.steps.fractions.terms import Pieces
from symctl.trace.tracer import Tracer

_IN_S = "{lead}: the first column of Routh's array for {p} is positive."
_IN_Z = (
    "{lead}: each step of the Schur-Cohn reduction of {p} ends in a "
    "coefficient $c$ with $1 - abs(c)^2$ positive."
)


def check_decay(
    t: Tracer, pieces: Pieces, in_s: bool, lead: str = "The other terms die out"
) -> None:
    """With parameters, the signs may be beyond proof; the method's conditions then stand alone."""
    for n, (p, _) in enumerate(pieces):
        p = p.monic()
        if in_s and not p.is_real:  # the mirrored roots have the same real parts
            p = p * Polynomial(tuple(map(conjugate, p.coefficients)), p.x)
        forms = list(map(hold, _routh_column(p))) if in_s else _schur_margins(p)
        values = [tidy(form.value) for form in forms]
        if any(parameters(value) and sign(value) is None for value in values):
            t.say("The roots of {p} decay under the conditions found above.", p=p)
            continue
        t.say("Likewise for {p}:" if n else _IN_S if in_s else _IN_Z, p=p, lead=lead)
        for form, value in dict(zip(forms, values, strict=True)).items():
            t.compare(form, *([] if in_s else ["=", value]), ">", 0)


def _routh_column(p: Polynomial) -> list[Expr]:
    """The entries under the leading 1, as far as the first that is zero."""
    upper, lower = list(p.coefficients[::2]), list(p.coefficients[1::2])
    column: list[Expr] = []
    while lower and 0 not in column:
        column.append(lower[0])
        rest = zip(upper[1:], [*lower[1:], 0], strict=False) if lower[0] != 0 else ()
        upper, lower = lower, [tidy(a - b * upper[0] / lower[0]) for a, b in rest]
    return column


def _schur_margins(p: Polynomial) -> list[Form]:
    row, margins = list(p.coefficients), []
    while row[1:]:
        last = row[-1]
        margins.append(1 - raised(last if is_real(last) else call("abs", last), 2))
        margin = tidy(margins[-1].value)
        if margin == 0:
            break
        mirrored = map(conjugate, row[:0:-1])
        row = [tidy((a - last * b) / margin) for a, b in zip(row[:-1], mirrored, strict=True)]
    return margins
