"""The parameter values at which the rank of a matrix is lower than in general.

A pivot that vanishes proves nothing, since another entry may take its place. With one parameter
the zeros of the pivots are few, and each is tried. Otherwise the minors decide.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from math import comb

import sympy as sp
from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl import limits
from symctl.display.decimals import near
from symctl.display.room import Order, Run
from symctl.exact import linear, submatrices
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import Root, ordered
from symctl.exact.conditions import parameters, require_defined, vanishing_factors
from symctl.exact.decisions.zero import is_zero
from symctl.exact.facts import assuming, current
from symctl.exact.fields.normal_form import factors
from symctl.matrices.determinants.cofactors import bars
from symctl.matrices.formulas import at_values
from symctl.matrices.spaces.vanishing import Locus, common_zeros
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label, hold, multiply, over, raised
from symctl.notation.forms.calculus import at
from symctl.notation.forms.functions import call
from symctl.notation.forms.statements import condition_form
from symctl.steps.elimination.reduction import eliminate
from symctl.steps.elimination.row_operations import ROW_EQUIVALENT
from symctl.trace.sentences import Sentence, listed, sentence
from symctl.trace.tracer import Tracer

_MOST_MINORS = 1500  # a limit on cost
_X = sp.Symbol("x")


@dataclass(frozen=True)
class RankDrop:
    """The rank on a locus. Where several loci meet, the least of their ranks holds."""

    locus: Locus
    rank: int


def find_drops(t: Tracer, A: Label, spare: str = "B") -> list[RankDrop]:
    """Add to the current step where the rank drops, among the values that the facts allow.

    Call it before a reduction has recorded its pivots as conditions, or with those put aside.
    `spare` is a letter that is free to name a smaller matrix.
    """
    matrix = tidy(A.value)
    require_defined(matrix)
    with assuming(current().copy()):
        echelon = eliminate(matrix)
    rank, product = len(echelon.pivots), tidy(sp.Mul(*echelon.divisors))
    if not vanishing_factors(product):
        t.say("The product of the pivots is never zero, so the rank never drops.")
        return []
    if len(parameters(matrix)) == 1:
        suspects = _defined(matrix, common_zeros([product]))
        if not any(locus.equations for locus in suspects):
            t.say(
                "The rank can drop only where the product of the pivots, {p}, is zero. Another "
                "entry may serve as a pivot there, so put each such value into {A}.",
                p=_factored(t, product, multiply(echelon.divisors)),
                A=A,
            )
            tried = [RankDrop(locus, _try(t, A, locus, rank)) for locus in suspects]
            return [drop for drop in tried if drop.rank < rank]
    drops = _by_minors(t, A, rank, spare)
    explicit = [drop for drop in drops if not drop.locus.equations]
    if explicit:
        t.say("Put the values into {A}.", A=A)
    for drop in explicit:
        _try(t, A, drop.locus, rank)
    return drops


def _defined(matrix: Matrix, loci: list[Locus]) -> list[Locus]:
    """The loci on which the matrix has a value: ln a has none at a = 0."""
    return [locus for locus in loci if not matrix.xreplace(dict(locus.values)).has(sp.zoo, sp.nan)]


def _try(t: Tracer, A: Label, locus: Locus, general: int) -> int:
    there = locus.put(A.value)
    for x, value in locus.values:
        if isinstance(value, Root):
            t.names.root(value, "r", x)
            for y in (x, _X):  # as it is written here, and in the answer
                t.claim([at(value.polynomial(y), y, value), 0])
            t.say("Let {r} be a real root of {f}.", r=_root(value), f=value.polynomial(x))
    with t.facts.provisional():
        t.claim([at_values(A, locus.values), there])
        echelon = eliminate(there)
        rank = len(echelon.pivots)
        verb = "stays at" if rank == general else "drops to"
        outcome = f"{verb} {rank}" + " in general" * bool(rank and parameters(there))
        t.say("At {where} the rank {outcome}.", where=_where(locus), outcome=outcome)
        if max(there.shape) <= Order.ONE_BY_ONE:
            if echelon.operations:
                t.compare(array(there), ROW_EQUIVALENT, array(echelon.reduced))
            else:
                t.equal(call("rank", array(there)), rank)
        else:
            t.claim([call("rank", there), rank])
    return rank


def _root(root: Root) -> Form | Root:
    return root if root.free_symbols else near(root)


def _by_minors(t: Tracer, A: Label, rank: int, spare: str) -> list[RankDrop]:
    matrix, safe = tidy(A.value), 0
    name: Form = A
    if max(matrix.shape) > Order.SMALL:
        matrix, safe = _without_safe_pivots(matrix)
    if safe:
        t.say(
            "Clear the row and column of each pivot that cannot vanish, and strike them out. "
            f"That leaves a matrix ${spare}$ "
            "whose rank is always {safe} less than that of {A}.",
            safe=safe,
            A=A,
        )
        name = t.let(spare, matrix, by=t.claim([call("rank", matrix) + safe, rank]))
    t.say(
        "The rank of {M} is below $k$ exactly where all its minors of order $k$ are zero.", M=name
    )
    drops: list[RankDrop] = []
    for order in range(rank - safe, 0, -1):
        minors = _minors(matrix, order)
        loci = _defined(A.value, common_zeros(minors))
        _show_minors(t, order, minors, loci)
        if not loci:
            break
        drops = [drop for drop in drops if not any(map(drop.locus.lies_in, loci))]
        drops += [RankDrop(locus, safe + order - 1) for locus in loci]
    return drops


def _without_safe_pivots(matrix: Matrix) -> tuple[Matrix, int]:
    """The Schur complement of entries that are never zero, and how many of those there were."""
    places = [
        divmod(n, matrix.cols)
        for n, entry in enumerate(matrix.flat())
        if is_zero(entry) is False and not vanishing_factors(entry)
    ]
    if not places or 1 in matrix.shape:
        return matrix, 0
    i, j = min(places, key=lambda place: size(matrix[place]))
    cleared = matrix - matrix[:, j] * matrix[i, :] / matrix[i, j]
    rest, count = _without_safe_pivots(tidy(submatrices.struck_out(cleared, i, j)))
    return rest, count + 1


def _minors(matrix: Matrix, order: int) -> dict[Expr, Matrix]:
    """The nonzero minors of one order with their blocks: once up to sign, the shortest first."""
    count = comb(matrix.rows, order) * comb(matrix.cols, order)
    limits.enforce("the number of minors that decide where the rank drops", count, _MOST_MINORS)
    found: dict[Expr, Matrix] = {}
    for rows in combinations(range(matrix.rows), order):
        for columns in combinations(range(matrix.cols), order):
            minor = linear.determinant(block := submatrices.submatrix(matrix, rows, columns))
            if not is_zero(minor) and minor not in found and tidy(-minor) not in found:
                found[minor] = block
    return {minor: found[minor] for minor in sorted(found, key=size)}


def _show_minors(t: Tracer, order: int, minors: dict[Expr, Matrix], loci: list[Locus]) -> None:
    first = next(iter(minors))
    if not vanishing_factors(first):
        t.claim([bars(minors[first]), first])
        t.say("One minor of order {k} is {m}, which is never zero.", k=order, m=first)
        return
    chosen = list(minors)[: Run.FEW] if len(minors) > Run.MANY else minors
    shown = [_factored(t, minor, bars(minors[minor])) for minor in chosen]
    if len(minors) == 1:
        t.say("Up to sign, the one nonzero minor of order {k} is {m}.", k=order, m=shown[0])
    elif len(shown) == len(minors):
        t.say("Up to sign, the nonzero minors of order {k} are {m}.", k=order, m=shown)
    else:
        t.say("The nonzero minors of order {k} include {m}.", k=order, m=shown)
    for locus in loci:
        _claim_zeros(t, list(minors), locus)
    subject = "It is" if len(minors) == 1 else "They are all"
    if loci:
        t.say(subject + " zero exactly where {where}.", where=_either(loci))
    else:
        t.say("It is never zero." if len(minors) == 1 else "They are never all zero.")


def _claim_zeros(t: Tracer, minors: list[Expr], locus: Locus) -> None:
    """The minors vanish on a locus, as far as its equations can be used by division."""
    with t.facts.provisional():
        if not locus.equations:
            t.claim([at_values(submatrices.column(minors), locus.values), 0])
        elif len(locus.equations) == 1 and all(m.is_rational_function() for m in minors):
            equation = locus.conditions[-1]
            for minor in minors:
                top, bottom = sp.fraction(sp.together(locus.put(minor)))
                multiple = over(sp.quo(top, equation.difference), bottom)
                t.claim(
                    [
                        at_values(minor, locus.values),
                        (hold(equation.left) - equation.right) * multiple,
                    ]
                )


def _factored(t: Tracer, value: Expr, formula: Form) -> Form:
    """The value of the formula as a product, from which the zeros can be read."""
    constant, pieces = factors(value)
    above = multiply([constant, *(raised(piece, n) for piece, n in pieces if n > 0)])
    product = over(above, multiply(raised(piece, -n) for piece, n in pieces if n < 0))
    with t.facts.provisional():  # a pivot may divide by what the product does not
        t.claim([formula, product])
    return product


def _where(locus: Locus) -> Sentence:
    return listed([condition_form(condition) for condition in locus.conditions])


def _either(loci: Sequence[Locus]) -> Sentence:
    if all(len(locus.conditions) == 1 for locus in loci):
        return listed(list(map(_where, loci)), "or")
    found = _where(loci[0])
    for locus in loci[1:]:
        found = sentence("{before}, or where {next}", before=found, next=_where(locus))
    return found


def describe_drops(drops: Sequence[RankDrop]) -> Sentence:
    """ "It drops to 2 where a = -2. It drops to 1 where a = 1." """
    words = Sentence()
    for rank in sorted({drop.rank for drop in drops}, reverse=True):
        where = _either([drop.locus for drop in drops if drop.rank == rank])
        words += sentence("It drops to {r} where {where}.", r=rank, where=where)
    roots = {r for drop in drops for _, value in drop.locus.values for r in value.atoms(Root)}
    for f in dict.fromkeys(root.polynomial(_X) for root in ordered(roots)):
        family = [_root(root) for root in ordered(roots) if root.polynomial(_X) == f]
        verb = "is a root" if len(family) == 1 else "are roots"
        words += sentence("Here {r} {verb} of {f}.", r=family, verb=verb, f=f)
    return words
