"""Whole commands, from the start of the process to its end."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

import yaml

from benchmarks.measuring import Target, Usage, row, symctl
from benchmarks.problems import PAIRS, TEXTBOOK, Problem

_LENGTHS = (250, 500, 1000)


def _command(problem: Problem) -> list[str]:
    return [problem.operation, *(f"--{name}={text}" for name, text in problem.inputs.items())]


def _solve_file(problems: list[dict[str, str]], runs: int) -> Usage:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "sheet.yaml")
        path.write_text(yaml.safe_dump({"problems": problems}))
        return symctl("solve", str(path), "--format=latex", runs=runs)


def _table() -> list[dict[str, str]]:
    """Each row three ways, with a, b and T as symbols."""
    return [
        problem
        for x, G in PAIRS.items()
        for problem in (
            {"solve": "sampled-z", "G": G, "T": "T"},
            {"solve": "z-transform", "x": x, "T": "T"},
            {"solve": "inverse-laplace", "F": G},
        )
    ]


def commands(runs: int) -> Iterator[Target]:
    row("Command", "Units", "MB", heading=True)

    def shown(name: str, used: Usage) -> Usage:
        row(name, f"{used.units:.1f}", f"{used.megabytes:.0f}")
        return used

    helped = shown("`symctl --help`", symctl("--help", runs=runs))
    each = sorted(symctl(*_command(p), "--format=latex", runs=runs) for p in TEXTBOOK)
    shown("A textbook problem to LaTeX, the median", each[len(each) // 2])
    slowest = shown("The slowest of them", each[-1])
    solved = shown("The z-transform table, 54 problems", _solve_file(_table(), runs))
    yield Target("`symctl --help`, in units", helped.units, 0.5)
    yield Target("The slowest textbook problem from the shell, in units", slowest.units, 2)
    yield Target("Its largest process, in MB", max(used.megabytes for used in each), 150)
    yield Target("The z-transform table, in units", solved.units, 16)


def _varied(n: int) -> dict[str, str]:
    """No two are the same, so that no cache can answer for a later one."""
    a, b = 1 + n // 4, 2 + n % 7
    return [
        {"solve": "partial-fractions", "F": f"(s + {a})/(s(s + {a + b})^2)"},
        {"solve": "inverse-laplace", "F": f"{a}/(s(s^2 + 2s + {a + b}))"},
        {"solve": "inverse-z", "X": f"z/((z - 1)(z - {a}/{a + b}))"},
        {"solve": "jordan", "A": f"[{a} 1 {b}; 0 {a} 1; 0 0 -{b}]"},
    ][n % 4]


def long_files(runs: int) -> Iterator[Target]:
    row("Problems", "Units", "ms for each", "Cores busy", "MB", heading=True)
    each = {}
    for length in _LENGTHS:
        used = _solve_file(list(map(_varied, range(length))), runs)
        each[length], busy = used.seconds / length, used.cpu_seconds / used.seconds
        figures = (f"{1000 * each[length]:.1f}", f"{busy:.1f}", f"{used.megabytes:.0f}")
        row(f"{length:,}", f"{used.units:.1f}", *figures)
    growth = each[_LENGTHS[-1]] / each[_LENGTHS[0]]
    yield Target("Time for each of 1,000 problems, over that for each of 250", growth, 1.1)
    yield Target("Idle share of the cores on 1,000 problems", 1 - busy / (os.cpu_count() or 1), 0.2)
