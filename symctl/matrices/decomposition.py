"""The steps from a matrix to its Jordan form A = T J T^-1."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, groupby
from typing import Any

from sympy import Expr, Pow, S
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import is_large_matrix
from symctl.errors import LimitError, UnsupportedError
from symctl.exact import submatrices
from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.entries import entries_of
from symctl.exact.fields.rewrite import conjugate, is_real
from symctl.exact.polynomials.roots import Factor
from symctl.matrices.adjugate_vectors import general_eigenvector
from symctl.matrices.chains import (
    Chain,
    describe_blocks,
    jordan_chains,
    shifted,
    simple_eigenvector,
)
from symctl.matrices.characteristic import find_eigenvalues
from symctl.matrices.formulas import joined, lambda_of
from symctl.matrices.jordan_blocks import Block, assemble
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label
from symctl.notation.forms.functions import call
from symctl.steps.roots import named_parts
from symctl.trace.briefly import LEFT_OUT, in_turn
from symctl.trace.tracer import Tracer

_MOST_TERMS = 10_000  # a limit on cost


@dataclass(frozen=True)
class JordanForm:
    J: Matrix
    T: Matrix
    blocks: list[Block]
    factors: list[Factor]


def jordan_form_of(t: Tracer, A: Label, real: bool = False) -> JordanForm:
    x = lambda_of(t)
    factors = find_eigenvalues(t, A, x, real_pairs=real)
    if real and any(factor.is_named and factor.roots[0].free_symbols for factor in factors):
        raise UnsupportedError(
            "which eigenvalues are real depends on the parameters here; "
            "give them values with let, or ask for the complex form"
        )
    enforce_length(A, factors)
    names = (f"v_{n}" for n in count(1))
    blocks: list[Block] = []
    columns: list[Form] = []
    for factor, here in zip(factors, in_turn(t, A.value.rows, then=""), strict=False):
        for eigenvalue, chains in chains_by_root(here, A, factor, real, names).items():
            paired = real and eigenvalue not in factor.singles
            blocks += [Block(eigenvalue, len(chain), paired) for chain in chains]
            vectors = [vector for chain in chains for vector in chain]
            columns += _real_columns(here, eigenvalue, vectors) if paired else vectors
    mention_the_others(t, A, factors)
    if is_large_matrix(A.value) and len(factors) > 1 and any(f.multiplicity > 1 for f in factors):
        _list_blocks(t, blocks)
    diagonal = all(block.length == 1 and not block.real for block in blocks)
    t.step(
        "jordan.assemble",
        "Assemble $T$ and $J$.",
        "The columns of $T$ are the eigenvectors, in the order of their eigenvalues in $J$."
        if diagonal
        else "The columns of $T$ are the vectors found, and $J$ has the blocks in the same order."
        + " Each chain starts with its eigenvector." * any(b.length > 1 for b in blocks),
    )
    T = joined(t, "T", columns)
    J = t.let("J", assemble(blocks))
    return JordanForm(J.value, T.value, blocks, factors)


def enforce_length(A: Label, factors: Sequence[Factor]) -> None:
    """Each entry of the eigenvector of a named root is a polynomial in that root."""
    degrees = [factor.polynomial.degree for factor in factors if factor.is_named]
    if (terms := A.value.rows * sum(degree**2 for degree in degrees)) > _MOST_TERMS:
        raise LimitError(
            f"the eigenvalues are roots of a polynomial of degree {max(degrees)} that does not "
            f"factor, so the exact eigenvectors would have about {terms:,} terms, and the limit is "
            f"{_MOST_TERMS:,}; cayley-hamilton gives the characteristic polynomial"
        )


def mention_the_others(t: Tracer, A: Label, factors: Sequence[Factor]) -> None:
    """For a large matrix, a step in place of those for all factors but the first."""
    if is_large_matrix(A.value) and len(factors) > 1:
        t.step("eigen.others", "Treat the other eigenvalues in the same way.", LEFT_OUT)


def _list_blocks(t: Tracer, blocks: Sequence[Block]) -> None:
    rows = [
        [eigenvalue, describe_blocks([block.length for block in group])]
        for eigenvalue, group in groupby(blocks, lambda block: block.eigenvalue)
    ]
    t.table(["eigenvalue", "blocks"], rows)


def chains_by_root(
    t: Tracer,
    A: Label,
    factor: Factor,
    real: bool,
    names: Iterator[str],
    repeated: Callable[[Tracer, Label, Expr, int, Iterator[str]], list[Chain]] = jordan_chains,
) -> dict[Expr, list[Chain]]:
    """`repeated` works a repeated root. In the real form, each pair's lower root is left out."""
    mirrored = {
        lower: upper for upper, lower in factor.pairs if all(map(is_real, entries_of(A.value)))
    }
    roots = [root for root in factor.roots if not (real and root in mirrored)]
    x = factor.polynomial.x
    if _is_unwieldy(factor) and (general := general_eigenvector(t, A, factor)):
        v, solves = general
        t.say(
            "Put in each eigenvalue:"
            if len(roots) == len(factor.roots)
            else "Put in the eigenvalues, one from each conjugate pair:"
        )
        vectors = {root: v.xreplace({x: root}) for root in roots}
        tracers = in_turn(t, A.value.rows)
        return {
            root: [
                [
                    next(tracers).let(
                        next(names), vector if factor.is_named else tidy(vector), by=solves
                    )
                ]
            ]
            for root, vector in vectors.items()
        }
    found: dict[Expr, list[Chain]] = {}
    for root in roots:
        if root in mirrored or (factor.is_named and found):
            model = mirrored.get(root, roots[0])
            found[root] = _copied(t, A, model, root, found[model], names, root in mirrored)
        elif factor.multiplicity == 1:
            found[root] = [simple_eigenvector(t, A, root, names)]
        else:
            found[root] = repeated(t, A, root, factor.multiplicity, names)
    return found


