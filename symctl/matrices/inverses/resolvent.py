"""The resolvent (xI - A)^-1, as a polynomial matrix over the characteristic polynomial."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr, S, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Order, bulk
from symctl.exact import submatrices
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.entries import entries_of
from symctl.exact.fields.normal_form import factors
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.matrices.characteristic import find_characteristic_polynomial, in_powers_of
from symctl.matrices.formulas import conclude, known, pencil_determinant, pencil_of
from symctl.matrices.inverses.adjugate import enforce_size, find_adjugate
from symctl.matrices.inverses.display import divided, entrywise
from symctl.notation.forms.basic import Form, Label, Letter, add, hold, multiply, over, raised
from symctl.notation.forms.functions import call
from symctl.notation.formulas import eye, formula, label
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class Resolvent:
    inverse: Label
    """(xI - A)^-1, written as adjugate over polynomial. Its value is in lowest terms."""
    adjugate: Matrix
    polynomial: Polynomial


def find_resolvent(t: Tracer, A: Label, x: Symbol, method: str | None = None) -> Resolvent:
    """Steps that find (xI - A)^-1. Take x from `t.symbol`."""
    pencil, written = pencil_of(A, x), in_powers_of(x)
    if method == "leverrier" or (method is None and A.value.rows > Order.SMALL):
        polynomial, adjugate = by_leverrier(t, A, x)
        shown = entrywise(adjugate, written)
    else:
        enforce_size(A.value, "leverrier")
        t.step("resolvent.pencil", "Form {M}.", M=pencil)
        t.let(pencil.name, pencil.name.filled(), pencil.value)
        polynomial = find_characteristic_polynomial(t, A, x)
        shown = find_adjugate(t, pencil, written).content
        adjugate = shown.value
    t.step("resolvent.divide", "Divide the adjugate by the determinant.")
    denominator = _factored(polynomial)
    if denominator.value != polynomial.expr:
        t.say("The determinant factors.")
        t.equal(polynomial, denominator)
    determinant = label(known(pencil_determinant(A, x), denominator), denominator)
    general = (1 / determinant) * label(known(call("adj", pencil), adjugate), adjugate)
    form = divided(shown, denominator)
    if _mostly_cancels(form, adjugate, denominator.value):
        return Resolvent(conclude(t, pencil**-1, [general, form], form.value), adjugate, polynomial)
    # Its lowest terms wait until they are needed.
    undivided = (1 / denominator) * shown
    t.let(known(pencil**-1, undivided), general, undivided)
    return Resolvent(label(known(pencil**-1, form), form), adjugate, polynomial)


def _factored(polynomial: Polynomial) -> Form:
    """In monic factors, as far as that takes no new number and so no condition."""
    x = polynomial.x
    if all(c.is_Rational for c in polynomial.coefficients):
        monic = polynomial.factor()
    else:
        parts = [(part, count) for part, count in factors(polynomial.expr)[1] if part.has(x)]
        monic = [(Polynomial.of(part, x).monic(), count) for part, count in parts]
    if len(monic) == 1 and monic[0][1] == 1:
        return hold(polynomial)
    monic.sort(key=lambda item: (item[0].degree, size(item[0].expr), str(item[0].expr)))
    return multiply(raised(part, count) for part, count in monic)


def _mostly_cancels(inverse: Form, adjugate: Matrix, denominator: Expr) -> bool:
    if adjugate.rows == 1:
        return True
    if adjugate.rows == 2 and any(entries_of(adjugate)[1:3]):  # these keep the whole denominator
        return False
    return bulk(inverse.value) < bulk([adjugate, denominator])


def by_leverrier(t: Tracer, A: Label, x: Symbol) -> tuple[Polynomial, Matrix]:
    """Steps that find the determinant and the adjugate of xI - A."""
    n, unit = A.value.rows, eye(A.value.rows)
    stem = t.names.stem(("a", "c", "alpha", "d", "q"), [str(k + 1) for k in range(n)])
    t.step(
        "resolvent.recursion",
        "Set up Leverrier's recursion.",
        "Let {a} be the coefficient of ${x}^({n} - k)$ in the determinant of {M}, and $N_k$ that "
        "in its adjugate. Starting from $N_1 = I$, each gives the next.",
        a=formula(f"{stem}_k"),
        n=n,
        M=pencil_of(A, x),
        x=x,
    )
    slots = {"A": A.name, "a": formula(f"{stem}_k")}
    t.cite("{a} = -tr({A} N_k)/k", **slots)
    t.cite("N_(k + 1) = {A} N_k + {a} I", **slots)
    matrices, coefficients = [label("N1", unit.value)], [S.One]
    if n > Order.ONE_BY_ONE:
        t.say("At this size only the coefficients are printed.")
    for k in range(1, n + 1):
        product = A * matrices[-1]
        value = tidy(product.value)
        if n <= Order.ONE_BY_ONE:
            t.step("resolvent.stage", "Stage {k}.", k=k)
            t.equal(product, value)
        sides = [-over(form, k) for form in (call("tr", product), add(submatrices.diagonal(value)))]
        sides = sides if n <= Order.ONE_BY_ONE else sides[:1]
        a = conclude(t, Letter(f"{stem}{k}"), sides, tidy(-value.trace() / k))
        coefficients.append(a.value)
        following = product + a * unit
        if k == n:
            t.say("The next matrix is zero, as it must be, which checks the arithmetic.")
            t.equal(following, 0)
        else:
            matrices.append(label(f"N{k + 1}", tidy(following.value)))
            if n <= Order.ONE_BY_ONE:
                t.equal(matrices[-1], following, matrices[-1].value)
    t.step("resolvent.collect", "Collect the powers of {x}.", x=x)
    polynomial = Polynomial(tuple(coefficients), x)
    named = [1, *(label(f"{stem}{k}", c) for k, c in enumerate(coefficients[1:], 1))]
    in_names = add(multiply([c, raised(x, n - k)]) for k, c in enumerate(named))
    conclude(t, pencil_determinant(A, x), [in_names], polynomial)
    total = add(multiply([raised(x, n - k), N]) for k, N in enumerate(matrices, 1))
    name = known(call("adj", pencil_of(A, x)), total)
    t.let(name, total, *([total.value] if n <= Order.ONE_BY_ONE else []))
    return polynomial, total.value
