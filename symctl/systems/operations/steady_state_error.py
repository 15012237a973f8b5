from __future__ import annotations

from dataclasses import dataclass, replace
from math import factorial
from typing import Any

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.errors import InputError, UnsupportedError
from symctl.exact import atoms
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import drop_implied
from symctl.exact.decisions.signs import sign
from symctl.exact.fields.generators import NotRationalError
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.inputs.kinds.basic import Count, Signal
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import Form, Group, Label, Words, add, hold, multiply, over, raised
from symctl.notation.forms.calculus import at
from symctl.notation.formulas import formula, label
from symctl.notation.text.context import Context
from symctl.steps.parameter_signs import settle
from symctl.steps.stability.check import check_decay
from symctl.steps.stability.poles import unstable_pole
from symctl.systems.cancelling import in_factors, reduce_transfer
from symctl.systems.frequency.results import Figure
from symctl.systems.inputs import TRANSFER_FUNCTION, Transfer, read_transfer
from symctl.systems.quantities import LimitFromAbove
from symctl.systems.sample_time import (
    SAMPLE_TIME,
    in_real_time,
    note_units,
    read_period,
    stated,
)
from symctl.trace.sentences import counted, sentence
from symctl.trace.tracer import Tracer

_DEGREES = {"step": 0, "ramp": 1, "parabola": 2}
_CONSTANTS = {"Kp": "K_p", "Kv": "K_v", "Ka": "K_a"}
_SUPPORTED = "step, ramp, parabola, or a polynomial in t (in k for G(z))"


@dataclass(frozen=True)
class Command(Signal):
    """A standard input by name, or a formula."""

    def read(self, raw: Any, context: Context) -> Form:
        word = raw.strip().lower() if isinstance(raw, str) else ""
        if word in _DEGREES:
            return Words(word)
        if word.isalpha() and len(word) > 3 and word not in context.whole:
            raise InputError(f"'{raw}' is not known; give {_SUPPORTED}")
        return super().read(raw, context)

    def convert(self, form: Form, variable: Symbol | None) -> Any:
        return form.value if isinstance(form, Words) else super().convert(form, variable)


def _command(t: Tracer, G: Transfer, value: Expr | str) -> Polynomial:
    """What the input is once every step in it has switched on."""
    time = Symbol(G.domain.time)
    if isinstance(value, str):
        degree = _DEGREES[value]
        return Polynomial((S.One / factorial(degree), *[S.Zero] * degree), time)
    x = t.variable_of("input")
    if value.has(x) and (x.name == "t") == G.discrete:
        raise InputError(f"the input is in {x}, but G is in {G.x}; write the input in {time}")
    if value.has(*sp.symbols("s z")):
        raise InputError(f"the input is a signal, not a transform: give {_SUPPORTED}")
    steps = [step for step in value.atoms(atoms.Step) if sign(step.args[0].diff(x)) == 1]
    try:
        return Polynomial.of(value.xreplace(dict.fromkeys(steps, S.One)), x)
    except NotRationalError:
        raise UnsupportedError(f"the input must be {_SUPPORTED}") from None


def _loop(t: Tracer) -> Transfer:
    """A constant G is discrete if the input is."""
    G = read_transfer(t)
    if not G.given.value.has(G.x) and t.variable_of("input").name != "t":
        return read_transfer(t, x=Symbol("z"))
    return G


