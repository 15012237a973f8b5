"""Time whole commands, in units of what importing SymPy takes on the same machine.

python benchmarks/command_line.py
"""

from __future__ import annotations

import statistics
import subprocess
import sys
import time

RUNS = 7
COMMANDS = [
    ["--help"],
    ["inverse-z", "z/((z-1)(z-0.5)^2)"],
    ["inverse-laplace", "1/(s^3+2s^2+3s+1)"],
    ["jordan", "[2 1 1; 1 3 0; 1 0 -1]"],
    ["jordan", "[2 1 1; 1 3 0; 1 0 -1]", "--format", "latex"],
]


def seconds(arguments: list[str]) -> float:
    """The median wall time of a fresh Python process."""
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def main() -> None:
    unit = seconds(["-c", "import sympy"])
    print(f"import sympy: {unit:.2f} s")
    for command in COMMANDS:
        taken = seconds(["-m", "symctl", *command])
        print(f"{taken / unit:5.2f} units  {taken:5.2f} s  symctl {' '.join(command)}")


if __name__ == "__main__":
    main()
