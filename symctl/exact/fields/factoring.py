"""Factoring over a tower: FLINT does the work over Q, and Trager's norms carry it upwards."""

from __future__ import annotations

from flint import fmpq_mpoly

from symctl.exact.fields import dense
from symctl.exact.fields.dense import Dense
from symctl.exact.fields.tower import Tower

_SHIFTS = 6


def factor(tower: Tower, f: Dense) -> list[tuple[Dense, int]]:
    """The distinct monic irreducible factors of f, with their multiplicities."""
    found: list[tuple[Dense, int]] = []
    for polynomial, count in tower.from_dense(f).factor()[1]:
        piece = dense.monic(tower.to_dense(polynomial))
        if len(piece) > 2 and tower.relations:
            for part, times in _square_free(piece):
                for irreducible in _trager(tower, part):
                    _merge(found, irreducible, count * times)
        elif len(piece) > 1:
            _merge(found, piece, count)
    return found


def _merge(found: list[tuple[Dense, int]], piece: Dense, count: int) -> None:
    for position, (other, times) in enumerate(found):
        if len(other) == len(piece) and not dense.subtract(other, piece):
            found[position] = (other, times + count)
            return
    found.append((piece, count))


def _square_free(f: Dense) -> list[tuple[Dense, int]]:
    parts, count = [], 1
    repeated = dense.gcd(f, dense.derivative(f))
    distinct = dense.divide(f, repeated)[0]
    while len(distinct) > 1:
        again = dense.gcd(distinct, repeated)
        once = dense.divide(distinct, again)[0]
        if len(once) > 1:
            parts.append((once, count))
        distinct, repeated, count = again, dense.divide(repeated, again)[0], count + 1
    return parts


def norm(tower: Tower, polynomial: fmpq_mpoly) -> fmpq_mpoly:
    """The product of a polynomial's conjugates, which is free of bound generators."""
    for index in sorted(tower.relations):
        if polynomial.degrees()[index] > 0:
            polynomial = tower.reduce(tower.relations[index].resultant(polynomial, index))
    return polynomial


def _trager(tower: Tower, f: Dense) -> list[Dense]:
    """Split a square-free f: once its shifted norm is square-free, the factors correspond."""
    if len(f) == 2:
        return [f]
    for step in range(1, _SHIFTS + 1):
        offset = tower.constant(0)
        for position, index in enumerate(sorted(tower.relations)):
            offset += tower.element(tower.generators[index]) * (step + position) ** (position + 1)
        shifted = dense.shift(f, offset)
        factors = norm(tower, tower.from_dense(shifted)).factor()[1]
        factors = [(p, count) for p, count in factors if p.degrees()[0] > 0]
        if factors and all(count == 1 for _, count in factors):
            if len(factors) == 1:
                return [f]
            pieces = [dense.gcd(tower.to_dense(p), shifted) for p, _ in factors]
            if sum(len(piece) - 1 for piece in pieces) == len(f) - 1:
                return [dense.shift(piece, -offset) for piece in pieces if len(piece) > 1]
    return [f]
