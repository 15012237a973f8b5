"""Counting roots numerically, one square-free part at a time so that none is blurred."""

import mpmath
import sympy as sp


def located(p, x, gap):
    """How many roots have a negative, a zero and a positive gap."""
    counts = [0, 0, 0]
    with mpmath.workdps(40):
        for part, power in sp.Poly(p, x).sqf_list()[1]:
            whole = [int(c) for c in part.clear_denoms()[1].all_coeffs()]
            for root in mpmath.polyroots(whole, maxsteps=300, extraprec=200):
                size = gap(root)
                counts[1 if abs(size) < 1e-25 else 0 if size < 0 else 2] += power
    return tuple(counts)


def awkward(generator, x, symmetric):
    """Small coefficients, which often give a zero pivot, times some of the symmetric factors."""
    degree = generator.randint(1, 5)
    p = generator.choice([1, 1, -1]) * x**degree
    p += sum(generator.choice([-1, 0, 1, 1, 2]) * x**n for n in range(degree))
    return sp.expand(p * sp.prod(generator.choices(symmetric, k=generator.randint(0, 2))))
