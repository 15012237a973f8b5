"""The linear equations of a model: as they stand, or for small deviations from an equilibrium."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import sympy as sp
from sympy import Expr, S

from symctl.errors import InputError, UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Delta, Impulse, Step
from symctl.exact.conditions import require_nonzero
from symctl.exact.decisions.signs import sign
from symctl.exact.decisions.zero import is_zero
from symctl.exact.substitution import put_in
from symctl.inputs.kinds.equations import signals_in
from symctl.notation import boxes
from symctl.notation.boxes import Box
from symctl.notation.forms.basic import Form, Label, Letter, Precedence, add, hold
from symctl.notation.forms.calculus import operand
from symctl.notation.forms.functions import Signal
from symctl.notation.forms.statements import Chain
from symctl.notation.print.plain import to_plain
from symctl.notation.style import Style
from symctl.systems.modelling.model import Clock, Model, Row, SignalTerm, state, terms_in
from symctl.trace.tracer import Tracer

_SWITCHES = (Step, Delta, Impulse, sp.Max, sp.Min)
_NOT_SMOOTH = (*_SWITCHES, sp.factorial, sp.binomial, sp.re, sp.im, sp.arg)


@dataclass(frozen=True)
class LinearModel:
    """Each equation says that its row is zero."""

    clock: Clock
    unknowns: tuple[str, ...]
    inputs: tuple[str, ...]
    equations: tuple[Row, ...]
    outputs: tuple[Row, ...]
    states: tuple[Row, ...] | None


@dataclass(frozen=True)
class Equilibrium:
    """Constant values of the signals. One that is left out does not matter."""

    values: Mapping[str, Expr]
    clock: Clock

    def put_in(self, value: Expr) -> Expr:
        point = {}
        for term in terms_in(value):
            if term.order and not self.clock.discrete:
                point[term.symbol] = S.Zero
            elif term.name in self.values:
                point[term.symbol] = self.values[term.name]
        result = put_in(value, point)
        if result.has(sp.zoo, sp.nan, sp.oo, -sp.oo):
            raise ZeroDivisionError("division by zero")
        return result


@dataclass(frozen=True)
class _AtRest(Form):
    """The body at the equilibrium, written with a bar and a 0."""

    body: Form
    point: Equilibrium
    precedence = Precedence.PRODUCT

    def evaluate(self) -> Expr:
        return self.point.put_in(self.body.value)

    def children(self) -> Iterator[Form]:
        return iter([self.body, *map(hold, self.point.values.values())])

    def layout(self, style: Style) -> Box:
        return boxes.Script(boxes.Fence("", operand(self.body, style), "|"), boxes.number(0))


@dataclass(frozen=True)
class _Partial(Form):
    body: Label
    by: Form
    precedence = Precedence.FRACTION

    def evaluate(self) -> Expr:
        return self.body.value.diff(self.by.value)

    def layout(self, style: Style) -> Box:
        d = boxes.Glyph("letter", "∂", r"\partial")
        return boxes.Stack(*(boxes.row(d, part.layout(style)) for part in (self.body, self.by)))


def _ordered_terms(model: Model, value: Expr) -> list[SignalTerm]:
    names = [*model.unknowns, *model.inputs]
    return sorted(terms_in(value), key=lambda term: (names.index(term.name), -term.order))


def _as_row(model: Model, value: Expr) -> Row | None:
    """The coefficients, if the value is a linear combination of its terms."""
    terms = _ordered_terms(model, value)
    if any(terms_in(part) for part in value.atoms(sp.Abs, *_NOT_SMOOTH)):
        return None
    row = {term: tidy(value.diff(term.symbol)) for term in terms}
    if terms_in(*row.values()) or not is_zero(value - sum(c * x.symbol for x, c in row.items())):
        return None
    return {term: c for term, c in row.items() if c != 0}


def linearise(t: Tracer, model: Model, at: Sequence[Chain] | None) -> LinearModel:
    """With a point, steps that check it and take the first-order terms there."""
    groups = {"equation": model.equations, "output": model.outputs, "state": model.states or ()}
    rows = {noun: [_as_row(model, value) for value in values] for noun, values in groups.items()}
    curved = [(noun, n) for noun in rows for n, row in enumerate(rows[noun]) if row is None]
    if at is None and curved:
        raise InputError(
            f"{curved[0][0]} {curved[0][1] + 1} is nonlinear or has a constant term, so give an "
            "equilibrium to linearise at, as in at: y = 0, u = 0; a constant whose name holds a "
            "signal, such as Kv beside v, must be listed under symbols"
        )
    if at is not None:
        functions = _named(t, model, groups)
        try:
            point = _find_equilibrium(t, model, at, functions["equation"])
            _explain(t, bool(curved))
            for noun, n in curved:
                rows[noun][n] = _first_order(t, model, functions[noun][n], point, noun)
        except ZeroDivisionError:
            raise InputError(
                "the model or one of its derivatives is not defined at this point, so it cannot "
                "be linearised there"
            ) from None
    equations, outputs, states = (tuple(row or {} for row in group) for group in rows.values())
    return LinearModel(
        model.clock, model.unknowns, model.inputs, equations, outputs, states or None
    )


def _named(t: Tracer, model: Model, groups: Mapping[str, Sequence[Expr]]) -> dict[str, list[Label]]:
    stems = {"equation": "f", "output": "h", "state": "g"}
    return {
        noun: [Label(Letter(t.names.numbered(stems[noun])), model.clock.form(v)) for v in values]
        for noun, values in groups.items()
    }


def _given_values(model: Model, at: Sequence[Chain]) -> dict[str, Expr]:
    values: dict[str, Expr] = {}
    for chain in at:
        named = [side for side in chain.sides if isinstance(side, Signal)]
        numbers = [side for side in chain.sides if not signals_in(side)]
        if len(numbers) != 1 or len(named) != len(chain.sides) - 1:
            raise InputError("at must give values to signals of the equations, as in y = 0, u = 1")
        value = tidy(model.value(numbers[0]))
        for signal in named:
            if signal.order and not is_zero(value):
                raise InputError(
                    f"the point is not an equilibrium: there every derivative of {signal.name} is "
                    f"0, not {to_plain(value)}"
                )
            if not signal.order and not is_zero(values.setdefault(signal.name, value) - value):
                raise InputError(f"at gives {signal.name} two different values")
    return values


def _completed(model: Model, given: Mapping[str, Expr]) -> dict[str, Expr]:
    """The values, with those that an equation then fixes by being linear in one more signal."""
    values = dict(given)
    for _ in model.equations:
        for equation in model.equations:
            rest = Equilibrium(values, model.clock).put_in(equation)
            rest = tidy(
                rest.xreplace({x.symbol: SignalTerm(x.name, 0).symbol for x in terms_in(rest)})
            )
            if len(missing := terms_in(rest)) == 1:
                slope = rest.diff(missing[0].symbol)
                if not terms_in(slope):
                    require_nonzero(slope)
                    values[missing[0].name] = tidy(missing[0].symbol - rest / slope)
    return values


def _settled(value: Expr) -> Expr:
    value = tidy(value.xreplace({x.symbol: SignalTerm(x.name, 0).symbol for x in terms_in(value)}))
    if names := [term.name for term in terms_in(value)]:
        raise InputError(f"at must also give the value of {' and '.join(names)}")
    return value


def _find_equilibrium(
    t: Tracer, model: Model, at: Sequence[Chain], functions: Sequence[Label]
) -> Equilibrium:
    if any(e.has(*_SWITCHES) for e in (*model.equations, *model.outputs)):
        raise UnsupportedError("a model with steps, impulses, max or min cannot be linearised")
    given = _given_values(model, at)
    point = Equilibrium(_completed(model, given), model.clock)
    for number, f in enumerate(functions, 1):
        if not is_zero(left := _settled(point.put_in(f.value))):
            raise InputError(
                f"the point is not an equilibrium: there the two sides of equation {number} "
                f"differ by {to_plain(left)}"
            )
    t.step("model.equilibrium", "Check the equilibrium.", "Take every term to the left side.")
    for f, typed in zip(functions, model.typed, strict=True):
        state(t, f.name, typed)
    still = "every signal keeps its value" if model.clock.discrete else "every derivative is 0"
    t.say("At an equilibrium {still}.", still=still)
    found = [
        Chain((Letter(n, S.One), hold(v)), ("=",))
        for n, v in point.values.items()
        if n not in given
    ]
    if found:
        t.say("With the values given, the equations then demand {found}.", found=found)
    t.say("A bar marks a value at this point, where each equation holds:")
    for f in functions:
        filled = _filled(f, point)
        t.equal(_AtRest(f, point), *filled, 0)
    return point


def _filled(f: Label, point: Equilibrium) -> list[Form]:
    """The terms of f at the point, if there are some that have to cancel."""
    parts = [point.put_in(part) for part in sp.Add.make_args(f.value)]
    kept = [part for part in parts if part != 0]
    return [add(kept)] if len(kept) > 1 and not terms_in(*kept) else []


def _explain(t: Tracer, curved: bool) -> None:
    t.step(
        "model.linearise",
        "Linearise.",
        "From here on each signal stands for its deviation from the equilibrium.",
    )
    t.say(
        "To first order, the coefficient of each is the partial derivative at that point."
        if curved
        else "The equations are linear, so the deviations obey them too."
    )


def _sides_of_abs(value: Expr, point: Equilibrium) -> list[Expr]:
    """The value with each |g| as g or -g, in every way that occurs near the point."""
    inner = [a for a in value.atoms(sp.Abs) if terms_in(a) and not a.args[0].has(sp.Abs)]
    if not inner:
        return [value]
    bars = min(inner, key=sp.default_sort_key)
    there = _settled(point.put_in(bars.args[0]))
    if (side := sign(there)) is None:
        raise InputError(f"the sign of {to_plain(there)} is needed; state it under assume")
    pieces = [value.xreplace({bars: s * bars.args[0]}) for s in ([side] if side else [1, -1])]
    return [branch for piece in pieces for branch in _sides_of_abs(piece, point)]


def _first_order(t: Tracer, model: Model, f: Label, point: Equilibrium, noun: str) -> Row:
    clock, branches = model.clock, _sides_of_abs(f.value, point)
    if any(terms_in(part) for branch in branches for part in branch.atoms(sp.Abs, *_NOT_SMOOTH)):
        raise UnsupportedError(f"the {noun} holds a function that cannot be differentiated here")
    if noun != "equation":
        t.say("For the {noun}:", noun=noun)
        state(t, f.name, f.content)
    smooth = Label(f.name, clock.form(branches[0]))
    if branches != [f.value]:
        both = " Either sign gives the same derivatives here." * (len(branches) > 1)
        t.say(
            "Near the point, each absolute value in {f} is its argument or minus that." + both, f=f
        )
        state(t, f.name, smooth.content)
    row: Row = {}
    for term in _ordered_terms(model, f.value):
        slope, *others = (_settled(point.put_in(b.diff(term.symbol))) for b in branches)
        if not all(is_zero(other - slope) for other in others):
            raise InputError("an absolute value has a corner at this point, so there is no slope")
        partial = _Partial(smooth, clock.form(term.symbol))
        general = [_AtRest(clock.form(partial.value), point)] if terms_in(partial.value) else []
        t.equal(_AtRest(partial, point), *general, slope)
        row |= {term: slope} if slope != 0 else {}
    return row
