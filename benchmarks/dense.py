"""Random dense problems, nearly all with irreducible polynomials, printed at full detail."""

from __future__ import annotations

import random
import statistics
from collections.abc import Iterator

from benchmarks.measuring import Target, Usage, row, symctl
from benchmarks.problems import Rows, random_rows, written


def _median_and_worst(commands: list[list[str]]) -> tuple[float, Usage]:
    each = [symctl(*command, "--detail=full") for command in commands]
    return statistics.median(used.units for used in each), max(each)


def matrices(runs: int) -> Iterator[Target]:
    """Five of each size, with entries from -9 to 9."""
    row("Size", "`jordan`, median", "worst", "`matrix-exp`, median", "worst", heading=True)
    units: list[float] = []
    for n in range(2, 7):
        generator = random.Random(n)
        drawn = [written(random_rows(generator, n, n, 9)) for _ in range(5)]
        for operation in ("jordan", "matrix-exp"):
            median, worst = _median_and_worst([[operation, A] for A in drawn])
            units += [median, worst.units]
        row(f"{n} × {n}", *(f"{figure:.1f}" for figure in units[-4:]))
    yield Target("Jordan form or exponential up to 6 × 6, in units", max(units), 10)


def _identity(n: int) -> Rows:
    return [[int(i == j) for j in range(n)] for i in range(n)]


def _equation(n: int, seed: int) -> list[str]:
    """A, B and C have entries from -5 to 5, with one or two inputs; Q = C'C + I and R = I."""
    generator, inputs = random.Random(100 * n + seed), 1 + seed % 2
    A, B, C = (random_rows(generator, n, columns, 5) for columns in (n, inputs, n))
    Q = [[sum(c[i] * c[j] for c in C) + (i == j) for j in range(n)] for i in range(n)]
    given = {"A": A, "B": B, "Q": Q, "R": _identity(inputs)}
    return ["riccati", *(f"--{name}={written(M)}" for name, M in given.items())]


def riccati(runs: int) -> Iterator[Target]:
    """Three of each size and kind."""
    row("States", "Continuous, median", "worst", "Discrete, median", "worst", heading=True)
    slowest = {}
    for n in (3, 4, 5):
        found = [
            _median_and_worst([[*_equation(n, seed), f"--time={kind}"] for seed in range(3)])
            for kind in ("continuous", "discrete")
        ]
        row(n, *(f"{units:.1f}" for median, worst in found for units in (median, worst.units)))
        slowest[n] = max(worst for _, worst in found)
    yield Target("Riccati equation with four states, in units", slowest[4].units, 6)
    yield Target("Riccati equation with five states, in seconds", slowest[5].seconds, 30)
