"""The steps from A, B, C and D to the transfer function, with what cancels on the way."""

from __future__ import annotations

from functools import reduce
from itertools import product

from sympy import ImmutableMatrix as Matrix
from sympy import S, Symbol

from symctl.display.room import Order, Run, is_large_matrix
from symctl.exact import linear, submatrices
from symctl.exact.entries import entries_of
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.matrices.characteristic import find_characteristic_polynomial
from symctl.matrices.determinants.choice import find_determinant
from symctl.matrices.formulas import conclude, known, pencil_determinant, pencil_of
from symctl.matrices.inverses.display import common_denominator, entrywise
from symctl.matrices.inverses.resolvent import find_resolvent
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, hold, over
from symctl.notation.forms.calculus import at
from symctl.notation.forms.functions import call
from symctl.notation.formulas import formula, label
from symctl.systems.cancelling import claim_factor, in_factors, report_hidden
from symctl.systems.inputs import Realisation
from symctl.systems.realising.krylov import krylov
from symctl.trace.tracer import Tracer

Numerators = dict[tuple[int, int], Polynomial]
"""Over det(xI - A), by output and input."""


def find_transfer(t: Tracer, system: Realisation, x: Symbol, method: str | None = None) -> Form:
    """Steps that find G in lowest terms: a scalar for one input and one output, or a matrix."""
    t.step(
        "transfer.formula",
        "Transform the equations.",
        "From a zero initial state, $({x} I - A) X = B U$ and $Y = C X + D U$. Eliminate $X$.",
        x=x,
    )
    t.cite("G({x}) = C ({x} I - A)^-1 B + D", x=x)
    find = _by_determinants if method == "determinant" else _by_resolvent
    if method != "resolvent" and is_large_matrix(system.A):
        find = _by_difference
    numerators, denominator = find(t, system, x)
    entries = _divide(t, system, numerators, denominator)
    p, m = system.D.shape
    return entries[0] if p == m == 1 else array([entries[i * m : (i + 1) * m] for i in range(p)])


def _places(system: Realisation) -> list[tuple[int, int]]:
    return list(product(range(system.D.rows), range(system.D.cols)))


def _name(stem: str, place: tuple[int, int], system: Realisation, x: Symbol) -> Form:
    if system.D.shape == (1, 1):
        return formula(stem + "({x})", x=x)
    comma = "," * (max(system.D.shape) > 9)
    return formula(f"{stem}_({place[0] + 1}{comma}{place[1] + 1}) ({{x}})", x=x)


def _by_resolvent(t: Tracer, system: Realisation, x: Symbol) -> tuple[Numerators, Polynomial]:
    A, B, C, D = (label(name, getattr(system, name)) for name in "ABCD")
    pencil = pencil_of(A, x)
    t.step("transfer.resolvent", "Invert {M}.", M=pencil)
    with t.substeps():
        resolvent = find_resolvent(t, A, x)

    def written(matrix: Matrix) -> Form:
        if len(matrix) == 1:
            return hold(Polynomial.of(matrix[0], x))
        return entrywise(matrix, lambda entry: hold(Polynomial.of(entry, x)))

    adjugate = known(call("adj", pencil.name), resolvent.adjugate)
    t.step(
        "transfer.multiply",
        "Multiply by $B$ and $C$.",
        "Keep the determinant aside as the common denominator, and find the numerator $N({x})$.",
        x=x,
    )
    driven = linear.product(resolvent.adjugate, B.value)
    right, N = written(driven), linear.product(C.value, driven)
    t.equal(adjugate * B, right)
    sides = [C * adjugate * B, hold(C.value) * (right if len(B.value) > 1 else array([[right]]))]
    if any(entry != 0 for entry in entries_of(D.value)):
        determinant = known(pencil_determinant(A, x), resolvent.polynomial)
        gain = D if len(D.value) > 1 else label("D", D.value[0])
        strict = written(N)
        t.equal(*sides, strict)
        t.say("Bring $D$ over the same denominator.")
        sides = [sides[0] + gain * determinant, strict + gain.content * resolvent.polynomial]
        N += D.value * resolvent.polynomial.expr
    t.let("N({x})", *sides, written(N), x=x)
    return {place: Polynomial.of(N[place], x) for place in _places(system)}, resolvent.polynomial


