"""The rectangular and polar forms of a complex value."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr, I, S

from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import real_imaginary, size, tidy
from symctl.exact.atoms import Root, ordered
from symctl.exact.decisions.signs import sign, signs
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.enclosures.balls import enclose
from symctl.exact.enclosures.decimals import midpoint
from symctl.exact.fields.rewrite import is_real, rewrite
from symctl.exact.polynomials.polar import angle_of, polar
from symctl.exact.polynomials.roots import square_root
from symctl.notation.forms.basic import ZERO, Form, Negative, Power, add, hold, multiply
from symctl.notation.forms.functions import Call, call
from symctl.notation.forms.ordering import is_negative
from symctl.notation.print.plain import to_plain
from symctl.notation.style import Style
from symctl.signals.writing import J

_FINEST_ANGLE = 360  # the largest denominator tried for a multiple of pi


def parts(value: Expr) -> tuple[Expr, Expr]:
    real, imaginary = real_imaginary(tidy(rewrite(value)))
    if (real + imaginary).has(sp.conjugate):
        raise UnsupportedError(
            f"the real and imaginary parts of {to_plain(value)} cannot be separated; supported are "
            "arithmetic, powers, roots, logarithms, and circular and hyperbolic functions"
        )
    if (
        value.free_symbols
        or value.has(Root)
        or not value.has(sp.exp, sp.cos, sp.sin, sp.cosh, sp.sinh)
    ):
        return real, imaginary
    # A field writes cosh 2 in exponentials, and cos(3 pi/7) as a polynomial in cos(pi/14).
    spelt = value.as_real_imag()
    return min(real, spelt[0], key=size), min(imaginary, spelt[1], key=size)


def times_j(value: Expr) -> Form:
    if is_negative(value) and not value.is_Add:
        return Negative(multiply([J, -value]))
    return multiply([J, value]) if value != 0 else ZERO


def rectangular(value: Expr) -> Form:
    real, imaginary = parts(value)
    return add([real, times_j(imaginary)])


@dataclass(frozen=True)
class _Turn(Form):
    """e^(j angle), evaluated by Euler's relation so that an arctangent stays whole."""

    angle: Expr

    def evaluate(self) -> Expr:
        return sp.cos(self.angle) + I * sp.sin(self.angle)

    def shape(self, style: Style) -> Form:
        return call("exp", times_j(self.angle)).shape(style)


def exponential(magnitude: Expr, angle: Expr) -> Form:
    return multiply([magnitude, _Turn(angle)]) if angle != 0 else hold(magnitude)


def polar_parts(value: Expr) -> tuple[Expr, Expr]:
    """The magnitude, and the angle in (-pi, pi], of a value that is not zero."""
    if isinstance(value, Root) and not is_real(value):
        return polar(value)
    real, imaginary = parts(value)
    angle = angle_of(real, imaginary)
    if value.has(Root):
        return sp.sqrt(real**2 + imaginary**2), angle
    magnitude = square_root(real**2 + imaginary**2)
    for guess in _angles_written(value, angle):
        in_range = sign(guess + sp.pi) == 1 and signs(sp.pi - guess) <= {0, 1}
        along = real * sp.cos(guess) + imaginary * sp.sin(guess)
        if in_range and proves_zero(imaginary * sp.cos(guess) - real * sp.sin(guess)):
            if sign(tidy(along)) == 1:
                return min(magnitude, tidy(along), key=size), guess
    return magnitude, angle


def _angles_written(value: Expr, angle: Expr) -> list[Expr]:
    """Guesses at a shorter angle: that of exp(3j) is 3, not pi + arctan(tan 3)."""
    if not angle.has(sp.atan, sp.atan2):
        return []
    waves = [wave.args[0] for wave in ordered(rewrite(value).atoms(sp.cos, sp.sin))]
    waves += [parts(power.exp)[1] for power in ordered(value.atoms(sp.exp))]
    guesses = []
    for base in dict.fromkeys(a * q for a in waves for q in (1, -1, S.Half, -S.Half)):
        turns = enclose((angle - base) / sp.pi)
        if turns.is_finite():
            nearest = midpoint(turns.real).limit_denominator(_FINEST_ANGLE)
            guesses.append(base + sp.Rational(nearest) * sp.pi)
        else:
            guesses.append(base)
    return guesses


@dataclass(frozen=True)
class _Principal(Form):
    """A logarithm or a power, evaluated by its definition from polar form.

    A field holds ln(1 + j2) or j^j only as something of which nothing is known.
    """

    written: Form

    def evaluate(self) -> Expr:
        base, *exponent = (child.value for child in self.written.children())
        if signs(base) <= {0, 1} or exponent == [S.Half]:
            return self.written.value
        magnitude, angle = polar_parts(base)
        logarithm = sp.log(magnitude) + I * angle
        return sp.exp(exponent[0] * logarithm) if exponent else logarithm

    def shape(self, style: Style) -> Form:
        return self.written.shape(style)


def principal(form: Form) -> Form:
    """The same form, with its logarithms and powers evaluated from polar form."""

    def defined(part: Form) -> Form | None:
        if isinstance(part, Call) and part.name == "log":
            return _Principal(call("log", *map(principal, part.arguments)))
        if isinstance(part, Power) and not part.exponent.value.is_Integer:
            return _Principal(principal(part.base) ** principal(part.exponent))
        return None

    return form.map(defined)
