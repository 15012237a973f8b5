"""The blocks B, AB, … of a pair of matrices, and those of adj(xI - A) B."""

from __future__ import annotations

from sympy import ImmutableMatrix as Matrix

from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.polynomials.polynomial import Polynomial


def krylov_blocks(A: Matrix, B: Matrix, count: int) -> list[Matrix]:
    """B, AB, …"""
    blocks = [B]
    while len(blocks) < count:
        blocks.append(linear.product(A, blocks[-1]))
    return blocks


def krylov(A: Matrix, B: Matrix, count: int) -> Matrix:
    """B, AB, … side by side."""
    return linear.from_columns(krylov_blocks(A, B, count))


def adjugate_blocks(A: Matrix, B: Matrix, polynomial: Polynomial) -> list[Matrix]:
    """The coefficients of adj(xI - A) B, the highest first. `polynomial` is det(xI - A)."""
    blocks = [B]
    for a in polynomial.coefficients[1:-1]:
        blocks.append(tidy(linear.product(A, blocks[-1]) + a * B))
    return blocks
