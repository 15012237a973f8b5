"""Refusing the calculations whose cost the size of an input does not show."""

from __future__ import annotations

from math import gcd, log10

import sympy as sp
from flint import fmpq_mpoly, fmpz
from sympy import Expr

from symctl import limits

_SMALL_PRIMES = 2**15  # SymPy divides by these, and then tests whether what is left is a prime


def check_factorable(number: int) -> None:
    """A number under a root or a logarithm is factored, which takes minutes where it is long."""
    if log10(abs(number) or 1) <= limits.FACTORED_DIGITS:
        return
    rest = fmpz(abs(number))
    rest //= rest.gcd(pow(fmpz.primorial_ui(fmpz(_SMALL_PRIMES)), rest.bit_length(), rest))
    if not rest.is_square():
        what = "the number of digits under a root or a logarithm"
        limits.enforce(what, log10(int(rest)), limits.FACTORED_DIGITS)


def check_power(base: Expr, exponent: Expr) -> None:
    length = max((log10(max(abs(x.p), x.q)) for x in base.atoms(sp.Rational)), default=0)
    counts = (term.as_coeff_Mul(rational=True)[0] for term in sp.Add.make_args(exponent))
    reach = min(max(abs(count.p) // count.q for count in counts), 10**18)
    limits.enforce_roughly("the number of digits", length * reach, limits.DIGITS)


def common_factor(f: fmpq_mpoly, g: fmpq_mpoly) -> fmpq_mpoly:
    """FLINT's gcd is dense, and ends the process when it cannot have the memory.

    Exponentials with a tiny common measure can be very high powers of one generator.
    """
    if max(f.total_degree(), g.total_degree()) > limits.EXPONENTIAL_STEPS and f != g:
        what = "the ratio of an exponent to the common measure of the exponents"
        for first, second in zip(_exponents(f), _exponents(g), strict=False):
            stride = gcd(*first, *second) or 1
            lower, higher = sorted((first[-1] // stride, second[-1] // stride))
            limits.enforce(what, lower, limits.EXPONENTIAL_STEPS)
            limits.enforce_roughly(what, higher if lower else 0, limits.EXPONENTIAL_STEPS)
    return f.gcd(g)


def _exponents(f: fmpq_mpoly) -> list[list[int]]:
    """Those of each generator, counted from its lowest."""
    columns = [sorted(map(int, column)) for column in zip(*f.monoms(), strict=True)]
    return [[n - column[0] for n in column] for column in columns]
