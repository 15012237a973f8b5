"""Bringing a complex value to the form a + jb, one written operation at a time."""

from __future__ import annotations

import sympy as sp
from sympy import Expr, I, S

from symctl.errors import InputError, UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.signs import sign
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.roots import square_root
from symctl.notation.forms.basic import (
    ZERO,
    Form,
    Group,
    Label,
    Negative,
    Power,
    Product,
    Quotient,
    Sum,
    add,
    hold,
    multiply,
    over,
    raised,
)
from symctl.notation.forms.functions import Call, call
from symctl.notation.formulas import formula
from symctl.notation.print.plain import to_plain
from symctl.notation.print.terminal import to_line
from symctl.signals.writing import J
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.complex_forms import (
    exponential,
    parts,
    polar_parts,
    principal,
    rectangular,
    times_j,
)

_SPLIT = {
    "cos": "cos({x}) cosh({y}) - j sin({x}) sinh({y})",
    "sin": "sin({x}) cosh({y}) + j cos({x}) sinh({y})",
    "cosh": "cosh({x}) cos({y}) + j sinh({x}) sin({y})",
    "sinh": "sinh({x}) cos({y}) + j cosh({x}) sin({y})",
}


def _is_plain(form: Form) -> bool:
    """Whether it is a real number, or one times j."""
    if isinstance(form, (Group, Negative, Product)):
        pieces = list(form.children())
        return all(map(_is_plain, pieces)) and sum(not is_real(p.value) for p in pieces) < 2
    if isinstance(form, Quotient):
        return _is_plain(form.top) and _has_no_j(form.bottom)
    return form.value is I or _has_no_j(form)


def _has_no_j(form: Form) -> bool:
    return all(is_real(part.value) for part in form.walk())


def reduced(t: Tracer, form: Form) -> Form:
    """The form as a + jb, with a step for each operation in it that takes work."""
    if _is_plain(form):
        return form
    if isinstance(form, Group):
        return reduced(t, form.body)
    if isinstance(form, Negative):
        return rectangular(-reduced(t, form.body).value)
    if isinstance(form, Sum):
        return _added(t, [reduced(t, term) for term in form.terms])
    if isinstance(form, Product):
        return _multiplied(t, [reduced(t, factor) for factor in form.factors])
    if isinstance(form, Quotient):
        return _divided(t, reduced(t, form.top), reduced(t, form.bottom))
    if isinstance(form, Power) and form.base.value is not sp.E:
        return _raised(t, reduced(t, form.base), reduced(t, form.exponent))
    if isinstance(form, Power) or (isinstance(form, Call) and form.name == "exp"):
        return _by_euler(t, reduced(t, list(form.children())[-1]))
    if isinstance(form, Call) and form.name == "sqrt":
        return _raised(t, reduced(t, form.arguments[0]), hold(S.Half))
    if isinstance(form, Call) and len(form.arguments) == 1:
        return _applied(t, form.name, reduced(t, form.arguments[0]))
    if isinstance(form, Label):
        return reduced(t, form.content)
    return rectangular(form.value)


def _line(t: Tracer, *sides: Form) -> Form:
    """Claim the sides and their rectangular form, without repeating a side."""
    result = rectangular(sides[-1].value)
    distinct = {to_line(side.layout(t.style)): side for side in (*sides, result)}
    if len(distinct) > 1:
        t.equal(*distinct.values())
    return result


def _added(t: Tracer, terms: list[Form]) -> Form:
    if sum(part != 0 for term in terms for part in parts(term.value)) <= sum(
        part != 0 for part in parts(add(terms).value)
    ):
        return rectangular(add(terms).value)
    t.step("complex.add", "Add.", "Collect the real parts and the imaginary parts.")
    return _line(t, add(Group(term) if isinstance(term, Sum) else term for term in terms))


def _multiplied(t: Tracer, factors: list[Form]) -> Form:
    scale = [factor for factor in factors if is_real(factor.value)]
    product, *others = [factor for factor in factors if factor not in scale] or [hold(1)]
    t.step("complex.multiply", "Multiply out.", "Use $j^2 = -1$." if others else "")
    for factor in others:
        (a, b), (c, d) = (map(hold, parts(f.value)) for f in (product, factor))
        work = Group(a * c - b * d) + J * Group(a * d + b * c)
        product = _line(t, product * factor, *([] if ZERO in (a, b, c, d) else [work]))
    return _line(t, multiply([*scale, product])) if scale else product


