"""A typed equation as coefficients of the unknown on one side and a forcing term on the other."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp
from sympy import Expr, S, Symbol

from symctl import limits
from symctl.display.room import is_large
from symctl.errors import InputError, UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Impulse, Step
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.derivatives import differentiate
from symctl.exact.facts import current
from symctl.inputs.kinds.equations import Known, free_name, signals_in
from symctl.inputs.preparing import as_input
from symctl.notation.forms.basic import Form, Label, Listed, add, hold, over
from symctl.notation.forms.functions import Signal
from symctl.notation.forms.statements import Chain
from symctl.notation.parse.names import STEPS
from symctl.notation.print.plain import to_plain
from symctl.signals.forms import LeftSide, LeftSideWithJumps, SampleName, weights_of
from symctl.signals.pieces import Pieces, pieces_of, piecewise, shortest
from symctl.signals.writing import from_zero, scaled
from symctl.trace.figures import Waveform
from symctl.trace.tracer import Tracer

_INPUT_LETTERS = ("u", "x", "r", "f", "v", "w")


@dataclass(frozen=True)
class Linear:
    """The sum of `coefficients[i]` times y(k + i), or the i-th derivative, equals `forcing`."""

    name: str
    x: Symbol
    coefficients: Mapping[int, Expr]
    forcing: Expr

    @property
    def discrete(self) -> bool:
        return current().is_index(self.x)

    @property
    def high(self) -> int:
        return max(self.coefficients)

    @property
    def is_constant(self) -> bool:
        return not any(c.has(self.x) for c in self.coefficients.values())

    @property
    def is_long(self) -> bool:
        return is_large(self.high - min(0, *self.coefficients)) and self.is_constant

    def descending(self, low: int = 0) -> list[Expr]:
        """The coefficients from the highest down to number `low`, with those that are zero."""
        return [self.coefficients.get(i, S.Zero) for i in range(self.high, low - 1, -1)]

    def term(self, i: int = 0, name: str | None = None) -> Form:
        """y(k + i), or the i-th derivative."""
        if self.discrete:
            return Signal(name or self.name, hold(self.x + i), self.x)
        return Signal(name or self.name, hold(self.x), self.x, i)

    def at(self, point: Expr | int, order: int = 0) -> Form:
        return Signal(self.name, hold(point), self.x, order)

    def combination(self, term: Callable[[int], Form]) -> Form:
        """The left side with these forms for its terms, the highest first."""
        in_order = sorted(self.coefficients.items(), reverse=True)
        return add(scaled([hold(c)], term(i)) for i, c in in_order)

    def signal(self, formula: Any, name: str | None = None) -> Label:
        """y(t) or y(k), standing for this formula."""
        return Label(self.term(0, name), hold(formula))

    def starting_value(self, n: int, value: Any) -> Label:
        """y(n), or the n-th derivative at 0, standing for a value that the solution must take."""
        return Label(SampleName(self.at(n) if self.discrete else self.at(0, n)), hold(value))

    def left(self, y: Label) -> Form:
        """The left side for a sequence, or for a signal without jumps."""
        return LeftSide(y, self.x, weights_of(self.coefficients.items()), self.discrete)

    def left_with_jumps(self, y: Label, before: Sequence[Expr]) -> Form:
        """The left side for any function of time, given its derivatives just before 0."""
        weights = weights_of(self.coefficients.items())
        return LeftSideWithJumps(y, self.x, weights, False, tuple(before))

    def shifted(self, by: int) -> Linear:
        """The same difference equation with k + by for k."""
        later = {self.x: self.x + by}
        moved = {i + by: c.xreplace(later) for i, c in self.coefficients.items()}
        return Linear(self.name, self.x, moved, self.forcing.xreplace(later))


@dataclass(frozen=True)
class Reading:
    """An equation with its input put in, and the name that the input has in it."""

    equation: Linear
    driver: str | None
    driven: Mapping[Form, Expr]
    """Each shift or derivative of the input, with its value."""


def read_linear(
    chains: Sequence[Chain], initial: Sequence[Known], signal: Expr | None, x: Symbol
) -> Reading:
    """Without an input signal, u(x) is the unit step."""
    if len(chains) != 1 or len(chains[0].sides) != 2:
        first = [s.argument for chain in chains for s in signals_in(chain.sides[0])[:1]]
        if any(argument is not None and argument.value.is_number for argument in first):
            raise InputError(f"the equation holds an initial value; {as_input('initial')}")
        raise UnsupportedError("one equation with two sides is needed, not a system of them")
    left, right = chains[0].sides
    written = signals_in(chains[0])
    name, driver = _roles([s.name for s in written], initial, signal is not None)
    marks = {s.value: sp.Dummy() for s in written}
    residual = (left.value - right.value).xreplace(marks)
    if residual.has(Symbol("D")) and not any(s.order for s in written) and x.name == "t":
        raise InputError("D is not read as the derivative; write y' and y'' for Dy and D^2 y")
    if signal is None and residual.has(Symbol("u")):
        raise InputError("u has no value: give it as input, or write u(" + x.name + ") for a step")
    if signal is not None:
        if stray := ({Symbol("k"), Symbol("n")} - {x}) & signal.free_symbols:
            if current().is_index(x) and not signal.has(x):
                raise InputError(f"the input is written in {stray.pop()}, but the equation in {x}")
        if driver is None:
            driver = _bare_input(residual)
            residual = residual.xreplace({Symbol(driver): signal})
    source = Step(x) if signal is None else signal
    driven: dict[Form, Expr] = {s: _driving(s, source, x) for s in written if s.name == driver}
    residual = residual.xreplace({marks[s.value]: value for s, value in driven.items()})
    unknowns = {marks[s.value]: _position(s, x) for s in written if s.name == name}
    return Reading(_collected(name, x, residual, unknowns), driver, driven)


def _roles(written: list[str], initial: Sequence[Known], driven: bool) -> tuple[str, str | None]:
    """The unknown is the signal with initial values; else y, or the first that is not u."""
    names, valued = list(dict.fromkeys(written)), sorted({known.name for known in initial})
    if not names:
        raise InputError("the equation holds no unknown signal")
    if len(valued) > 1:
        raise InputError("initial values are for the unknown alone; an input is 0 before it starts")
    name = (valued or sorted(names, key=lambda n: (n != "y", n == "u")))[0]
    others = [other for other in names if other != name]
    if len(others) > 1 or (others and others[0] not in (*STEPS, "H") and not driven):
        raise InputError(
            f"beside {name} the equation holds {' and '.join(others)}; one other signal can be "
            f"given as input, and a constant needs a * before its bracket"
        )
    return name, others[0] if others else None


def _bare_input(residual: Expr) -> str:
    for letter in _INPUT_LETTERS:
        if residual.has(Symbol(letter)):
            return letter
    raise InputError("an input is given, but the equation has no second signal, such as u, for it")


def _position(signal: Signal, x: Symbol) -> int:
    """The shift of a sequence, or the order of a derivative."""
    shift = S.Zero if signal.argument is None else tidy(signal.argument.value - x)
    if not current().is_index(x):
        if shift != 0:
            raise UnsupportedError(f"{to_plain(signal.value)}: the unknown must be taken at {x}")
        limits.enforce("the order", signal.order, limits.MATRIX_SIZE)
        return signal.order
    if signal.order or not shift.is_Integer:
        raise UnsupportedError(
            f"{to_plain(signal.value)}: a term must be shifted by a whole number, "
            f"as in {signal.name}({x} - 2)"
        )
    limits.enforce("the shift", abs(shift), limits.MATRIX_SIZE)
    return int(shift)


def _driving(term: Signal, signal: Expr, x: Symbol) -> Expr:
    """A shift or a derivative of the input, which is zero before it starts."""
    argument = x if term.argument is None else term.argument.value
    if signals_in(term)[1:] or (term.order and current().is_index(x)):
        raise UnsupportedError(f"{to_plain(term.value)} is not a shift of the input")
    if term.order:
        pieces = pieces_of(signal, x)
        for _ in range(term.order):
            pieces = pieces.derivative()
        signal = pieces.expr
    if argument == x and not current().is_index(x):
        return signal
    causal = signal.xreplace({Step(x): S.One}) * Step(x)
    return causal.xreplace({x: argument})


def _collected(name: str, x: Symbol, residual: Expr, unknowns: Mapping[Symbol, int]) -> Linear:
    sums: dict[int, Expr] = {}
    for mark, position in unknowns.items():
        coefficient = differentiate(residual, mark)
        if coefficient.has(*unknowns):
            hint = "" if current().is_index(x) else f"; a derivative is {name}'' or {name}^{{(4)}}"
            raise UnsupportedError(f"the equation must be linear in {name}{hint}")
        sums[position] = sums.get(position, S.Zero) + coefficient
    coefficients = {i: tidy(c) for i, c in sums.items() if not proves_zero(c)}
    if not coefficients:
        raise InputError(f"{name} cancels out of the equation")
    forcing = -residual.xreplace(dict.fromkeys(unknowns, S.Zero))
    if coefficients[max(coefficients)].could_extract_minus_sign():
        return Linear(name, x, {i: -c for i, c in coefficients.items()}, -forcing)
    return Linear(name, x, coefficients, forcing)


def state(t: Tracer, reading: Reading, initial: Sequence[Known], has_input: bool) -> None:
    """The problem, as it was typed."""
    t.ask("Solve", t.given("equation").content)
    if initial:
        t.ask("with", t.given("initial").content)
    if has_input:
        t.ask(
            "for the input",
            Label(reading.equation.term(0, reading.driver), t.given("input").content),
        )


def forcing_of(t: Tracer, equation: Linear) -> Pieces:
    """The pieces of the forcing term. The zero test can check them if their places are numbers."""
    pieces = pieces_of(equation.forcing, equation.x)
    switches = equation.forcing.atoms(Step, Impulse)
    if all(switch.free_symbols <= {equation.x} for switch in switches):
        t.claim([equation.forcing, piecewise(pieces)])
    return pieces


def show_forcing(t: Tracer, reading: Reading, forcing: Form) -> None:
    """The equation with the input put in."""
    equation = reading.equation
    slopes = {s: f for s, f in reading.driven.items() if s.value.has(sp.Derivative)}
    for term, value in slopes.items():
        t.let(term, piecewise(forcing_of(t, replace(equation, forcing=value))))
    t.say("so that" if slopes else "")
    t.cite(Chain((equation.combination(equation.term), forcing), ("=",)))
    if reading.driver == "u" and forcing.value.has(Step):
        t.say("From here on, $u$ is the unit step.")


def free_value(t: Tracer, equation: Linear, initial: Sequence[Known], number: int) -> Symbol:
    """A symbol for an initial value that is not given, apart from those of the problem."""
    values = (equation.forcing, *equation.coefficients.values(), *(k.value for k in initial))
    taken = {x.name.replace("_", "") for value in values for x in value.free_symbols}
    name = free_name(equation.name, number)
    while name.replace("_", "") in taken:
        name = name + "0" if "_" in name else name.replace(equation.name, equation.name + "_0", 1)
    return Symbol(t.names.reserve(name))


def give_solution(t: Tracer, equation: Linear, form: Form, free: Mapping[Symbol, Form]) -> None:
    """The result, which says what its symbols stand for."""
    meanings = [Chain((hold(symbol), name), ("=",)) for symbol, name in free.items()]
    qualifier = Listed((from_zero(equation.x), *meanings))
    t.result("solution", form, equation.term(), qualifier=qualifier)
    t.figure(Waveform(equation.name, form.value, equation.x))


def directly(t: Tracer, equation: Linear, forcing: Pieces) -> Form:
    """An equation of order 0."""
    t.step("equation.divide", "Divide by the coefficient.", "The unknown occurs only once.")
    quotient = over(piecewise(forcing), equation.coefficients[0])
    solution = shortest(quotient.value, equation.x)
    t.let(equation.term(), *([quotient] if quotient != solution else []), solution)
    return solution
