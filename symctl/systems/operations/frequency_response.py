from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.errors import InputError
from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.arithmetic.tidy import size as size_of
from symctl.exact.atoms import unfold
from symctl.exact.conditions import drop_implied, imply, require
from symctl.exact.decisions.signs import sign, signs
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.enclosures.balls import real_sign
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.exact.ranges.angles import telling_points
from symctl.inputs.kinds.basic import Scalar
from symctl.inputs.operation import operation
from symctl.notation.big_operators import substituted
from symctl.notation.forms.basic import Form, add, hold, multiply, over
from symctl.notation.forms.functions import call
from symctl.notation.print.plain import to_plain
from symctl.steps.parameter_signs import drop_complex, take_positive
from symctl.systems.delayed import DELAYED, LAG, Delayed, rational_part, read_delayed
from symctl.systems.frequency import phasors
from symctl.systems.frequency.crossovers import principal
from symctl.systems.frequency.forms import Phase, Response, response
from symctl.systems.frequency.phasors import SAME_SIZE, rectangular
from symctl.systems.frequency.results import (
    NONE,
    SAME_ANGLE,
    Figure,
    in_degrees,
    is_finite,
    nearest_angle,
)
from symctl.systems.frequency.vectors import by_vectors
from symctl.systems.sample_time import (
    admit_sample_time,
)
from symctl.trace.figures import Bode
from symctl.trace.relations import Relation
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer

Parts = tuple[Expr, Expr]


@dataclass(frozen=True)
class _Place:
    """Where G is evaluated: at jω, or at e^(jθ) with θ = ωT."""

    x: Symbol
    omega: Expr
    theta: Expr

    def of(self, name: str, function: Any) -> Response:
        return response(name, function, self.x, self.theta or self.omega)


def _place(G: Delayed, omega: Expr | None, T: Expr | None) -> _Place:
    if omega is None:  # it may be in the assumptions, so it need not be a free letter
        used = (G.given.value + (T or 0) * sp.Dummy()).free_symbols
        omega = next(x for x in sp.symbols("omega w Omega omega_0") if x not in used)
    return _Place(G.rational.x, omega, omega * (T or 1) if G.rational.discrete else S.Zero)


def certify(t: Tracer, answer: dict[str, Any], omega: Expr | None, T: Expr | None) -> None:
    """The magnitude and the phase are the polar form of G itself at that point."""
    G = read_delayed(t)
    place = _place(G, omega, T)
    value = place.of(G.name, G.typed)
    t.say("Put the point straight into the transfer function:")
    t.compare(call("abs", value), SAME_SIZE, answer["magnitude"])
    if answer["magnitude"] == 0 or not is_finite(answer["phase"]):
        t.claim([[answer["magnitude"], answer["phase"]], [0, NONE]])
    else:
        t.compare(_with_lag(call("arg", value), G.delay * place.omega), SAME_ANGLE, answer["phase"])


def _with_lag(angle: Form, lag: Expr) -> Form:
    return add([angle, -hold(lag)]) if lag != 0 else angle


def _same_magnitude(theirs: Any, results: dict[str, Any]) -> Any:
    ours = results["magnitude"]
    return theirs if is_finite(theirs) and phasors.same_size(theirs, ours) else ours


def _negative_somewhere(t: Tracer, form: Form) -> str | None:
    if is_finite(form.value) and not signs(form.value) <= {0, 1}:
        return _found_negative(form.value, "the magnitude is negative")
    return None


def _wrong_quadrant(t: Tracer, form: Form, omega: Expr | None, T: Expr | None) -> str | None:
    """A phase may be right at all the usual sample points, and jump by pi beyond a corner."""
    if not is_finite(form.value):
        return None
    G = read_delayed(t)
    place = _place(G, omega, T)
    gap = (
        form.value + G.delay * place.omega - sp.arg(place.of(G.name, G.typed).value, evaluate=False)
    )
    return _found_negative(sp.cos(gap, evaluate=False), "the phase is in the wrong quadrant")


