"""Differential equations with constant coefficients, by the Laplace transform and classically."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.errors import InputError, UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Named, Root, unfold
from symctl.exact.decisions.signs import signs
from symctl.exact.derivatives import differentiate
from symctl.exact.facts import Role
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.inputs.kinds.equations import Known
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, raised
from symctl.notation.forms.calculus import derivative
from symctl.notation.forms.statements import Chain
from symctl.signals.linear_operators import derivative_by_modes, starting_values
from symctl.signals.modes import regrouped
from symctl.signals.writing import flat_sum, impulses
from symctl.trace.tracer import Tracer
from symctl.transforms.equations.algebra import (
    capital,
    cite_images,
    forcing_transform,
    inverted,
    solve_for_transform,
)
from symctl.transforms.equations.fitting import (
    by_weighting,
    fitted,
    suits_weighting,
    with_constants,
)
from symctl.transforms.equations.homogeneous import Free, homogeneous, show_general
from symctl.transforms.equations.linear import Linear, free_value
from symctl.transforms.equations.particular import particular
from symctl.transforms.equations.pieces import Pieces, pieces_of, piecewise, postponed


@dataclass(frozen=True)
class Conditions:
    """Enough conditions to fix the solution. Those at 0 hold just before it."""

    known: Sequence[Known]
    free: Mapping[Symbol, Form]
    """The symbols that stand for initial values which were not given."""

    def at_zero(self) -> dict[int, Expr]:
        return {k.order: k.value for k in self.known if k.point == 0}

    def elsewhere(self) -> list[Known]:
        return [k for k in self.known if k.point != 0]


def conditions_of(
    t: Tracer, equation: Linear, initial: Sequence[Known], smooth: bool
) -> Conditions:
    """`smooth` says that the forcing term is one formula, which can be continued before 0."""
    given: dict[tuple[Expr, int], Known] = {}
    for known in initial:
        if known.order >= equation.high:
            raise InputError(
                f"an equation of order {equation.high} takes values of lower derivatives only"
            )
        if not is_real(known.point):
            raise InputError("an initial value must be given at a real time")
        if -1 in signs(known.point) and not smooth:
            raise UnsupportedError("with steps, impulses or an input, a condition needs t >= 0")
        if given.setdefault((known.point, known.order), known).value != known.value:
            raise InputError("an initial value is given twice, and differently")
    open_orders = [n for n in range(equation.high) if (S.Zero, n) not in given]
    missing = open_orders[: max(equation.high - len(given), 0)]
    symbols = {n: free_value(t, equation, initial, n) for n in missing}
    added = [Known(equation.name, n, S.Zero, symbol) for n, symbol in symbols.items()]
    in_order = sorted([*given.values(), *added], key=lambda k: (k.point != 0, k.order))
    return Conditions(in_order, {symbol: equation.at(0, n) for n, symbol in symbols.items()})


def by_laplace(t: Tracer, equation: Linear, forcing: Pieces, conditions: Conditions) -> Form:
    x, s = equation.x, t.symbol(Role.VARIABLE, "s", "p")
    name = capital(equation.name, s)
    F = forcing_transform(t, equation, forcing, s)
    start, unknowns = _start(t, equation, conditions)

    def derived(i: int, Y: Form) -> Form:
        values = [Label(equation.at(0, n), hold(start[n])) for n in range(i)]
        early = [-multiply([raised(s, i - 1 - n), value]) for n, value in enumerate(values)]
        return add([multiply([raised(s, i), Y]), *early])

    t.step("ode.transform", "Transform the equation.")
    _say_unknown(t, equation, start, unknowns)
    t.say("The derivative theorem brings in the initial values:")
    cite_images(t, equation, name, derived)
    Y = solve_for_transform(t, equation, name, derived, F, s)
    solution = inverted(t, Y, s, x, equation.name)
    return _meet_the_rest(t, equation, solution, conditions, unknowns)


def _start(t: Tracer, equation: Linear, conditions: Conditions) -> tuple[list[Expr], list[Symbol]]:
    """The values at 0, with a constant for each one that conditions elsewhere must fix."""
    given = conditions.at_zero()
    unknown = {n: Symbol(t.names.numbered("K")) for n in range(equation.high) if n not in given}
    return [(given | unknown)[n] for n in range(equation.high)], list(unknown.values())


def _say_unknown(t: Tracer, equation: Linear, start: list[Expr], unknowns: list[Symbol]) -> None:
    names = [Chain((equation.at(0, start.index(c)), hold(c)), ("=",)) for c in unknowns]
    if names:
        t.say("Not all the conditions are at 0, so put {names} for now.", names=names)


def _meet_the_rest(
    t: Tracer, equation: Linear, solution: Form, conditions: Conditions, unknowns: list[Symbol]
) -> Form:
    if not conditions.elsewhere():
        return solution
    if solution.value.has(Root):
        raise UnsupportedError("with roots that have no short form, give all the conditions at 0")
    t.step("ode.conditions", "Meet the other conditions.")
    pieces = pieces_of(_opened(solution.value, unknowns), equation.x)
    sides = [
        (equation.at(k.point, k.order), pieces.just_before(k.point, k.order), k.value)
        for k in conditions.elsewhere()
    ]
    values = fitted(t, sides, unknowns)
    t.say("and so")
    found = piecewise(pieces_of(pieces.expr.xreplace(values), equation.x))
    return t.let(equation.term(), found).content


def _opened(value: Expr, unknowns: list[Symbol]) -> Expr:
    return value.xreplace({n: unfold(n) for n in value.atoms(Named) if n.has(*unknowns)})


def classically(t: Tracer, equation: Linear, forcing: Pieces, conditions: Conditions) -> Form:
    x = equation.x
    free = homogeneous(t, equation)
    constants = show_general(t, free)
    forced = particular(t, free, forcing.smooth.get(S.Zero, S.Zero))
    responses = {
        place: _response(t, free, forcing, place)
        for place in forcing.places
        if place != 0 or any(at == 0 for at, _ in forcing.impulses)
    }
    later = flat_sum([hold(0), *(postponed(f, x, d) for d, fs in responses.items() for f in fs)])
    t.step("classical.constants", "Fit the constants.", "The general solution is")
    t.let(equation.term(), flat_sum([free.recalled(constants), forced, later]))
    if responses:
        t.say("A response counts only after it has begun.")
    found = _fit(t, free, constants, forced, conditions.known, later.value)
    if S.Zero in responses and not free.is_named:
        t.say("Collecting like terms gives")
        whole = flat_sum([found, later])
        collected = piecewise(pieces_of(whole.value, x))
        t.equal(Label(equation.term(), whole), collected)
        return collected
    return flat_sum([found, later])


def _fit(
    t: Tracer,
    free: Free,
    constants: list[Symbol],
    forced: Form,
    known: Sequence[Known],
    later: Expr = S.Zero,
) -> Form:
    equation, x = free.equation, free.equation.x

    def value(smooth: Expr, k: Known) -> Expr:
        slope = derivative_by_modes if equation.is_long else differentiate
        own = slope(smooth, x, k.order).xreplace({x: k.point})
        return own if k.point == 0 else own + pieces_of(later, x).just_before(k.point, k.order)

    if suits_weighting(free) and all(k.point == 0 for k in known):
        own = starting_values(forced.value, x, len(known))
        rest = [tidy(k.value - y) for k, y in zip(known, own, strict=True)]
        return flat_sum([free.combined(by_weighting(t, free, constants, rest)), forced])
    if free.is_named:
        if any(k.point != 0 for k in known):
            raise UnsupportedError(
                "with roots that have no short form, give all the conditions at 0"
            )
        rest = [tidy(k.value - value(forced.value, k)) for k in known]
        return flat_sum([free.combined(with_constants(t, free, constants, rest)), forced])
    general = free.combined(constants).value + forced.value
    orders = sorted({k.order for k in known} - {0})
    if orders and later == 0 and not equation.is_long:
        t.say("Differentiating gives")
        for order in orders:
            whole = derivative(Label(equation.term(), hold(general)), x, order)
            t.equal(Label(equation.term(order), whole), regrouped(whole.value, x))
    t.say("The conditions require")
    sides = [(equation.at(k.point, k.order), value(general, k), k.value) for k in known]
    found = fitted(t, sides, constants)
    return flat_sum([free.combined([found[c] for c in constants]), forced])


def jumps(
    equation: Linear, forcing: Pieces, place: Expr, v: Symbol
) -> tuple[Polynomial, list[Expr]]:
    """The impulses of the solution at this place, and the jumps of it and its derivatives."""
    top = sp.Add(*(c * v**n for (at, n), c in forcing.impulses.items() if at == place))
    P = Polynomial.of(sp.Add(*(c * v**n for n, c in equation.coefficients.items())), v)
    kicks, rest = divmod(Polynomial.of(top, v), P)
    if rest.degree < 0:
        return kicks, [S.Zero] * P.degree
    ratio = RationalFunction.of(rest.expr / P.expr, v)
    series = [S.Zero] * (ratio.relative_degree - 1) + ratio.series_at_infinity(P.degree)
    return kicks, series[: P.degree]


def applied(equation: Linear, signal: Pieces, before: Sequence[Expr]) -> Form:
    """The left side for a signal with jumps, given its derivatives just before 0."""
    if equation.is_long:
        return equation.worked(signal.operated(equation.descending(), before).expr)
    slopes = [signal]
    for value in before:
        slopes.append(slopes[-1].derivative(value))
    return equation.combination(lambda i: Label(equation.term(i), hold(slopes[i].expr)))


def _response(t: Tracer, free: Free, forcing: Pieces, place: Expr) -> list[Form]:
    """The response from rest to what begins at this place: its impulses, then the rest."""
    x = free.equation.x
    own = replace(free, equation=replace(free.equation, name=t.names.numbered("w")))
    smooth = forcing.undelayed(place) if place != 0 else S.Zero
    struck = {(S.Zero, n): c for (at, n), c in forcing.impulses.items() if at == place}
    cause = piecewise(Pieces(x, {S.Zero: smooth} if smooth != 0 else {}, struck))
    t.step(
        "classical.switch",
        "Respond to what happens at ${t} = {place}$.",
        "Timed from there, the forcing term gains {cause}. Let {w} be the response from rest.",
        t=x,
        place=place,
        cause=cause,
        w=own.equation.term(),
    )
    kicks, start = jumps(free.equation, forcing, place, free.polynomial.x)
    known = [Known(own.equation.name, n, S.Zero, value) for n, value in enumerate(start)]
    if struck:
        t.say(
            "A jump in one derivative puts an impulse in the next. The impulses on the two sides "
            "match if, just afterwards, {values}.",
            values=[Chain((own.equation.at(0, k.order), hold(k.value)), ("=",)) for k in known],
        )
    if kicks.degree >= 0:
        t.say("The response itself must also hold {kicks}.", kicks=add(impulses(kicks, x)))
    constants = [Symbol(t.names.numbered("C")) for _ in free.basis]
    with t.substeps():
        forced = particular(t, own, smooth)
        t.step("classical.constants", "Fit the constants.", "The general solution is")
        t.let(own.equation.term(), flat_sum([own.recalled(constants), forced]))
        response = _fit(t, own, constants, forced, known)
    t.say("So")
    t.let(own.equation.term(), flat_sum([*impulses(kicks, x), response]))
    return [*impulses(kicks, x), response]
