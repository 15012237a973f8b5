"""The Gram-Schmidt process. Square roots are put off until every vector is orthogonal."""

from __future__ import annotations

from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Order, Room, bulk
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.signs import sign
from symctl.exact.decisions.zero import is_zero
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.roots import square_root
from symctl.matrices.formulas import adjoint
from symctl.matrices.scaling import nice_scale, whole_scale
from symctl.notation.forms.basic import (
    Form,
    Group,
    Label,
    Letter,
    Negative,
    add,
    hold,
    multiply,
    over,
)
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer

Stems = tuple[str, str, str]  # the letters of the given, orthogonal and orthonormal vectors


def orthonormalise(
    t: Tracer, matrix: Matrix, stems: Stems = ("a", "u", "q"), first: int = 1
) -> Matrix:
    """Orthonormal columns with the same span, numbered from `first`. Dependent ones are dropped."""
    vectors = orthogonalise(t, matrix, stems, first)
    if not vectors:
        return linear.zeros(matrix.rows, 0)
    t.step("gram-schmidt.normalise", "Normalise.", "Divide each vector by its length.")
    columns = []
    for number, u in enumerate(vectors, first):
        square = _squared_length(u)
        if not is_real(square_root(square)):  # a sum of squares, which expanding has hidden
            t.require(square, ">")
        length = square_root(square)
        entries = [min(tidy(e / length), e / length, key=_bulk) for e in u.value]
        unit = label(f"{stems[2]}{number}", Matrix(entries))
        sides = [unit, u / call("sqrt", adjoint(u) * u)]
        if length != 1 and matrix.rows <= Order.ONE_BY_ONE:
            sides.append(over(1, length) * u.content)
        t.equal(*sides, unit.value)
        columns.append(unit.value)
    return linear.from_columns(columns)


def orthogonalise(
    t: Tracer, matrix: Matrix, stems: Stems = ("a", "u", "q"), first: int = 1
) -> list[Label]:
    """Orthogonal vectors, each a real multiple of what its column adds to the span."""
    found: list[Label] = []
    for j in range(matrix.cols):
        a = label(f"{stems[0]}{j + first}", matrix[:, j])
        name = f"{stems[1]}{len(found) + first}"
        t.step("gram-schmidt.column", "Take column {j}.", j=j + 1)
        rest = _without_projections(t, a, found) if found else a
        if all(is_zero(entry) for entry in rest.value):
            why = "depends on the columns before it" if found else "is zero"
            t.say("{a} {why}, so it adds no vector.", a=a, why=why)
            continue
        if not found:
            t.say("There is nothing to subtract from the first vector.")
        found.append(_named(t, name, rest))
    return found


def _bulk(value: Expr) -> int:
    """Rationalising a nested surd can make it very long; short values count as equal."""
    return max(bulk(value), Room.PHRASE)


def _squared_length(u: Form) -> Expr:
    return tidy((adjoint(u) * u).value[0])


def _without_projections(t: Tracer, a: Label, basis: list[Label]) -> Label:
    """Subtract from a vector its projection on each of some orthogonal vectors."""
    t.say("Find the inner products of {a} with the vectors so far.", a=a)
    t.show(t.definition(a))
    products = [adjoint(u, a.value) * a for u in basis]
    tops = [tidy(product.value[0]) for product in products]
    for u, product, top in zip(basis, products, tops, strict=True):
        _inner_product(t, product, u, a, top)
    if all(top == 0 for top in tops):
        t.say("It is orthogonal to them already.")
        return a
    t.say("Subtract its projection on each.")
    formula, numbers = [], []
    for u, product, top in zip(basis, products, tops, strict=True):
        if top != 0:
            formula.append(Negative((product / (adjoint(u) * u)) * u))
            numbers.append(Negative(multiply([over(top, _squared_length(u)), u.content])))
    sides = [add([a, *formula])]
    if a.value.rows <= Order.ONE_BY_ONE:
        sides.append(add([a.content, *numbers]))
    rest = label(Letter("w"), tidy(sides[0].value))
    t.equal(rest, *sides, rest.value)
    return rest


def _inner_product(t: Tracer, product: Form, u: Form, v: Form, value: Expr) -> None:
    pairs = zip(adjoint(u).value, v.value, strict=True)
    terms = [_factor(x) * _factor(y) for x, y in pairs if x != 0 and y != 0]
    short = terms and v.value.rows <= Order.ONE_BY_ONE and Room.LINE.holds(u.value, v.value)
    t.equal(product, *([add(terms)] if short else []), value)


def _factor(entry: Expr) -> Form:
    return hold(entry) if entry.is_Rational and entry > 0 else Group(hold(entry))


def _simplifying_scale(vector: Matrix) -> Expr:
    """A real multiplier, which is positive unless its sign depends on the parameters."""
    scale = nice_scale([vector])
    if not is_real(scale):
        scale = whole_scale(vector.values())
    return tidy(scale * (sign(scale) or 1))


def _named(t: Tracer, name: str, vector: Label) -> Label:
    """Name the vector, or a simpler multiple of it, and find its squared length."""
    scale = _simplifying_scale(vector.value)
    if sign(scale) is None:
        t.say("Only the line that it spans matters, so scale it, although that may reverse it.")
        t.require(1 / scale, "!=")
    elif scale != 1:
        t.say("Only the direction matters, so scale it to simpler entries.")
    u = t.let(name, multiply([scale, vector]), tidy(scale * vector.value))
    square = _squared_length(u)
    _inner_product(t, adjoint(u) * u, u, u, square)
    t.require(square, "!=")
    return u
