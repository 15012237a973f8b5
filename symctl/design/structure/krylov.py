"""The controllability matrix and its rank, the part that it misses, and the modes of that part.

Each step serves observability too, given a dual pair.
"""

from __future__ import annotations

from dataclasses import dataclass

from sympy import ImmutableMatrix as Matrix

from symctl.design.structure.inverting import as_inverse, invert, show_inverse
from symctl.design.structure.pairs import Pair
from symctl.display.abridging import first_and_last
from symctl.display.room import Order, Run, is_bulky
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.conditions import require_defined, vanishing_factors
from symctl.exact.facts import Role
from symctl.exact.polynomials.roots import Factor
from symctl.matrices.characteristic import find_eigenvalues
from symctl.matrices.determinants.choice import find_determinant
from symctl.matrices.formulas import work_briefly
from symctl.matrices.scaling import nicely_scaled
from symctl.matrices.spaces.steps import count_pivots, numbered, reduce_rows
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Label
from symctl.notation.forms.functions import Accented, call
from symctl.notation.formulas import formula, label, supplied
from symctl.trace.briefly import define_briefly, let_briefly
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class Reach:
    """The controllability matrix, and its independent columns (for a dual pair, rows)."""

    matrix: Label
    pivots: list[int]

    @property
    def rank(self) -> int:
        return len(self.pivots)


@dataclass(frozen=True)
class Split:
    """In x = Tξ the first `rank` states are the controllable (or observable) ones."""

    T: Matrix
    inverse: Matrix
    A: Matrix
    B: Matrix
    rank: int

    @property
    def hidden(self) -> Matrix:
        return self.A[self.rank :, self.rank :]


def build_matrix(t: Tracer, pair: Pair) -> Label:
    """A step that forms [B, AB, ...], each block from the one before."""
    t.step("structure.matrix", f"Form the {pair.noun} matrix.")
    require_defined(pair.A.value)
    require_defined(pair.B.value)
    if pair.n > 1:
        side = "right" if pair.dual else "left"
        t.say(f"Each block is the one before, multiplied on the {side} by {{A}}.", A=pair.A)
    matrix = pair.krylov()
    blocks, bulky = [pair.B], is_bulky(matrix)
    for k in range(1, pair.n):
        product = pair.applied(pair.A, blocks[-1])
        block = supplied(pair.power(k), tidy(product.value))
        if not bulky or k < Run.FEW:
            numbers = [product.filled()] if pair.n <= Order.BY_HAND else []
            t.equal(pair.power(k), *numbers, block.value)
        blocks.append(block)
    whole = pair.stacked(list(blocks))
    if not bulky:
        return t.let(f"M_{pair.letter}", whole if pair.n > 1 else pair.B, matrix)
    t.say("The other blocks follow in the same way, and are left out for their length.")
    M = label(f"M_{pair.letter}", matrix)
    t.equal(M, first_and_last(whole))
    return M


def find_rank(t: Tracer, M: Label, dual: bool = False) -> list[int]:
    """Add the rank to the current step. Returns independent columns, or with `dual` rows.

    What keeps the rank from dropping becomes a condition.
    """
    matrix = M.value.T if dual else M.value
    n = matrix.rows
    lead = M.value[:n, :n]
    if matrix.cols >= n and n <= Order.BY_HAND and linear.rank(lead) == n:
        value = linear.determinant(lead)
        if matrix.is_square or not vanishing_factors(value):
            if not matrix.is_square:
                where = numbered("row" if dual else "column", range(n))
                t.say("Take the minor in {where}.", where=where)
            block = M if matrix.is_square else label("M_1", lead)
            name = [call("det", M), "="] if matrix.is_square else []
            bars = [array(lead, bars=True), "="] if n > 1 else []
            t.compare(*name, *bars, value, "!=", 0)
            t.equal(call("rank", M), n)
            if n > 2:
                with t.substeps(routine=True):
                    find_determinant(t, block)
            return list(range(n))
    if dual:
        t.say("Reduce the transpose, whose pivots mark independent rows of {M}.", M=M)
    else:
        t.say("Reduce the rows.")
    reduced = label(M.T, matrix) if dual else M
    if n <= Order.BY_HAND:
        pivots = reduce_rows(t, reduced).pivots
    elif is_bulky(matrix) and not matrix.free_symbols:
        t.say("The row operations are too many to print.")
        pivots = linear.rref(matrix)[1]
    else:
        with t.substeps(routine=True):
            t.step("reduce.rows", "The row operations.")
            pivots = reduce_rows(t, reduced).pivots
    count_pivots(t, reduced, pivots)
    return pivots


