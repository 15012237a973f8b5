"""symctl's whole checked derivation in LaTeX, beside the bare answer of SymPy and of lcapy."""

from __future__ import annotations

import json
import signal
import statistics
import subprocess
import sys
from collections.abc import Iterator
from typing import Any, NamedTuple

from benchmarks.measuring import ROOT, Target, row
from benchmarks.problems import HARD, TEXTBOOK, Problem

PEERS = ("sympy", "lcapy")
TIME_LIMIT = 30


class Timing(NamedTuple):
    outcome: str
    """solved, time-out, failed (an error or an unevaluated answer), or none (no such function)."""
    seconds: float = TIME_LIMIT

    def __str__(self) -> str:
        words = {"solved": f"{1000 * self.seconds:,.1f}", "none": "–"}
        return words.get(self.outcome, self.outcome)


def _run(tool: str, problem: Problem, modules: list[str]) -> dict[str, Any]:
    done = subprocess.run(
        [sys.executable, "-m", "benchmarks.stopwatch"],
        input=json.dumps([tool, problem, modules, TIME_LIMIT]),
        capture_output=True,
        text=True,
        cwd=ROOT,
    )
    if done.returncode == -signal.SIGALRM:
        return {"outcome": "time-out"}
    if done.returncode:
        raise SystemExit(f"{tool} could not be timed:\n{done.stderr}")
    return json.loads(done.stdout.splitlines()[-1])


def timing(tool: str, problem: Problem, runs: int) -> Timing:
    """The median of some runs. One more comes first, to learn which modules to import."""
    first = _run(tool, problem, [])
    if first["outcome"] != "solved":
        return Timing(first["outcome"])
    later = [_run(tool, problem, first["modules"]) for _ in range(runs)]
    seconds = statistics.median(run.get("seconds", TIME_LIMIT) for run in later)
    return Timing("solved" if seconds < TIME_LIMIT else "time-out", seconds)


def _mean_ratio(problems: list[Problem], runs: int) -> float:
    """A time-out counts as the time limit, which can only make our ratio look worse."""
    row("Operation", "Kind", "symctl, ms", "SymPy, ms", "lcapy, ms", "Ratio", heading=True)
    ratios = []
    for problem in problems:
        ours, *theirs = (timing(tool, problem, runs) for tool in ("symctl", *PEERS))
        if ours.outcome != "solved":
            raise SystemExit(f"symctl did not solve {problem}")
        rivals = [peer for peer in theirs if peer.outcome in ("solved", "time-out")]
        shown = "no peer"
        if rivals:
            best = min(rivals, key=lambda peer: peer.seconds)
            ratios.append(ours.seconds / best.seconds)
            shown = f"{'< ' if best.outcome == 'time-out' else ''}{ratios[-1]:.2g}"
        row(f"`{problem.operation}`", problem.kind, ours, *theirs, shown)
    return statistics.geometric_mean(ratios)


def textbook(runs: int) -> Iterator[Target]:
    yield Target("Textbook set, over the faster peer", _mean_ratio(TEXTBOOK, runs), 1)


def hard(runs: int) -> Iterator[Target]:
    yield Target("Hard set, over the faster peer", _mean_ratio(HARD, runs), 1 / 20)
