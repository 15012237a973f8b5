"""A model as it was typed, with a plain symbol for each derivative or sample of a signal."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import sympy as sp
from sympy import Expr, Symbol

from symctl import limits
from symctl.errors import InputError, UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.inputs.kinds.equations import signals_in
from symctl.notation.forms.basic import Form, Letter, Value, add, hold, multiply
from symctl.notation.forms.functions import Signal
from symctl.notation.forms.statements import Chain
from symctl.notation.print.plain import to_plain
from symctl.notation.style import Style
from symctl.trace.relations import EQUAL
from symctl.trace.sentences import counted
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer


class SignalTerm(NamedTuple):
    """A signal with its order of derivative, or with its shift in discrete time."""

    name: str
    order: int

    def later(self, steps: int = 1) -> SignalTerm:
        return SignalTerm(self.name, self.order + steps)

    @property
    def symbol(self) -> Symbol:
        return _symbol(self)


@cache
def _symbol(term: SignalTerm) -> Symbol:
    symbol = sp.Dummy(f"{term.name}_{term.order + 1000}")
    _TERMS[symbol] = term
    return symbol


_TERMS: dict[Symbol, SignalTerm] = {}
Row = dict[SignalTerm, Expr]
"""A linear combination of terms, without zero coefficients."""


def terms_in(*values: Expr) -> list[SignalTerm]:
    return sorted({_TERMS[x] for value in values for x in value.free_symbols if x in _TERMS})


def shifted(row: Row, steps: int) -> Row:
    return {term.later(steps): c for term, c in row.items()}


def combined(parts: Iterable[tuple[Expr, Row]]) -> Row:
    """The sum of the rows, each times its weight."""
    total: Row = {}
    for weight, row in parts:
        for term, c in row.items():
            total[term] = total.get(term, sp.S.Zero) + weight * c
    return {term: value for term, c in total.items() if (value := tidy(c)) != 0}


@dataclass(frozen=True)
class Clock:
    """The independent variable, which decides how a term is written."""

    variable: Symbol
    discrete: bool

    @property
    def change(self) -> str:
        return "advance" if self.discrete else "derivative"

    def written(self, term: SignalTerm) -> Form:
        if self.discrete:
            return Signal(term.name, hold(self.variable + term.order), self.variable)
        return Signal(term.name, None, self.variable, term.order)

    def plain(self, term: SignalTerm) -> str:
        if self.discrete:
            return f"{term.name}({to_plain(self.variable + term.order)})"
        return term.name + "'" * term.order

    def text(self, row: Row) -> str:
        return to_plain(sp.Add(*(c * Symbol(self.plain(term)) for term, c in row.items())))

    def form(self, value: Expr) -> Form:
        return _InSignals(value, self)

    def sum(self, row: Row, forms: Mapping[SignalTerm, Form] | None = None) -> Form:
        """The combination in its own order. `forms` may stand in for some of the terms."""
        return add(
            multiply([c, (forms or {}).get(term) or self.form(term.symbol)])
            for term, c in row.items()
        )


@dataclass(frozen=True)
class _InSignals(Form):
    """A value in the symbols of terms, written with primes or shifts."""

    held: Expr
    clock: Clock

    def evaluate(self) -> Expr:
        return self.held

    def shape(self, style: Style) -> Form:
        # Variables are written after their coefficients.
        moving = replace(style, variables=frozenset(x.symbol for x in terms_in(self.held)))

        def change(part: Form) -> Form | None:
            if isinstance(part, Value):
                return part.shape(moving).map(change)
            if isinstance(part, Letter) and part.meaning in _TERMS:
                return self.clock.written(_TERMS[part.meaning])
            return None

        return hold(self.held).map(change)


def state(t: Tracer, left: Form, right: Form) -> None:
    """Display an equation between signals. What it divides by is no condition on a parameter."""
    t.show(Claim((left, right), (EQUAL,), "definition"))


@dataclass(frozen=True)
class Model:
    clock: Clock
    equations: tuple[Expr, ...]
    """Each is the left side less the right."""
    unknowns: tuple[str, ...]
    inputs: tuple[str, ...]
    outputs: tuple[Expr, ...]
    states: tuple[Expr, ...] | None
    typed: tuple[Form, ...] = ()
    """The equations, likewise moved to one side, in the user's own order of terms."""

    def value(self, form: Form) -> Expr:
        """A typed expression in the symbols of its terms."""

        def change(part: Form) -> Form | None:
            return hold(self._term(part).symbol) if isinstance(part, Signal) else None

        value = form.map(change).value
        if value.has(self.clock.variable):
            raise UnsupportedError(
                f"{self.clock.variable} appears outside a signal; only time-invariant models are "
                "supported, so give a forcing term a name and list it under inputs, and list "
                "under symbols any constant whose name holds that letter"
            )
        if value.has(sp.oo, -sp.oo):
            raise InputError("the model must be finite")
        return value

    def _term(self, signal: Signal) -> SignalTerm:
        shift = _shift(signal)
        if (
            not shift.is_Integer
            or (shift and not self.clock.discrete)
            or (signal.order and self.clock.discrete)
        ):
            raise UnsupportedError(
                f"{to_plain(signal.value)} is not supported: a model holds either derivatives at "
                "the time t or shifts by whole steps, and a delay has no finite state"
            )
        order = signal.order + int(shift)
        limits.enforce("the order of the model", abs(order), limits.MATRIX_SIZE)
        return SignalTerm(signal.name, order)


