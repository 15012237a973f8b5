"""The inputs that describe a system in state space, and the check that their sizes fit."""

from __future__ import annotations

from sympy import ImmutableMatrix

from symctl.errors import InputError
from symctl.inputs.kinds.basic import Choice, Matrix
from symctl.notation.forms.arithmetic import size_of

STATE_MATRIX = Matrix("the state matrix", square=True)
INPUT_MATRIX = Matrix("the input matrix, with a column for each input")
OUTPUT_MATRIX = Matrix("the output matrix, with a row for each output")
TIME = Choice("continuous or discrete", options=("continuous", "discrete"), default="continuous")


def require_size(
    name: str, matrix: ImmutableMatrix, rows: int | None, columns: int | None, because: str
) -> None:
    """Refuse a matrix of the wrong size. `because` names the other size: "A is 2 × 2"."""
    if rows in (None, matrix.rows) and columns in (None, matrix.cols):
        return
    if rows is not None and columns is not None:
        wanted = f"be {rows} × {columns}"
    else:
        count, noun = (rows, "row") if rows is not None else (columns, "column")
        wanted = f"have {count} {noun}{'s' * (count != 1)}"
    raise InputError(f"{name} is {size_of(matrix)}, but {because}, so {name} must {wanted}")


def require_pair(
    A: ImmutableMatrix, B: ImmutableMatrix | None = None, C: ImmutableMatrix | None = None
) -> None:
    if B is not None:
        require_size("B", B, A.rows, None, f"A is {size_of(A)}")
    if C is not None:
        require_size("C", C, None, A.rows, f"A is {size_of(A)}")


def full_direct_term(
    A: ImmutableMatrix, B: ImmutableMatrix, C: ImmutableMatrix, D: ImmutableMatrix | None
) -> ImmutableMatrix:
    """D, once all the sizes are seen to fit. A single 0 stands for a zero matrix."""
    require_pair(A, B, C)
    if D is None or (D.shape == (1, 1) and D[0] == 0):
        return ImmutableMatrix.zeros(C.rows, B.cols)
    require_size("D", D, C.rows, B.cols, f"C is {size_of(C)} and B is {size_of(B)}")
    return D
