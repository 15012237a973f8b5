"""e^(At) and A^k by any method, for the operations here and for those that build on them."""

from __future__ import annotations

from collections.abc import Callable

from sympy import Symbol

from symctl.display.room import is_large_matrix
from symctl.matrix_functions.interpolation import by_cayley_hamilton
from symctl.matrix_functions.inversion import by_transform
from symctl.matrix_functions.scalar import Transition
from symctl.matrix_functions.series import by_series, has_one_eigenvalue, is_nilpotent
from symctl.matrix_functions.similarity import by_jordan
from symctl.matrix_functions.sums import ModalSum
from symctl.notation.forms.basic import Label
from symctl.trace.tracer import Tracer

_METHODS: dict[str, Callable[[Tracer, Label, Transition], ModalSum]] = {
    "series": by_series,
    "jordan": by_jordan,
    "cayley-hamilton": by_cayley_hamilton,
}


def transition_of(t: Tracer, A: Label, time: Symbol, method: str | None = None) -> ModalSum:
    """The steps to e^(At), or to A^k from k = 0 on, according to the role of `time`."""
    f, is_large = Transition.over(time), is_large_matrix(A.value)
    suits_series = has_one_eigenvalue if is_large else is_nilpotent
    if method is None and not f.discrete and suits_series(A.value):
        method = "series"
    elif method is None and is_large:
        method = "jordan"  # its resolvent would be far longer than the answer
    return _METHODS.get(method or "", by_transform)(t, A, f)
