"""The Jordan chains of one eigenvalue: block sizes from ranks, chains from the top vector down."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterator

from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Run, bulk
from symctl.exact import linear, submatrices
from symctl.exact.arithmetic.tidy import tidy
from symctl.matrices.formulas import known
from symctl.matrices.scaling import nice_scale, nicely_scaled
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label, multiply, raised
from symctl.notation.forms.functions import call
from symctl.notation.forms.ordering import is_negative
from symctl.notation.formulas import eye, label
from symctl.steps.elimination.reduction import Reduction, row_reduce, show_reduction_as_routine
from symctl.steps.elimination.row_operations import ROW_EQUIVALENT
from symctl.trace.briefly import LEFT_OUT, in_turn
from symctl.trace.relations import EQUAL
from symctl.trace.sentences import Sentence, counted, listed
from symctl.trace.tracer import Tracer

Chain = list[Label]  # the eigenvector first


def shifted(A: Label, eigenvalue: Expr) -> Form:
    """A - λI, written A + 2I for λ = -2 and A for λ = 0."""
    if eigenvalue == 0:
        return A
    unit = eye(A.value.rows)
    if not eigenvalue.is_Add and is_negative(eigenvalue):
        return A + multiply([-eigenvalue, unit])
    return A - multiply([eigenvalue, unit])


def show_reduced(t: Tracer, *written: Form) -> Reduction:
    """Show a matrix, after the ways in which it is written, and then its reduced form."""
    reduction = row_reduce(tidy(written[-1].value))
    sides, links = [*written, reduction.start], [EQUAL] * len(written)
    if reduction.operations:
        sides, links = [*sides, reduction.reduced], [*links, ROW_EQUIVALENT]
    t.show(t.claim(sides, links))
    return reduction


def null_vectors_of(reduction: Reduction) -> list[Matrix]:
    return linear.null_vectors(reduction.reduced, reduction.pivots)


def simple_eigenvector(t: Tracer, A: Label, eigenvalue: Expr, names: Iterator[str]) -> Chain:
    N, name = shifted(A, eigenvalue), next(names)
    t.step(
        "jordan.eigenvector",
        "Find an eigenvector for $lambda = {value}$.",
        "Reduce {N}, and read off a solution of ${N} {v} = 0$.",
        value=eigenvalue,
        N=N,
        v=label(name, 0),
    )
    reduction = show_reduced(t, N)
    chain = named_null_vectors(t, N, null_vectors_of(reduction), iter([name]))
    show_reduction_as_routine(t, reduction)
    return chain


def jordan_chains(
    t: Tracer, A: Label, eigenvalue: Expr, multiplicity: int, names: Iterator[str]
) -> list[Chain]:
    """The chains of a repeated eigenvalue, the longest first."""
    n = A.value.rows
    t.step(
        "jordan.ranks",
        "Find the block sizes for $lambda = {value}$.",
        "The eigenvalue has multiplicity {m}, so take powers of $N$ until the rank falls to "
        "${n} - {m} = {rank}$.",
        value=eigenvalue,
        m=multiplicity,
        n=n,
        rank=n - multiplicity,
    )
    N = label("N", tidy(shifted(A, eigenvalue).value))
    reductions = reduce_powers(t, N, n - multiplicity, written=shifted(A, eigenvalue))
    sizes = _block_sizes(t, [n, *(len(reduction.pivots) for reduction in reductions)])
    for reduction in reductions:
        show_reduction_as_routine(t, reduction)
    return _chains(t, N, eigenvalue, sizes, [[], *map(null_vectors_of, reductions)], names)


def reduce_powers(
    t: Tracer, N: Form, rank: int, first: int = 1, written: Form | None = None
) -> list[Reduction]:
    """Reduce the powers of N until one has this rank. `written` is what N stands for."""
    reductions: list[Reduction] = []
    value = linear.power(tidy(N.value), first - 1)
    for exponent, here in zip(
        itertools.count(first), in_turn(t, N.value.rows, shown=2, then=""), strict=False
    ):
        power, value = raised(N, exponent), linear.product(value, N.value)
        if here is not t:  # from the power before, rather than afresh
            power = known(power, value)
        reductions.append(
            show_reduced(here, power, *([written] if written and exponent == 1 else []))
        )
        here.equal(call("rank", power), len(reductions[-1].pivots))
        if len(reductions[-1].pivots) <= rank:
            break
    if here is not t:
        ranks = [len(reduction.pivots) for reduction in reductions[2:]]
        t.say("The higher powers give {ranks}. " + LEFT_OUT, ranks=ranks)
    return reductions


def describe_blocks(sizes: list[int]) -> Sentence:
    counts = Counter(sizes).items()
    return listed([f"{counted(count, 'block')} of size {size}" for size, count in counts])


def named_null_vectors(
    t: Tracer, N: Form, basis: list[Matrix], names: Iterator[str]
) -> list[Label]:
    """Scale and name the solutions of N v = 0."""
    vectors = list(map(nicely_scaled, basis))
    solve = t.claim([N * linear.from_columns(vectors), 0])
    pairs = zip(vectors, in_turn(t, N.value.cols, shown=2), strict=False)
    return [here.let(next(names), vector, by=solve) for vector, here in pairs]


def _block_sizes(t: Tracer, ranks: list[int]) -> list[int]:
    drops = [before - after for before, after in itertools.pairwise(ranks)]
    sizes = [sum(drop > block for drop in drops) for block in range(drops[0])]
    t.claim([[ranks[0] - sum(min(k, size) for size in sizes) for k in range(len(ranks))], ranks])
    found = describe_blocks(sizes)
    if len(drops) == 1:
        t.say("So there are {m} independent eigenvectors, and {found}.", m=drops[0], found=found)
    else:
        t.say(
            "From {n} the rank drops by {drops}. The first drop counts all the blocks, the "
            "second those of size 2 or more, and so on. That gives {found}.",
            n=ranks[0],
            found=found,
            drops=", then by ".join(_runs(drops)),
        )
    return sizes


def _runs(drops: list[int]) -> Iterator[str]:
    for drop, run in itertools.groupby(drops):
        count = len(list(run))
        yield from (
            [f"{drop} at each of {count} powers"] if count > Run.MANY else [str(drop)] * count
        )


def _chains(
    t: Tracer,
    N: Label,
    eigenvalue: Expr,
    sizes: list[int],
    kernels: list[list[Matrix]],
    names: Iterator[str],
) -> list[Chain]:
    if sizes[0] == 1:
        t.step(
            "jordan.eigenvectors",
            "Find the eigenvectors for $lambda = {value}$.",
            "Each free column of the reduced $N$ gives a solution of $N v = 0$.",
            value=eigenvalue,
        )
        return [[v] for v in named_null_vectors(t, N, kernels[1], names)]
    t.step(
        "jordan.chains",
        "Build the {chains} for $lambda = {value}$.",
        value=eigenvalue,
        chains="chains" if len(sizes) > 1 else "chain",
    )
    chains: list[Chain] = []
    tracers = in_turn(
        t, N.value.rows, then="The other chains are built likewise, and left out at this size."
    )
    for length, here in zip(sizes, tracers, strict=False):
        taken = [*kernels[length - 1], *(chain[length - 1].value for chain in chains)]
        candidates = sorted(kernels[length], key=bulk)
        top = next(
            v for v in candidates if linear.rank(linear.from_columns([*taken, v])) > len(taken)
        )
        chains.append(_chain(here, N, top, [next(names) for _ in range(length)], chains))
    return chains


def _chain(t: Tracer, N: Label, top: Matrix, names: list[str], before: list[Chain]) -> Chain:
    length, vectors = len(names), [top]
    while len(vectors) < length:
        vectors.insert(0, linear.product(N.value, vectors[0]))
    scale = nice_scale(vectors[::-1])
    chain = [
        label(name, tidy(submatrices.scaled(v, scale)))
        for name, v in zip(names, vectors, strict=True)
    ]
    others = [earlier[0] for earlier in before]
    if length == 1:
        t.say(
            "For a block of size 1, take an eigenvector that is independent of {others}.",
            others=others,
        )
    else:
        t.say(
            "For a block of size {length}, start from a vector with ${high} {v} = 0$ but "
            "${low} {v} != 0$, and multiply by $N$ to go down to an eigenvector"
            + (" that is independent of {others}." if others else "."),
            length=length,
            high=N**length,
            low=raised(N, length - 1),
            v=chain[-1],
            others=others,
        )
    t.claim([call("rank", array([[*others, chain[0]]])), len(others) + 1])
    t.let(names[-1], chain[-1].value, by=t.claim([N * chain[0], 0]))
    tracers = in_turn(t, N.value.rows, shown=2)
    for lower, upper in reversed(list(itertools.pairwise(chain))):
        next(tracers).equal(lower, N * upper, lower.value)
    return chain
