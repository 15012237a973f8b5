"""A whole system as one exact value, with its sample time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import sympy as sp
from sympy import Expr, ImmutableMatrix, Symbol

from symctl import limits
from symctl.errors import InputError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.signs import signs
from symctl.exact.decisions.zero import proves_zero
from symctl.inputs.kinds.basic import Matrix, Scalar, Values
from symctl.inputs.kinds.state_space import STATE_MATRIX, full_direct_term
from symctl.notation.forms.basic import Form, Numeral
from symctl.notation.forms.spelling import spell
from symctl.notation.parse import any_input
from symctl.notation.print.exporting import exported
from symctl.notation.print.plain import to_plain
from symctl.notation.style import Style
from symctl.notation.text.context import Context
from symctl.problem import about

S, Z = Symbol("s"), Symbol("z")

SampleTime: TypeAlias = Expr | bool | None
"""None in continuous time, and True for a discrete system whose period is not known."""


@dataclass(frozen=True)
class Spelling:
    """How the user wrote a system, so that it can be written back the same way."""

    symbols: frozenset[Symbol] = frozenset()
    """Their own SymPy symbols, which may carry assumptions. A model holds plain ones."""
    decimals: bool = False

    def __or__(self, other: Spelling) -> Spelling:
        return Spelling(self.symbols | other.symbols, self.decimals or other.decimals)

    def form(self, value: Expr) -> Form:
        return spell(
            value, Style(variables=frozenset({S, Z}), decimals=self.decimals, one_line=True)
        )

    def text(self, value: Expr) -> str:
        return to_plain(self.form(value))

    def exported(self, value: Any) -> Any:
        return exported(value, {Symbol(x.name): x for x in self.symbols})


def spelling_of(raws: Sequence[Any], forms: Sequence[Form]) -> Spelling:
    numerals = (part for form in forms for part in form.walk() if isinstance(part, Numeral))
    decimals = any(n.places is not None and n.number.q > 1 for n in numerals)
    return Spelling(frozenset(any_input.users_symbols(raws)), decimals)


@dataclass(frozen=True)
class TransferModel:
    """The numerator and the denominator are kept apart, so that nothing cancels."""

    numerator: Expr
    denominator: Expr
    dt: SampleTime = None
    spelling: Spelling = Spelling()

    def __post_init__(self) -> None:
        if proves_zero(self.denominator):
            raise InputError("the denominator is zero")

    @property
    def x(self) -> Symbol:
        return variable_for(self.dt)

    @property
    def is_static(self) -> bool:
        return not (self.numerator.has(self.x) or self.denominator.has(self.x))

    @property
    def parts(self) -> tuple[Any, ...]:
        return self.numerator, self.denominator

    @property
    def text(self) -> str:
        if self.denominator == 1:
            return self.spelling.text(self.numerator)
        top, bottom = (self.spelling.form(part) for part in self.parts)
        return to_plain(top / bottom)


@dataclass(frozen=True)
class StateModel:
    """A plain gain has no states."""

    A: ImmutableMatrix
    B: ImmutableMatrix
    C: ImmutableMatrix
    D: ImmutableMatrix
    dt: SampleTime = None
    spelling: Spelling = Spelling()

    @property
    def is_static(self) -> bool:
        return not self.A.rows

    @property
    def parts(self) -> tuple[Any, ...]:
        return self.A, self.B, self.C, self.D


Model = TransferModel | StateModel


class Carrier:
    """The base of the public classes, by which the layers below them know one."""

    __slots__ = ()
    _model: Model


def variable_for(dt: SampleTime) -> Symbol:
    return S if dt is None else Z


def context_for(raws: Sequence[Any], context: Context | None = None) -> Context:
    context = context or Context()
    return replace(context, whole=context.whole | {x.name for x in any_input.users_symbols(raws)})


def sample_time(raw: Any) -> SampleTime:
    """As in python-control, 0 is continuous time too."""
    word = raw.strip().lower() if isinstance(raw, str) else None
    if raw is None or raw is False or word == "false":
        return None
    if raw is True or word == "true":
        return True
    with about("dt"):
        dt = Scalar().convert(any_input.scalar_form(raw, Context(whole=frozenset({"Ts"}))), None)
        if dt != 0 and (dt.has(sp.I, S, Z) or 1 not in signs(dt)):
            raise InputError("a sample time must be positive")
    return None if dt == 0 else dt


def describe_time(dt: SampleTime) -> str:
    if dt is None or dt is True:
        return "is discrete" if dt else "is continuous"
    return f"has the sample time {Spelling(decimals=True).text(dt)}"


def common_time(first: SampleTime, second: SampleTime) -> SampleTime:
    """The sample time of two systems that are joined."""
    if (first is None) == (second is None):
        if first is None or first is True or second is True:
            return second if first is True else first
        if proves_zero(sp.S(first) - second):
            return first
        why = "unequal sample times cannot be mixed"
    else:
        why = "sample the continuous one first, with c2d"
    raise InputError(
        f"one system {describe_time(first)} and the other {describe_time(second)}; {why}"
    )


def _require_constant(values: Sequence[Any]) -> None:
    for x in (S, Z):
        if any(value.has(x) for value in values):
            raise InputError(f"its entries must be constant, but one holds {x}")


def from_coefficients(num: Any, den: Any, dt: Any, context: Context | None = None) -> TransferModel:
    """Both lists are in descending powers of s or z, as MATLAB's tf takes them."""
    raws, period = [num, den, dt], sample_time(dt)
    x = variable_for(period)
    context = replace(context_for(raws, context), variables=(x.name,))
    forms, polynomials = [], []
    for name, raw in (("num", num), ("den", den)):
        with about(name):
            forms.append(Values().read(raw, context))
            coefficients = Values().convert(forms[-1], None)
            if not coefficients:
                raise InputError("the list is empty")
            limits.enforce("the degree", len(coefficients) - 1, limits.DEGREE)
            _require_constant(coefficients)
        polynomials.append(sp.Add(*(c * x**n for n, c in enumerate(reversed(coefficients)))))
    return TransferModel(polynomials[0], polynomials[1], period, spelling_of(raws, forms))


