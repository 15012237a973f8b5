"""lcapy's bare answer to each kind of problem, from the same text that symctl is given."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

import lcapy
import sympy

from benchmarks.problems import Problem


def read(text: str) -> Any:
    if text.startswith("[["):
        return lcapy.Matrix(sympy.sympify(text))
    return lcapy.expr(re.sub(r"\bk\b", "n", text).replace("^", "**"))


def _system(A: Any, B: Any = None, C: Any = None) -> Any:
    B = lcapy.Matrix.zeros(A.rows, 1) if B is None else B
    C = lcapy.Matrix.zeros(1, A.rows) if C is None else C
    return lcapy.StateSpace(A, B, C, lcapy.Matrix([[0]]))


# For its other work on matrices, lcapy calls SymPy.
_SOLVERS: dict[str, Callable[..., Any]] = {
    "partial-fractions": lambda F: F.partfrac(),
    "laplace": lambda f: f.LT(),
    "inverse-laplace": lambda F: F.ILT(causal=True),
    "z-transform": lambda x: x.ZT(),
    "inverse-z": lambda X: X.IZT(causal=True),
    "resolvent": lambda A: _system(A).Phi,
    "matrix-exp": lambda A: [lcapy.expr(entry).ILT(causal=True) for entry in _system(A).Phi],
    "ss-to-tf": lambda A, B, C: _system(A, B, C).G,
}


def prepare(problem: Problem) -> Callable[[], Any] | None:
    if problem.operation not in _SOLVERS:
        return None
    solve = _SOLVERS[problem.operation]
    return lambda: solve(**{name: read(text) for name, text in problem.inputs.items()})
