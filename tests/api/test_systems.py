"""TransferFunction and StateSpace, and systems as the inputs of operations."""

import pickle
import random
import subprocess
import sys

import control
import numpy as np
import pytest
import sympy as sp
from scipy import signal
from sympy.physics import control as sympy_control

import symctl
from symctl import InputError, StateSpace, TransferFunction, UnsupportedError
from symctl.cli.main import main

s, z = sp.symbols("s z")
G = TransferFunction("1/(s(s + 1))")
PLANT = StateSpace("[0 1; -2 -3]", "[0; 1]", "[1 0]")
SAMPLED = StateSpace("[0 1; -0.16 -1]", "[0; 1]", "[1 0]", dt=0.1)
POINT = 0.37 + 1.21j


def random_transfer(rng, dt):
    den = [rng.randint(1, 3), *(rng.randint(-8, 8) / 4 for _ in range(rng.randint(1, 3)))]
    return control.tf([rng.randint(1, 9) / 5 for _ in range(rng.randint(1, len(den)))], den, dt)


def random_state(rng, outputs, inputs, dt):
    n = rng.randint(1, 3)
    shapes = ((n, n), (n, inputs), (outputs, n), (outputs, inputs))
    matrices = ([[rng.randint(-4, 4) / 2 for _ in range(c)] for _ in range(r)] for r, c in shapes)
    return control.ss(*matrices, dt)


def assert_same(ours, theirs):
    back = ours.to_control()
    assert back.dt == theirs.dt
    assert len(back.poles()) == len(theirs.poles())
    assert np.allclose(back(POINT), theirs(POINT))


@pytest.mark.parametrize("seed", range(12))
def test_transfer_functions_join_as_in_python_control(seed):
    rng = random.Random(seed)
    dt = rng.choice([0, 0.1, True])
    first, second = random_transfer(rng, dt), random_transfer(rng, dt)
    F, H = TransferFunction(first), TransferFunction(second)
    assert_same(F * H, first * second)
    assert_same(F + H, first + second)
    assert_same(2.5 - F, 2.5 - first)
    for sign in (-1, 1):
        assert_same(F.feedback(H, sign), first.feedback(second, sign))
    assert_same(StateSpace(F), first)
    assert TransferFunction(StateSpace(F)) == F
    assert eval(repr(F * H + F), vars(symctl) | {"TransferFunction": TransferFunction}) == F * H + F


@pytest.mark.parametrize("seed", range(12))
def test_state_spaces_join_as_in_python_control(seed):
    rng = random.Random(seed)
    p, m, dt = rng.randint(1, 2), rng.randint(1, 3), rng.choice([0, 0.25])
    first, twin, back = (random_state(rng, *size, dt) for size in ((p, m), (p, m), (m, p)))
    P = StateSpace(first)
    assert_same(P * back, first * back)
    assert_same(P - twin, first - twin)
    assert_same(3 * P, 3 * first)
    for sign in (-1, 1):
        if abs(np.linalg.det(np.eye(m) - sign * back.D @ first.D)) > 1e-9:
            assert_same(P.feedback(back, sign), first.feedback(back, sign))


def test_values_are_exact_and_immutable():
    F = TransferFunction([0.1], [1, 0.3], dt=0.2)
    assert (F.num, F.den, F.dt) == ((sp.S("1/10"),), (1, sp.S("3/10")), sp.S("1/5"))
    assert {F, TransferFunction("1/(10z + 3)", dt="1/5"), pickle.loads(pickle.dumps(F))} == {F}
    assert TransferFunction("1/z", dt=1) != TransferFunction("1/z")
    with pytest.raises(AttributeError):
        F.dt = 1


def test_nothing_cancels_until_an_operation_says_so():
    loop = TransferFunction("(s - 1)/(s + 2)") * TransferFunction("1/(s - 1)")
    assert loop.den == (1, 1, -2)
    assert "Warning" in symctl.transfer_function(loop).text()
    hidden = StateSpace("[-1 0; 0 2]", "[1; 0]", "[1 1]")
    assert "Warning" in symctl.transfer_function(hidden).text()


def test_own_symbols_keep_their_names_and_assumptions():
    Ks = sp.Symbol("Ks", positive=True)
    solution = symctl.transfer_function((Ks * TransferFunction("1/s")).feedback())
    assert (solution["poles"], solution["stable"], solution.conditions) == ([-Ks], True, [])


LAG = sympy_control.TransferFunction(1, s + 1, s)


