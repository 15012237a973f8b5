from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix, Symbol

from symctl.exact.facts import Role
from symctl.inputs.kinds.basic import Matrix, SignalMatrix
from symctl.inputs.operation import operation
from symctl.matrix_functions.checks import certify_transition
from symctl.matrix_functions.scalar import Transition
from symctl.matrix_functions.transition import transition_of
from symctl.notation.formulas import label
from symctl.signals.writing import from_zero
from symctl.trace.tracer import Tracer


def _index(t: Tracer) -> Symbol:
    return t.symbol(Role.INDEX, "k", "n")


def certify(t: Tracer, answer: dict[str, Any], A: ImmutableMatrix) -> None:
    certify_transition(t, t.written("power", answer), A, _index(t))


@operation(
    "Matrix power",
    inputs={"A": Matrix("a square matrix", square=True)},
    results={"power": SignalMatrix("A^k, for every whole k from 0 on")},
    methods={
        "z-transform": "expand (zI − A)⁻¹ in partial fractions, multiply by z and invert",
        "jordan": "T Jᵏ T⁻¹, from the Jordan form",
        "cayley-hamilton": "the polynomial in A that agrees with λᵏ at the eigenvalues",
    },
    certificate=certify,
)
def matrix_power(t: Tracer, A: ImmutableMatrix, method: str | None) -> None:
    """Find a formula for the power Aᵏ.

    It holds from k = 0 on, where it gives I, so a zero eigenvalue gives pulses delta(k - i). For a
    parameter a, a^0 is 1 at a = 0 too. A real matrix gives a real result; wide results, named
    roots and quadratics with parameters are treated as in matrix-exp. If A holds k, that is a
    parameter, and the power is called n. Above 12 × 12 the default is jordan; the other methods
    are slow there.
    """
    k = _index(t)
    t.ask("Find $A^{k}$ for", t.given("A"), k=k)
    found = transition_of(t, label("A", A), k, method).form
    t.result("power", found, Transition.over(k).found(label("A", A), found), qualifier=from_zero(k))
