import pytest

import symctl
from symctl.inputs.posing import pose
from symctl.problem import Problem
from symctl.solving.solve import solve
from symctl.verdicts.judging import judge

PAIR = {"A": "[0 1; -2 -3]", "B": "[0; 1]"}
PLACE = {**PAIR, "poles": "[-4, -5]"}
SCALAR = {"A": "1", "B": "1", "Q": "1", "R": "1"}
DOUBLE = {"A": "[0 1; 0 0]", "B": "[0; 1]", "Q": "[1 0; 0 1]", "R": "1"}
LAG = {"G": "1/(s+1)", "T": "1"}
MIMO = {"A": "[0 1; 0 0]", "B": "[1 0; 0 1]", "poles": "[-1, -2]"}
CASES = [
    ("sign", "inverse-z", {"X": "z/(z-1/3)"}, "-0.3333^k"),
    ("sign", "determinant", {"A": "[1 2; 3 4]"}, "2"),
    ("sign", "eigen", {"A": "[0 1; -2 -3]"}, "[2, 1]"),
    ("factor", "inverse", {"A": "[1 2; 3 4]"}, "[4 -2; -3 1]"),
    ("factor", "inverse-laplace", {"F": "1/(s^2+w^2)"}, "sin(w*t)"),
    ("factor", "inverse-z", {"X": "z/(z-1/3)"}, "5*0.3333^k"),
    ("factor", "z-transform", {"x": "t", "T": "T"}, "z/(z-1)^2"),
    ("factor", "contour-integral", {"F": "1/z", "radius": "1"}, "j"),
    ("shift", "inverse-z", {"X": "z/(z-1/2)"}, "(1/2)^(k-1)*step(k-1)"),
    ("shift", "inverse-z", {"X": "1/((z-1)(z-0.5))"}, "2 - 2(1/2)^k"),
    ("shift", "inverse-z", {"X": "z/(z-1/2)"}, {"samples": "[0, 1, 0.5, 0.25]"}),
    ("shift", "inverse-z", {"X": "z/(z-1/3)"}, {"samples": "[0.3333, 0.1111, 0.0370]"}),
    ("shift", "z-transform", {"x": "a^k"}, "1/(z-a)"),
    ("impulse", "inverse-z", {"X": "1/(z-0.5)"}, "(1/2)^(k-1)"),
    ("impulse", "inverse-z", {"X": "(z+1)/(z-1/3)"}, "4*0.3333^k"),
    ("impulse", "inverse-laplace", {"F": "(s+3)/(s+1)"}, "2exp(-t)"),
    ("entry", "inverse", {"A": "[1 2; 3 4]"}, "[-2 1; 3/2 1/2]"),
    ("entry", "inverse", {"A": "[1 2; 2 1]"}, "[-0.3333 0.6667; 0.6767 -0.3333]"),
    ("entry", "place", PLACE, "[18 7]"),
    ("entry", "jordan", {"A": "[0 1; -2 -3]"}, {"J": "[-1 0; 0 -2]", "T": "[5 7; -5 -13]"}),
    ("coefficient", "partial-fractions", {"F": "1/(s(s+1))"}, "1/s + 1/(s+1)"),
    ("coefficient", "partial-fractions", {"F": "2/(s(s+1))"}, "2/s - 3/(s+1)"),
    ("coefficient", "inverse-laplace", {"F": "2/(s(s+2))"}, "1 - exp(-3t)"),
    ("coefficient", "inverse-laplace", {"F": "(3s+2)/(s(s+2))"}, "1 + exp(-2t)"),
    ("coefficient", "inverse-z", {"X": "z/(z-1/2)"}, "(1/2)^k + delta(k-12)"),
    ("coefficient", "c2d", LAG, "0.6321/(z - 0.3976)"),
    ("transpose", "inverse", {"A": "[1 2; 3 4]"}, "[-2 1.5; 1 -0.5]"),
    ("transpose", "place", PLACE, "[18; 6]"),
    ("inverse", "jordan", {"A": "[0 1; -2 -3]"}, {"J": "[-1 0; 0 -2]", "T": "[2 1; -1 -1]"}),
    ("inverse", "jordan", {"A": "[0 1; -2 -3]"}, {"T": "[0.6667 0.3333; -0.1429 -0.1429]"}),
    ("inverse", "similarity", {"A": "[1 2; 3 4]", "T": "[1 1; 0 1]"}, "[4 2; 3 1]"),
    ("feedback-sign", "place", PLACE, "[-18 -6]"),
    ("feedback-sign", "place", MIMO, "[-2 -1; 0 -1]"),
    ("feedback-sign", "lqr", DOUBLE, "[-1 -1.732]"),
    ("hold", "c2d", LAG, "z/(z - 0.3679)"),
    ("hold", "sampled-z", {**LAG, "hold": "zoh"}, "z/(z-1) - z/(z - exp(-1))"),
    ("hold", "sampled-loop", LAG, "z/(2z - exp(-1))"),
    ("riccati-root", "riccati", SCALAR, "1 - sqrt(2)"),
    ("riccati-root", "riccati", {**SCALAR, "time": "discrete"}, "-0.618"),
    ("riccati-root", "lqr", DOUBLE, "[1, -sqrt(3)]"),
    ("riccati-root", "lqr", DOUBLE, "[1, -1.732]"),
    ("riccati-root", "lqr", DOUBLE, {"P": "[-1.732 1; 1 -1.732]"}),
    ("riccati-root", "kalman-filter", {"A": "1", "C": "1", "Q": "1", "R": "1"}, "-0.4142"),
    ("degrees", "inverse-laplace", {"F": "(s+1)/(s^2+1)"}, "sqrt(2)*cos(t - 45)"),
    ("degrees", "z-transform", {"x": "sin(k)"}, "0.01745z/(z^2 - 1.9997z + 1)"),
    ("entry-wise", "matrix-exp", {"A": "[0 1; -2 -3]"}, "[1, exp(t); exp(-2t), exp(-3t)]"),
    ("entry-wise", "matrix-power", {"A": "[2 1; 0 3]"}, "[2^k, 1; 0, 3^k]"),
    ("entry-wise", "matrix-function", {"A": "[5 4; 4 5]", "f": "sqrt(x)"}, "[2.236 2; 2 2.236]"),
    ("entry-wise", "inverse", {"A": "[1 2; 3 4]"}, "[1 1/2; 1/3 1/4]"),
    # Near a slip, but not explained by it.
    (None, "determinant", {"A": "[1 2; 3 4]"}, "7"),
    (None, "norm", {"A": "[1; 1]"}, "-1.415"),
    (None, "inverse", {"A": "[1 2; 3 4]"}, "[4 -2; -3 2]"),
    (None, "inverse-z", {"X": "z/(z-1/2)"}, "-(1/2)^k + delta(k-12)"),
    (None, "riccati", SCALAR, "-0.4152"),
    (None, "lqr", DOUBLE, "[-1.000, -1.742]"),
    (None, "place", PLACE, "[-18 -7]"),
    (None, "partial-fractions", {"F": "1/(s(s+1))"}, "1/(s^2+s)"),
    (None, "routh", {"p": "s^2+s+1"}, "false"),
]