def _by_determinants(t: Tracer, system: Realisation, x: Symbol) -> tuple[Numerators, Polynomial]:
    A = label("A", system.A)
    denominator = find_characteristic_polynomial(t, A, x)
    pencil, single = pencil_of(A, x), system.D.shape == (1, 1)
    t.step(
        "transfer.system-matrix",
        "Border {M} to get the system matrix.",
        "By Schur's formula its determinant is $det({M})$ times the transfer function, so it is "
        "the numerator $N({x})$.",
        M=pencil.name,
        x=x,
    )
    if not single:
        t.say("For entry $(i, j)$, take row $i$ of $C$, column $j$ of $B$ and that entry of $D$.")
    blocks = [[pencil.name, formula("-B")], [formula("C"), formula("D")]]
    t.cite("P = {blocks}", blocks=array(blocks))
    numerators = {}
    for i, j in _places(system):
        top = Matrix.hstack(pencil.value, -system.B[:, j])
        bordered = Matrix.vstack(top, Matrix.hstack(system.C[i, :], system.D[i : i + 1, j]))
        name = _name("N", (i, j), system, x)
        t.step("transfer.numerator", "Find {N}.", N=name)
        P = label("P", bordered)
        if bordered.rows <= Order.ONE_BY_ONE:
            t.let(P.name, bordered)
        with t.substeps(routine=len(system.D) >= Run.FEW):
            found = find_determinant(t, P)
        numerators[i, j] = Polynomial.of(found.value, x)
        t.let(name, found, numerators[i, j])
    return numerators, denominator


def _by_difference(t: Tracer, system: Realisation, x: Symbol) -> tuple[Numerators, Polynomial]:
    """With many states, characteristic polynomials are far quicker than a polynomial matrix."""
    denominator = find_characteristic_polynomial(t, label("A", system.A), x)
    t.step(
        "transfer.numerator",
        "Find the numerator from a second determinant.",
        "A change of rank one enters a determinant linearly. So for a column $b$ of $B$, a row $c$ "
        "of $C$ and their entry $d$ of $D$, the numerator over $det({x} I - A)$ is",
        x=x,
    )
    t.cite("N({x}) = det({x} I - A + b c) + (d - 1) det({x} I - A)", x=x)
    numerators = {}
    for i, j in _places(system):
        changed = system.A - linear.product(system.B[:, j], system.C[i, :])
        found = linear.characteristic_polynomial(changed, x) + denominator * (system.D[i, j] - 1)
        numerators[i, j] = found
        direct = (system.D[i, j] - 1) * at(denominator, x, 2)  # one point is cheap to check
        at_two = call("det", submatrices.pencil(changed, S(2))) + direct
        t.let(_name("N", (i, j), system, x), found, by=t.claim([at(found, x, 2), at_two]))
    return numerators, denominator


def _divide(
    t: Tracer, system: Realisation, numerators: Numerators, denominator: Polynomial
) -> list[Form]:
    x = denominator.x
    t.step("transfer.divide", "Divide by $det({x} I - A)$.", x=x)
    entries, commons = [], []
    for place, numerator in numerators.items():
        name = _name("G", place, system, x)
        common = denominator.gcd(numerator).monic()
        top, bottom = numerator // common, denominator // common
        commons.append(common)
        sides = [over(numerator, denominator)]
        if numerator.degree < 0:
            entries.append(conclude(t, name, [], 0).content)
            continue
        if common.degree > 0:
            shared = claim_factor(t, in_factors(common), numerator, denominator)
            t.say("In {G} the factor {common} cancels.", G=name, common=shared)
            sides.append(over(in_factors(numerator), in_factors(denominator)))
        scale = common_denominator(Matrix(bottom.coefficients))
        if scale.free_symbols:  # m s^2 + c s + k reads better than s^2 + c s/m + k/m
            top, bottom = top * scale, bottom * scale
        entries.append(conclude(t, name, sides, over(top, bottom)).content)
    hidden = reduce(Polynomial.gcd, commons).monic()
    if hidden.degree > 0 and min(system.D.shape) > 1:  # a repeated pole may be shared out
        hidden = denominator // _pole_polynomial(system, x)
    if hidden.degree > 0:
        t.step(
            "system.cancel",
            "Note the hidden modes.",
            "The factor {hidden} of $det({x} I - A)$ is missing from the poles of $G$: the input "
            "does not reach those modes, or the output does not show them.",
            hidden=claim_factor(t, in_factors(hidden), denominator),
            x=x,
        )
        report_hidden(t, hidden, system.domain)
    elif any(
        c.degree > 0 and n.degree >= 0 for c, n in zip(commons, numerators.values(), strict=True)
    ):
        t.say("Each cancelled mode still shows elsewhere in $G$, so none is hidden.")
    return entries


def _pole_polynomial(system: Realisation, x: Symbol) -> Polynomial:
    """The characteristic polynomial of the part that is both reached and seen."""
    A, B, C = system.A, system.B, system.C
    for _ in range(2):
        reduced, pivots = linear.rref(krylov(A, B, A.rows).T)
        if not pivots:
            return Polynomial.from_coefficients([1], x)
        basis = reduced[: len(pivots), :].T  # its rows at the pivots are those of I
        A, B, C = linear.product(A, basis)[pivots, :].T, linear.product(C, basis).T, B[pivots, :].T
    return linear.characteristic_polynomial(A, x)
