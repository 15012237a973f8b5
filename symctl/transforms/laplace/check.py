"""The proof that a signal and a transform are a pair, which serves both directions.

A strictly proper N/D is the transform of the one solution of D(d/dt) g = 0 whose derivatives at
0 are the coefficients of N/D in powers of 1/s. Neither the table nor an integral is needed.
"""

from __future__ import annotations

from sympy import Expr, S, Symbol

from symctl.display.abridging import DOTS, abridged
from symctl.display.room import is_large
from symctl.exact.atoms import Impulse
from symctl.exact.fields.normal_form import expanded
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.notation import boxes
from symctl.notation.forms.basic import Form, Label, Listed, Mark, add, hold, over, raised
from symctl.notation.forms.functions import primed
from symctl.notation.formulas import label
from symctl.signals.linear_operators import operated, starting_values
from symctl.signals.writing import impulses, scaled
from symctl.trace.relations import equal_down_to
from symctl.trace.tracer import Tracer
from symctl.transforms.laplace.integral import AFTER_ZERO
from symctl.transforms.laplace.windows import by_delay, impulse_weights, onsets


def certify_pair(t: Tracer, f: Expr, F: Expr, time: Symbol, s: Symbol, name: str = "f") -> None:
    """Claim that F is the transform of f."""
    parts = by_delay(F, s)
    starts = onsets(f, time)
    kicks: dict[Expr, Expr] = {}
    for (place, order), c in impulse_weights(f, time).items():
        kicks[expanded(place)] = kicks.get(expanded(place), S.Zero) + c * Impulse(time, order)
    delays = list({**parts, **starts, **kicks}) or [S.Zero]
    letter = name if delays == [0] else "g"
    if letter == "g":
        t.say(
            "Each delay in the transform must match what is switched on at that instant. "
            "Call that $g({t})$, timed from there.",
            t=time,
        )
    for delay in delays:
        t.say("Take the delay {delay}." if letter == "g" else "", delay=delay)
        function = RationalFunction.of(parts.get(delay, S.Zero), s, limited=False)
        polynomial, remainder = divmod(function.numerator, function.denominator)
        if polynomial.degree >= 0 or delay in kicks:
            t.say(
                "The polynomial part of the transform is {p}, and the impulses match it:",
                p=polynomial,
            )
            t.equal(
                label(f"{letter}_delta({{t}})", kicks.get(delay, S.Zero), t=time),
                add(impulses(polynomial, time)),
            )
        if remainder.degree >= 0 or delay in starts or delay not in kicks:
            g = starts.get(delay, S.Zero).xreplace({time: time + delay})
            _certify_proper(t, letter, g, RationalFunction(remainder, function.denominator), time)


def _name(letter: str, order: int, at: boxes.Box | None = None) -> Form:
    name = primed(boxes.name(letter), order)
    return Mark(name if at is None else boxes.row(name, boxes.parenthesised(at)))


def _certify_proper(t: Tracer, letter: str, g: Expr, G: RationalFunction, time: Symbol) -> None:
    s, order = G.x, G.denominator.degree
    if G.numerator.degree < 0:
        t.say("Only the zero signal has the transform 0:")
        t.equal(label(letter + "({t})", g, t=time), 0)
        return
    terms = G.denominator.terms()
    series = ([S.Zero] * (G.relative_degree - 1) + G.series_at_infinity(order))[:order]
    t.say("For ${t} > 0$ the signal obeys the equation that the denominator sets:", t=time)
    left = abridged(add(scaled([hold(c)], _name(letter, n)) for n, c in terms))
    t.equal(Label(left, hold(operated(G.denominator.coefficients, g, time))), 0)
    starts = starting_values(g, time, order)
    names = [_name(letter, n, AFTER_ZERO.layout(t.style)) for n in range(order)]
    if is_large(order):
        t.say(
            "Long division writes the transform as $q_1/{s} + q_2/{s}^2 + ...$, and these "
            "coefficients are the starting values of the signal and its derivatives:",
            s=s,
        )
        listed = Label(Listed((names[0], DOTS, names[-1])), hold(starts))
        t.equal(listed, label("q_1, ..., q_{n}", series, n=order))
        return
    if len(terms) == len(G.numerator.terms()) == 1:
        t.say("Its $n$th derivative starts at the coefficient of $1/{s}^(n + 1)$:", s=s)
    else:
        t.say("Long division gives")
        fractions = (over(c, raised(s, n)) for n, c in enumerate(series, 1) if c != 0)
        t.compare(over(G.numerator, G.denominator), equal_down_to(s, -order), add(fractions) + DOTS)
        t.say("and these coefficients are the starting values of the signal and its derivatives:")
    for name, start, c in zip(names, starts, series, strict=True):
        t.equal(Label(name, hold(start)), c)
