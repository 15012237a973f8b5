"""The polar form of a complex value, with its angle as a multiple of pi where it is one."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.atoms import Root, ordered
from symctl.exact.decisions.signs import sign
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.enclosures.balls import enclose
from symctl.exact.enclosures.decimals import midpoint
from symctl.exact.polynomials.roots import half_spread, square_root

_LARGEST_DENOMINATOR = 120


def angle_of(real: Expr, imaginary: Expr) -> Expr:
    """The angle of real + j imaginary, in (-pi, pi]."""
    across, up = sign(real), sign(imaginary)
    if up == 0 and across is not None:
        return sp.pi if across < 0 else sp.S.Zero
    if across == 0 and up is not None:
        return up * sp.pi / 2
    if across is None or (across <= 0 and up is None):
        return sp.atan2(imaginary, real, evaluate=False)
    slope = tidy(imaginary / real)
    acute = _multiple_of_pi(slope) or sp.atan(slope)
    return acute if across > 0 else acute + up * sp.pi


def _guessed(angle: Expr) -> Expr | None:
    """The simple multiple of pi nearest to an angle. It is for the zero test to prove it."""
    ball = enclose(angle / sp.pi)
    if not ball.is_finite():
        return None
    return sp.Rational(midpoint(ball.real).limit_denominator(_LARGEST_DENOMINATOR)) * sp.pi


def _multiple_of_pi(slope: Expr) -> Expr | None:
    guess = _guessed(sp.atan(slope, evaluate=False))
    is_right = guess is not None and proves_zero(sp.sin(guess) - slope * sp.cos(guess))
    return guess if is_right else None


def _of_root(root: Root) -> tuple[Expr, Expr]:
    """Roots of unity, and multiples of them, have a short polar form although they have names."""
    radius, angle = sp.Abs(root, evaluate=False), sp.arg(root, evaluate=False)
    guess, constant = _guessed(angle), root.coefficients[-1]
    if guess is not None and constant.is_Rational:
        size = sp.root(abs(constant), root.degree)
        if proves_zero(root - size * (sp.cos(guess) + sp.I * sp.sin(guess))):
            return size, guess
    return radius, angle


def polar(value: Expr) -> tuple[Expr, Expr]:
    """r and theta with value = r e^(j theta). With parameters r may be negative: ja has r = a."""
    if isinstance(value, Root):
        return _of_root(value)
    real, imaginary = real_imaginary(value)
    square = tidy(real**2 + imaginary**2)
    angles = [wave.args[0] for wave in ordered(value.atoms(sp.cos, sp.sin))]
    if angles or value.free_symbols:
        radius = half_spread(square)
        turns = [sp.pi / 2, *angles, *(sp.pi - a for a in angles), *(-a for a in angles)]
        for angle in (*turns, *(sp.pi * n / 12 for n in (2, 3, 4, 8, 9, 10))):
            if proves_zero(value - radius * (sp.cos(angle) + sp.I * sp.sin(angle))):
                return radius, angle
    return square_root(square), angle_of(real, imaginary)
