"""The one rule that minors, eigenvalues and weights of squares all obey.

Each is a real number with an order k: it is multiplied by (-1)^k when A becomes -A. A is positive
semidefinite when none is negative, and positive definite when all are positive.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, product

from sympy import Dummy, Expr, S
from sympy import ImmutableMatrix as Matrix

from symctl.exact import linear, submatrices
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.signs import signs
from symctl.exact.facts import Condition
from symctl.exact.ranges.regions import Region
from symctl.notation.forms.basic import Form, Label, hold
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer

POSITIVE, NEGATIVE = "positive definite", "negative definite"
NONNEGATIVE, NONPOSITIVE = "positive semidefinite", "negative semidefinite"
INDEFINITE, ZERO = "indefinite", "zero"
KINDS = (POSITIVE, NEGATIVE, NONNEGATIVE, NONPOSITIVE, INDEFINITE, ZERO)
DIRECTION = {POSITIVE: 1, NONNEGATIVE: 1, NEGATIVE: -1, NONPOSITIVE: -1}
_SHOWN = {
    frozenset({1}): ">",
    frozenset({-1}): "<",
    frozenset({0, 1}): ">=",
    frozenset({0, -1}): "<=",
}


@dataclass(frozen=True)
class Indicator:
    name: Label
    order: int = 1
    leading: bool = True
    """Whether it is one of those that are enough to show that A is definite."""

    @property
    def value(self) -> Expr:
        return self.name.value

    def towards(self, direction: int) -> Expr:
        """Its value for A (direction 1) or for -A (direction -1)."""
        return self.value * direction**self.order


def kind_from_signs(found: Sequence[int], orders: Sequence[int]) -> str:
    if not any(found):
        return ZERO
    for direction, definite, semidefinite in (
        (1, POSITIVE, NONNEGATIVE),
        (-1, NEGATIVE, NONPOSITIVE),
    ):
        least = min(sign * direction**order for sign, order in zip(found, orders, strict=True))
        if least >= 0:
            return definite if least else semidefinite
    return INDEFINITE


def rules_out(indicators: Sequence[Indicator], direction: int) -> Indicator | None:
    """One that shows that A (or -A) is not even positive semidefinite."""
    return next((i for i in indicators if signs(i.towards(direction)) == {-1}), None)


def settled(indicators: Sequence[Indicator]) -> str | None:
    """The kind, if the signs of a full set of indicators fix it for all parameter values."""
    if rules_out(indicators, 1) and rules_out(indicators, -1):
        return INDEFINITE
    found = [signs(indicator.value) for indicator in indicators]
    if any(len(possible) > 1 for possible in found):
        return None
    return kind_from_signs([min(possible) for possible in found], [i.order for i in indicators])


def show_sign(t: Tracer, name: Label, *work: Form) -> None:
    """name = work = value, and its sign if that is known."""
    sides = [name, *work, hold(name.value)]
    relation = _SHOWN.get(signs(name.value))
    links = ["="] * (len(sides) - 1)
    if relation:
        t.show(t.claim([*sides, 0], [*links, relation]))
    else:
        t.show(t.claim(sides) if work else t.definition(name))


def principal_minor(A: Matrix, rows: Sequence[int]) -> Indicator:
    """Δ2 is the leading minor of order 2; M13 keeps rows and columns 1 and 3."""
    leading = list(rows) == list(range(len(rows)))
    name = f"Delta{len(rows)}" if leading else "M" + "".join(str(row + 1) for row in rows)
    value = linear.determinant(submatrices.submatrix(A, rows, rows))
    return Indicator(label(name, value), len(rows), leading)


def principal_minors(A: Matrix) -> list[Indicator]:
    sizes = range(1, A.rows + 1)
    return [principal_minor(A, rows) for k in sizes for rows in combinations(range(A.rows), k)]


def minor_sums(A: Matrix, leading: bool = True) -> list[Indicator]:
    """E_k, the sum of the principal minors of order k, from det(xI + A)."""
    coefficients = linear.characteristic_polynomial(-A, Dummy()).coefficients[1:]
    return [Indicator(label(f"E{k}", tidy(c)), k, leading) for k, c in enumerate(coefficients, 1)]


def region_of(kind: str, A: Matrix, indicators: Sequence[Indicator], wide: bool = False) -> Region:
    """Where A is of this kind, unsolved. If `wide`, semidefinite takes in definite and zero."""

    def where(value: Expr, relation: str) -> Condition:
        return Condition(value, relation, S.Zero)

    if kind == ZERO:
        return Region.of([[where(tidy(sum(linear.product(A, A).diagonal())), "=")]])
    if kind == INDEFINITE:
        even = [[where(i.value, "<")] for i in indicators if i.order % 2 == 0]
        odd = product([i.value for i in indicators if i.order % 2], repeat=2)
        return Region.of(even + [[where(a, "<"), where(b, ">")] for a, b in odd if a != b])
    direction = DIRECTION[kind]
    if kind in (POSITIVE, NEGATIVE):
        return Region.of([[where(i.towards(direction), ">") for i in indicators if i.leading]])
    conditions = [where(i.towards(direction), ">=") for i in indicators]
    narrowing = [where(linear.determinant(A), "="), where(direction * A.trace(), ">")]
    return Region.of([conditions if wide else conditions + narrowing])


def signs_in_words(kind: str, noun: str) -> str:
    """What the eigenvalues, or the weights of the squares, are like for this kind."""
    return {
        POSITIVE: f"every {noun} is positive",
        NEGATIVE: f"every {noun} is negative",
        NONNEGATIVE: f"no {noun} is negative, but not all are positive",
        NONPOSITIVE: f"no {noun} is positive, but not all are negative",
        INDEFINITE: f"there are {noun}s of both signs",
        ZERO: f"every {noun} is zero",
    }[kind]
