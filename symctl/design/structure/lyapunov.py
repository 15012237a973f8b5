"""A Lyapunov equation, solved as linear equations in the entries of its unknown."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl import limits
from symctl.design.structure.krylov import require_same_rank
from symctl.display.room import Order, Run
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import require_defined
from symctl.exact.entries import columns_of, entries_of, matrix_of, rows_of
from symctl.exact.facts import Role
from symctl.exact.fields.rewrite import is_real
from symctl.matrices.formulas import adjoint
from symctl.matrices.spaces.steps import reduce_rows, require_conjugates
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label, Letter, add, hold, multiply, over
from symctl.notation.forms.functions import call
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import label, supplied
from symctl.steps.elimination.row_operations import ROW_EQUIVALENT
from symctl.trace.briefly import let_briefly
from symctl.trace.relations import EQUAL
from symctl.trace.sentences import counted
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer

_MOST_UNKNOWNS = 300  # the elimination is cubic in them

Place = tuple[int, int]


@dataclass(frozen=True)
class Lyapunov:
    """AᵀP + PA = −Q or AᵀPA − P = −Q. With `transposed`, A and Aᵀ change places."""

    A: Label
    Q: Form
    discrete: bool
    transposed: bool = False
    unknown: str = "P"

    @property
    def factors(self) -> tuple[Form, Form]:
        """What multiplies the unknown from the left, and from the right."""
        return (self.A, adjoint(self.A)) if self.transposed else (adjoint(self.A), self.A)

    def left_side(self, P: Matrix) -> Form:
        (left, right), X = self.factors, label(self.unknown, P)
        return left * X * right - X if self.discrete else left * X + X * right

    def multiplied_out(self, P: Matrix) -> Matrix:
        """The left side in plain sums, which is all that a zero test needs."""
        left, right = (factor.value for factor in self.factors)
        first = linear.raw_product(left, P)
        if self.discrete:
            return linear.raw_product(first, right) - P
        return first + linear.raw_product(P, right)

    @property
    def statement(self) -> Form:
        return Chain((self.left_side(self.A.value), -self.Q), ("=",))


@dataclass(frozen=True)
class Solved:
    """One solution, or None. It is `unique` unless the equation without Q has solutions too."""

    P: Label | None
    unique: bool


def admit_states(n: int, symmetric: bool = True) -> None:
    unknowns = n * (n + 1) // 2 if symmetric else n * n
    what = f"with {n} states, the number of unknown entries of the Lyapunov equation"
    limits.enforce(what, unknowns, _MOST_UNKNOWNS)


def solve_lyapunov(t: Tracer, equation: Lyapunov) -> Solved:
    """Steps to a solution. Entries that the equation leaves free are set to zero."""
    A, Q = equation.A.value, tidy(equation.Q.value)
    n = A.rows
    symmetric = all(map(is_real, entries_of(A))) and Q == Q.T
    places = [(i, j) for i in range(n) for j in range(i if symmetric else 0, n)]
    admit_states(n, symmetric)
    t.step("lyapunov.entries", "Write the equation entry by entry.")
    require_conjugates(t, A)
    require_defined(Q)
    system = Matrix.hstack(_coefficients(equation, places, symmetric), _column(-Q, places))
    if symmetric and n > 1:
        t.say("Take {P} to be symmetric, as the right side is.", P=Letter(equation.unknown))
    unknowns: list[Symbol] = []
    if len(places) <= Run.MANY:
        unknowns = [
            t.symbol(Role.VARIABLE, f"{equation.unknown.lower()}_{i + 1}{j + 1}") for i, j in places
        ]
        _write_out(t, equation, system, _filled(n, places, unknowns), unknowns)
    else:
        t.say("That gives {m} linear equations in as many entries.", m=len(places))
    t.step("lyapunov.solve", "Solve for the entries.")
    if unknowns and (order := _one_at_a_time(system)):
        P = _filled(n, places, _substitute(t, system, order, unknowns))
        return Solved(t.let(equation.unknown, P, by=_solves(t, equation, P)), True)
    reduced, pivots = _reduce(t, system)
    unique = len(pivots) == len(places)
    last = columns_of(reduced)[-1]
    for rest in last[len(pivots) :]:
        if rest != 0:
            t.say("One row of the reduced system reads $0 = {c}$, which is false.", c=rest)
            t.require(rest, "!=")
            t.claim([call("rank", system), call("rank", system[:, :-1])], [">"])
            return Solved(None, unique)
    values = dict(zip(pivots, last, strict=False))
    if unique:
        t.say("The last column of the reduced system holds the entries.")
    else:
        free = [f"({i + 1}, {j + 1})" for k, (i, j) in enumerate(places) if k not in values]
        t.say(
            "There is no pivot for {noun} {free}, so there are many solutions. Take {it} as 0.",
            noun="entry" if len(free) == 1 else "entries",
            free=free,
            it="it" if len(free) == 1 else "them",
        )
    P = _filled(n, places, [values.get(k, sp.S.Zero) for k in range(len(places))])
    return Solved(let_briefly(t, equation.unknown, P, by=_solves(t, equation, P)), unique)


def _solves(t: Tracer, equation: Lyapunov, P: Matrix) -> Claim:
    return t.claim([equation.left_side(P), -equation.Q])


def _column(matrix: Matrix, places: list[Place]) -> Matrix:
    rows = rows_of(matrix)
    return matrix_of(len(places), 1, (rows[i][j] for i, j in places))


def _filled(n: int, places: list[Place], values: list[Expr]) -> Matrix:
    known = dict(zip(places, values, strict=True))
    every = ((i, j) if (i, j) in known else (j, i) for i in range(n) for j in range(n))
    return matrix_of(n, n, (known[place] for place in every))


def _coefficients(equation: Lyapunov, places: list[Place], symmetric: bool) -> Matrix:
    left, right = (rows_of(factor.value) for factor in equation.factors)

    def weight(i: int, j: int, k: int, m: int) -> Expr:
        """Of entry (k, m) of the unknown, in entry (i, j) of the left side."""
        if equation.discrete:
            return left[i][k] * right[m][j] - int((i, j) == (k, m))
        return (left[i][k] if m == j else sp.S.Zero) + (right[m][j] if i == k else sp.S.Zero)

    entries = (
        weight(i, j, k, m) + weight(i, j, m, k) if symmetric and k != m else weight(i, j, k, m)
        for i, j in places
        for k, m in places
    )
    return matrix_of(len(places), len(places), map(tidy, entries))


def _write_out(
    t: Tracer, equation: Lyapunov, system: Matrix, P: Matrix, unknowns: list[Symbol]
) -> None:
    t.let(equation.unknown, P)
    sums = {
        x: add(multiply([c, y]) for c, y in zip(row, unknowns, strict=False) if c != 0)
        for x, row in zip(unknowns, rows_of(system), strict=True)
    }
    entries = array([[sums[x] for x in row] for row in rows_of(P)])
    left_side = equation.left_side(P)
    claim = t.claim([supplied(left_side, equation.multiplied_out(P)), entries])
    if P.rows < Order.SMALL:
        t.show(claim)
    t.say(
        "Equate the entries of {left}{which} with those of {right}. That gives {count}:",
        left=left_side,
        which=" on and above the diagonal" * (len(unknowns) < len(P)),
        right=-equation.Q,
        count=counted(len(unknowns), "equation"),
    )
    right = dict(zip(unknowns, columns_of(system)[-1], strict=True))
    t.claim([-equation.Q, P.xreplace(right)])
    for x, value in right.items():
        t.show(Claim((sums[x], hold(value)), (EQUAL,), "definition"))


def _one_at_a_time(system: Matrix) -> list[Place] | None:
    """Equations with the unknown that each gives, if each in turn can have just one new one."""
    order: dict[int, int] = {}
    rows = rows_of(system)
    while len(order) < system.rows:
        new = {
            row: [k for k in range(system.rows) if rows[row][k] != 0 and k not in order.values()]
            for row in range(system.rows)
        }
        row = next((row for row in new if len(new[row]) == 1), None)
        if row is None:
            return None
        order[row] = new[row][0]
    return list(order.items())


def _substitute(
    t: Tracer, system: Matrix, order: list[Place], unknowns: list[Symbol]
) -> list[Expr]:
    if len(order) > 1:
        t.say(
            "Taken in the order {rows}, each equation has one new unknown.",
            rows=[row + 1 for row, _ in order],
        )
    t.require(sp.Mul(*(system[place] for place in order)), "!=")
    found: dict[int, Label] = {}
    rows = rows_of(system)
    for row, k in order:
        known = [multiply([tidy(-rows[row][j]), found[j]]) for j in found if rows[row][j] != 0]
        value = over(add([rows[row][-1], *known]), rows[row][k])
        sides = [value] if known else []
        found[k] = t.let(hold(unknowns[k]), *sides, tidy(value.value))
    return [found[k].value for k in sorted(found)]


def _reduce(t: Tracer, system: Matrix) -> tuple[Matrix, list[int]]:
    m = system.rows
    if m > Run.MANY:
        t.say("The row reduction is too long to print.")
        reduced, pivots = linear.rref(system)
        if system.free_symbols:
            require_same_rank(t, system)
        return reduced, [column for column in pivots if column < m]
    t.say("Reduce the augmented matrix of these equations.")
    if m <= Order.SMALL:
        reduction = reduce_rows(t, array(system, [m]), m)
    else:
        with t.substeps(routine=True):
            t.step("reduce.rows", "The row operations.")
            reduction = reduce_rows(t, array(system, [m]), m)
        if m <= Order.PRINTED:
            t.compare(array(system, [m]), ROW_EQUIVALENT, array(reduction.reduced, [m]))
    return reduction.reduced, reduction.pivots
