from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sympy import Expr, I, S, Symbol

from symctl.errors import InputError, UnsupportedError
from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.decisions.signs import sign
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.facts import Role
from symctl.exact.polynomials.location import Circle
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.inputs.kinds.basic import Function, Scalar
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import Form, add, hold, multiply, over, raised
from symctl.notation.forms.calculus import applied, at, where
from symctl.notation.forms.functions import call
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import label
from symctl.steps.roots import minus
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.circles import CIRCLE_INPUTS, circle_form, circle_of, magnitude
from symctl.transforms.contours.inputs import check_analytic
from symctl.transforms.contours.lines import Line, U, V, scaled_like


def certify(t: Tracer, answer: dict[str, Any], map: Expr, center: Expr, radius: Expr) -> None:
    x = t.variable_of("map")
    a, b, c, d = _coefficients(map, x)
    function = over(_linear(a, x, b), _linear(c, x, d))
    points = [tidy(center + radius * turn) for turn in (1, I, -1, -I)]
    t.say("A bilinear map takes a circle to a circle or a line, and three points fix either.")
    if "line" in answer:
        is_line = answer["line"].has(U, V)
        t.claim([is_line, True], fails="it is not the equation of a line")
    elif sign(answer["radius"]) is not None:
        t.claim([answer["radius"], 0], [">"], fails="a radius is positive")
    f = label("f({x})", function, x=x)
    for point in [p for p in points if not proves_zero(c * p + d)][:3]:
        image = tidy(function.value.xreplace({x: point}))
        name = t.let(applied(f, x, point), at(function, x, point), image)
        if "line" in answer:
            line = answer["line"]
            slopes = zip((line.diff(U), line.diff(V)), ("re", "im"), strict=True)
            left = add(multiply([c, call(part, name)]) for c, part in slopes if c != 0)
            t.equal(left, tidy(-line.xreplace({U: S.Zero, V: S.Zero})))
        else:
            offset = name - answer["center"] if answer["center"] != 0 else name
            t.equal(call("abs", offset) ** 2, raised(answer["radius"], 2))


def _coefficients(map: Expr, x: Symbol) -> list[Expr]:
    """a, b, c and d of (ax + b)/(cx + d), without fractions."""
    function = RationalFunction.of(map, x)
    sides = (function.numerator, function.denominator)
    degree = max(side.degree for side in sides)
    if degree != 1:
        fault = "is constant" if degree < 1 else f"has degree {degree}"
        raise InputError(f"the map {fault}; it must be (a{x} + b)/(c{x} + d) with ad != bc")
    found = [side.coefficient(n) for side in sides for n in (1, 0)]
    for n in range(len(found)):
        scale = found[n].as_numer_denom()[1]
        found = [tidy(c * scale) for c in found]
    return found


def _squared(value: Expr) -> Form:
    parts = (part for part in real_imaginary(tidy(value)) if part != 0)
    return add(raised(-p if p.could_extract_minus_sign() else p, 2) for p in parts)


def _linear(slope: Expr, w: Symbol, constant: Expr) -> Form:
    return hold(tidy(slope) * w + tidy(constant))


def _fraction(a: Expr, b: Expr, c: Expr, d: Expr, w: Symbol) -> tuple[Form, Form]:
    """aw + b and cw + d, both negated if that makes the second start with a plus."""
    flip = -1 if (c or d).could_extract_minus_sign() else 1
    return _linear(flip * a, w, flip * b), _linear(flip * c, w, flip * d)


def _image_equation(
    t: Tracer, x: Symbol, w: Symbol, coefficients: list[Expr], circle: Circle
) -> tuple[Expr, Expr, Expr, Expr]:
    """A, B, C and D of A(u^2 + v^2) + Bu + Cv + D, which is negative where x is inside."""
    (a, b, c, d), center, radius = coefficients, circle.center, circle.radius
    top, bottom = _fraction(d + c * center, -b - a * center, -c, a, w)
    t.step("bilinear.substitute", "Put it into the circle's equation.")
    inverse = label(hold(x), (d * w - b) / (a - c * w))
    if center != 0:
        t.equal(inverse - center, over(top, bottom))
    equation = Chain((call("abs", top), multiply([radius, call("abs", bottom)])), ("=",))
    t.say(
        "So {circle} becomes {equation}. Put ${w} = u + j v$, square both sides, and subtract.",
        circle=circle_form(x, circle),
        equation=equation,
        w=w,
    )
    left, right = (_squared(side.value.xreplace({w: U + I * V})) for side in (top, bottom))
    difference = left - multiply([tidy(radius**2), right])
    origin = {U: S.Zero, V: S.Zero}
    value = difference.value
    found = (value.diff(U, 2) / 2, value.diff(U), value.diff(V), value)
    A, B, C, D = (tidy(part.xreplace(origin)) for part in found)
    collected = add([multiply([A, U**2 + V**2]) if A != 0 else 0, B * U, C * V, D])
    t.compare(difference, "=", collected)
    t.say("The image is where this is zero.")
    return A, B, C, D


