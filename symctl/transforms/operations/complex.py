from __future__ import annotations

from typing import Any

import sympy as sp
from sympy import Expr

from symctl.exact.arithmetic.tidy import size
from symctl.exact.decisions.signs import sign
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.polynomials.polar import angle_of
from symctl.inputs.kinds.basic import Scalar
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import Form, Label, Letter, add, multiply, over, raised
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.complex_forms import (
    exponential,
    parts,
    polar_parts,
    principal,
    rectangular,
    times_j,
)
from symctl.transforms.contours.rectangular import reduced

_QUADRANTS = {(1, 1): "first", (-1, 1): "second", (-1, -1): "third", (1, -1): "fourth"}


def certify(t: Tracer, answer: dict[str, Any]) -> None:
    given = t.given("value").content
    t.say("The parts give back the value.")
    t.equal(add([answer["re"], times_j(answer["im"])]), principal(given))
    if "angle" in answer:
        r, angle = answer["magnitude"], answer["angle"]
        t.say("So do the magnitude and the angle.")
        t.equal(multiply([r, call("cos", angle)]), answer["re"])
        t.equal(multiply([r, call("sin", angle)]), answer["im"])
        if sign(r) == 1:
            t.compare(r, ">", 0)
        if not angle.free_symbols:
            t.compare(-sp.pi, "<", angle, "<=", sp.pi)


def _show_angle(
    t: Tracer, w: Label, real: Expr, imaginary: Expr, magnitude: Expr, angle: Expr
) -> None:
    across, up = sign(real), sign(imaginary)
    t.step("complex.angle", "Find the angle.")
    if not proves_zero(angle_of(real, imaginary) - angle):
        t.say("It is the angle between $-pi$ and $pi$ with this cosine and sine.")
        theta = label("theta", angle)
        cosine = t.claim([call("cos", theta), over(real, magnitude)])
        t.show(t.definition(theta, by=cosine))
        t.show(cosine)
        t.equal(call("sin", theta), over(imaginary, magnitude))
        return
    for part, side in ((real, across), (imaginary, up)):
        if side is not None:
            t.claim([part, 0], ["<=>"[side + 1]])
    if across is None or (across < 0 and up is None) or (across == 0 and up is None):
        t.say("The quadrant depends on the parameters, so the arctangent takes both parts.")
        work: Form = call("atan2", imaginary, real)
    elif 0 in (across, up):
        axis = "real" if up == 0 else "imaginary"
        half = "positive" if (across or up) == 1 else "negative"
        t.say("{w} lies on the {side} {axis} axis.", w=w, side=half, axis=axis)
        work = call("arg", w)
    else:
        where = f"the {_QUADRANTS[across, up]} quadrant" if up else "the right half-plane"
        work = call("atan", over(imaginary, real))
        if across > 0:
            t.say("{w} lies in {where}, where the arctangent is the angle.", w=w, where=where)
        else:
            shift = "add $pi$ to" if up == 1 else "take $pi$ from"
            t.say("{w} lies in {where}, so " + shift + " the arctangent.", w=w, where=where)
            work = work + sp.pi if up == 1 else work - sp.pi
    if t.reads_alike(work, angle):
        t.let("theta", angle, by=t.claim([call("cos", angle), over(real, magnitude)]))
    else:
        t.let("theta", work, angle)


@operation(
    "Complex number",
    inputs={"value": Scalar("a complex number or expression; its parameters are real")},
    results={
        "magnitude": Scalar("the absolute value", also=("r",)),
        "angle": Scalar(
            "the angle in radians, in (-pi, pi]; zero has none",
            quantity="angle",
            also=("theta", "phi", "phase", "arg"),
        ),
        "re": Scalar("the real part"),
        "im": Scalar("the imaginary part"),
    },
    certificate=certify,
)
def complex(t: Tracer, value: Expr) -> None:
    """Write a complex value in rectangular and in polar form.

    Roots, powers and logarithms take their principal values. Where the quadrant depends on the
    parameters, the angle is given by atan2; assume can settle it.
    """
    name = Letter(t.names.first_free("w", "c", "q"))
    given = t.given("value").content
    t.ask("Write in rectangular and in polar form:", label(name, given))
    written = reduced(t, given)
    real, imaginary = parts(written.value)
    w = label(name, principal(given))
    t.step("complex.parts", "Read off the parts.")
    t.equal(w, rectangular(written.value))
    t.step("complex.magnitude", "Find the magnitude.")
    squares = add(raised(part, 2) for part in (real, imaginary) if part != 0)
    if proves_zero(written.value):
        t.say("The value is 0, which has no angle.")
        t.result("magnitude", t.work(call("abs", w)), call("abs", w))
    else:
        t.require(real**2 + imaginary**2, "!=")
        magnitude, angle = polar_parts(written.value)
        t.equal(call("abs", w), call("sqrt", squares), magnitude)
        _show_angle(t, w, real, imaginary, magnitude, angle)
        t.step("complex.polar", "Write the polar form.")
        t.equal(w, exponential(magnitude, angle))
        if (angle / sp.pi).is_Rational:
            real = min(real, magnitude * sp.cos(angle), key=size)
            imaginary = min(imaginary, magnitude * sp.sin(angle), key=size)
        t.result("magnitude", magnitude, call("abs", w))
        t.result("angle", angle, call("arg", w))
    t.result("re", real, call("re", w))
    t.result("im", imaginary, call("im", w))
