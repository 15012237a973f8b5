"""Checking a verdict on stability, by routes apart from the steps in `poles`."""

from __future__ import annotations

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import parameters
from symctl.exact.decisions.signs import sign
from symctl.exact.fields.rewrite import conjugate, is_real
from symctl.exact.polynomials.location import all_inside, routh_column
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation.forms.basic import Form, hold, raised
from symctl.notation.forms.functions import call
from symctl.signals.domain import Domain
from symctl.steps.fractions.terms import Pieces
from symctl.trace.tracer import Tracer

_IN_S = "{lead}: the first column of Routh's array for {p} is positive."
_IN_Z = (
    "{lead}: each step of the Schur-Cohn reduction of {p} ends in a "
    "coefficient $c$ with $1 - abs(c)^2$ positive."
)


def check_decay(
    t: Tracer, pieces: Pieces, domain: Domain, lead: str = "The other terms die out"
) -> None:
    """With parameters, the signs may be beyond proof; the method's conditions then stand alone."""
    for n, (p, _) in enumerate(pieces):
        p = p.monic()
        if not (domain.discrete or p.is_real):  # the conjugates have the same real parts
            p = p * Polynomial(tuple(map(conjugate, p.coefficients)), p.x)
        forms = _schur_margins(p) if domain.discrete else list(map(hold, routh_column(p)))[1:]
        values = [tidy(form.value) for form in forms]
        if any(parameters(value) and sign(value) is None for value in values):
            t.say("The roots of {p} decay under the conditions found above.", p=p)
            continue
        t.say("Likewise for {p}:" if n else _IN_Z if domain.discrete else _IN_S, p=p, lead=lead)
        for form, value in dict(zip(forms, values, strict=True)).items():
            t.compare(form, *(["=", value] if domain.discrete else []), ">", 0)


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


def check_verdict(t: Tracer, p: Polynomial, domain: Domain, stable: bool) -> None:
    """Count the roots that decay, where the facts settle the count."""
    decays = all_inside(p, domain.boundary)
    if decays is not None:
        t.claim([decays, stable])
    if decays is not None and p.degree > 1:
        share = "every root" if stable else "not every root"
        t.say(f"An exact count shows that {share} of {{p}} lies {domain.place()}.", p=p)
