from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from sympy import ImmutableMatrix

from symctl.exact.conditions import require_defined
from symctl.inputs.kinds.basic import Kind
from symctl.inputs.kinds.state_space import TIME
from symctl.inputs.operation import operation
from symctl.notation.forms.arithmetic import as_matrix
from symctl.notation.forms.basic import Form
from symctl.notation.formulas import formula, label
from symctl.notation.parse import any_input
from symctl.notation.text.context import Context
from symctl.systems.inputs import STATE_SPACE, read_realisation, transform_variable
from symctl.systems.realising.check import certify_transfer
from symctl.systems.realising.transfer import find_transfer
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class TransferMatrix(Kind):
    noun = "function or matrix"

    def read(self, raw: Any, context: Context) -> Form:
        return any_input.any_form(raw, context)


def certify(t: Tracer, answer: dict[str, Any], **inputs: Any) -> None:
    system = read_realisation(t, *(inputs[name] for name in (*"ABCD", "time")))
    x = transform_variable(t, system.discrete)
    matrices = {name: getattr(system, name) for name in "ABCD"}
    certify_transfer(t, matrices, label("G({x})", as_matrix(answer["G"]), x=x), x)


@operation(
    "Transfer function of a state-space model",
    inputs={**STATE_SPACE, "time": TIME},
    results={"G": TransferMatrix("C(sI − A)⁻¹B + D, with a row for each output")},
    methods={
        "resolvent": "invert sI − A, and multiply by C and B",
        "determinant": "each numerator as the determinant of a system matrix",
    },
    certificate=certify,
)
def ss_to_tf(
    t: Tracer,
    A: ImmutableMatrix,
    B: ImmutableMatrix,
    C: ImmutableMatrix,
    D: ImmutableMatrix | None,
    time: str,
    method: str | None,
) -> None:
    """Find the transfer function of a state-space model.

    With several inputs or outputs G is a matrix; in discrete time it is in z. Each entry is in
    lowest terms. Every cancelled factor is named, with a warning if a mode that is missing from all
    of G does not decay. With parameters, only what cancels for all their values is cancelled.
    With more than 12 states each numerator is a difference of two characteristic polynomials,
    unless `resolvent` is asked for.
    """
    system = read_realisation(t, A, B, C, D, time)
    x = transform_variable(t, system.discrete)
    t.ask("Find the transfer function $G({x})$ of the {time} system", *system.shown, x=x, time=time)
    for matrix in (system.A, system.B, system.C, system.D):
        require_defined(matrix)
    t.result("G", find_transfer(t, system, x, method), formula("G({x})", x=x))
