"""The convolution sum and the convolution integral, worked out directly."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import sympy as sp
from sympy import Expr, I, S, Symbol

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.derivatives import differentiate
from symctl.exact.facts import Role
from symctl.notation import boxes
from symctl.notation.big_operators import integral, summed
from symctl.notation.boxes import Box
from symctl.notation.forms.basic import Form, Label, Precedence, add, fenced, hold, multiply
from symctl.notation.forms.calculus import applied, derivative
from symctl.notation.forms.functions import call
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import formula, label
from symctl.notation.style import Style
from symctl.signals.modes import Wave, collected, regrouped, waves_of, written
from symctl.signals.pieces import (
    Pieces,
    cut,
    impulse,
    impulse_weights,
    piecewise,
    postponed,
    shortest,
)
from symctl.signals.writing import flat_sum, from_zero, moved, powers_of, scaled, shorter
from symctl.trace.tracer import Tracer


def _running(t: Tracer, body: Form, m: Symbol, x: Symbol) -> Form:
    if t.facts.is_index(x):
        return summed(body, formula("{m} = 0", m=m), x)
    return integral(body, m.name, 0, x)


def directly(
    t: Tracer,
    first: Pieces,
    second: Pieces,
    typed: Sequence[Label] = (),
    letters: Sequence[str] = ("x_1", "x_2", "x"),
) -> Form:
    """`letters` name the two signals and the result. `typed` are the signals as they were given."""
    x, discrete = first.x, t.facts.is_index(first.x)
    m = t.symbol(Role.INDEX, "m", "i") if discrete else t.symbol(Role.TIME, "tau", "xi")
    t.step("convolve.define", "Write the convolution out.", "Both signals are 0 before the start.")
    body = formula(letters[0] + "({m}) " + letters[1] + "({x} - {m})", m=m, x=x)
    name = formula(letters[2] + "({x})", x=x)
    t.cite(Chain((name, _running(t, body, m, x)), ("=",)))
    whole = first.is_smooth and second.is_smooth
    if not whole:
        t.say("Take the signals apart, and convolve each part of one with each part of the other.")
        t.say("Delays add up.")
        for given, pieces in zip(typed, (first, second), strict=False):
            if given.value != piecewise(pieces).value:
                t.equal(given, piecewise(pieces), qualifier=from_zero(x))
    done: dict[tuple[Expr, Expr], Form] = {}
    parts = []
    for a, b in product(first.smooth, second.smooth):
        pair = tuple(regrouped(p.undelayed(d), x).value for p, d in ((first, a), (second, b)))
        (c, g), (d, h) = (_signed(f) for f in pair)
        if (g, h) not in done:
            done[g, h] = _of_smooth(t, g, h, x, m, name, None if whole else t.names.numbered("w"))
        parts.append(scaled([hold(c * d)], postponed(done[g, h], x, tidy(a + b))))
    if whole and parts and parts[0] in done.values():
        return parts[0]
    parts += _sifted(t, first, second)
    total = flat_sum([hold(0), *parts])
    result = shortest(total.value, x)
    t.step("convolve.add", "Add the parts.")
    return t.let(name, *dict.fromkeys([total, shorter(total, result)])).content


def _signed(signal: Expr) -> tuple[int, Expr]:
    """A part that is switched off again is the negative of one that was switched on."""
    return (-1, -signal) if signal.is_number and signal.is_negative else (1, signal)


def _sifted(t: Tracer, first: Pieces, second: Pieces) -> list[Form]:
    x = first.x
    smooth = Pieces(x, first.smooth)
    pairs = [(at, c, second) for at, c in first.impulses.items()]
    pairs += [(at, c, smooth) for at, c in second.impulses.items() if first.smooth]
    if pairs:
        t.step("convolve.sift", "Sift with the impulses.")
        t.say("An impulse at $d$ gives a copy of the other signal, delayed by $d$.")
    if any(order for (_, order), _, _ in pairs):
        t.say("A derivative of an impulse differentiates that copy.")
    parts = []
    for (place, order), c, other in pairs:
        both = Sifted(scaled([hold(c)], hold(impulse(x, place, order))), piecewise(other), x)
        parts.append(piecewise(cut(both.value, x)))
        t.equal(both, parts[-1])
    return parts


@dataclass(frozen=True)
class Sifted(Form):
    """The convolution of an impulse with a signal."""

    first: Form
    second: Form
    x: Symbol
    precedence = Precedence.SUM

    def evaluate(self) -> Expr:
        x, copy = self.x, cut(self.second.value, self.x)
        (((place, order), c),) = impulse_weights(self.first.value, x).items()
        for _ in range(order):
            copy = copy.derivative()
        return Pieces(
            x,
            {tidy(d + place): c * g.xreplace({x: x - place}) for d, g in copy.smooth.items()},
            {(tidy(d + place), n): tidy(c * w) for (d, n), w in copy.impulses.items()},
        ).expr

    def layout(self, style: Style) -> Box:
        first, second = (fenced(f, style, Precedence.PRODUCT) for f in (self.first, self.second))
        return boxes.row(first, boxes.Glyph("operator", "∗", r"\ast"), second)


def _of_smooth(
    t: Tracer, g: Expr, h: Expr, x: Symbol, m: Symbol, whole: Form, letter: str | None
) -> Form:
    discrete = t.facts.is_index(x)
    body = multiply([moved(regrouped(g, x), x, m), moved(regrouped(h, x), x, x - m)])
    name = whole if letter is None else formula(letter + "({x})", x=x)
    t.step("convolve.direct", "Evaluate the " + ("sum." if discrete else "integral."))
    if letter is not None:
        t.say("The parts {g} and {h} give", g=regrouped(g, x), h=regrouped(h, x))
    t.cite(Chain((name, _running(t, body, m, x)), ("=",)))
    terms = [
        (a, b, _antiderivative(t, a, b, p.xreplace({x: m}) * q.xreplace({x: x - m}), m))
        for (a, p), (b, q) in product(waves_of(g, x).items(), waves_of(h, x).items())
    ]
    primitive = _primitive(terms, m)
    G = label("G({m})", primitive, m=m)
    t.say(
        "The terms are the differences of" if discrete else "An antiderivative of the integrand is"
    )
    t.show(t.definition(G))
    t.say("since")
    t.equal(applied(G, m, m + 1) - G if discrete else derivative(G, m), body)
    t.say("So the sum telescopes:" if discrete else "So")
    last = x + 1 if discrete else x
    result = written(
        collected(
            part
            for a, b, R in terms
            for part in (
                (a, R.xreplace({m: last}) * (a.root / b.root if discrete else 1)),
                (b, -R.xreplace({m: S.Zero})),
            )
        )
    )
    t.equal(label(name, result), applied(G, m, last) - applied(G, m, 0), result)
    return result


def _antiderivative(t: Tracer, a: Wave, b: Wave, p: Expr, m: Symbol) -> Expr:
    """The polynomial R for which R(m) a(m) b(x - m) sums or integrates p(m) a(m) b(x - m)."""
    gap = tidy(a.root - b.root)
    resonant = proves_zero(gap)
    if not resonant:
        t.require(gap, "!=")
    ratio, R = tidy(a.root / b.root) if a.discrete else S.One, S.Zero
    while powers := powers_of(p, m):  # each round removes the highest power
        n, c = powers[0]
        term = (
            c * m ** (n + 1) / (n + 1)
            if resonant
            else tidy(c / (ratio - 1 if a.discrete else gap)) * m**n
        )
        R += term
        change = (
            ratio * term.xreplace({m: m + 1}) - term
            if a.discrete
            else differentiate(term, m) + gap * term
        )
        p = sp.Add(*(d * m**i for i, d in powers_of(p - change, m) if i < n))
    return R


def _primitive(terms: list[tuple[Wave, Wave, Expr]], m: Symbol) -> Form:
    """The sum of R(m) a(m) b(x - m), with mirrored terms joined in a cosine and a sine."""
    polynomials = {(a, b): R for a, b, R in terms}
    forms, done = [], set()
    for (a, b), R in polynomials.items():
        if (a, b) in done:
            continue
        done.add((a.mirrored, b.mirrored))
        x = a.x
        growth = [moved(a.growth, x, m), moved(b.growth, x, x - m)]
        if a.frequency == 0 == b.frequency:
            forms.append(scaled([hold(tidy(R))], *growth))
            continue
        other = polynomials.get((a.mirrored, b.mirrored), S.Zero)
        phase = sp.expand_mul((a.frequency - b.frequency) * m + b.frequency * x)
        for name, c in (("cos", tidy(R + other)), ("sin", tidy(I * (R - other)))):
            forms += [scaled([hold(c)], *growth, call(name, phase))] if c != 0 else []
    return add(forms)
