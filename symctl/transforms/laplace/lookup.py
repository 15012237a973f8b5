"""The Laplace transform from the table and its theorems."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.display.room import Room, Run
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import Impulse, Step
from symctl.exact.decisions.signals import modes
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.notation.forms.basic import (
    Form,
    Label,
    Negative,
    Quotient,
    add,
    hold,
    multiply,
    over,
    raised,
)
from symctl.notation.forms.calculus import applied, at, derivative
from symctl.notation.forms.functions import call
from symctl.notation.forms.ordering import is_negative
from symctl.notation.formulas import label
from symctl.signals.modes import exponential
from symctl.signals.pieces import impulse_weights, onsets, without_impulses
from symctl.signals.writing import flat_sum, scaled, shorter, times, with_argument
from symctl.steps.fractions.terms import product_of
from symctl.steps.roots import minus
from symctl.trace.tracer import Tracer
from symctl.transforms.laplace import table
from symctl.transforms.laplace.integral import laplace_of
from symctl.transforms.laplace.terms import TimeTerm, sum_of, terms_of


def by_table(t: Tracer, f: Label, time: Symbol, s: Symbol) -> Form:
    starts = onsets(f.value, time)
    terms = _impulses(t, f, time, s)
    if list(starts) == [0] and not f.value.has(Step):
        smooth = hold(starts[S.Zero]) if f.value.has(Impulse) else f
        terms.append(_smooth(t, smooth, time, s))
    elif starts:
        terms += _switched(t, f, starts, time, s)
    F = flat_sum(terms)
    if len(terms) != 1 or f.value.has(Step):
        t.step("laplace.sum", "Add the parts." if terms else "The signal is zero.")
        t.equal(laplace_of(f, time, s), F)
    return F


def impulse_term(weight: Expr, place: Expr, order: int, s: Symbol) -> Form:
    return scaled([hold(weight)], raised(s, order), exponential(-place, s))


def _impulses(t: Tracer, f: Label, time: Symbol, s: Symbol) -> list[Form]:
    weights = impulse_weights(f.value, time)
    if not weights:
        return []
    t.step("laplace.impulse", "Transform the impulses.")
    kicks = {(place, n): c * Impulse(time - place, n) for (place, n), c in weights.items()}
    smooth = without_impulses(f.value, time)
    if sp.Add(smooth, *kicks.values()) != f.value:
        t.say("An impulse sees its factor only at the instant where it acts, so")
        t.equal(f, add([*kicks.values(), smooth]))
    rows = [table.IMPULSE_DERIVATIVE if n else table.IMPULSE for _, n in weights]
    rows += [table.DELAY] * any(place != 0 for place, _ in weights)
    t.say("From {rows},", rows=[row.statement(t=time, s=s) for row in dict.fromkeys(rows)])
    terms = [impulse_term(c, place, n, s) for (place, n), c in weights.items()]
    for kick, term in zip(kicks.values(), terms, strict=True):
        t.equal(laplace_of(kick, time, s), term)
    return terms


def _switched(t: Tracer, f: Label, starts: dict[Expr, Expr], time: Symbol, s: Symbol) -> list[Form]:
    t.step(
        "laplace.delay",
        "Time each part from its own step.",
        "Write what each step switches on as a function of the time since that step, to use",
    )
    t.cite(table.DELAY.statement(t=time, s=s))
    shifted = {d: terms_of(g.xreplace({time: time + d}), time) for d, g in starts.items()}
    parts = {
        d: label(t.names.numbered("f") + "({t})", sum_of(waves, time), t=time)
        for d, waves in shifted.items()
    }
    whole = [
        applied(g, time, hold(time) - d) * call("step", hold(time) - d) if d != 0 else g
        for d, g in parts.items()
    ]
    t.say("Apart from the impulses," if f.value.has(Impulse) else "Here")
    smooth = without_impulses(f.value, time)
    if all(d.is_number for d in starts) and all(
        u.free_symbols <= {time} for u in smooth.atoms(Step)
    ):
        t.equal(smooth if f.value.has(Impulse) else f, add(whole))
    else:  # the checker cannot order symbolic instants, so the transforms are compared instead
        t.equal(laplace_of(smooth, time, s), laplace_of(add(whole), time, s))
    t.say("where")
    for d, g in starts.items():
        moved = [with_argument(hold(g), time, hold(time) + d)] if d != 0 and g.has(time) else []
        t.let(parts[d].name, *moved, parts[d].content)
    terms = []
    for d, part in parts.items():
        G = _smooth(t, part, time, s)
        terms.append(G if d == 0 else times(G, exponential(-d, s)))
    return terms


def _smooth(t: Tracer, f: Form, time: Symbol, s: Symbol) -> Form:
    """The transform of a signal without steps and impulses."""
    waves = terms_of(f.value, time)
    if sum_of(waves, time).value != f.value:
        oscillates = any(rate.has(sp.I) for rate, _ in modes(f.value, time))
        t.step(
            "laplace.expand",
            "Write the signal as a sum of table entries.",
            "Multiply out, with the sum and product formulas for the sines and cosines."
            if oscillates
            else "Multiply out.",
        )
        t.equal(f, sum_of(waves, time))
    t.step(
        "laplace.table",
        "Transform {f} term by term." if waves[1:] else "Transform {f}.",
        f=f if isinstance(f, Label) else "the rest",
    )
    cited: list[Form] = []
    found = [_look_up(t, wave.unit, time, s, cited) for wave in waves]
    terms = [weighted(wave.constant, G) for wave, G in zip(waves, found, strict=True)]
    F = _combined(add(terms), waves, s)
    if len(waves) > 1 or waves[0].constant != 1:
        t.say("By linearity,")
        t.equal(laplace_of(f, time, s), *dict.fromkeys([add(terms), F]))
    return F


def weighted(constant: Expr, G: Form) -> Form:
    """A constant times a fraction, with the constant on top."""
    if isinstance(G, Negative):
        return weighted(-constant, G.body)
    if not isinstance(G, Quotient):
        return scaled([hold(constant)], G)
    above, below = sp.fraction(constant)
    top = scaled([hold(above)], G.top) if G.top.value.is_Add else hold(above * G.top.value)
    return over(top, multiply([below, G.bottom]))


def denominator(wave: TimeTerm, s: Symbol) -> tuple[Form, int]:
    base = minus(s, wave.rate)
    if wave.function:
        square = hold(tidy(wave.omega**2))
        base = base**2 - square if wave.function.endswith("h") else base**2 + square
    return base, wave.power + 1


def over_bases(value: Expr, bases: Sequence[tuple[Form, int]], s: Symbol) -> Form:
    below = product_of(bases)
    top = Polynomial.of(value * below.value, s).expr
    return _fraction(min(top, tidy(top), key=size), below)


def _fraction(top: Expr, below: Form) -> Form:
    """The fraction, with what is common to the terms on top taken out: 6(s + 2)."""
    content, rest = top.as_content_primitive() if top.is_Add else (S.One, top)
    if rest.is_Add and all(map(is_negative, rest.args)):
        content, rest = -content, -rest
    if not rest.is_Add:
        rest, divisor = sp.fraction(content * rest)
        return over(rest, multiply([divisor, below]))
    fraction = over(multiply([abs(content.p), rest]), multiply([content.q, below]))
    return -fraction if content < 0 else fraction


def single_fraction(value: Expr, bases: Sequence[tuple[Form, int]], s: Symbol) -> Form:
    """The value over the highest power of each base, or in lowest terms if that is less."""
    highest: dict[Form, int] = {}
    for base, power in bases:
        highest[base] = max(power, highest.get(base, 0))
    function = RationalFunction.of(value, s)
    if (
        function.denominator.degree
        < Polynomial.of(product_of(list(highest.items())).value, s).degree
    ):
        highest = {hold(factor): n for factor, n in function.denominator.factor()}
    return over_bases(value, list(highest.items()), s)


def _combined(total: Form, waves: Sequence[TimeTerm], s: Symbol) -> Form:
    """The sum as one fraction, unless that is much longer."""
    if (
        not 1 < len(waves) <= Run.SAMPLES
    ):  # with more terms, one fraction reads worse than their sum
        return total
    whole = single_fraction(total.value, [denominator(wave, s) for wave in waves], s)
    return whole if Room.PHRASE.holds(whole.value) else shorter(whole, total)


def _look_up(t: Tracer, wave: TimeTerm, time: Symbol, s: Symbol, cited: list[Form]) -> Form:
    """The transform of one term without its constant."""
    values = {"n": S(wave.power), "a": tidy(-wave.rate), "omega": wave.omega}
    bases = [denominator(wave, s)]
    row: table.Row
    if wave.function and wave.power:
        inner = _look_up(t, replace(wave, power=0), time, s, cited)
        row = table.TIMES_T
        work = multiply([(-1) ** wave.power, derivative(inner, s, wave.power)])
    elif wave.function in ("sinh", "cosh") and wave.rate != 0:
        inner = _look_up(t, replace(wave, rate=S.Zero), time, s, cited)
        row, work = table.DAMPING, at(inner, s, minus(s, wave.rate))
    else:
        damped = wave.rate != 0
        row = pair = (
            table.wave_pair(wave.function, damped)
            if wave.function
            else table.power_pair(wave.power, damped)
        )
        work = pair.transform(s=s, **values)
    G = over_bases(work.value, bases, s)
    letters = t.names.for_formula(table.taken_by(row, values))
    cited.append(row.statement(t=time, s=s, **letters))
    t.say("and" if cited[-2:-1] == cited[-1:] else "From {row},", row=cited[-1])
    shown = [] if t.reads_alike(work, G) else [work]
    t.equal(
        laplace_of(wave.written(time), time, s),
        *shown,
        G,
        qualifier=table.values_in(row, values, letters),
    )
    return G
