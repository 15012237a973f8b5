"""Writing some numbers as small whole combinations of a few, which then become generators."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import combinations
from math import gcd, lcm

import sympy as sp
from flint import fmpz_mat
from sympy import Expr, S

_MAX_COUNT = 8
_SHORT_RELATION = 32


def rational_gcd(numbers: Iterable[Expr]) -> Expr:
    return reduce(lambda a, b: sp.Rational(gcd(a.p, b.p), lcm(a.q, b.q)), numbers, S.Zero)


def coprime_base(numbers: Iterable[int]) -> list[int]:
    """Pairwise coprime integers, none a perfect power, whose products give all the numbers."""
    base: set[int] = set()
    pending = [n for n in numbers if n > 1]
    while pending:
        number = pending.pop()
        other = next((b for b in base if gcd(b, number) > 1), None)
        if other is None:
            power = sp.perfect_power(number)
            base.add(int(power[0]) if power else number)
        elif other != number:
            base.remove(other)
            common = gcd(other, number)
            pending += [n for n in (common, other // common, number // common) if n > 1]
    return sorted(base)


def small_combination(target: Expr, basis: list[Expr]) -> dict[Expr, int] | None:
    """Small whole multiples of at most two of the basis that add up to the target."""
    found = [
        {first: n, second: int(count)}
        for first, second in combinations([S.Zero, *basis], 2)
        for n in (range(-_MAX_COUNT, _MAX_COUNT + 1) if first else [0])
        if (count := (target - n * first) / second).is_Integer and abs(count) <= _MAX_COUNT
    ]
    best = min(found, key=lambda counts: sum(map(abs, counts.values())), default=None)
    return best and {angle: n for angle, n in best.items() if n}


def short_basis(numbers: Sequence[int]) -> list[tuple[int, tuple[int, ...]]]:
    """Each basis number with how often each of the ascending numbers holds it.

    1237, 314 and 1551 have only 1 in common, but they are a, b and a + b. The basis keeps the
    relations with small coefficients, and forgets those such as 314 a = 1237 b.
    """
    short = [r for r in _relations([numbers]) if max(map(abs, r)) <= _SHORT_RELATION]
    counts = fmpz_mat(_relations(short, len(numbers))).hnf().tolist()
    basis, rest = [], list(numbers)
    for row in (tuple(map(int, row)) for row in counts):
        pivot = next(n for n, count in enumerate(row) if count)
        size = rest[pivot] // row[pivot]
        rest = [number - size * count for number, count in zip(rest, row, strict=True)]
        basis.append((size, row))
    assert not any(rest)
    return basis


def _relations(rows: Sequence[Sequence[int]], width: int | None = None) -> list[list[int]]:
    """A reduced basis of the whole vectors that are at right angles to all the rows."""
    width = len(rows[0]) if width is None else width
    weight = 2**width * max((abs(n) for row in rows for n in row), default=1) ** 2 << 64
    lattice = [
        [*(int(i == j) for j in range(width)), *(weight * row[i] for row in rows)]
        for i in range(width)
    ]
    reduced = fmpz_mat(lattice).lll().tolist()
    return [list(map(int, vector[:width])) for vector in reduced if not any(vector[width:])]
