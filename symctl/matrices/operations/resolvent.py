from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix, Symbol

from symctl.errors import InputError
from symctl.exact.facts import Role
from symctl.inputs.kinds.basic import Matrix, Variable
from symctl.inputs.operation import operation
from symctl.matrices.formulas import pencil_of
from symctl.matrices.inverses.resolvent import find_resolvent
from symctl.matrices.inverses.singular import check_inverse
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer


def certify(t: Tracer, answer: dict[str, Any], A: ImmutableMatrix, var: Symbol) -> None:
    check_inverse(t, pencil_of(label("A", A), var), t.written("resolvent", answer))


@operation(
    "Resolvent",
    inputs={
        "A": Matrix("a square matrix", square=True),
        "var": Variable("the variable, such as z for discrete time", default="s"),
    },
    results={"resolvent": Matrix("(sI − A)⁻¹")},
    methods={
        "adjugate": "the transposed cofactors of sI − A over its determinant",
        "leverrier": "the Leverrier-Faddeev recursion, by traces and products alone",
    },
    certificate=certify,
)
def resolvent(t: Tracer, A: ImmutableMatrix, var: Symbol, method: str | None) -> None:
    """Find the resolvent (sI − A)⁻¹.

    The default is the adjugate up to 3 × 3, and otherwise Leverrier's recursion. Above 8 × 8 the
    adjugate is refused. A must not hold the variable.
    """
    if var in A.free_symbols:
        raise InputError(f"A holds {var}, the variable of the resolvent; choose another with var")
    t.names.reserve(var.name)
    t.facts.declare(var, Role.VARIABLE)
    t.ask("Find $({x} I - A)^-1$ for", t.given("A"), x=var)
    found = find_resolvent(t, label("A", A), var, method).inverse
    t.result("resolvent", found.content, found.name)
