"""SymPy's bare answer to each kind of problem, from the same text that symctl is given."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy as sp

from benchmarks.problems import Problem

s, z, T = sp.symbols("s z T")
t, a, b = sp.symbols("t a b", positive=True)
k = sp.Symbol("k", integer=True, nonnegative=True)
y = sp.Function("y")
_NAMES = {str(name): name for name in (s, z, T, t, a, b, k, y)}
_PRIMES = {
    "y'(0)": "y(t).diff(t).subs(t, 0)",
    "y''": "y(t).diff(t, 2)",
    "y'": "y(t).diff(t)",
    "y =": "y(t) =",
}


def read(text: str) -> Any:
    """An expression, a matrix, or a map from the left to the right side of each equation."""
    if "=" not in text:
        value = sp.sympify(text, _NAMES)
        return sp.Matrix(value) if isinstance(value, list) else value
    equations = text.split(", ")
    for primed, written in _PRIMES.items():
        equations = [equation.replace(primed, written) for equation in equations]
    return dict(map(read, equation.split("=")) for equation in equations)


def _residual(equation: dict[Any, Any]) -> Any:
    ((left, right),) = equation.items()
    return left - right


def _symmetric(n: int) -> sp.Matrix:
    return sp.Matrix(n, n, lambda i, j: sp.Symbol(f"p{min(i, j)}{max(i, j)}"))


def _solutions(residual: sp.Matrix, P: sp.Matrix) -> list[sp.Matrix]:
    upper = [(i, j) for i in range(P.rows) for j in range(i, P.rows)]
    found = sp.solve([residual[at] for at in upper], [P[at] for at in upper], dict=True)
    return [P.subs(solution) for solution in found]


def lyapunov(A: sp.Matrix, Q: sp.Matrix) -> Any:
    P = _symmetric(A.rows)
    return _solutions(A.T * P + P * A + Q, P)


def riccati(A: sp.Matrix, B: sp.Matrix, Q: sp.Matrix, R: sp.Matrix) -> Any:
    """All the solutions: it is not even asked to pick the stabilising one."""
    P = _symmetric(A.rows)
    return _solutions(A.T * P + P * A - P * B * R.inv() * B.T * P + Q, P)


def place(A: sp.Matrix, B: sp.Matrix, polynomial: sp.Expr) -> Any:
    K = sp.symbols(f"k:{A.rows}")
    difference = (A - B * sp.Matrix([K])).charpoly(s) - sp.Poly(polynomial, s)
    return sp.solve(difference.coeffs(), K)


def resolvent(A: sp.Matrix) -> Any:
    return (s * sp.eye(A.rows) - A).inv()


def c2d(A: sp.Matrix, B: sp.Matrix, T: sp.Symbol) -> Any:
    transition = (A * t).exp()
    return transition.subs(t, T), sp.integrate(transition * B, (t, 0, T))


_SOLVERS: dict[str, Callable[..., Any]] = {
    "partial-fractions": lambda F: sp.apart(F, s),
    "laplace": lambda f: sp.laplace_transform(f, t, s),
    "inverse-laplace": lambda F: sp.inverse_laplace_transform(F, s, t),
    "ode": lambda equation, initial: sp.dsolve(_residual(equation), y(t), ics=initial),
    "difference-equation": lambda equation, initial: sp.rsolve(_residual(equation), y(k), initial),
    "residue": lambda F, at: sp.residue(F, z, at),
    "determinant": lambda A: A.det(),
    "inverse": lambda A: A.inv(),
    "resolvent": resolvent,
    "eigen": lambda A: A.eigenvects(),
    "jordan": lambda A: A.jordan_form(),
    "matrix-exp": lambda A: (A * t).exp(),
    "matrix-power": lambda A: A**k,
    "ss-to-tf": lambda A, B, C: sp.cancel((C * resolvent(A) * B)[0]),
    "c2d": c2d,
    "lyapunov": lyapunov,
    "place": place,
    "riccati": riccati,
}


def prepare(problem: Problem) -> Callable[[], Any] | None:
    """None where SymPy has no function for it, as for the z-transform."""
    if problem.operation not in _SOLVERS:
        return None
    solve = _SOLVERS[problem.operation]
    return lambda: solve(**{name: read(text) for name, text in problem.inputs.items()})
