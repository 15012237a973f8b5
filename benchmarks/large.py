"""Ten times the usual size: how long it takes, and how much is printed."""

from __future__ import annotations

import random
from collections.abc import Iterator

from benchmarks.measuring import Target, row, symctl
from benchmarks.problems import random_rows, written

# Each has degree 40.
_SIMPLE = "".join(f"(s + {n})" for n in range(1, 21)) + "".join(
    f"(s^2 + {2 * n}s + {n * n + n})" for n in range(1, 11)
)
_REPEATED = "".join(f"(s + {n})^4 (s^2 + {2 * n}s + {n * n + 4})^2" for n in range(1, 6))
_IN_Z = "".join(f"(z - {n}/21)" for n in range(1, 21)) + "".join(
    f"(z^2 - {n}z/11 + {n}/12)" for n in range(1, 11)
)


def _problems() -> list[tuple[str, str, str]]:
    generator = random.Random(40)
    full = written(random_rows(generator, 40, 40, 9))
    B, C = (random_rows(generator, 40, 30, 3) for _ in range(2))
    deficient = written([[sum(x * y for x, y in zip(b, c, strict=True)) for c in C] for b in B])
    return [
        ("partial-fractions", "20 linear and 10 quadratic factors", f"(s + 50)/({_SIMPLE})"),
        ("partial-fractions", "5 linear to the 4th, 5 quadratic squared", f"1/({_REPEATED})"),
        ("inverse-laplace", "20 linear and 10 quadratic factors", f"(s + 50)/({_SIMPLE})"),
        ("inverse-laplace", "5 linear to the 4th, 5 quadratic squared", f"1/({_REPEATED})"),
        ("inverse-z", "20 linear and 10 quadratic factors", f"z/({_IN_Z})"),
        ("routh", "degree 40", _SIMPLE),
        ("jury", "degree 40", _IN_Z),
        ("determinant", "40 × 40", full),
        ("rank", "40 × 40", full),
        ("rank", "40 × 40 of rank 30", deficient),
    ]


def large(runs: int) -> Iterator[Target]:
    row("Operation", "Problem", "Units", "MB", "Lines of text", heading=True)
    seconds = []
    for operation, kind, text in _problems():
        used = symctl(operation, text, runs=runs)
        lines = sum(1 for line in used.output.splitlines() if line)
        row(f"`{operation}`", kind, f"{used.units:.1f}", f"{used.megabytes:.0f}", f"{lines:,}")
        seconds.append(used.seconds)
    yield Target("Ten times the usual size, in seconds", max(seconds), 30)
