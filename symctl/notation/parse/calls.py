"""Calls that stand for something plainer: a ramp or a pulse is written with steps."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import sympy as sp
from sympy import Expr, S

from symctl import limits
from symctl.errors import InputError
from symctl.notation.forms.arithmetic import scalar
from symctl.notation.forms.basic import Form, Group, Product, Quotient, Sum, hold
from symctl.notation.forms.functions import Call, call

_TIME = sp.Symbol("t")
_INDICES = sp.symbols("k n")


def called(name: str, arguments: Sequence[Form]) -> Form:
    """The form of a call, by the name under which the scanner knows the function."""
    if name not in _BUILDERS:
        return Call(name, tuple(arguments))
    counts, build = _BUILDERS[name]
    if len(arguments) not in counts:
        wanted = "one argument" if counts == (1,) else " or ".join(map(str, counts)) + " arguments"
        raise InputError(f"this function takes {wanted}, not {len(arguments)}")
    return build(*arguments)


def is_sampled(argument: Form) -> bool:
    return argument.value.has(*_INDICES) and not argument.value.has(_TIME)


def _step(x: Form, at_zero: Form | None = None) -> Form:
    if at_zero is not None and is_sampled(x) and at_zero.value != 1:
        raise InputError("the step of a sequence is 1 at 0; add an impulse for another value")
    return Call("step", (x,))


def _dirac(x: Form, order: Form | None = None) -> Form:
    """MATLAB and Maple put the order of the derivative first, and SymPy puts it last."""
    if order is not None and x.value.is_Integer and order.value.free_symbols:
        x, order = order, x
    return Call("impulse" if x.value.has(_TIME) else "delta", (x, order) if order else (x,))


def _kronecker(i: Form, j: Form | None = None) -> Form:
    if j is not None and j.value.has(*_INDICES):
        i, j = j, i
    if i.value.has(_TIME):
        raise InputError("Kronecker's delta is a sequence; in t, write delta(t) for the impulse")
    return Call("delta", (i if j is None else hold(scalar(i.value) - scalar(j.value)),))


def _ramp(x: Form) -> Form:
    return Product((x, Call("step", (x,))))


def _rect(*arguments: Form) -> Form:
    """Of width 1 about 0, or from a to b as MATLAB's rectangularPulse(a, b, t)."""
    *ends, x = (scalar(argument.value) for argument in arguments)
    if is_sampled(arguments[-1]):
        raise InputError("books differ on the ends of a pulse of samples; write it with steps")
    start, stop = ends or (-S.Half, S.Half)
    return Group(_switch(x - start) - _switch(x - stop))


def _tri(x: Form) -> Form:
    """Of height 1 at 0, and 0 from ±1 on."""
    left, middle, right = (hold(sp.expand(scalar(x.value) + n)) for n in (1, 0, -1))
    return Group(Sum((_ramp(left), -(2 * _ramp(middle)), _ramp(right))))


def _switch(x: Expr) -> Form:
    slope = x.diff(_TIME)
    return call("step", sp.expand(x / slope) if slope.is_Rational and slope > 0 else x)


def _sizes(rows: Form, columns: Form | None) -> tuple[int, int]:
    sizes = rows.value, (columns or rows).value
    if not all(getattr(size, "is_Integer", False) and size > 0 for size in sizes):
        raise InputError("the size of a matrix must be a whole number, at least 1")
    limits.enforce("the size of the matrix", int(max(sizes)), limits.MATRIX_SIZE)
    return int(sizes[0]), int(sizes[1])


def _eye(rows: Form, columns: Form | None = None) -> Form:
    return Call("eye", (rows,)) if columns is None else hold(sp.eye(*_sizes(rows, columns)))


_BUILDERS: dict[str, tuple[tuple[int, ...], Callable[..., Form]]] = {
    "step": ((1, 2), _step),
    "dirac": ((1, 2), _dirac),
    "kronecker": ((1, 2), _kronecker),
    "ramp": ((1,), _ramp),
    "rect": ((1, 3), _rect),
    "tri": ((1,), _tri),
    "log2": ((1,), lambda x: Quotient(call("log", x), call("log", 2))),
    "rational": ((2,), Quotient),
    "eye": ((1, 2), _eye),
    "zeros": ((1, 2), lambda m, n=None: hold(sp.zeros(*_sizes(m, n)))),
    "ones": ((1, 2), lambda m, n=None: hold(sp.ones(*_sizes(m, n)))),
}
