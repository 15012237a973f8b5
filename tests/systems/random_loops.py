"""Seeded transfer functions with small integer coefficients, for symctl and python-control."""

import random

import control
import sympy as sp


def random_loop(seed, discrete=False, order=None):
    """A stable, strictly proper G, as an expression and as a system of python-control."""
    rng, x = random.Random(seed), sp.Symbol("z" if discrete else "s")
    bottom, order = sp.S.One, order or rng.randint(2, 4)
    while (left := order - sp.degree(bottom, x)) > 0:
        centre = sp.Rational(rng.randint(-3, 7), 10) if discrete else -rng.randint(1, 4)
        spread = sp.Rational(rng.randint(1, 6), 10) if discrete else rng.randint(1, 7)
        pair = left > 1 and rng.random() < 0.6
        bottom *= (x - centre) ** 2 + spread**2 if pair else x - centre
    zero = x + sp.Rational(rng.choice([-17, -3, 13, 27]), 20) if rng.random() < 0.6 else sp.S.One
    top = zero * rng.randint(1, 5) * (sp.Rational(1, 4) if discrete else bottom.subs(x, 0))
    num, den = ([float(c) for c in sp.Poly(p, x).all_coeffs()] for p in (top, bottom))
    return top / bottom, control.tf(num, den, 1 if discrete else 0)


def point(system, omega):
    return complex(sp.exp(sp.I * omega)) if system.dt else 1j * omega
