import random

import pytest
import sympy as sp

import symctl
from tests.support import rules, verdict

s, R = sp.symbols("s R")


@pytest.mark.parametrize("seed", range(20))
def test_agrees_with_solving_all_the_equations_at_once(seed):
    rng = random.Random(seed)
    signals = sp.symbols("Y X1 X2 X3")[: rng.randint(2, 4)]
    blocks = [1, 1, -1, 2, 1 / s, 1 / (s + 1), sp.Symbol("G")]
    sides = [sum(rng.choice(blocks) * v for v in rng.sample(signals, 2)) for _ in signals]
    sides[-1] += R
    equations = [sp.Eq(v, side, evaluate=False) for v, side in zip(signals, sides, strict=True)]
    solution = symctl.block_diagram(equations, "R", "Y")
    A, b = sp.linear_eq_to_matrix([e.lhs - e.rhs for e in equations], signals)
    point = {s: sp.Rational(7, 3), sp.Symbol("G"): 11, R: 1}
    if A.subs(point).det() == 0:
        assert solution.status == "no-solution"
    else:
        assert solution["G"].subs(point) == A.subs(point).solve(b.subs(point))[0]


@pytest.mark.parametrize(
    ("equations", "G"),
    [
        ("E = R - Y, U = G1*E - H*Y, Y = G2*U", "G1*G2/(1 + G1*G2 + G2*H)"),
        ("Y(s) = G(s)E(s), E(s) = R(s) - H(s)Y(s)", "G/(1 + G*H)"),
        ("Y = G*(R - Y) + D", "G/(1 + G)"),
        ("(m s^2 + k)Y = R - b s Y", "1/(m s^2 + b s + k)"),
        ("Y = X, X = X + R - Y", "1"),
        ("Y = exp(-s)(R - Y)/s", "exp(-s)/(s + exp(-s))"),
        ("Y = Y + R", "none"),
    ],
)
def test_answers(equations, G):
    solution = symctl.block_diagram(equations, "R", "Y")
    assert verdict(solution, G) == "exact"
    assert verdict(solution, "2") == "wrong"
    assert not any(condition.has(R) for condition in solution.conditions)


def test_one_step_for_each_signal_and_one_for_a_hidden_mode():
    solution = symctl.block_diagram("E = R - Y, U = (s - 1)/(s + 2)*E, Y = U/(s - 1)", "R", "Y")
    assert rules(solution).count("block-diagram.eliminate") == 2
    assert "is unstable" in next(x.text for x in solution.steps if x.rule == "system.cancel")
    assert "system.cancel" not in rules(symctl.block_diagram("E = R - Y, Y = 2E/(s - 1)", "R", "Y"))


@pytest.mark.parametrize(
    ("equations", "words"),
    [
        ("E = R - Y, Y = GE", r"write G\*E"),
        ("Y = R*Y", "not linear"),
        ("Y = R, Y = 2R", "two equations define Y"),
        ("X = R", "no equation defines the output"),
        ("Y = G*X", "in none of the equations"),
        ("Y = R + 1", "holds no signal"),
    ],
)
def test_bad_input(equations, words):
    with pytest.raises((symctl.InputError, symctl.UnsupportedError), match=words):
        symctl.block_diagram(equations, "R", "Y")
