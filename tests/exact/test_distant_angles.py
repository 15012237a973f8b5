from sympy import Rational, cos, sin

from symctl.exact.decisions.zero import is_zero


def test_angles_without_a_useful_common_measure_still_add():
    a, b = Rational(371, 1000), Rational(629, 1000)
    assert is_zero(sin(a) * cos(b) + cos(a) * sin(b) - sin(1)) is True
    assert is_zero(cos(1) * cos(b) - sin(1) * sin(b) - cos(1 + b) + sin(a) ** 2 + cos(a) ** 2 - 1)
    assert is_zero(sin(a) * cos(b) - sin(1)) is False