def _shift(signal: Signal) -> Expr:
    if signal.argument is None:
        return sp.S.Zero
    point = signal.argument.value
    period = point.diff(signal.variable)
    if period.is_Symbol and period != signal.variable and signal.variable.name != "t":
        point /= period  # y((k + 1)T)
    return sp.expand(point - signal.variable)


def read_model(
    variable: Symbol,
    equations: Sequence[Chain],
    inputs: Sequence[Form],
    outputs: Sequence[Form],
    states: Sequence[Form] | None,
) -> Model:
    signals = [signal for chain in equations for signal in signals_in(chain)]
    derivatives = any(signal.order for signal in signals)
    clock = Clock(variable, variable.name != "t" or (not derivatives and any(map(_shift, signals))))
    present = tuple(dict.fromkeys(signal.name for signal in signals))
    driving = _input_names(inputs)
    unknowns = tuple(name for name in present if name not in driving)
    model = Model(clock, (), unknowns, driving, (), None)
    typed = tuple(
        left if right.value == 0 else left - right
        for chain in equations
        for left, right in pairwise(chain.sides)
    )
    residuals = tuple(map(model.value, typed))
    seen = {*present, *(s.name for form in outputs for s in signals_in(form))}
    for name in (name for name in driving if name not in seen):
        raise InputError(f"the input {name} does not appear in the equations")
    if len(residuals) != len(unknowns):
        raise InputError(
            f"there must be one equation for each signal that is not an input, but there "
            f"{'is' if len(residuals) == 1 else 'are'} {counted(len(residuals), 'equation')} for "
            f"{', '.join(unknowns) or 'no such signal'}; list every input under inputs"
        )
    return replace(
        model,
        equations=residuals,
        typed=typed,
        outputs=_expressions(model, outputs, "output"),
        states=None if states is None else _expressions(model, states, "state"),
    )


def _input_names(inputs: Sequence[Form]) -> tuple[str, ...]:
    names = [f.name for f in inputs if isinstance(f, Signal) and not f.order and not _shift(f)]
    if len(set(names)) < len(inputs):
        raise InputError("inputs must list different names of signals, as in u1, u2")
    return tuple(names)


def _expressions(model: Model, forms: Sequence[Form], noun: str) -> tuple[Expr, ...]:
    values = tuple(model.value(f.sides[-1] if isinstance(f, Chain) else f) for f in forms)
    for number, value in enumerate(values, 1):
        names = {term.name for term in terms_in(value)}
        for name in sorted(names - {*model.unknowns, *model.inputs}):
            raise InputError(f"the {noun} {name} does not appear in the equations")
        if not names:
            raise InputError(f"{noun} {number} holds no signal of the equations")
    return values
