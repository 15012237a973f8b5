"""The steps from a matrix to its singular values and vectors."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, count

from sympy import Expr, S
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import bulk
from symctl.errors import UnsupportedError
from symctl.exact import conditions, linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Named, Root
from symctl.exact.conditions import imply
from symctl.exact.decisions.signs import signs
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.polynomials.roots import Factor
from symctl.matrices.chains import named_null_vectors, null_vectors_of, show_reduced
from symctl.matrices.characteristic import eigenvalue_factors, find_eigenvalues
from symctl.matrices.formulas import adjoint, lambda_of, smaller_gram
from symctl.matrices.spaces.orthogonal import Stems, orthogonalise
from symctl.matrices.spectral.eigenspaces import eigenspaces, show_length
from symctl.matrices.spectral.magnitudes import root_of, scaled_down
from symctl.notation.forms.basic import Form, Label, Transpose, hold, over
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.steps.elimination.reduction import show_reduction_as_routine
from symctl.trace.tracer import Tracer


def gram_eigenvalues(t: Tracer, A: Label) -> tuple[Label, list[Factor]]:
    """The smaller of A*A and AA*, and its eigenvalues."""
    wide = A.value.rows < A.value.cols
    product = smaller_gram(A)
    t.step(
        "svd.gram",
        "Form {product}.",
        "The singular values are the square roots of its eigenvalues."
        + " The product in the other order is larger, and only adds eigenvalues at zero." * wide,
        product=product,
    )
    M = t.let("M", product, tidy(product.value))
    factors = find_eigenvalues(t, M, lambda_of(t))
    if any(factor.is_named and factor.roots[0].free_symbols for factor in factors):
        raise UnsupportedError(
            "the singular values are roots of a polynomial of degree 3 or more with parameters "
            "in it, so they cannot be put in order; give the parameters values with let"
        )
    return M, factors


def _note_positive_roots(factors: Sequence[Factor]) -> None:
    """A Gram matrix has no negative or complex eigenvalue, but the sign test may not see it."""
    for factor in (factor for factor in factors if factor.roots != (0,)):
        conditions.require_nonzero(factor.polynomial.coefficient(0))
        if factor.polynomial.degree == 2:
            imply(factor.polynomial.discriminant())
        for root in factor.roots:
            imply(root)


def descending(factors: Sequence[Factor]) -> list[Expr]:
    """The eigenvalues of a Gram matrix, largest first. An order that is assumed is recorded."""

    def order(first: Expr, second: Expr) -> int:
        if first == 0 or second == 0:
            return 1 if first == 0 else -1
        return 1 if signs(first - second) <= {0, -1} else -1

    _note_positive_roots(factors)
    multiplicities = {root: f.multiplicity for f in factors for root in f.roots}
    roots: list[Expr] = []
    for root in multiplicities:
        place = 0
        while place < len(roots) and order(roots[place], root) < 0:
            if root != 0 and root.free_symbols | roots[place].free_symbols:
                conditions.require(roots[place] - root, ">")
            place += 1
        roots.insert(place, root)
    return [root for root in roots for _ in range(multiplicities[root])]


def show_singular_values(t: Tracer, squares: Sequence[Expr]) -> list[Label]:
    t.step("svd.values", "Take square roots, the largest first.")
    return [
        t.let(f"sigma_{n}", *root_sides(square), decimals=True)
        for n, square in enumerate(squares, 1)
    ]


def root_sides(square: Expr) -> list[Form | Expr]:
    root = root_of(square)
    unchanged = root.is_Pow and root.base == square
    return [root] if unchanged else [call("sqrt", square), root]


def _orthogonal(t: Tracer, basis: list[Label], stems: Stems, first: int = 1) -> list[Label]:
    """The basis, or an orthogonal one in its place. Its vectors are numbered from `first`."""
    if all(proves_zero((adjoint(a) * b).value[0]) for a, b in combinations(basis, 2)):
        return basis
    t.step("svd.orthogonalise", "Make {these} orthogonal.", "Use Gram–Schmidt.", these=basis)
    with t.substeps():
        return orthogonalise(t, Matrix.hstack(*(v.value for v in basis)), stems, first)


def _unit(t: Tracer, name: str, vector: Label) -> tuple[Label, Expr]:
    length = show_length(t, vector)
    return t.let(name, over(vector, length), scaled_down(vector.value, length)), length


def singular_vectors(
    t: Tracer, B: Form, M: Label, factors: Sequence[Factor], squares: Sequence[Expr], stems: str
) -> tuple[list[Label], list[Label]]:
    """For a B with no more columns than rows, and M = B*B: the columns of its V and of its U.

    `stems` holds the letters for those two kinds of vector.
    """
    spaces = eigenspaces(t, M, factors, "x")
    first = 1
    for root, basis in spaces.items():
        spaces[root] = _orthogonal(t, basis, ("x", "p", ""), first)
        first += len(basis)
    bases = [x for root in dict.fromkeys(squares) for x in spaces[root]]
    t.step(
        "svd.normalise",
        "Scale the eigenvectors to length 1.",
        "Those of different eigenvalues of $M$ are already orthogonal. Take them in the order of "
        "the singular values." * (len(spaces) > 1),
    )
    units = [_unit(t, f"{stems[0]}_{n}", x) for n, x in enumerate(bases, 1)]
    names = (f"{stems[1]}_{n}" for n in count(1))
    images = []
    for n, (square, x, (v, length)) in enumerate(zip(squares, bases, units, strict=True), 1):
        if square == 0:
            break
        if n == 1:
            t.step(
                "svd.images",
                "Find the vectors on the other side.",
                "Each nonzero singular value gives one, from ${B} {v} = sigma {u}$.",
                B=B,
                v=label(stems[0], 0),
                u=label(stems[1], 0),
            )
        sigma = label(f"sigma_{n}", root_of(square))
        image = linear.product(B.value, x.value)
        t.equal(B * x, image)
        value = _over_both(image, sigma.value, length)
        numbers = [] if length == 1 else [B * x / (hold(sigma.value) * length)]
        images.append(t.let(next(names), B * v / sigma, *numbers, value))
    return [v for v, _ in units], images + _completion(t, B, len(images), names)


def _over_both(image: Matrix, sigma: Expr, length: Expr) -> Matrix:
    divisor = sigma * length
    if divisor.has(Root, Named) or divisor.free_symbols:
        plain = not divisor.has(Root, Named) and bulk(tidy(image[0] / divisor)) <= bulk(divisor)
        return tidy(image / divisor) if plain else scaled_down(image, divisor)
    return scaled_down(image, root_of(tidy(divisor**2)))


def _completion(t: Tracer, B: Form, rank: int, names: Iterator[str]) -> list[Label]:
    if rank == B.value.rows:
        return []
    N = label(B.body if isinstance(B, Transpose) else adjoint(B), tidy(adjoint(B).value))
    t.step(
        "svd.complete",
        "Complete the basis.",
        "The vectors that are still needed are orthogonal to the columns of {B}, so they solve "
        "${N} y = 0$.",
        B=B,
        N=N,
    )
    reduction = show_reduced(t, N)
    basis = named_null_vectors(t, N, null_vectors_of(reduction), (f"y_{n}" for n in count(1)))
    show_reduction_as_routine(t, reduction)
    orthogonal = _orthogonal(t, basis, ("y", "q", ""))
    if orthogonal != basis:
        t.step("svd.normalise", "Scale them to length 1.")
    return [_unit(t, next(names), y)[0] for y in orthogonal]


def diagonal_matrix(values: Sequence[Expr], rows: int, columns: int) -> Matrix:
    return Matrix(rows, columns, lambda i, j: values[i] if i == j < len(values) else S.Zero)


def gram_factors(A: Matrix) -> list[Factor]:
    """Those of `gram_eigenvalues`, without the steps."""
    return eigenvalue_factors(smaller_gram(hold(A)).value)
