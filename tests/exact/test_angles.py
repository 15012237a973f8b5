import sympy as sp
from sympy import atan, atan2, pi

from symctl.exact.facts import Condition, Facts, assuming
from symctl.exact.ranges.angles import same_angle, telling_points

p, q = sp.symbols("p q")


def test_arctangents_add_for_all_parameters():
    assert same_angle(atan(p) + atan(q), atan2(p + q, 1 - p * q))
    assert same_angle(2 * atan2(q, p) - 4 * pi, atan2(2 * p * q, p**2 - q**2))


def test_half_a_turn_somewhere_is_never_proved():
    assert same_angle(atan(p) + atan(q), atan((p + q) / (1 - p * q))) is False
    assert not same_angle(2 * atan(p / 10**9), atan(2 * 10**9 * p / (10**18 - p**2)))
    with assuming(Facts([Condition(p * q, "<", sp.S.One)])):
        assert same_angle(atan(p) + atan(q), atan((p + q) / (1 - p * q)))


def test_a_point_without_an_angle_is_no_witness():
    assert same_angle(atan2(p - 2, p - 2), atan2(2 - p, p - 2) + pi / 2)


def test_points_fall_between_the_jumps():
    points = telling_points(atan(1 / ((p - 300) * (p - 400))))
    assert any(300 < point[p] < 400 for point in points)
