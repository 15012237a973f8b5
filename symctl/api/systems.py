"""Exact, immutable systems for Python users."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from typing import Any, NoReturn, Self

import sympy as sp
from sympy import Expr, ImmutableMatrix

from symctl.errors import InputError, UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.inputs.kinds.ratios import as_written
from symctl.inputs.systems import algebra
from symctl.inputs.systems.libraries import is_system, model_of
from symctl.inputs.systems.values import (
    Carrier,
    Model,
    S,
    StateModel,
    TransferModel,
    Z,
    common_time,
    context_for,
    from_coefficients,
    from_gain,
    from_matrices,
    sample_time,
    spelling_of,
    variable_for,
)
from symctl.inputs.variables import names_written
from symctl.notation.parse import any_input
from symctl.notation.parse.labels import split_label
from symctl.notation.text.context import Context
from symctl.notation.text.dialects import normalised, without_ending
from symctl.render.models import model_latex
from symctl.systems.loop_sign import LOOP_SIGN


class _System(Carrier):
    """What the two kinds of system share."""

    __slots__ = ("_model",)
    __array_ufunc__ = None  # NumPy hands `array * system` over to the system
    _op_priority = 1000.0  # and so does SymPy

    def _hold(self, model: Model) -> None:
        object.__setattr__(self, "_model", model)

    def __setattr__(self, name: str, value: Any) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} cannot be changed")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} cannot be changed")

    def __reduce__(self) -> tuple[Any, ...]:
        return _wrapped, (self._model,)

    @property
    def dt(self) -> Any:
        """The sample time: None in continuous time, and True if it is discrete but not known."""
        return self._model.spelling.exported(self._model.dt)

    def _key(self) -> tuple[Any, ...]:
        return self._model.parts

    def _identity(self) -> tuple[Any, ...]:
        return self._model.dt is True, self._model.dt, self._key()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _System):
            return NotImplemented
        return type(self) is type(other) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _joined(self, join: Callable[[Model, Model], Model], other: Any) -> Any:
        return _wrapped(join(self._model, _operand(other)))

    def __mul__(self, other: Any) -> TransferFunction | StateSpace:
        return self._joined(algebra.series, other)

    def __rmul__(self, other: Any) -> TransferFunction | StateSpace:
        return self._joined(lambda G, H: algebra.series(H, G), other)

    def __add__(self, other: Any) -> TransferFunction | StateSpace:
        return self._joined(algebra.parallel, other)

    def __radd__(self, other: Any) -> TransferFunction | StateSpace:
        return self._joined(lambda G, H: algebra.parallel(H, G), other)

    def __neg__(self) -> Self:
        return _wrapped(algebra.negated(self._model))

    def __sub__(self, other: Any) -> TransferFunction | StateSpace:
        return self._joined(lambda G, H: algebra.parallel(G, algebra.negated(H)), other)

    def __rsub__(self, other: Any) -> TransferFunction | StateSpace:
        return (-self).__radd__(other)

    def feedback(self, H: Any = 1, sign: Any = -1) -> TransferFunction | StateSpace:
        """The closed loop with H in the return path. `symctl.feedback` shows the steps."""
        number = int(LOOP_SIGN.read(sign, Context()).value)
        return self._joined(lambda G, back: algebra.feedback(G, back, number), H)

    def _control(self, constructor: str, *parts: Any) -> Any:
        try:
            control = import_module("control")
        except ImportError:
            raise UnsupportedError("to_control needs python-control: pip install control") from None
        dt = self._model.dt
        period = 0 if dt is None else dt if dt is True else _float(dt)
        return getattr(control, constructor)(*parts, period)

    def _repr_latex_(self) -> str:
        return model_latex(self._model)

    def _written(self, *arguments: str) -> str:
        dt, spelling = self._model.dt, self._model.spelling
        period: list[str] = (
            [] if dt is None else ["dt=True" if dt is True else f"dt={spelling.text(dt)!r}"]
        )
        return f"{type(self).__name__}({', '.join([*map(repr, arguments), *period])})"


class TransferFunction(_System):
    """An exact ratio of polynomials in s or z, in which no factor is ever cancelled.

    Give a formula, the coefficient lists `num` and `den` in descending powers, or any system with
    one input and one output. `dt` is the sample time, or True if that is not known.
    """

    __slots__ = ()
    _model: TransferModel

    def __init__(self, num: Any, den: Any = None, dt: Any = None) -> None:
        if den is not None:
            model = from_coefficients(num, den, dt)
        elif is_system(num):
            model = algebra.as_transfer(_timed(model_of(num), dt))
        else:
            model = _from_formula(num, dt)
        algebra.polynomials(model)  # refuses a delay
        self._hold(model)

    @property
    def num(self) -> tuple[Expr, ...]:
        """The coefficients of the numerator, in descending powers."""
        return self._coefficients(0)

    @property
    def den(self) -> tuple[Expr, ...]:
        """The coefficients of the denominator, in descending powers."""
        return self._coefficients(1)

    def _coefficients(self, which: int) -> tuple[Expr, ...]:
        found = algebra.polynomials(self._model)[which].coefficients or (sp.S.Zero,)
        return tuple(self._model.spelling.exported(found))

    @property
    def expr(self) -> Expr:
        """The ratio as a SymPy expression, in which SymPy may cancel a factor."""
        return self._model.spelling.exported(self._model.numerator / self._model.denominator)

    def to_control(self) -> Any:
        """The same system in python-control, rounded to floats."""
        return self._control("tf", list(map(_float, self.num)), list(map(_float, self.den)))

    def _key(self) -> tuple[Any, ...]:
        top, bottom = algebra.polynomials(self._model)
        return tuple(tuple(tidy(c / bottom.leading) for c in p.coefficients) for p in (top, bottom))

    def __repr__(self) -> str:
        return self._written(self._model.text)


class StateSpace(_System):
    """An exact system x' = Ax + Bu, y = Cx + Du, or with a sample time `dt` its discrete form.

    Give the matrices, of which D may be left out, or any system. A transfer function is realised
    in the controllable form.
    """

    __slots__ = ()
    _model: StateModel

    def __init__(self, A: Any, B: Any = None, C: Any = None, D: Any = None, dt: Any = None) -> None:
        if is_system(A) and B is None and C is None and D is None:
            self._hold(algebra.as_state(_timed(model_of(A), dt)))
        elif is_system(A) or B is None or C is None:
            raise InputError("give either the matrices A, B, C and perhaps D, or one whole system")
        else:
            self._hold(from_matrices(A, B, C, D, dt))

    @property
    def A(self) -> ImmutableMatrix:
        return self._model.spelling.exported(self._model.A)

    @property
    def B(self) -> ImmutableMatrix:
        return self._model.spelling.exported(self._model.B)

    @property
    def C(self) -> ImmutableMatrix:
        return self._model.spelling.exported(self._model.C)

    @property
    def D(self) -> ImmutableMatrix:
        return self._model.spelling.exported(self._model.D)

    def to_control(self) -> Any:
        """The same system in python-control, rounded to floats."""
        matrices = (self.A, self.B, self.C, self.D)
        rows = ([list(map(_float, row)) for row in m.tolist() if row] for m in matrices)
        return self._control("ss", *rows)

    def __repr__(self) -> str:
        text = self._model.spelling.text
        rows = ([", ".join(map(text, row)) for row in m.tolist() if row] for m in self._model.parts)
        return self._written(*(f"[{'; '.join(matrix)}]" for matrix in rows))


def _wrapped(model: Model) -> Any:
    if isinstance(model, TransferModel):
        algebra.polynomials(model)
    system = object.__new__(TransferFunction if isinstance(model, TransferModel) else StateSpace)
    system._hold(model)
    return system


def _timed(model: Model, dt: Any) -> Model:
    """`dt` may give a discrete system the period that it lacks, but may not change one."""
    return model if dt is None else replace(model, dt=common_time(model.dt, sample_time(dt)))


def _operand(raw: Any) -> Model:
    if is_system(raw):
        return model_of(raw)
    is_text = isinstance(raw, str)
    is_matrix = raw.lstrip().startswith("[") if is_text else isinstance(raw, (list, tuple))
    if is_matrix or getattr(raw, "shape", ()):
        return from_gain(raw)
    return _from_formula(raw, None)


def _from_formula(raw: Any, dt: Any) -> TransferModel:
    raw = split_label(without_ending(normalised(raw)))[1] if isinstance(raw, str) else raw
    context, period = context_for([raw]), sample_time(dt)
    used = [x for x in (S, Z) if x.name in names_written(raw, context)] or [
        x
        for x in (S, Z)
        if x.name in names_written(raw, replace(context, variables=(x.name,)))
        and (x == Z or period is None)
    ]
    if len(used) > 1:
        raise InputError("the formula holds both s and z")
    if used == [Z] and dt is None:
        period = True
    x = variable_for(period)
    if used and used != [x]:
        raise InputError(
            f"the formula is in {used[0]}, but dt is {dt}; "
            "s goes with continuous time and z with a sample time, and c2d samples a system"
        )
    form = any_input.scalar_form(raw, replace(context, variables=(x.name,)))
    if form.value.has(sp.oo, -sp.oo, sp.zoo, sp.nan):
        raise InputError("the formula must be finite")
    top, bottom = as_written(form, x)
    return TransferModel(top.expr, bottom.expr, period, spelling_of([raw, dt], [form]))


def _float(value: Expr) -> float:
    if value.free_symbols:
        name = min(x.name for x in value.free_symbols)
        raise InputError(f"python-control needs numbers, but the system holds the symbol {name}")
    number = complex(value.evalf(30, chop=value.has(sp.I)))
    if number.imag:
        raise InputError("python-control needs real numbers, but the system holds complex ones")
    return number.real
