"""What the benchmarks share: timing a fresh process, and printing Markdown tables."""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
import tempfile
import time
from functools import cache
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]


class Target(NamedTuple):
    name: str
    value: float
    most: float


class Usage(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    """The peak resident size of the largest process, workers included."""
    output: str

    @property
    def units(self) -> float:
        return self.seconds / unit()


def _once(arguments: list[str]) -> Usage:
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(
            [sys.executable, *arguments], stdout=output, stderr=errors, cwd=ROOT
        )
        _, status, used = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            raise SystemExit(f"{arguments} failed:\n{errors.read().decode()}")
        megabytes = used.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
        return Usage(seconds, used.ru_utime + used.ru_stime, megabytes, output.read().decode())


def python(*arguments: str, runs: int = 1) -> Usage:
    """The run of median length, of so many fresh processes."""
    return statistics.median_low(_once(list(arguments)) for _ in range(runs))


def symctl(*arguments: str, runs: int = 1) -> Usage:
    return python("-m", "symctl", *arguments, runs=runs)


def write_bytecode() -> None:
    """Compile the source and the templates, as installing and a first run do."""
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    python("-m", "compileall", "-q", "symctl")
    symctl("determinant", "1", "--format=latex")


@cache
def unit() -> float:
    """The seconds that importing SymPy takes on this machine."""
    return python("-c", "import sympy", runs=11).seconds


def row(*cells: object, heading: bool = False) -> None:
    if heading:
        print()
    print("|", " | ".join(map(str, cells)), "|", flush=True)
    if heading:
        print("|" + "---|" * len(cells))
