"""A basis of each eigenspace, its scaling, and the minimal polynomial."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Room
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Root
from symctl.exact.conditions import imply
from symctl.exact.enclosures.sample_points import sample_points
from symctl.exact.facts import Condition, assuming, current
from symctl.exact.fields.rewrite import conjugate
from symctl.exact.polynomials.roots import Factor
from symctl.matrices.chains import (
    Chain,
    named_null_vectors,
    null_vectors_of,
    reduce_powers,
    shifted,
    show_reduced,
)
from symctl.matrices.decomposition import chains_by_root, enforce_length, mention_the_others
from symctl.matrices.spectral.magnitudes import (
    Length,
    contenders,
    magnitude,
    root_of,
    scaled_down,
    squared_length,
    squares,
)
from symctl.notation.forms.basic import Label
from symctl.notation.forms.functions import Accented, call
from symctl.notation.formulas import label
from symctl.steps.elimination.reduction import show_reduction_as_routine
from symctl.trace.briefly import in_turn
from symctl.trace.sentences import counted
from symctl.trace.tracer import Tracer

Spaces = dict[Expr, list[Label]]  # a basis for each eigenvalue


def eigenspaces(t: Tracer, A: Label, factors: Sequence[Factor], stem: str = "v") -> Spaces:
    enforce_length(A, factors)
    names = (f"{stem}_{n}" for n in count(1))
    spaces = {
        root: [chain[0] for chain in chains]
        for factor, here in zip(factors, in_turn(t, A.value.rows, then=""), strict=False)
        for root, chains in chains_by_root(here, A, factor, False, names, _eigenspace).items()
    }
    mention_the_others(t, A, factors)
    return spaces


def _eigenspace(
    t: Tracer, A: Label, eigenvalue: Expr, multiplicity: int, names: Iterator[str]
) -> list[Chain]:
    N = shifted(A, eigenvalue)
    t.step(
        "eigen.space",
        "Find the eigenvectors for $lambda = {value}$.",
        "This eigenvalue has multiplicity {m}. Reduce {N} to see how many eigenvectors it has.",
        value=eigenvalue,
        m=multiplicity,
        N=N,
    )
    reduction = show_reduced(t, N)
    basis = null_vectors_of(reduction)
    t.say(
        "Each free column gives a solution, so there {verb} {found}.",
        verb="is" if len(basis) == 1 else "are",
        found=counted(len(basis), "independent eigenvector"),
    )
    t.claim([A.value.rows - call("rank", N), len(basis)])
    chains = [[v] for v in named_null_vectors(t, N, basis, names)]
    show_reduction_as_routine(t, reduction)
    return chains


def show_length(t: Tracer, vector: Label) -> Expr:
    """Work out the length of a vector. A long one gets a name."""
    square = tidy(squared_length(vector.value))
    imply(square)
    length = root_of(square)
    if sum(entry != 0 for entry in vector.value) == 1 and length == 1:
        return length
    if not Room.WORD.holds(length) or length.has(Root):
        named = t.names.numbered_constant("c", length)
        t.equal(named, Length(vector), length, decimals=True)
        return named
    t.equal(Length(vector), call("sqrt", squares(vector.value)), length)
    return length


def _largest_entry(t: Tracer, vector: Matrix) -> Expr:
    """Where the parameters decide which entry is largest, a condition says which was taken."""
    by_size = {magnitude(entry): entry for entry in reversed(vector.flat()) if entry != 0}
    sizes = sorted(contenders(list(by_size)[::-1]), key=lambda value: bool(value.free_symbols))
    best = next((size for size in sizes if _can_be_largest(size, sizes)), sizes[0])
    for rival in sizes:
        if rival is not best:
            t.require(best - rival, ">=")
    return by_size[best]


def _can_be_largest(size: Expr, sizes: Sequence[Expr]) -> bool:
    """Whether some values of the parameters allow it, given what earlier vectors have required."""
    wanted = [Condition(size, ">=", other) for other in sizes if other is not size]
    facts = current().copy()
    facts.imply(*wanted)
    with assuming(facts):
        return bool(sample_points(set().union(*(c.difference.free_symbols for c in wanted))))


def normalised(t: Tracer, spaces: Spaces, how: str | None) -> Spaces:
    """The vectors with length 1 (`unit`) or with largest entry 1 (`max`); else as they are."""
    if how not in ("unit", "max"):
        return spaces
    t.step(
        "eigen.normalise",
        "Normalise the eigenvectors.",
        "Divide each by its {what}.",
        what="length" if how == "unit" else "entry of largest magnitude",
    )
    lengths: dict[Matrix, Expr] = {}  # a vector and its conjugate share one

    tracers = in_turn(t, sum(map(len, spaces.values())))

    def scaled(v: Label, t: Tracer) -> Label:
        if how == "max":
            divisor = _largest_entry(t, v.value)
        else:
            divisor = lengths.get(tidy(v.value.applyfunc(conjugate))) or show_length(t, v)
            lengths[tidy(v.value)] = divisor
        value = scaled_down(v.value, divisor)
        if how == "max" and not value.has(Root):
            value = tidy(value)
        return t.let(Accented("hat", v.name), v if divisor == 1 else v / divisor, value)

    return {root: [scaled(v, next(tracers)) for v in basis] for root, basis in spaces.items()}


def minimal_factors(t: Tracer, A: Label, factors: Sequence[Factor], spaces: Spaces) -> list[Factor]:
    """The factors with the powers that they have in the minimal polynomial."""
    short = [f for f in factors if len(spaces[f.roots[0]]) < f.multiplicity]
    t.step(
        "eigen.minimal",
        "Find the minimal polynomial.",
        "Each factor occurs as often as the size of its largest Jordan block. That is once for an "
        "eigenvalue with a full set of eigenvectors."
        if short
        else "Every eigenvalue has a full set of eigenvectors, so each factor occurs once.",
    )
    return [
        replace(f, multiplicity=_index(t, A, f, len(spaces[f.roots[0]])) if f in short else 1)
        for f in factors
    ]


def _index(t: Tracer, A: Label, factor: Factor, blocks: int) -> int:
    """The size of the largest block, which all the roots of a factor share."""
    root, m = factor.roots[0], factor.multiplicity
    if blocks in (1, m - 1):
        t.say(
            "For $lambda = {root}$ the multiplicity {m} is shared among {blocks}, one for each "
            "eigenvector, so the largest has size {size}."
            if blocks > 1
            else "For $lambda = {root}$ there is one eigenvector, so one block, of size {size}.",
            root=root,
            m=m,
            blocks=counted(blocks, "block"),
            size=m - blocks + 1,
        )
        return m - blocks + 1
    target, N = A.value.rows - m, shifted(A, root)
    t.say(
        "For $lambda = {root}$ it is the first power of {N} whose rank is ${n} - {m} = {target}$.",
        root=root,
        N=N,
        n=A.value.rows,
        m=m,
        target=target,
    )
    return 1 + len(reduce_powers(t, N, target, first=2))


def left_eigenspaces(
    t: Tracer, A: Label, factors: Sequence[Factor], right: Spaces, how: str | None
) -> Spaces:
    """The left eigenvectors, still as columns. `right` holds the scaled right ones."""
    t.step("eigen.left", "Find the left eigenvectors.")
    transposed = linear.transpose(A.value)
    if A.value == transposed:
        t.say("{A} is symmetric, so they are the transposes of the right eigenvectors.", A=A)
        return right
    t.say(
        "Transposing $w^T {A} = lambda w^T$ gives ${A}^T w = lambda w$, so repeat the work for "
        "${A}^T$, which has the same eigenvalues.",
        A=A,
    )
    with t.substeps(routine=True):
        return normalised(t, eigenspaces(t, label(A.T, transposed), factors, "w"), how)


def one_of_each_pair(values: Sequence[Expr]) -> list[Expr]:
    """The distinct values, without the conjugate of one that is listed: it has the same size."""
    kept: list[Expr] = []
    for value in values:
        if value not in kept and conjugate(value) not in kept:
            kept.append(value)
    return kept