def _line(t: Tracer, w: Symbol, B: Expr, C: Expr, D: Expr) -> None:
    why = "The squares cancel, because the map's pole lies on the circle. So the image is a line."
    t.step("bilinear.line", "Recognise a line.", why)
    scale = B if B != 0 and not B.free_symbols else C if B == 0 else S.One if C != 0 else B
    across, up, level = (tidy(part / scale) for part in (B, C, -D))
    left = add([across * U, up * V])
    if scale != 1 and [B, C, D].count(S.Zero) < 2:
        t.equal(over(add([B * U, C * V, D]), scale), add([across * U, up * V, -level]))
    shown = sentence(
        "The image is the line ${left} = {level}$, where ${w} = u + j v$.",
        left=left,
        level=level,
        w=w,
    )
    t.result("line", left.value - level, shown)


def _circle(t: Tracer, w: Symbol, A: Expr, B: Expr, C: Expr, D: Expr, size: Expr) -> None:
    """`size` is R |ad - bc|, which gives the radius without a root to be taken."""
    t.step("bilinear.circle", "Complete the squares.")
    t.require(A, "!=")
    across, up = tidy(-B / (2 * A)), tidy(-C / (2 * A))
    radius = tidy(size / magnitude(A))
    squares = raised(minus(U, across), 2) + raised(minus(V, up), 2)
    whole = add([multiply([A, U**2 + V**2]), B * U, C * V, D])
    t.equal(over(whole, A), squares - hold(radius) ** 2)
    center = across + I * up
    offset = minus(U, across) + multiply([I, minus(V, up)])
    t.claim([where(minus(w, center), {w: U + I * V}), offset])
    t.say("The image is the circle {image}.", image=circle_form(w, Circle(radius, center)))
    if side := sign(A):
        t.claim([A, 0], [">" if side > 0 else "<"])
        t.say(
            "The inside of the first maps to its {side}.", side="inside" if side > 0 else "outside"
        )
    t.result("center", center)
    t.result("radius", radius)


def _of_circle(name: str) -> Callable[..., Any]:
    return lambda theirs, results: results.get(name, "a line")


@operation(
    "Bilinear map",
    inputs={
        "map": Function("(as + b)/(cs + d)", variables=("s", "z", "w", "x"), rational=True),
        **CIRCLE_INPUTS,
    },
    results={
        "center": Scalar(
            "the center of the image, if that is a circle", reference=_of_circle("center")
        ),
        "radius": Scalar("its radius", reference=_of_circle("radius")),
        "line": Line(
            "otherwise, what is zero along the line, in the real part u and the imaginary part v; "
            "an answer may be an equation, such as u = 1/2 or re(w) = 1/2",
            reference=scaled_like,
            variables=("u", "v"),
        ),
    },
    certificate=certify,
)
def bilinear_map(t: Tracer, map: Expr, center: Expr, radius: Expr) -> None:
    """Find the image of a circle under a bilinear map, by way of the inverse map.

    The image is a line if the map's pole lies on the circle, and otherwise a circle. The
    coefficients may be complex. The letters u and v are the coordinates of the image.
    """
    x = t.variable_of("map")
    check_analytic(t.given("map").content, x)
    circle = circle_of(t, x, center, radius)
    if any(value.has(U, V) for value in (map, center, radius)):
        raise UnsupportedError("u and v are the coordinates of the image; rename the parameter")
    a, b, c, d = _coefficients(map, x)
    w = t.symbol(Role.VARIABLE, *(name for name in "wzq" if name != x.name))
    given = t.given("map", "f({x})", x=x)
    t.ask(
        "Find the image of {circle} under ${w} = f({x})$, where",
        given,
        circle=circle_form(x, circle),
        w=w,
        x=x,
    )
    t.step(
        "bilinear.invert",
        "Invert the map.",
        "Clear the fraction, ${w} {below} = {above}$, and solve for {x}.",
        w=w,
        x=x,
        above=_linear(a, x, b),
        below=_linear(c, x, d),
    )
    t.require(a * d - b * c, "!=")
    back = over(*_fraction(d, -b, -c, a, w))
    t.equal(x, where(back, {w: map}))
    A, B, C, D = _image_equation(t, x, w, [a, b, c, d], circle)
    if proves_zero(A):
        _line(t, w, B, C, D)
    else:
        _circle(t, w, A, B, C, D, radius * magnitude(a * d - b * c))
