import sympy as sp
from sympy import atan, atan2, pi

from symctl.exact.angles import same_angle, telling_points
from symctl.exact.facts import Condition, Facts, assuming

a, b = sp.symbols("a b")


def test_arctangents_add_for_all_parameters():
    assert same_angle(atan(a) + atan(b), atan2(a + b, 1 - a * b))
    assert same_angle(2 * atan2(b, a) - 4 * pi, atan2(2 * a * b, a**2 - b**2))


def test_half_a_turn_somewhere_is_never_proved():
    assert same_angle(atan(a) + atan(b), atan((a + b) / (1 - a * b))) is False
    assert not same_angle(2 * atan(a / 10**9), atan(2 * 10**9 * a / (10**18 - a**2)))
    with assuming(Facts([Condition(a * b, "<", sp.S.One)])):
        assert same_angle(atan(a) + atan(b), atan((a + b) / (1 - a * b)))


def test_a_point_without_an_angle_is_no_witness():
    assert same_angle(atan2(a - 2, a - 2), atan2(2 - a, a - 2) + pi / 2)


def test_points_fall_between_the_jumps():
    points = telling_points(atan(1 / ((a - 300) * (a - 400))))
    assert any(300 < point[a] < 400 for point in points)