def judged(operation, inputs, answer):
    posed = pose(Problem(operation, inputs))
    derivation = solve(posed)
    judgement = judge(posed, derivation, answer)
    return judgement, judgement.reason.text(derivation.style)


@pytest.mark.parametrize(("slip", "operation", "inputs", "answer"), CASES)
def test_a_slip_is_named_only_if_it_explains_the_answer(slip, operation, inputs, answer):
    judgement, reason = judged(operation, inputs, answer)
    assert judgement.verdict == "wrong"
    assert judgement.slips == ((slip,) if slip else ())
    assert ("Likely slip" in reason) == bool(slip)


def test_the_witness_comes_before_the_correction():
    _, reason = judged("partial-fractions", {"F": "2/(s(s+1))"}, "2/s - 3/(s+1)")
    assert reason.index("but it should be") < reason.index("With 2 in place of 3")


def test_each_wrong_result_has_its_own_slip():
    judgement, _ = judged("lqr", DOUBLE, {"K": "[-1 -1.732]", "P": "[1.732 1; 1 1.237]"})
    assert judgement.slips == ("feedback-sign", "entry")


def test_no_factor_is_sought_between_formulas_out_of_proportion():
    response = symctl.frequency_response("4/((s + 1)(s + 4))")
    found = symctl.verify(response, phase="z/(z - 1)")
    assert (found.verdict, "slip" in found.reason) == ("wrong", False)
    doubled = symctl.verify(response, magnitude="8/sqrt((1 + omega^2)(16 + omega^2))")
    assert "2 times the right value" in doubled.reason
