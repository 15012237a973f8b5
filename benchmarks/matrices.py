"""Time the Jordan form and e^(At) of random integer matrices, in units of importing SymPy.

python benchmarks/matrices.py [--cpu]

Each problem is a fresh `symctl` process, so its time holds the start, the steps, the checks and
the rendering at full detail. The exit status is 1 if any takes ten units or more.
"""

from __future__ import annotations

import argparse
import random
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable

SIZES = range(2, 7)
MATRICES = 5
LIMIT = 10
OPERATIONS = ("jordan", "matrix-exp")


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def seconds(arguments: list[str], clock: Callable[[], float]) -> float:
    start = clock()
    subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
    return clock() - start


def random_matrices(n: int) -> list[str]:
    """Entries from -9 to 9, the same on every run. Nearly all have irreducible polynomials."""
    generator = random.Random(n)

    def row() -> str:
        return ", ".join(str(generator.randint(-9, 9)) for _ in range(n))

    return ["[" + "; ".join(row() for _ in range(n)) + "]" for _ in range(MATRICES)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cpu", action="store_true", help="use CPU time, for a busy machine")
    clock = cpu_of_children if parser.parse_args().cpu else time.perf_counter
    unit = statistics.median(seconds(["-c", "import sympy"], clock) for _ in range(7))
    print(f"import sympy: {unit:.2f} s")
    worst = 0.0
    for n in SIZES:
        for operation in OPERATIONS:
            commands = (
                ["-m", "symctl", operation, A, "--detail", "full"] for A in random_matrices(n)
            )
            units = [seconds(command, clock) / unit for command in commands]
            middle, worst = statistics.median(units), max(worst, *units)
            print(f"{n} x {n}  {operation:10}  median {middle:4.1f}  worst {max(units):4.1f} units")
    return int(worst >= LIMIT)


if __name__ == "__main__":
    sys.exit(main())
