"""symctl's side of the comparison: read the text, derive, check every line, and write LaTeX."""

from __future__ import annotations

from collections.abc import Callable

import symctl
from benchmarks.problems import Problem


def prepare(problem: Problem) -> Callable[[], str]:
    function = getattr(symctl, problem.operation.replace("-", "_"))
    return lambda: function(**problem.inputs).latex()
