"""The proof that a signal and a transform are a pair, which serves both directions.

A strictly proper N/D is the transform of the one solution of D(d/dt) g = 0 whose derivatives at
0 are the coefficients of N/D in powers of 1/s. Neither the table nor an integral is needed.
"""

from __future__ import annotations

from sympy import Expr, S, Symbol

from symctl.display.abridging import DOTS
from symctl.display.room import is_large
from symctl.exact.atoms import Impulse
from symctl.exact.facts import remembered
from symctl.exact.fields.normal_form import expanded
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.notation.forms.basic import Form, Label, add, hold, over, raised
from symctl.notation.forms.functions import Signal
from symctl.notation.formulas import label
from symctl.signals.forms import FirstToLast, LeftSide, Onset, first_values, weights_of
from symctl.signals.linear_operators import first_samples
from symctl.signals.pieces import impulse_weights, onsets
from symctl.signals.writing import impulses
from symctl.trace.relations import equal_down_to
from symctl.trace.tracer import Tracer
from symctl.transforms.laplace.delays import by_delay
from symctl.transforms.laplace.integral import AFTER_ZERO


@remembered
def _impulses_by_place(f: Expr, time: Symbol) -> dict[Expr, Expr]:
    kicks: dict[Expr, Expr] = {}
    for (place, order), c in impulse_weights(f, time).items():
        kicks[expanded(place)] = kicks.get(expanded(place), S.Zero) + c * Impulse(time, order)
    return kicks


class _ImpulsesAt(Onset):
    """The impulses that a signal has at this place, timed from there."""

    def evaluate(self) -> Expr:
        return _impulses_by_place(self.signal.value, self.x).get(self.place, S.Zero)


def certify_pair(
    t: Tracer, signal: Expr | Form, F: Expr, time: Symbol, s: Symbol, name: str = "f"
) -> None:
    """Claim that F is the transform of the signal."""
    f, parts = hold(signal).value, by_delay(F, s)
    starts, kicks = onsets(f, time), _impulses_by_place(f, time)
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
                label(f"{letter}_(delta)({{t}})", _ImpulsesAt(hold(signal), time, delay), t=time),
                add(impulses(polynomial, time)),
            )
        if remainder.degree >= 0 or delay in starts or delay not in kicks:
            g = Onset(hold(signal), time, delay)
            _certify_proper(t, letter, g, RationalFunction(remainder, function.denominator), time)


def _certify_proper(t: Tracer, letter: str, g: Form, G: RationalFunction, time: Symbol) -> None:
    s, order = G.x, G.denominator.degree
    if G.numerator.degree < 0:
        t.say("Only the zero signal has the transform 0:")
        t.equal(label(letter + "({t})", g, t=time), 0)
        return
    terms = G.denominator.terms()
    series = first_samples(G, order, 1)
    t.say("For ${t} > 0$ the signal obeys the equation that the denominator sets:", t=time)
    bare, timed = (Label(Signal(letter, argument, time), g) for argument in (None, hold(time)))
    t.equal(LeftSide(bare, time, weights_of(terms), discrete=False), 0)
    starts = first_values(timed, time, order, AFTER_ZERO)
    if is_large(order):
        t.say(
            "Long division writes the transform as $q_1/{s} + q_2/{s}^2 + ...$, and these "
            "coefficients are the starting values of the signal and its derivatives:",
            s=s,
        )
        t.equal(FirstToLast(tuple(starts)), label("q_1, ..., q_{n}", series, n=order))
        return
    if len(terms) == len(G.numerator.terms()) == 1:
        t.say("Its $n$th derivative starts at the coefficient of $1/{s}^(n + 1)$:", s=s)
    else:
        t.say("Long division gives")
        fractions = (over(c, raised(s, n)) for n, c in enumerate(series, 1) if c != 0)
        t.compare(over(G.numerator, G.denominator), equal_down_to(s, -order), add(fractions) + DOTS)
        t.say("and these coefficients are the starting values of the signal and its derivatives:")
    for start, c in zip(starts, series, strict=True):
        t.equal(start, c)
