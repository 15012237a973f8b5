"""Time dense Riccati equations with whole entries, in units of importing SymPy.

python benchmarks/riccati.py [--cpu]

Each problem is a fresh `symctl` process, so its time holds the start, the steps, the checks and
the rendering at full detail. The exit status is 1 if one with four states takes six units or
more, or one with five states takes 30 seconds.
"""

from __future__ import annotations

import argparse
import random
import statistics
import sys
import time

from matrices import cpu_of_children, seconds

SIZES = (3, 4, 5)
PROBLEMS = 3
UNITS_FOR_FOUR = 6
SECONDS_FOR_FIVE = 30

Rows = list[list[int]]


def written(rows: Rows) -> str:
    return "[" + "; ".join(", ".join(map(str, row)) for row in rows) + "]"


def random_problem(n: int, seed: int) -> list[str]:
    """A, B and C have entries from -5 to 5, with one or two inputs; Q = C'C + I and R = I."""
    generator = random.Random(100 * n + seed)
    inputs = 1 + seed % 2
    A, B, C = (
        [[generator.randint(-5, 5) for _ in range(columns)] for _ in range(n)]
        for columns in (n, inputs, n)
    )
    Q = [[sum(row[i] * row[j] for row in C) + (i == j) for j in range(n)] for i in range(n)]
    R = [[int(i == j) for j in range(inputs)] for i in range(inputs)]
    return [f"--{name}={written(M)}" for name, M in zip("ABQR", (A, B, Q, R), strict=True)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cpu", action="store_true", help="use CPU time, for a busy machine")
    clock = cpu_of_children if parser.parse_args().cpu else time.perf_counter
    unit = statistics.median(seconds(["-c", "import sympy"], clock) for _ in range(7))
    print(f"import sympy: {unit:.2f} s")
    limits = {4: UNITS_FOR_FOUR * unit, 5: SECONDS_FOR_FIVE}
    too_slow = False
    for n in SIZES:
        for kind in ("continuous", "discrete"):
            options = ["--time", kind, "--detail", "full"]
            times = [
                seconds(["-m", "symctl", "riccati", *random_problem(n, seed), *options], clock)
                for seed in range(PROBLEMS)
            ]
            middle, worst = statistics.median(times) / unit, max(times) / unit
            print(f"{n} states  {kind:10}  median {middle:4.1f}  worst {worst:4.1f} units")
            too_slow |= n in limits and max(times) >= limits[n]
    return int(too_slow)


if __name__ == "__main__":
    sys.exit(main())