def certify(t: Tracer, answer: dict[str, Any], input: Expr | str) -> None:
    """The error follows from the series of 1/(1 + G), without the error constants."""
    G = _loop(t)
    x, dc, r = G.x, G.domain.rest, _command(t, G, input)
    closed = G.reduced.numerator + G.reduced.denominator
    sensitivity = RationalFunction.of(G.reduced.denominator.expr / closed.expr, x)
    order, (first,) = sensitivity.series_at(dc, 1)
    t.say(
        "About ${x} = {dc}$, the series of $1/(1 + G)$ begins with $c {power}$. So the type is "
        "{n}, and the error tends to $c$ times that {change} of the input:",
        x=x,
        dc=dc,
        power=hold(x - dc) ** formula("n"),
        n=formula("n"),
        change="difference" if G.discrete else "derivative",
    )
    t.equal(label("n", order), answer["type"])
    leading = t.claim([LimitFromAbove(hold(sensitivity) / raised(x - dc, order), x, dc), first])
    c = t.let("c", first, by=leading)
    for _ in range(order):
        r = r.shifted(S.One) - r if G.discrete else r.derivative()
    if r.degree > 0:
        grows = answer["error"] is S.Infinity
        t.claim([answer["error"], S.Infinity if grows else S.NegativeInfinity])
        t.compare(c * r.leading, ">" if grows else "<", 0)
    else:
        t.equal(c * r.leading, answer["error"])
    for n, (name, shown) in enumerate(_CONSTANTS.items()):
        constant = label(shown, answer[name])
        if n == order:
            t.equal(c * (constant if order else 1 + constant), 1)
        else:  # G grows no faster than the reciprocal of that term
            t.claim([LimitFromAbove(hold(x - dc) ** (n - order) / c, x, dc), constant])
    check_decay(t, closed.factor(), G.domain)


def _constant(name: str, what: str) -> Figure:
    def either_infinity(theirs: Any, results: dict[str, Any]) -> Any:
        """Books write an infinite constant without its sign."""
        infinite = (S.Infinity, S.NegativeInfinity)
        return theirs if theirs is S.Infinity and results[name] in infinite else results[name]

    return Figure(
        f"the {what} error constant", reference=either_infinity, quantity=f"{what} constant"
    )


@operation(
    "Steady-state error",
    inputs={
        "G": replace(TRANSFER_FUNCTION, help="the open loop, a ratio of polynomials in s or z"),
        "input": Command(_SUPPORTED, default="step", variables=("t", "k", "n")),
        "T": SAMPLE_TIME,
    },
    results={
        "error": Figure(
            "the limit of input minus output; it may be inf or -inf",
            quantity="fraction",
            also=("ess", "e(inf)", "steady_state_error"),
            seconds=lambda input: _DEGREES.get(input, 0),
        ),
        "type": Count("the number of poles at s = 0, or at z = 1", least=0),
        "Kp": _constant("Kp", "position"),
        "Kv": _constant("Kv", "velocity"),
        "Ka": _constant("Ka", "acceleration"),
    },
    certificate=certify,
)
def steady_state_error(t: Tracer, input: Expr | str, T: Expr | None) -> None:
    """Find the type, the error constants and the final error of a loop with unity feedback.

    The closed loop is tested first. If it is not stable there is no solution, and where that
    depends on parameters the answer states the conditions. The parabola is t²/2. For G(z), time is
    counted in samples: the ramp is k, and Kv is the limit of (z - 1)G(z). With the sample time
    T, a note under the answer gives Kv/T or Ka/T², and the error for a ramp or a parabola in
    seconds; the results do not change.
    """
    G = _loop(t)
    r = _command(t, G, input)
    if not (G.reduced.is_real and r.is_real):
        raise UnsupportedError("G and the input must have real coefficients")
    period = read_period(t, G, T, input)
    t.ask(
        "Find the steady-state error of the loop with unity feedback around",
        G.given,
        label("r({x})", r, x=r.x) if isinstance(input, str) else t.given("input", "r({x})", x=r.x),
        *stated(period),
    )
    ratio = reduce_transfer(t, G)
    _test_stability(t, G, ratio)
    order, constant = _find_type(t, G, ratio)
    error = _find_error(t, r, order, constant)
    t.result("error", error, "e_ss")
    t.result("type", sp.Integer(order), sentence("The loop is of type {n}.", n=order))
    for n, (name, shown) in enumerate(_CONSTANTS.items()):
        t.result(name, _error_constant(n, order, constant), shown)
    if G.discrete:
        _note_units(t, period, order, _DEGREES[input] if isinstance(input, str) else 0)
    drop_implied()


def _note_units(t: Tracer, period: Label | None, order: int, degree: int) -> None:
    """`degree` is that of an input given by name, which the user may have meant in seconds."""
    if order not in (1, 2):
        return
    name, shown = list(_CONSTANTS.items())[order]
    converted = []
    if period is not None:
        unit = "per second" + " squared" * (order == 2)
        converted.append(in_real_time(t, period, label(shown, t.values[name]), -order, unit))
        if degree == order:
            error = in_real_time(t, period, label("e_ss", t.values["error"]), order)
            r = formula("t" if order == 1 else "t^2/2")
            converted.append(sentence("the input {r} leaves the error {e}", r=r, e=error))
    note_units(t, "Time is counted in samples.", period, converted)


