from __future__ import annotations

from sympy import ImmutableMatrix

from symctl.inputs.kinds.basic import Matrix
from symctl.inputs.operation import operation
from symctl.matrices.spectral.properties import PROPERTIES, certify, tests_of
from symctl.matrices.spectral.property_lists import Properties, true_of
from symctl.notation.formulas import label
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer


@operation(
    "Kinds of matrix",
    inputs={"A": Matrix("a square matrix", square=True)},
    results={
        "properties": Properties(f"all that hold among {', '.join(PROPERTIES)}", reference=true_of)
    },
    certificate=certify,
)
def classify(t: Tracer, A: ImmutableMatrix) -> None:
    """Test a matrix for symmetry, orthogonality, nilpotency and other properties.

    Skew means Aᵀ = −A. An orthogonal matrix is real. Triangular means upper or lower. A companion
    matrix has ones beside the diagonal and its coefficients along one edge, in any of the four
    layouts. With parameters, the conditions leave out the values at which more properties may
    hold. For a real matrix, an answer need not add Hermitian to symmetric or unitary to orthogonal.
    """
    t.ask("Classify the matrix", t.given("A"))
    found = tests_of(t, label("A", A))
    holding = tuple(name for name in PROPERTIES if name in found)
    shown = "$A$ is {these}." if holding else "$A$ has none of these properties."
    words = ["a companion matrix" if name == "companion" else name for name in holding]
    t.result("properties", holding, sentence(shown, these=words))