def from_roots(zeros: Any, poles: Any, gain: Any, dt: Any) -> TransferModel:
    period = sample_time(dt)
    x = variable_for(period)
    limits.enforce("the degree", max(len(zeros), len(poles)), limits.DEGREE)
    lists = [[any_input.scalar_form(root, Context()) for root in roots] for roots in (zeros, poles)]
    k = any_input.scalar_form(gain, Context())
    top, bottom = (sp.expand(sp.Mul(*(x - root.value for root in roots))) for roots in lists)
    return TransferModel(k.value * top, bottom, period, spelling_of([], [k, *lists[0], *lists[1]]))


def from_matrices(A: Any, B: Any, C: Any, D: Any, dt: Any) -> StateModel:
    raws = [A, B, C, 0 if D is None else D]
    context, forms, values = context_for(raws), [], []
    for name, raw in zip("ABCD", raws, strict=True):
        kind = STATE_MATRIX if name == "A" else Matrix()
        with about(name):
            forms.append(kind.read(raw, context))
            values.append(kind.convert(forms[-1], None))
            _require_constant(values[-1:])
    A, B, C, D = values
    spelling = spelling_of([*raws, dt], forms)
    return StateModel(A, B, C, full_direct_term(A, B, C, D), sample_time(dt), spelling)


def from_gain(raw: Any, dt: Any = None) -> StateModel:
    form = Matrix().read(raw, context_for([raw]))
    D = Matrix().convert(form, None)
    _require_constant([D])
    return static(D, sample_time(dt), spelling_of([raw], [form]))


def static(D: ImmutableMatrix, dt: SampleTime, spelling: Spelling) -> StateModel:
    zeros = ImmutableMatrix.zeros
    return StateModel(zeros(0, 0), zeros(0, D.cols), zeros(D.rows, 0), tidy(D), dt, spelling)