def _found_negative(value: Expr, fault: str) -> str | None:
    for point in telling_points(value := unfold(value)):
        if real_sign(value, point, 1) == -1:
            return fault + " at " + ", ".join(f"{x} = {to_plain(v)}" for x, v in point.items())
    return None


@operation(
    "Frequency response",
    inputs={
        "G": DELAYED,
        "omega": Scalar(
            "the frequency in radians per unit time; else a symbol",
            optional=True,
            quantity="frequency",
        ),
        "T": Scalar("the sample time of G(z); 1 if it is left out", optional=True, quantity="time"),
    },
    results={
        "magnitude": Figure(
            "a ratio, not decibels",
            quantity="gain",
            also=("M", "gain", "|G|"),
            reference=_same_magnitude,
            written=_negative_somewhere,
        ),
        "phase": Figure(
            "in radians; a decimal may differ by one turn",
            reference=lambda theirs, results, written: nearest_angle(
                theirs, results["phase"], written
            ),
            written=_wrong_quadrant,
            quantity="angle",
            also=("phi", "theta", "angle"),
        ),
    },
    methods={
        "rationalise": "multiply by the conjugate of the denominator, and read off the parts",
        "vectors": "multiply the lengths, and add the angles, of vectors from the zeros and poles",
    },
    certificate=certify,
)
def frequency_response(t: Tracer, omega: Expr | None, T: Expr | None, method: str | None) -> None:
    """Find the magnitude and the phase of G(jω), or of G(e^(jωT)).

    Without omega they are functions of ω > 0, and for G(z) of 0 < ωT < π. A constant phase lies in
    (-π, π]. A symbolic one is a single angle by rationalise and a sum of angles by vectors, which
    may differ by whole turns; verify allows for those, but not for a wrong quadrant. Parameters of
    unknown sign are taken as positive, and the answer says so; assume gives other signs. There is
    no solution at a pole, and no phase at a zero.
    """
    G = read_delayed(t)
    place = _place(G, omega, T)
    _restrict(t, G, place, T)
    given = [t.given(n) for n, v in (("omega", omega), ("T", T)) if v not in (None, sp.Symbol(n))]
    whole = place.of("G", G.typed.expr * sp.exp(-G.delay * place.x))
    t.ask("Find the magnitude and the phase of {G} for", G.given, *given, G=whole)
    if G.rational.discrete and T is None:
        t.note("No sample time is given, so the frequency is in radians per sample.")
    take_positive(t, rational_part(t, G, LAG))
    t.figure(Bode(G.rational.given.value, G.rational.x, G.delay, {"omega": place.omega}, T))
    ratio, point, size = G.typed, whole.point.value, call("abs", whole)
    top, bottom = (_parts(p(point)) for p in (ratio.numerator, ratio.denominator))
    if method != "vectors" or (0, 0) in (top, bottom):
        _substitute(t, ratio, place, top, bottom)
    if bottom == (0, 0):
        t.no_solution("$G$ has a pole at this frequency, so its magnitude is infinite.")
    if top == (0, 0):
        t.result("magnitude", S.Zero, size)
        t.result("phase", NONE, sentence("The response is zero, so it has no phase."))
        return
    magnitude = phasors.length(t, *top) / phasors.length(t, *bottom)
    if not magnitude.free_symbols:
        magnitude = min(tidy(magnitude), magnitude, key=size_of)
    (a, b), (c, d) = top, bottom
    product = (tidy(a * c + b * d), tidy(b * c - a * d))
    if method == "vectors":
        lengths, angles = by_vectors(t, G.rational.reduced, point, place.theta, G.name)
        why = "Multiply the lengths from the zeros, and divide by those from the poles."
        how = "Add the angles from the zeros, and subtract those from the poles."
    else:
        _rationalise(t, place.of(G.name, G.typed), top, bottom, product)
        lengths = over(phasors.pythagoras(*top), phasors.pythagoras(*bottom))
        angles = call("arg", rectangular(*product))
        why = "It is the magnitude of the numerator over that of the denominator."
        how = "A positive denominator does not change the angle. " * (d != 0 or c != 1)
        how += phasors.describe_quadrant(*product)
    t.step("frequency-response.magnitude", "Find the magnitude.", why)
    t.compare(*_chain(t, size, lengths, SAME_SIZE, magnitude), decimals=True)
    t.step("frequency-response.phase", "Find the phase.", how)
    lag = G.delay * place.omega
    if method == "vectors" and angles.value.free_symbols:
        phase = angles.value - 2 * sp.pi * max(angles.value.coeff(sp.pi) // 2, 0) - lag
    else:
        degree = max(ratio.numerator.degree, ratio.denominator.degree)
        phase = principal(phasors.straightened(phasors.angle(*product), place.theta, degree) - lag)
    work, turn = _with_lag(angles, lag), Phase(whole, phase)
    t.compare(*_chain(t, turn, work, SAME_ANGLE, phase), decimals=True)
    if not phase.free_symbols:
        if method == "vectors" or lag != 0:
            t.say("Whole turns are left out." * bool(real_sign(work.value - phase, tries=1)))
        t.say("That is {angle}.", angle=in_degrees(t, phase))
    t.result("magnitude", magnitude, size)
    t.result("phase", phase, turn)
    t.require(tidy(c**2 + d**2), "!=")
    drop_complex()
    drop_implied()


def _chain(t: Tracer, name: Form, work: Form, link: Relation, value: Expr) -> list[Any]:
    return [name, link, value] if t.reads_alike(work, value) else [name, link, work, link, value]


def _parts(value: Expr) -> Parts:
    across, up = (S.Zero if proves_zero(part) else tidy(part) for part in real_imaginary(value))
    return across, up


def _restrict(t: Tracer, G: Delayed, place: _Place, T: Expr | None) -> None:
    """Check omega and T, and record the band on which a symbolic answer holds."""
    if not is_real(place.omega) or place.omega.has(*sp.symbols("s z")):
        raise InputError("omega must be a real constant")
    if T is not None:
        admit_sample_time(G.rational, T)
        require(T, ">")
    if place.omega.free_symbols and 1 in signs(place.omega):
        require(place.omega, ">")
    theta = place.theta
    below_nyquist = theta.free_symbols and sign(theta) == 1 and -1 in signs(theta - sp.pi)
    if below_nyquist:
        require(sp.pi - theta, ">")
        for wave in (
            sp.sin(theta),
            sp.sin(theta / 2),
            sp.cos(theta / 2),
            1 - sp.cos(theta),
            1 + sp.cos(theta),
        ):
            imply(wave, ">")


def _substitute(t: Tracer, G: RationalFunction, place: _Place, top: Parts, bottom: Parts) -> None:
    point = place.of("G", G).point
    t.step(
        "frequency-response.substitute",
        "Put ${x} = {at}$.",
        "Sort the numerator $N$ and the denominator $D$ into real and imaginary parts"
        + (", by Euler's relation." if G.x.name == "z" else "."),
        x=G.x,
        at=point,
    )
    for name, p, parts in (("N", G.numerator, top), ("D", G.denominator, bottom)):
        work = substituted(hold(p), G.x, point)
        plain = p.degree < 1 or p.expr == G.x
        t.equal(place.of(name, p), *([] if plain else [work]), rectangular(*parts))


def _rationalise(t: Tracer, G: Form, top: Parts, bottom: Parts, product: Parts) -> None:
    c, d = bottom
    mirror, square = rectangular(c, -d), tidy(c**2 + d**2)
    t.step(
        "frequency-response.rationalise",
        "Rationalise.",
        "Multiply above and below by the conjugate of the denominator.",
    )
    work = over(multiply([rectangular(*top), mirror]), multiply([rectangular(*bottom), mirror]))
    t.equal(G, work, over(rectangular(*product), square))
