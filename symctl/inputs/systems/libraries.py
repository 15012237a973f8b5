"""Reading the systems of python-control, SciPy and SymPy, without importing any of them."""

from __future__ import annotations

from functools import reduce
from typing import Any

from symctl.errors import InputError, UnsupportedError
from symctl.inputs.systems import algebra
from symctl.inputs.systems.values import (
    Carrier,
    Model,
    TransferModel,
    from_coefficients,
    from_gain,
    from_matrices,
    from_roots,
    sample_time,
    spelling_of,
    variable_for,
)
from symctl.notation.parse import any_input
from symctl.notation.text.context import Context

_LIBRARIES = ("control.", "scipy.signal.", "sympy.physics.control.")


def _classes(raw: Any, library: str) -> set[str]:
    # The class of a SymPy function such as y(t) has no module.
    return {cls.__name__ for cls in type(raw).__mro__ if (cls.__module__ or "").startswith(library)}


def is_system(raw: Any) -> bool:
    return isinstance(raw, Carrier) or any(_classes(raw, library) for library in _LIBRARIES)


def model_of(raw: Any) -> Model:
    """The exact value of anything that `is_system`."""
    if isinstance(raw, Carrier):
        return raw._model
    readers = (_from_control, _from_scipy, _from_sympy)
    for library, reader in zip(_LIBRARIES, readers, strict=True):
        if (classes := _classes(raw, library)) and (model := reader(raw, classes)):
            return model
    raise UnsupportedError(
        f"a {type(raw).__name__} cannot be read; give a transfer function with one input and one "
        "output, or a linear system in state space"
    )


def _from_state_space(raw: Any) -> Model:
    if not raw.A.size:
        return from_gain(raw.D, raw.dt)
    return from_matrices(raw.A, raw.B, raw.C, raw.D, raw.dt)


def _require_one_channel(has_one: bool) -> None:
    if not has_one:
        raise UnsupportedError(
            "a transfer function must have one input and one output; give one entry of it, "
            "or the system in state space"
        )


def _from_control(raw: Any, classes: set[str]) -> Model | None:
    if "TransferFunction" in classes:
        _require_one_channel(raw.ninputs == raw.noutputs == 1)
        return from_coefficients(raw.num[0][0], raw.den[0][0], raw.dt)
    return _from_state_space(raw) if "StateSpace" in classes else None


def _from_scipy(raw: Any, classes: set[str]) -> Model | None:
    if "TransferFunction" in classes:
        _require_one_channel(raw.num.ndim == 1 or len(raw.num) == 1)
        return from_coefficients(raw.num, raw.den, raw.dt)
    if "ZerosPolesGain" in classes:
        _require_one_channel(raw.zeros.ndim == 1)
        return from_roots(raw.zeros, raw.poles, raw.gain, raw.dt)
    return _from_state_space(raw) if "StateSpace" in classes else None


def _from_sympy(raw: Any, classes: set[str]) -> Model | None:
    """Connections are worked here, since SymPy's own `doit` adds and cancels factors."""
    if classes & {"Series", "MIMOSeries"}:
        return reduce(algebra.series, map(model_of, reversed(raw.args)))
    if classes & {"Parallel", "MIMOParallel"}:
        return reduce(algebra.parallel, map(model_of, raw.args))
    if classes & {"Feedback", "MIMOFeedback"}:
        return algebra.feedback(model_of(raw.sys1), model_of(raw.sys2), int(raw.sign))
    if "TransferFunctionMatrix" in classes:
        _require_one_channel(raw.shape == (1, 1))
        return model_of(raw[0, 0])
    dt = getattr(raw, "sampling_time", None)
    if classes & {"StateSpace", "DiscreteStateSpace"}:
        matrices = raw.state_matrix, raw.input_matrix, raw.output_matrix, raw.feedforward_matrix
        return from_matrices(*matrices, dt)
    if classes & {"TransferFunction", "DiscreteTransferFunction"}:
        return _sympy_ratio(raw, dt or raw.var.name == "z")
    return None


def _sympy_ratio(raw: Any, dt: Any) -> TransferModel:
    period = sample_time(dt)
    x = variable_for(period)
    others = (raw.num.free_symbols | raw.den.free_symbols) - {raw.var}
    if clash := sorted({symbol.name for symbol in others} & {"s", "z"}):
        raise InputError(f"its variable is {raw.var}, so it cannot hold {clash[0]} as well")
    parts = [part.xreplace({raw.var: x}) for part in (raw.num, raw.den)]
    top, bottom = (any_input.scalar_form(part, Context()) for part in parts)
    return TransferModel(top.value, bottom.value, period, spelling_of([*others, dt], [top, bottom]))
