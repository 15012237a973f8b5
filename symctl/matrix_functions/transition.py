"""e^(At) and A^k by any method, for the operations here and for those that build on them."""

from __future__ import annotations

from sympy import Symbol

from symctl.display.room import is_large_matrix
from symctl.matrix_functions.interpolation import by_cayley_hamilton
from symctl.matrix_functions.inversion import by_transform
from symctl.matrix_functions.scalar import Exponential, Power
from symctl.matrix_functions.series import by_series, has_one_eigenvalue, is_nilpotent
from symctl.matrix_functions.similarity import by_jordan
from symctl.matrix_functions.sums import ModalSum
from symctl.notation.forms.basic import Label
from symctl.trace.tracer import Tracer

_BY_EIGENVALUES = {"jordan": by_jordan, "cayley-hamilton": by_cayley_hamilton}


def exponential_of(t: Tracer, A: Label, time: Symbol, method: str | None = None) -> ModalSum:
    """The steps to e^(At). `time` has the role of a time."""
    f = Exponential(time)
    suits_series = has_one_eigenvalue if is_large_matrix(A.value) else is_nilpotent
    if method == "series" or (method is None and suits_series(A.value)):
        return by_series(t, A, f)
    return _by_eigenvalues(t, A, f, method)


def power_of(t: Tracer, A: Label, k: Symbol, method: str | None = None) -> ModalSum:
    """The steps to A^k, right from k = 0. `k` has the role of an index."""
    return _by_eigenvalues(t, A, Power(k), method)


def _by_eigenvalues(t: Tracer, A: Label, f: Exponential | Power, method: str | None) -> ModalSum:
    if method is None and is_large_matrix(A.value):
        method = "jordan"  # its resolvent would be far longer than the answer
    return _BY_EIGENVALUES[method](t, A, f) if method in _BY_EIGENVALUES else by_transform(t, A, f)
