from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix, Symbol

from symctl.exact.atoms import Root
from symctl.exact.conditions import require_defined
from symctl.exact.facts import Role
from symctl.inputs.kinds.basic import Matrix, SignalMatrix
from symctl.inputs.operation import operation
from symctl.matrices.determinants.continuity import lift
from symctl.matrix_functions.checks import certify_transition
from symctl.matrix_functions.scalar import Transition
from symctl.matrix_functions.transition import transition_of
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer


def _time(t: Tracer) -> Symbol:
    return t.symbol(Role.TIME, "t", "tau")


def certify(t: Tracer, answer: dict[str, Any], A: ImmutableMatrix) -> None:
    certify_transition(t, t.written("exp", answer), A, _time(t))


@operation(
    "Matrix exponential",
    inputs={"A": Matrix("a constant square matrix", square=True)},
    results={"exp": SignalMatrix("e^(At), a matrix of functions of t")},
    methods={
        "laplace": "expand (sI − A)⁻¹ in partial fractions and invert it",
        "jordan": "T e^(Jt) T⁻¹, from the Jordan form",
        "cayley-hamilton": "the polynomial in A that agrees with e^(λt) at the eigenvalues",
        "series": "the power series, if A is nilpotent (then the default) or has one eigenvalue",
    },
    certificate=certify,
)
def matrix_exp(t: Tracer, A: ImmutableMatrix, method: str | None) -> None:
    """Find the matrix exponential e^(At).

    A real matrix gives a real result, and a wide one is written as a sum of modes times constant
    matrices. Eigenvalues without a short form get names, and enter through sums g1, g2, ... over
    all the roots of their polynomial; such roots are not joined into real pairs if they depend on
    parameters. A quadratic that may or may not have complex roots is taken to have them, as a
    condition. A is constant: if it holds t, that is a parameter, and the time is called tau.
    Above 12 × 12 the default is the series for a single eigenvalue, and otherwise jordan; laplace
    and cayley-hamilton are slow there.
    """
    time = _time(t)
    t.ask("Find $e^(A {t})$ for", t.given("A"), t=time)
    with t.facts.provisional() as withdrawn:
        found = transition_of(t, label("A", A), time, method).form
    # Where eigenvalues meet, an explicit formula still holds if it has a value there.
    if found.value.has(Root) or any(condition.relation != "!=" for condition in withdrawn):
        for condition in withdrawn:
            t.facts.record(condition)
    require_defined(A)
    t.result("exp", found, Transition.over(time).found(label("A", A), found))
    lift(t, withdrawn, "the exponential is continuous in the entries")