def _divided(t: Tracer, top: Form, bottom: Form) -> Form:
    c, d = parts(bottom.value)
    if proves_zero(bottom.value):
        raise InputError("the value divides by zero")
    if d == 0:
        t.step("complex.divide", "Divide each part.")
        return _line(t, over(top, bottom))
    mirror = rectangular(c - I * d)
    why = "Multiply above and below by the conjugate of the denominator, {mirror}."
    t.step("complex.rationalise", "Make the denominator real.", why, mirror=mirror)
    squares = add(raised(part, 2) for part in (c, d) if part != 0)
    return _line(
        t,
        top / bottom,
        (mirror if top.value == 1 else top * mirror) / squares,
        over(rectangular(top.value * mirror.value), tidy(squares.value)),
    )


def _waves(scale: Expr | Form, angle: Expr) -> Form:
    return multiply([scale, call("cos", angle) + J * call("sin", angle)])


def _by_euler(t: Tracer, exponent: Form) -> Form:
    real, imaginary = parts(exponent.value)
    t.step("complex.euler", "Use Euler's relation.")
    t.cite("exp(j theta) = cos(theta) + j sin(theta)")
    return _line(t, call("exp", exponent), _waves(sp.exp(real), imaginary))


def _raised(t: Tracer, base: Form, exponent: Form) -> Form:
    n = tidy(exponent.value)
    if proves_zero(base.value):
        return rectangular((hold(0) ** exponent).value)
    magnitude, angle = polar_parts(base.value)
    familiar = (angle / sp.pi).is_Rational
    if n.is_Integer and (abs(n) <= 2 or not familiar):
        return _by_multiplying(t, base, int(n))
    if n == S.Half and not familiar and (up := sign(parts(base.value)[1])):
        return _square_root(t, base, magnitude, up)
    if not n.is_Integer and angle.has(sp.atan2):
        raise UnsupportedError(
            f"a root or power of {to_plain(base.value)} depends on where that lies in the plane; "
            "state the signs of its parameters with assume"
        )
    t.step("complex.power", "Take the power in polar form.")
    t.say("" if n.is_Integer else "The principal value uses the angle between $-pi$ and $pi$.")
    t.equal(base, exponential(magnitude, angle))
    power = principal(call("sqrt", base) if n == S.Half else base**exponent)
    if is_real(n):
        t.say("Raise the magnitude to the power, and multiply the angle by it.")
        return _line(t, power, _waves(tidy(magnitude**n), tidy(n * angle)))
    logarithm = rectangular(sp.log(magnitude) + I * angle)
    product = rectangular(n * logarithm.value)
    t.equal(power, call("exp", exponent * Group(logarithm)), call("exp", product))
    return _by_euler(t, product) if parts(product.value)[1] != 0 else hold(sp.exp(product.value))


def _square_root(t: Tracer, base: Form, magnitude: Expr, up: int) -> Form:
    t.step(
        "complex.root",
        "Take the principal square root.",
        "The squares of its parts add up to the magnitude, {r}, and differ by the real part. "
        "Its imaginary part keeps the sign.",
        r=magnitude,
    )
    r, real = hold(magnitude), parts(base.value)[0]
    first, second = (call("sqrt", side / 2) for side in (r + real, r - real))
    value = square_root(first.value**2) + up * I * square_root(second.value**2)
    work = first + J * second if up > 0 else first - J * second
    t.equal(call("sqrt", base), work, rectangular(value))
    return rectangular(value)


def _by_multiplying(t: Tracer, base: Form, n: int) -> Form:
    if n < 0:
        return _divided(t, hold(1), _by_multiplying(t, base, -n))
    if n < 2:
        return base if n else hold(1)
    t.step("complex.multiply", "Multiply out the power.", "Use $j^2 = -1$.")
    power, reached = base, 1
    for bit in bin(n)[3:]:
        power, reached = _line(t, base ** (2 * reached), power * Group(power)), 2 * reached
        if bit == "1":
            power, reached = _line(t, base ** (reached + 1), power * Group(base)), reached + 1
    return power


def _applied(t: Tracer, name: str, argument: Form) -> Form:
    form = call(name, argument)
    if name == "log":
        if proves_zero(argument.value):
            raise InputError("0 has no logarithm")
        magnitude, angle = polar_parts(argument.value)
        why = "Its real part comes from the magnitude, and its imaginary part is the angle."
        t.step("complex.log", "Take the principal logarithm.", why)
        t.equal(argument, exponential(magnitude, angle))
        return _line(t, principal(form), add([call("log", magnitude), times_j(angle)]))
    if name in _SPLIT:
        a, b = parts(argument.value)
        why = "With the function written in exponentials, they give its parts."
        t.step("complex.euler", "Use Euler's relations.", why)
        t.cite(name + "(x + j y) = " + _SPLIT[name].format(x="x", y="y"))
        split = formula(_SPLIT[name].replace("j ", "{j} "), x=a, y=b, j=J)
        t.equal(form, split)
        return split
    t.step("complex.evaluate", "Evaluate {form}.", form=form)
    return _line(t, form)
