"""Sorting the factors of the characteristic polynomial by where their roots lie."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from symctl.design.riccati.spectral.choices import Mixed
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.signs import signs
from symctl.exact.polynomials.location import Boundary, Circle, count, sides
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import factorise, square_root


@dataclass(frozen=True)
class Piece:
    """An irreducible factor, and how many of its roots are stable, where that is known."""

    polynomial: Polynomial
    multiplicity: int
    stable: int | None
    boundary: Boundary

    @property
    def is_mixed(self) -> bool:
        return self.stable not in (0, self.polynomial.degree)

    @property
    def mirror(self) -> Polynomial:
        return self.boundary.mirrored(self.polynomial).monic()

    @property
    def own_mirror(self) -> bool:
        return (self.mirror - self.polynomial).degree < 0

    def roots(self, side: int) -> list[Expr]:
        """The roots that are known to lie on one side, each once."""
        return [
            root
            for factor in factorise(self.polynomial)
            for root, found in zip(factor.roots, sides(factor, self.boundary), strict=True)
            if found == side
        ]


def pieces_of(polynomial: Polynomial, data: Sequence[Expr], boundary: Boundary) -> list[Piece]:
    found = []
    for factor, multiplicity in polynomial.factor(data):
        counts = count(factor, boundary)
        found.append(Piece(factor, multiplicity, counts and counts.inside, boundary))
    return sorted(found, key=lambda p: (p.polynomial.degree, p.polynomial.coefficients[-1] != 0))


def mixed_factors(pieces: Sequence[Piece]) -> list[Mixed]:
    """Of two factors that are each other's mirror image, only the first."""
    found: list[Mixed] = []
    for piece in (piece for piece in pieces if piece.is_mixed):
        if not any((piece.mirror - other.polynomial).degree < 0 for other in found):
            found.append(Mixed(piece.polynomial, piece.multiplicity, piece.own_mirror))
    return found


@dataclass(frozen=True)
class Half:
    """The factor of a piece that has its stable roots, provided that some values are positive."""

    polynomial: Polynomial
    positive: tuple[Expr, ...] = ()


def stable_half(piece: Piece) -> Half | None:
    """In square roots, if there is a formula."""
    p = piece.polynomial
    if not piece.is_mixed:
        return Half(p if piece.stable else Polynomial.from_coefficients([1], p.x))
    if p.degree == 2 and piece.stable == 1:
        return Half(Polynomial.from_coefficients([1, tidy(-piece.roots(-1)[0])], p.x))
    if p.degree not in (2, 4) or not piece.own_mirror:
        return None
    half = _hurwitz_half(piece.boundary.straightened(p).monic())
    if half is None or not isinstance(piece.boundary, Circle):
        return half
    terms = (
        c * (p.x - 1) ** n * (p.x + 1) ** (p.degree // 2 - n) for n, c in half.polynomial.terms()
    )
    return Half(Polynomial.of(sp.Add(*terms), p.x).monic(), half.positive)


def _hurwitz_half(even: Polynomial) -> Half | None:
    """s^2 - c = (s + √c)(s - √c), and s^4 + b s^2 + c = (s^2 + √c)^2 - (2√c - b) s^2."""
    last = even.coefficients[-1]
    squares = [tidy(-last) if even.degree == 2 else last]
    if even.degree == 4 and 1 in signs(last):
        squares.insert(0, tidy(2 * square_root(last) - even.coefficients[2]))
    if any(1 not in signs(square) for square in squares):
        return None
    half = Polynomial.from_coefficients([1, *map(square_root, squares)], even.x)
    return Half(half, tuple(reversed(squares)))