def _test_stability(t: Tracer, G: Transfer, ratio: RationalFunction) -> None:
    N, D = ratio.numerator, ratio.denominator
    t.step(
        "steady-state-error.stability",
        "Test the closed loop.",
        "The error is the input times $1/(1 + G)$. It can settle only if every pole of that lies "
        "{where}. They are the roots of the denominator plus the numerator of $G$:",
        where=G.domain.place(),
    )
    closed = N + D
    t.equal(add(Group(hold(p)) if p.expr.is_Add else p for p in (D, N)), closed)
    if closed.degree < D.degree:
        t.no_solution("$1 + G$ vanishes at infinity, so the loop is not well posed.")
    t.require(closed.leading, "!=")
    if why := unstable_pole(t, D.expr, closed.factor(), G.domain):
        t.no_solution("The closed loop is not stable: {why}.", why=why)
    t.say("So the closed loop is stable.")


def _error_constant(n: int, order: int, constant: Expr) -> Expr:
    if n < order:
        return S.NegativeInfinity if sign(constant) == -1 else S.Infinity
    return constant if n == order else S.Zero


def _find_type(t: Tracer, G: Transfer, ratio: RationalFunction) -> tuple[int, Expr]:
    """The type n, and the limit of (x - dc)^n G."""
    x, dc = G.x, G.domain.rest
    order, rest = 0, ratio.denominator
    while rest(dc) == 0:
        order, rest = order + 1, rest // (x - dc)
    t.step(
        "steady-state-error.constants",
        "Find the type and the error constants.",
        "$G$ has {poles} at ${x} = {dc}$, so the loop is of type {n}.",
        poles=counted(order, "pole"),
        x=x,
        dc=dc,
        n=order,
    )
    for value in (rest(dc), *([ratio.numerator(dc)] if order else [])):
        t.require(value, "!=")
    work = at(over(in_factors(ratio.numerator), in_factors(rest)), x, dc)
    constant = tidy(work.value)
    named = label("G({x})", ratio, x=x)
    for n in sorted({0, 1, 2, order}):
        body = LimitFromAbove(multiply([raised(x - dc, n), named]), x, dc)
        value = _error_constant(n, order, constant)
        t.equal(label(_name(n), value), body, *[work] * (n == order), value)
    return order, constant


def _name(n: int) -> Form:
    return formula([*_CONSTANTS.values(), f"K_{n}"][min(n, 3)])


def _find_error(t: Tracer, r: Polynomial, order: int, constant: Expr) -> Expr:
    t.step(
        "steady-state-error.error",
        "Find the error.",
        "By the final-value theorem, a loop of type {n} follows a polynomial of degree below {n} "
        "exactly, one of degree {n} with a constant error, and any other with a growing error."
        if order
        else "By the final-value theorem, a loop of type 0 follows a step with a constant error, "
        "and any higher power of time with a growing error.",
        n=order,
    )
    if r.degree < order:
        t.say("The input {what}, so the error dies out.", what=_degree_of(r))
        return S.Zero
    K = label(_name(order), constant)
    size = r.leading * factorial(r.degree)
    work = over(size, K if order else 1 + K)
    if r.degree > order:
        side = settle(t, work.value)
        t.say(
            "The input {what}, so the error grows without bound. Its sign is that of",
            what=_degree_of(r),
        )
        t.compare(work, "=", tidy(work.value), ">" if side > 0 else "<", 0)
        return side * S.Infinity
    if order and size != 1:
        top = over(raised(r.x, order), factorial(order))
        t.claim([hold(size) * top, r.leading * r.x**r.degree])
        t.say("The highest term of the input is {c} times {top}, so", c=size, top=top)
    return t.let("e_ss", work, work.filled(), tidy(work.value)).value


def _degree_of(r: Polynomial) -> str:
    return f"has degree {r.degree}" if r.degree >= 0 else "ends at zero"
