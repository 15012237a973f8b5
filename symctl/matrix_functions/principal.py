"""The principal values of functions at complex points, with j outside every function."""

from __future__ import annotations

import sympy as sp
from sympy import Expr, I

from symctl.exact.arithmetic.tidy import real_imaginary, size, tidy
from symctl.exact.decisions.signs import sign
from symctl.exact.facts import remembered
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.polar import angle_of
from symctl.exact.polynomials.roots import square_root
from symctl.steps.fractions.named_pairs import parts_of

_ADDITION = {
    sp.exp: lambda a, b: sp.exp(a) * sp.cos(b) + I * sp.exp(a) * sp.sin(b),
    sp.sin: lambda a, b: sp.sin(a) * sp.cosh(b) + I * sp.cos(a) * sp.sinh(b),
    sp.cos: lambda a, b: sp.cos(a) * sp.cosh(b) - I * sp.sin(a) * sp.sinh(b),
    sp.sinh: lambda a, b: sp.sinh(a) * sp.cos(b) + I * sp.cosh(a) * sp.sin(b),
    sp.cosh: lambda a, b: sp.cosh(a) * sp.cos(b) + I * sp.sinh(a) * sp.sin(b),
    sp.tan: lambda a, b: (sp.sin(2 * a) + I * sp.sinh(2 * b)) / (sp.cos(2 * a) + sp.cosh(2 * b)),
    sp.tanh: lambda a, b: (sp.sinh(2 * a) + I * sp.sin(2 * b)) / (sp.cosh(2 * a) + sp.cos(2 * b)),
}


def _complex_calls(value: Expr) -> list[Expr]:
    """The functions and fractional powers in a value that have j inside."""
    calls = [*value.atoms(sp.Function), *(p for p in value.atoms(sp.Pow) if not p.exp.is_Integer)]
    return [part for part in calls if part.has(I) and not isinstance(part, (sp.re, sp.im))]


def needs_polar_form(value: Expr) -> bool:
    return any(part.is_Pow or isinstance(part, sp.log) for part in _complex_calls(value))


@remembered
def rectangular(value: Expr) -> Expr:
    """The same value. What has no such form, as arctan of a complex number, is left as it is."""
    if not value.has(I) or not value.args:
        return value
    value = value.func(*map(rectangular, value.args))
    if value not in _complex_calls(value) or any(map(_complex_calls, value.args)):
        return value
    if type(value) in _ADDITION:
        return _ADDITION[type(value)](*split(value.args[0]))
    if not (value.is_Pow or isinstance(value, sp.log)):
        return value
    real, imaginary = split(value.args[0])
    radius, angle = square_root(real**2 + imaginary**2), _angle(real, imaginary)
    if isinstance(value, sp.log):
        return tidy(sp.log(real**2 + imaginary**2) / 2) + I * angle
    if not is_real(value.exp):
        return rectangular(sp.exp(value.exp * (sp.log(radius) + I * angle)))
    if value.exp.is_Rational and value.exp.q == 2 and (side := sign(imaginary)):
        above, below = (square_root((radius + s * real) / 2) for s in (1, -1))
        return (above + side * I * below) ** value.exp.p
    return radius**value.exp * (sp.cos(value.exp * angle) + I * sp.sin(value.exp * angle))


def _angle(real: Expr, imaginary: Expr) -> Expr:
    """Conjugate points, which are off the cut, get angles that are visibly opposite."""
    if imaginary.could_extract_minus_sign():
        return -angle_of(real, -imaginary)
    return angle_of(real, imaginary)


def split(value: Expr) -> tuple[Expr, Expr]:
    """The real and imaginary parts of a value that has been made rectangular."""
    if _complex_calls(value):
        return parts_of(value)
    terms = sp.Add.make_args(sp.expand_mul(value))
    real = sp.Add(*(term for term in terms if not term.has(I)))
    imaginary = sp.Add(*(term / I for term in terms if term.has(I)))
    if imaginary.has(I) or not (is_real(real) and is_real(imaginary)):
        return real_imaginary(value)
    return min(tidy(real), real, key=size), min(tidy(imaginary), imaginary, key=size)
