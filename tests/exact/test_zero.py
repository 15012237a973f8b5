import pytest
import sympy as sp
from sympy import I, Rational, atan, cos, exp, log, pi, sin, sqrt

from symctl.exact.atoms import Delta, Impulse, Root, Step
from symctl.exact.decisions.zero import is_zero, witness
from symctl.exact.enclosures.separation import too_small_to_be_nonzero

a, b, w, m, T, zeta, k, t, s, z = sp.symbols("a b w m T zeta k t s z")
half = Rational(1, 2)


def roots(*coefficients):
    return [Root.of(list(map(sp.S, coefficients)), n) for n in range(len(coefficients) - 1)]


CUBIC, OCTIC = roots(1, 2, 3, 1), roots(1, 0, 0, 0, 0, 0, 0, -1, -1)

ZEROS = [
    sqrt(3 + 2 * sqrt(2)) - 1 - sqrt(2),
    sqrt(2) + sqrt(3) - sqrt(5 + 2 * sqrt(6)),
    2 ** Rational(1, 3) - roots(1, 0, 0, -2)[0],
    cos(pi / 7) - cos(2 * pi / 7) + cos(3 * pi / 7) - half,
    atan(half) + atan(Rational(1, 3)) - pi / 4,
    sin(w) ** 2 + cos(w) ** 2 - 1,
    cos(3 * w) - 4 * cos(w) ** 3 + 3 * cos(w),
    4**-m - exp(-2 * m * log(2)),
    log(1 - 1 / z) + log(z / (z - 1)),
    sqrt(w**2 * (1 - zeta**2)) - abs(w) * sqrt(1 - zeta) * sqrt(1 + zeta),
    sum(CUBIC) + 2,
    sp.prod(CUBIC) + 1,
    sum(p**7 for p in OCTIC) - 7,
    sum(1 / ((8 * p**7 - 1) * (s - p)) for p in OCTIC) - 1 / (s**8 - s - 1),
    (I**k + (-I) ** k) / 2 - cos(pi * k / 2),
    sqrt(5) ** k * cos(k * atan(2)) - ((1 + 2 * I) ** k + (1 - 2 * I) ** k) / 2,
    exp(-a * T) ** k - exp(-a * k * T),
    Step(k - 2) - 1 + Delta(k) + Delta(k - 1),
    (k + 1) / sp.factorial(k + 1) - 1 / sp.factorial(k),
    sqrt(2) * sin(t + pi / 4) - sin(t) - cos(t),
    t * Impulse(t, 1) + Impulse(t, 0),
    Step(t - 1) * Step(t - 2) - Step(t - 2),
]
NONZEROS = [
    exp(-sp.Integer(1000)),
    sqrt(2) - Rational(665857, 470832),
    sqrt(w**2) - w,
    sum(p**7 for p in OCTIC) - 6,
    sum(1 / (8 * p**7 * (s - p)) for p in OCTIC) - 1 / (s**8 - s - 1),
    Delta(k - 12),
    Step(k - 5000) - Step(k - 5001),
    k * (k - 1) * (k - 2) * (k - 3) * Step(k - 1),
    Step(t - 3) - Step(t - Rational(301, 100)),
    Impulse(t, 0),
    sin(pi * t),
]


@pytest.mark.parametrize("value", ZEROS, ids=str)
def test_zero_in_disguise_is_proved(value):
    assert is_zero(value) is True


@pytest.mark.parametrize("value", NONZEROS, ids=lambda value: str(value)[:50])
def test_nonzero_is_refuted(value):
    assert is_zero(value) is False


def test_agreement_at_sample_points_is_not_a_proof():
    assert is_zero(atan(a) + atan(b) - sp.atan2(a + b, 1 - a * b)) is None


def test_witness_obeys_the_assumptions_and_finds_the_sample():
    point = witness((b - a) * Delta(k - 12))
    assert point[k] == 12
    assert point[b] > point[a] > 0


def test_separation_bound_tells_zero_from_tiny():
    zero = sqrt(2) + sqrt(3) - sqrt(5 + 2 * sqrt(6))
    assert too_small_to_be_nonzero(zero)
    assert not too_small_to_be_nonzero(zero + Rational(1, 10**300))