def _is_unwieldy(factor: Factor) -> bool:
    """Whether it has simple roots that row reduction would have to divide by long forms of."""
    radicals = (p for p in factor.roots[0].atoms(Pow) if p.exp == S.Half and p.base.is_Add)
    return factor.multiplicity == 1 and (
        factor.is_named or (len(factor.roots) == 2 and any(p.free_symbols for p in radicals))
    )


def _copied(
    t: Tracer,
    A: Label,
    model: Expr,
    root: Expr,
    chains: list[Chain],
    names: Iterator[str],
    conjugated: bool,
) -> list[Chain]:
    if conjugated:
        rule, title = "jordan.conjugate", "Take conjugates for {root}."
        why = "The matrix is real, so the work for {model} carries over."
    else:
        rule, title = "jordan.sibling", "Repeat for {root}."
        why = (
            "The work for {model} used only the equation that both satisfy, so swap one for the "
            "other."
        )
    t.step(rule, title, why, root=root, model=model)
    tracers = in_turn(t, A.value.rows)

    def copies(chain: Chain) -> Iterator[Label]:
        below: Any = 0
        for v in chain:
            here, name = next(tracers), next(names)
            if conjugated:
                yield here.let(name, call("conj", v), tidy(submatrices.mapped(conjugate, v.value)))
            else:
                value = v.value.xreplace({model: root})
                yield here.let(name, value, by=t.claim([shifted(A, root) * value, below]))
                below = value

    return [list(copies(chain)) for chain in chains]


def _real_columns(t: Tracer, eigenvalue: Expr, vectors: list[Label]) -> list[Form]:
    sigma, omega = named_parts(t, eigenvalue)
    t.step(
        "jordan.real",
        "Take real and imaginary parts.",
        "If $A v = (sigma + j omega) v$, then $A$ acts on the columns $Re v, Im v$ as the block "
        "$[sigma, omega; -omega, sigma]$. Here the eigenvalue {value} has real part {sigma} and "
        "imaginary part {omega}.",
        value=eigenvalue,
        sigma=sigma,
        omega=omega,
    )
    columns: list[Form] = []
    for vector, here in zip(vectors, in_turn(t, vectors[0].value.rows), strict=False):
        parts = zip(*map(real_imaginary, vector.value), strict=True)
        for function, entries in zip(("re", "im"), parts, strict=True):
            here.equal(call(function, vector), Matrix(entries))
            columns.append(Label(call(function, vector), array(Matrix(entries))))
    return columns
