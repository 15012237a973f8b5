"""Definiteness from the signs of the eigenvalues."""

from __future__ import annotations

from symctl.exact import linear, submatrices
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.signs import sign
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.matrices.characteristic import find_eigenvalues
from symctl.matrices.definite.cases import Cases, all_cases, always
from symctl.matrices.definite.criteria import Indicator, settled, show_sign, signs_in_words
from symctl.matrices.determinants.cofactors import bars
from symctl.matrices.formulas import conclude, lambda_of, pencil_determinant
from symctl.notation.forms.basic import Label, add, multiply, raised
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer

_TITLE = "Look at their signs."


def by_eigenvalues(t: Tracer, A: Label) -> Cases:
    found = _with_parameters(t, A) if A.value.free_symbols else _of_numbers(t, A)
    kind = settled(found)
    if kind is None:
        return all_cases(t, A.value, found)
    t.say("So {why}, and {A} is {kind}.", why=signs_in_words(kind, "eigenvalue"), A=A, kind=kind)
    return always(kind)


def _of_numbers(t: Tracer, A: Label) -> list[Indicator]:
    factors = find_eigenvalues(t, A, lambda_of(t))
    t.step("definite.signs", _TITLE)
    roots = [root for factor in factors for root in factor.roots]
    for root in roots:
        if root != 0 and (side := sign(root)):
            t.compare(root, ">" if side > 0 else "<", 0)
    return [Indicator(label("lambda", root)) for root in roots]


def _with_parameters(t: Tracer, A: Label) -> list[Indicator]:
    """The roots are not taken: that would need them to differ, and here they may meet."""
    x = lambda_of(t)
    polynomial = linear.characteristic_polynomial(A.value, x)
    factors = polynomial.factor()
    t.step("definite.polynomial", "Find the eigenvalues.", "They are real, and are the roots of")
    pencil = bars(submatrices.pencil(A.value, x))
    product = multiply(raised(factor, count) for factor, count in factors)
    conclude(t, pencil_determinant(A, x), [pencil], product)
    t.step("definite.signs", _TITLE)
    return [indicator for factor, _ in factors for indicator in _of_factor(t, factor)]


def _of_factor(t: Tracer, factor: Polynomial) -> list[Indicator]:
    if factor.degree == 2:
        t.say(
            "The roots of {f} are both positive when their sum and their product are, and both "
            "negative when the sum is negative and the product positive. Those are",
            f=factor,
        )
    elif factor.degree > 2:
        t.say(
            "By Descartes' rule, the roots of {f} are all positive when the sums of their products "
            "one, two and more at a time are positive, and all negative when these alternate.",
            f=factor,
        )
    found = []
    for order, c in enumerate(factor.coefficients[1:], 1):
        name = t.names.numbered("lambda" if factor.degree == 1 else "E")
        found.append(Indicator(label(name, tidy(c * (-1) ** order)), order))
        show_sign(t, found[-1].name)
    terms = (
        multiply([(-1) ** e.order, e.name, factor.x ** (factor.degree - e.order)]) for e in found
    )
    t.claim([add([factor.x**factor.degree, *terms]), factor])
    return found
