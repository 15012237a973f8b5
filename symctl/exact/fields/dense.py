"""Polynomials as lists of field elements, in descending powers; [] is zero.

The elements are FLINT rationals or tower elements: anything with exact + - * / and truth.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate, zip_longest
from math import log10
from typing import Any

from flint import fmpq

from symctl import limits

Dense = list[Any]


def strip(f: Dense) -> Dense:
    start = next((i for i, c in enumerate(f) if c), len(f))
    return f[start:]


def add(f: Dense, g: Dense) -> Dense:
    return strip([a + b for a, b in zip_longest(reversed(f), reversed(g), fillvalue=0)][::-1])


def subtract(f: Dense, g: Dense) -> Dense:
    return add(f, [-c for c in g])


def multiply(f: Dense, g: Dense) -> Dense:
    if not f or not g:
        return []
    product = [f[0] * 0] * (len(f) + len(g) - 1)
    for i, a in enumerate(f):
        if a:
            for j, b in enumerate(g):
                product[i + j] = product[i + j] + a * b
    return product


def monic(f: Dense) -> Dense:
    if not f:
        return f
    scale = 1 / f[0]
    return [c * scale for c in f]


def divide(f: Dense, g: Dense) -> tuple[Dense, Dense]:
    """Quotient and remainder."""
    remainder, quotient = list(f), []
    scale = 1 / g[0]
    for i in range(len(f) - len(g) + 1):
        term = remainder[i] * scale
        quotient.append(term)
        if term:
            for j in range(1, len(g)):
                remainder[i + j] = remainder[i + j] - term * g[j]
    return quotient, strip(remainder[len(quotient) :])


def gcd(f: Dense, g: Dense) -> Dense:
    while g:
        f, g = g, monic(divide(f, g)[1])
    return monic(f)


def invert(f: Dense, modulus: Dense) -> Dense | None:
    """The inverse of f modulo `modulus`, or None if they share a factor."""
    previous, remainder = modulus, f
    before: Dense = []
    cofactor = [modulus[0] / modulus[0]]
    while len(remainder) > 1:
        quotient, rest = divide(previous, remainder)
        previous, remainder = remainder, rest
        before, cofactor = cofactor, subtract(before, multiply(quotient, cofactor))
    if not remainder:
        return None
    scale = 1 / remainder[0]
    return [c * scale for c in cofactor]


def derivative(f: Dense) -> Dense:
    return [c * (len(f) - 1 - i) for i, c in enumerate(f[:-1])]


def evaluate(f: Dense, x: Any) -> Any:
    value = x * 0
    for c in f:
        value = value * x + c
    return value


def taylor_terms(f: Dense, point: Any) -> Iterator[Any]:
    """The coefficients about the point, lowest first, each by one synthetic division."""
    while f:
        *f, remainder = accumulate(f, lambda value, c: value * point + c)
        yield remainder


def shift(f: Dense, a: Any) -> Dense:
    """f(x + a)."""
    return list(taylor_terms(f, a))[::-1]


def series(numerator: Dense, denominator: Dense, count: int) -> Dense:
    """The first terms of the quotient of two power series, each given from its first term on."""
    scale = 1 / denominator[0]
    terms: Dense = []
    for n in range(count):
        term = numerator[n] if n < len(numerator) else scale * 0
        for j in range(1, min(n, len(denominator) - 1) + 1):
            term = term - denominator[j] * terms[n - j]
        terms.append(term * scale)
        if isinstance(term, fmpq):  # 10,000 samples of 1000000^k would fill the memory
            length = term.height_bits() * log10(2)
            limits.enforce_roughly("the number of digits of a term", length, limits.DIGITS)
    return terms


def power_sums(f: Dense) -> Dense:
    """Sums of the 0th to (n-1)th powers of the roots: the series of f'/f at infinity."""
    return series(derivative(f), f, len(f) - 1)