def require_same_rank(t: Tracer, matrix: Matrix) -> None:
    """Record that one largest nonzero minor stays so."""
    columns = matrix[:, linear.rref(matrix)[1]]
    if columns.cols:
        t.require(linear.determinant(columns[linear.rref(columns.T)[1], :]), "!=")


def find_reach(t: Tracer, pair: Pair) -> Reach:
    """Two steps: the controllability matrix and its rank."""
    M = build_matrix(t, pair)
    t.step(
        "structure.rank",
        "Find its rank.",
        f"The pair is {pair.adjective} exactly when the rank is {{n}}, the number of states.",
        n=pair.n,
    )
    return Reach(M, find_rank(t, M, pair.dual))


def completed(basis: Matrix) -> Matrix:
    """Independent columns, then the unit vectors that complete them with the safest determinant."""
    chosen: list[int] = []
    rest = basis
    for _ in range(basis.cols):
        column = rest[:, 0]
        row = min(
            (i for i in range(rest.rows) if column[i] != 0),
            key=lambda i: (len(vanishing_factors(column[i])), abs(column[i]) != 1, size(column[i])),
        )
        chosen.append(row)
        if rest.cols > 1:
            rest = tidy(rest - column * rest[row, :] / column[row])[:, 1:]
    others = [i for i in range(basis.rows) if i not in chosen]
    return Matrix.hstack(basis, linear.identity(basis.rows)[:, others])


def split_pair(t: Tracer, pair: Pair, reach: Reach) -> Split:
    """A step to A = [A11 A12; 0 A22], B = [B1; 0], or its transpose for a dual pair."""
    n, r = pair.n, reach.rank
    if r in (0, n):
        return Split(linear.identity(n), linear.identity(n), pair.A.value, pair.B.value, r)
    columns = pair.turned(reach.matrix.value)
    kept = linear.from_columns([columns[:, j] for j in reach.pivots])
    basis = linear.from_columns([nicely_scaled(kept[:, j]) for j in range(r)])
    t.step(
        "structure.split",
        f"Split off the un{pair.adjective} part.",
        "Take {where} of {M}{scaled}, and add unit vectors to make {T} invertible. "
        "Then change to the coordinates $x = T xi$.",
        where=numbered(pair.line, reach.pivots),
        M=reach.matrix,
        scaled=", rescaled" * (basis != kept),
        T=formula("T^-1" if pair.dual else "T"),
    )
    if pair.dual:
        inverse = as_inverse("T", completed(basis).T)
        define_briefly(t, inverse)
        T = show_inverse(t, inverse, "T")
    else:
        T = let_briefly(t, "T", completed(basis))
        inverse = invert(t, T)
    A = work_briefly(t, Accented("bar", pair.A.name), inverse * pair.A * T)
    B = work_briefly(t, Accented("bar", pair.B.name), pair.B * T if pair.dual else inverse * pair.B)
    return Split(T.value, inverse.value, A.value, B.value, r)


def find_hidden_modes(t: Tracer, pair: Pair, split: Split) -> list[Factor]:
    """Steps to the eigenvalues of the part that is split off; none if there is no such part."""
    count = pair.n - split.rank
    if not count:
        return []
    t.step("structure.hidden", "Find the hidden modes.")
    if not split.rank:
        t.say("{B} is zero, so every eigenvalue of {A} is hidden.", A=pair.A, B=pair.B)
        block = pair.A
    else:
        t.say(
            "The zeros show that neither the {port} nor the other states depend on the last "
            "{states}."
            if pair.dual
            else "The zeros show that neither the {port} nor the other states act on the last "
            "{states}.",
            port="output" if pair.dual else "input",
            states="new state" if count == 1 else f"{count} new states",
        )
        t.say("The hidden modes are the eigenvalues of the lower right block.")
        block = let_briefly(t, "A_22", split.hidden)
    x = t.symbol(Role.VARIABLE, "lambda", "mu")
    if count == 1:
        root = split.hidden[0]
        t.say("So the hidden mode is {root}.", root=root)
        return [Factor(linear.characteristic_polynomial(split.hidden, x), 1, (root,))]
    with t.substeps():
        return find_eigenvalues(t, block, x)
