"""f(A) = T f(J) T⁻¹, from the Jordan form."""

from __future__ import annotations

from dataclasses import replace

from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import is_large_matrix
from symctl.exact import linear, submatrices
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.entries import entries_of
from symctl.exact.facts import Role
from symctl.exact.polynomials.roots import Factor, factorise
from symctl.matrices.chains import shifted
from symctl.matrices.decomposition import JordanForm, jordan_form_of
from symctl.matrices.inverses.choice import find_inverse
from symctl.matrix_functions.checks import certify_transition
from symctl.matrix_functions.components import collect
from symctl.matrix_functions.modes import Place, find_modes, places_of
from symctl.matrix_functions.scalar import ScalarFunction, Transition
from symctl.matrix_functions.sums import ModalSum, PlainProduct, conclude
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import ZERO, Form, Label, Product, hold, raised
from symctl.notation.formulas import formula, label
from symctl.trace.briefly import in_turn
from symctl.trace.tracer import Tracer


def by_jordan(t: Tracer, A: Label, f: ScalarFunction) -> ModalSum:
    x = t.symbol(Role.VARIABLE, "lambda", "mu")
    # Settles first whether a quadratic with parameters is taken to have a complex pair.
    factorise(linear.characteristic_polynomial(A.value, x), f.wants_pairs, entries_of(A.value))
    t.step(
        "similarity.jordan",
        "Find the Jordan form.",
        "If ${A} = T J T^-1$, then ${fA} = T {fJ} T^-1$.",
        A=A,
        fA=f.of(A),
        fJ=f.written(formula("J")),
    )
    with t.substeps():
        found = jordan_form_of(t, A)
    f.prepare(t, found.factors)
    places = places_of(A.value, f, _minimal(found) if is_large_matrix(A.value) else found.factors)
    fJ = _of_blocks(t, f, found)
    if any(place.kind == "family" for place in places):
        rows = {place: _rows_of_inverse(t, A, found, place) for place in places}
        before: list[Form] = []
        if isinstance(f, Transition):  # no product below will test it
            certify_transition(t.aside(), fJ.content, found.J, f.time, "J")
    else:
        T = label("T", found.T)
        t.step("similarity.inverse", "Invert $T$.")
        with t.substeps(routine=True):
            inverse = find_inverse(t, T)
        t.show(t.definition(inverse))
        rows = {
            place: submatrices.submatrix(inverse.value, _positions(found, place.root), None)
            for place in places
        }
        before = [(PlainProduct if is_large_matrix(A.value) else Product)((T, fJ, inverse))]
    components = _components(t, f, found, rows)
    total = collect(t, f, components, find_modes(t, f, places))
    t.step("similarity.sum", "Add up the terms.")
    conclude(t, f, A, total, *before)
    return total


def _minimal(found: JordanForm) -> list[Factor]:
    """The factors of the minimal polynomial. No higher derivative of f is needed."""
    return [
        replace(f, multiplicity=max(b.length for b in found.blocks if b.eigenvalue in f.roots))
        for f in found.factors
    ]


def _positions(found: JordanForm, root: Expr) -> list[int]:
    eigenvalues = [block.eigenvalue for block in found.blocks for _ in range(block.length)]
    return [i for i, value in enumerate(eigenvalues) if value == root]


def _of_blocks(t: Tracer, f: ScalarFunction, found: JordanForm) -> Label:
    name, n = f.written(formula("J")), found.J.rows
    t.step("similarity.blocks", "Form {name}.", name=name)
    if all(block.length == 1 for block in found.blocks):
        t.say("$J$ is diagonal, so work along its diagonal.")
    else:
        t.say(
            "Each block has {mode} on its diagonal. On the $i$th line above that stands the "
            "$i$th derivative with respect to {x}, divided by $i!$.",
            mode=f.of(hold(found.factors[0].polynomial.x)),
            x=found.factors[0].polynomial.x,
        )
    entries: list[list[Form]] = [[ZERO] * n for _ in range(n)]
    start = 0
    for block in found.blocks:
        for i in range(block.length):
            for j in range(i, block.length):
                entries[start + i][start + j] = f.mode(block.eigenvalue, j - i)
        start += block.length
    fJ = f.found(label("J", found.J), array(entries))
    t.show(t.definition(fJ))
    return fJ


def _rows_of_inverse(t: Tracer, A: Label, found: JordanForm, place: Place) -> Matrix:
    """Only one root at a time, since all of T⁻¹ at once would mix the roots in every entry."""
    m = place.factor.multiplicity
    N = raised(shifted(A, place.root), m)
    V = label("V", submatrices.submatrix(found.T, None, _positions(found, place.root)))
    t.step(
        "similarity.rows",
        "Find the rows of $T^-1$ for {root}.",
        "Let $V$ be the columns of $T$ for this eigenvalue. Its rows $W$ of $T^-1$ solve "
        "$W {N} = 0$ and $W V = I$. So take a basis $U$ of the solutions of the first, and scale.",
        root=place.root,
        N=N,
    )
    basis = linear.nullspace(tidy(N.value).T)
    U = label("U", Matrix.hstack(*basis).T)
    claim = t.claim([U * N, 0])
    t.show(t.definition(U, by=claim))
    t.show(claim)
    overlap = linear.product(U.value, V.value)
    t.require(linear.determinant(overlap), "!=")
    rows = linear.product(linear.inverse(overlap), U.value)
    return t.let("W", (U * V) ** -1 * U, rows).value


def _components(
    t: Tracer, f: ScalarFunction, found: JordanForm, rows: dict[Place, Matrix]
) -> dict[tuple[Place, int], Label]:
    t.step(
        "similarity.components",
        "Multiply out.",
        "An entry of {fJ} in row $p$ and column $q$ multiplies column $p$ of $T$ times row $q$ of "
        "$T^-1$. Gather equal entries.",
        fJ=f.written(formula("J")),
    )
    components, tracers = {}, in_turn(t, found.T.rows, shown=2)
    for place, W in rows.items():
        V = submatrices.submatrix(found.T, None, _positions(found, place.root))
        lengths = [block.length for block in found.blocks if block.eigenvalue == place.root]
        for order in range(max(lengths)):
            starts = [sum(lengths[:n]) for n in range(len(lengths))]
            left = [s + i for s, n in zip(starts, lengths, strict=True) for i in range(n - order)]
            columns, across = (
                submatrices.submatrix(V, None, left),
                submatrices.submatrix(W, [i + order for i in left], None),
            )
            here = next(tracers)
            here.say("For {mode}:", mode=f.mode(place.root, order))
            product = linear.product(columns, across)
            if place.kind == "family":  # the product is written out by powers of the root below
                whole = label("V", V) * label("W", W) if len(left) == V.cols else None
                written = whole or hold(columns) * across
                R = here.let(t.names.numbered("R"), written, by=t.claim([written, product]))
                components[place, order] = label(R.name, product)
            else:
                components[place, order] = here.let(
                    t.names.numbered("R"), hold(columns) * across, product
                )
    return components
