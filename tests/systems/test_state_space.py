import random

import control
import numpy as np
import pytest
import sympy as sp

import symctl
from symctl.errors import InputError, UnsupportedError
from symctl.notation.parse.reading import read_matrix
from tests.support import lines, rules, texts, verdict

POINT = 0.3 + 1.7j


def model(equations, inputs="u", outputs="y", **more):
    return symctl.state_space(equations, inputs=inputs, outputs=outputs, **more)


def response(solution):
    matrices = (np.array(solution[name], dtype=float) for name in "ABCD")
    return control.ss(*matrices)(POINT, squeeze=False)


def written(coefficients, name, style):
    marks = {"prime": lambda n: "'" * n, "ahead": "(k+{})".format, "behind": "(k-3+{})".format}
    return " + ".join(f"({c})*{name}{marks[style](n)}" for n, c in enumerate(coefficients))


@pytest.mark.parametrize("style", ["prime", "ahead", "behind"])
@pytest.mark.parametrize("seed", range(4))
def test_one_equation_has_its_transfer_function(seed, style):
    rng = random.Random(seed)
    below = [rng.randint(-4, 4) for _ in range(rng.randint(1, 3))] + [rng.randint(1, 3)]
    above = [rng.randint(1, 4) for _ in range(rng.randint(1, len(below)))]
    found = model(f"{written(below, 'y', style)} = {written(above, 'u', style)}")
    assert response(found)[0, 0] == pytest.approx(control.tf(above[::-1], below[::-1])(POINT))


@pytest.mark.parametrize("style", ["prime", "ahead", "behind"])
@pytest.mark.parametrize("seed", range(3))
def test_coupled_equations_have_their_transfer_matrix(seed, style):
    rng = np.random.default_rng(seed)
    P, Q = rng.integers(1, 4, (2, 2, 3)), rng.integers(-3, 4, (2, 2, 3))
    P[:, :, 2] += 4 * np.eye(2, dtype=int)
    equations = [
        " = ".join(
            " + ".join(written(M[i, j], f"{name}{j + 1}", style) for j in range(2))
            for M, name in ((P, "y"), (Q, "u"))
        )
        for i in range(2)
    ]
    powers = POINT ** np.arange(3)
    expected = np.linalg.solve(P @ powers, Q @ powers)
    assert response(model(equations, "u1, u2", "y1, y2")) == pytest.approx(expected)


def test_mass_on_a_spring():
    found = model("my'' + cy' + ky = F", "F", states="y, y'")
    assert verdict(found, A="[0 1; -k/m -c/m]", B="[0; 1/m]", C="[1 0]", D="0") == "exact"
    assert found.conditions == [sp.Ne(sp.Symbol("m"), 0)]
    assert verdict(found, A="[-c/m -k/m; 1 0]") == "wrong"


def test_pendulum_on_a_cart_agrees_with_a_numerical_linearisation():
    found = model(
        [
            "3y'' + cos(theta) theta'' - sin(theta) theta'^2 = u",
            "cos(theta) y'' + 2theta'' + 10sin(theta) = 0",
        ],
        outputs="y, theta",
        states="y, theta, y', theta'",
        at="theta = pi",
    )

    def rates(t, x, u, params):
        mass = [[3, np.cos(x[1])], [np.cos(x[1]), 2]]
        forces = [u[0] + np.sin(x[1]) * x[3] ** 2, -10 * np.sin(x[1])]
        return [*x[2:], *np.linalg.solve(mass, forces)]

    expected = control.nlsys(rates, None, states=4, inputs=1).linearize([0, np.pi, 0, 0], [0])
    for name in "AB":
        assert np.array(found[name], float) == pytest.approx(getattr(expected, name), abs=1e-4)
    assert rules(found)[:2] == ["model.equilibrium", "model.linearise"]


def test_input_derivatives_go_into_the_states():
    found = model("y'' + 3y' + 2y = 2u'' + u' + u")
    assert texts(found) == {"A": "[0, 1; -2, -3]", "B": "[-5; 12]", "C": "[1, 0]", "D": "[2]"}
    assert "y - 2u" in lines(found, "model.absorb")[-2]