@pytest.mark.parametrize(
    "system",
    [
        control.tf([2], [1, 3]),
        control.ss(-3, 1, 2, 0),
        signal.lti([2], [1, 3]),
        signal.lti([], [-3], 2),
        signal.lti(-3, 1, 2, 0),
        sympy_control.TransferFunction(2, sp.Symbol("p") + 3, sp.Symbol("p")),
        sympy_control.StateSpace(*(sp.Matrix([[entry]]) for entry in (-3, 1, 2, 0))),
        sympy_control.Feedback(sympy_control.TransferFunction(2, s + 1, s)),
    ],
)
def test_systems_of_other_libraries(system):
    assert TransferFunction(system) == TransferFunction("2/(s + 3)")
    assert symctl.feedback(system)["closed"] == 2 / (s + 5)
    assert symctl.response(system, "impulse")["y"] == 2 * sp.exp(-3 * sp.Symbol("t"))


def test_connections_of_sympy_keep_every_mode():
    assert TransferFunction(LAG + LAG).den == (1, 2, 1)
    assert TransferFunction(LAG * sympy_control.TransferFunction(s + 1, 1, s)).den == (1, 1)


def test_a_state_space_gives_its_matrices_and_its_time():
    assert symctl.place(PLANT, [-1, -5])["K"] == sp.Matrix([[3, 3]])
    assert symctl.ss_to_tf(SAMPLED)["G"].free_symbols == {z}
    assert symctl.lyapunov(SAMPLED).result == symctl.lyapunov(SAMPLED.A, time="discrete").result
    assert symctl.gramian(PLANT).result == symctl.gramian(PLANT.A, PLANT.B).result
    assert symctl.gramian(PLANT, C=PLANT.C).result == symctl.gramian(PLANT.A, C=PLANT.C).result
    assert symctl.similarity(PLANT, "[2 0; 0 2]")["C"] == 2 * PLANT.C


def test_a_sample_time_is_the_period():
    carried = symctl.frequency_response(TransferFunction("1/(z - 1/2)", dt=2))
    assert carried.result == symctl.frequency_response("1/(z - 1/2)", T=2).result


def test_coefficient_lists(capsys):
    assert symctl.feedback(num="K", den=[1, 2, 0], let="K = 3")["closed"] == 3 / (s**2 + 2 * s + 3)
    assert symctl.feedback(num=[1], den=[1, 0], dt=True)["closed"] == 1 / (z + 1)
    assert symctl.inverse_z(num=[1, 0], den=[1, -2])["x"] == 2 ** sp.Symbol("k")
    flags = ["--num", "1", "--den", "[1 1]", "--answer", "1/(s + 2)", "--jobs", "1"]
    assert main(["feedback", *flags]) == 0
    assert "exact" in capsys.readouterr().out.lower()


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: SAMPLED * TransferFunction("1/z", dt=1), "unequal sample times"),
        (lambda: symctl.feedback(SAMPLED, signal.dlti(1, [1, 0], dt=1)), "unequal sample times"),
        (lambda: symctl.frequency_response(SAMPLED, T=1), "unequal sample times"),
        (lambda: G + SAMPLED, "continuous"),
        (lambda: TransferFunction("1/s", dt=1), "is in s"),
        (lambda: TransferFunction("1/z", dt=-1), "positive"),
        (lambda: TransferFunction([1], [0, 0]), "denominator is zero"),
        (lambda: TransferFunction("exp(-s)"), "ratio of polynomials"),
        (lambda: TransferFunction(control.tf([[[1], [2]]], [[[1, 1], [1, 2]]])), "one input"),
        (lambda: StateSpace(TransferFunction("s")), "improper"),
        (lambda: StateSpace("[1 0; 0 1]", "[1 1]", "[1 0]"), "B must have 2 rows"),
        (lambda: StateSpace(1, 1, 1, 1).feedback(sign=1), "not well posed"),
        (lambda: PLANT * np.eye(2), "in series"),
        (lambda: ("K" * G).to_control(), "symbol K"),
        (lambda: symctl.place(G, [-1, -2]), "with states"),
        (lambda: symctl.place(PLANT, B=[[1], [1]], poles=[-1, -2]), "given twice"),
        (lambda: symctl.lyapunov(SAMPLED, time="continuous"), "but time is continuous"),
        (lambda: symctl.deadbeat(PLANT), "a discrete one is needed"),
        (lambda: symctl.c2d(SAMPLED, 1), "a continuous one is needed"),
        (lambda: symctl.servo(PLANT + 1, [-1, -2, -3]), "D is zero"),
        (lambda: symctl.feedback(num=[1]), "give den too"),
        (lambda: symctl.feedback("1/s", num=1, den=1), "not both"),
    ],
)
def test_refusals_name_the_cause(attempt, words):
    with pytest.raises((InputError, UnsupportedError), match=words):
        attempt()


def test_no_other_library_is_imported():
    code = (
        "import sys, symctl; symctl.feedback(symctl.TransferFunction('1/s'));"
        "assert not {'control', 'scipy', 'numpy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