@pytest.mark.parametrize(
    ("equations", "more", "A"),
    [
        (["e = r - y", "y' = K e"], {"inputs": "r"}, "-K"),
        (["y' = vy", "vy' = u - y"], {}, "[0 1; -1 0]"),
        (["y' = -y^2 + w^2", "w' = u - w"], {"at": "y = w = 1"}, "[-2 2; 0 -1]"),
        ("y'' + y' abs(y') + y = u", {"at": "0"}, "[0 1; -1 0]"),
        ("y' = u - c sqrt(y)", {"at": "y = 4"}, "-c/4"),
        ("y(k+1) = r y(k)(1 - y(k)) + u(k)", {"at": "y = 1 - 1/r, u = 0"}, "2 - r"),
        ("y((k+1)T) = 2y(kT) + u(kT)", {}, "2"),
        ("y_{k+1} = 3y_k + u_{k}", {}, "3"),
        (r"\dot{x}_1 = x_2 \\ \dot{x}_{2} = u", {"outputs": "[x_1 x_2]"}, "[0 1; 0 0]"),
        ("y(t+1) = 2y(t) + u(t)", {}, "2"),
        ("y(k) = 2y(k-1) + 3u(k-1)", {"states": "y(k-1), u(k-1)"}, "[2 3; 0 0]"),
        ("y'' + y = u'", {"states": "y' - u, 2y"}, "[0 -1/2; 2 0]"),
        (r"\ddot y + 2\dot y = \delta", {"inputs": r"\delta"}, "[0 1; 0 -2]"),
    ],
)
def test_ways_of_writing_a_model(equations, more, A):
    assert model(equations, **more)["A"] == read_matrix(A).value


def test_sympy_equations():
    t = sp.Symbol("t")
    y, u = sp.Function("y")(t), sp.Function("u")(t)
    found = model(sp.Eq(y.diff(t, 2) + 4 * y, u), [u], [y], states=[y.diff(t), y])
    assert found["A"] == sp.Matrix([[0, -4], [1, 0]])


def test_free_states_allow_any_coordinates():
    found = model("3y'' + 6y' + 3y = u")
    assert verdict(found, A="[-1 1; 0 -1]", B="[0; 1]", C="[1/3 0]", D="0") == "exact"
    assert verdict(found, A="[-1 1; 0 -1]", B="[0; 1]", C="[0.333 0]") == "rounded"
    assert verdict(found, A="[-1 1; 0 -1]", B="[0; 1]") == "exact"
    assert verdict(found, A="[-1 1; 0 -1]", B="[1; 0]") == "wrong"
    assert verdict(found, A="[-1 1; 0 -1]", B="[0; 1]", C="[1 0]") == "wrong"
    assert verdict(found, A="[-1 0; 0 -1]") == "wrong"
    assert verdict(found, D="1") == "wrong"


def test_a_hidden_mode_must_stay_in_the_answer():
    assert verdict(model("y'' - y = u' - u"), A="-1", B="1", C="1", D="0") == "wrong"


@pytest.mark.parametrize(
    ("equations", "more", "message"),
    [
        ("y'' + sin(y) = u", {"at": "y = 1, u = 0"}, "not an equilibrium"),
        ("y'' + sin(y) = u", {"at": "y = 0, y' = 1"}, "not an equilibrium"),
        ("y'' + sin(y) = u", {}, "nonlinear"),
        ("y' = y^2 + u", {"at": "u = 0"}, "value of y"),
        ("y' = u - abs(y)", {"at": "0"}, "corner"),
        ("y' = u - sqrt(y)", {"at": "0"}, "not defined"),
        ("y' + y = u''", {}, "improper"),
        ("y'' + y = u'", {"states": "y, y'"}, "use y, y' - u"),
        ("y'' + y = u", {"states": "y"}, "must be 2"),
        ("y'' + y = u", {"states": "y, 2y"}, "not independent"),
        ("y'' + t y = u", {}, "time-invariant"),
        ("y'(t) + y(t-1) = u(t)", {}, "delay"),
        ("y' = u + w(t)", {}, "one equation for each"),
        ("y' = u", {"outputs": "w"}, "does not appear"),
        (["y' + w' = u", "y = w"], {}, "constraint"),
    ],
)
def test_refusals(equations, more, message):
    with pytest.raises((InputError, UnsupportedError), match=message):
        model(equations, **more)


def test_a_line_may_end_in_an_exponent():
    found = model("y' = u - w^2\nw' = y - 1/w^2", at="w = 1")
    assert found["A"] == sp.Matrix([[0, -2], [1, 2]])
