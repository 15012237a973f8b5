"""A user's working, line by line. Each line is followed by the status that it should get."""

import random

import pytest
import sympy as sp

import symctl
from symctl.errors import InputError, LimitError
from symctl.exact.facts import assuming
from symctl.inputs.posing import pose
from symctl.problem import Problem
from symctl.solving.solve import solve
from symctl.trace.sentences import sentence
from symctl.verdicts.judging import judge
from symctl.verdicts.working.carried_errors import CarriedErrors
from tests.support import record

INVERSE_Z = ("inverse-z", {"X": "z/((z - 1)(z - 0.5))"})
EIGEN = ("eigen", {"A": "[4 -1; 2 1]"})
PLACE = ("place", {"A": "[0 1; -2 -3]", "B": "[0; 1]", "poles": "-4, -5"})
RICCATI = ("riccati", {"A": "[0 1; 0 0]", "B": "[0; 1]", "Q": "[1 0; 0 1]", "R": "1"})
JORDAN = ("jordan", {"A": "[3 1; -1 1]"})
SLIP = """
    X(z)/z = 1/((z - 1)(z - 0.5))           # right
    X(z)/z = A/(z - 1) + B/(z - 0.5)        # right
    A = 2, B = 2                            # wrong
    X(z) = 2z/(z - 1) + 2z/(z - 0.5)        # follows
    x(k) = 2 + 2(1/2)^k                     # follows"""
CASES = [
    (INVERSE_Z, SLIP),
    (
        INVERSE_Z,
        """
    use partial fractions                   # unjudged
    (z - 1)(z - 0.5) = 0                    # right
    z = 1, z = 0.5                          # right
    X(z)/z = A_1/(z - 1) + A_2/(z - 0.5)    # right
    1 = A1(z - 0.5) + A2(z - 1)             # right
    so A1 = 1/(1 - 0.5) = 2                 # right
    A2 = ((                                 # unjudged
    2q + 1 = 0                              # unjudged
    W(z) + 1 = z                            # unjudged
    dX/dz = 1                               # unjudged
    x(0) = 0, x(2) = 1.5                    # right
    Z^-1{z/(z - 1)} = 1                     # right
    x(k) = c + d (1/2)^k                    # right
    x[n] = 2 - 2(1/2)^n, n >= 0             # right""",
    ),
    (
        INVERSE_Z,
        """
    X(z)/z = 2/(z - 1) + 2/(z - 0.5)        # wrong
    x(k) = 2 + 3(1/2)^k                     # wrong""",
    ),
    (
        ("partial-fractions", {"F": "1/(s(s + 1)^2)"}),
        """
    F(s) = A/s + B/(s + 1)                  # wrong
    F(s) = a/s + (b s + c)/(s + 1)^2        # right
    = 1/s - 1/(s + 1) - 1/(s + 1)^2         # right""",
    ),
    (
        ("inverse-laplace", {"F": "1/(s(s + 3))"}),
        """
    F(s) = A/s + B/(s + 3)                  # right
    A = 0.333, B = -0.333                   # rounded
    y(t) = 0.333 - 0.333 e^(-3t)            # rounded""",
    ),
    (
        ("laplace", {"f": "t + e^(-2t)"}),
        r"""
    \mathcal{L}\{t\} = \frac{1}{s^2}        # right
    L{e^(-2t)} = 1/(s - 2)                  # wrong
    F(s) = 1/s^2 + 1/(s - 2)                # follows""",
    ),
    (
        ("z-transform", {"x": "k + 2^k"}),
        """
    Z{k} = z/(z - 1)^2                      # right
    X(z) = Z{k} + z/(z - 2), |z| > 2        # right""",
    ),
    (
        EIGEN,
        """
    det(lambda I - A) = (lambda - 4)(lambda - 1) + 2 = lambda^2 - 5 lambda + 6  # right
    |A - λI| = 0                            # right
    lambda1 = 3, λ₂ = 2                     # right
    (A - lambda1 I) v1 = 0                  # unjudged
    v1 = [-2; -2]                           # right
    v2 = [1; 1]                             # wrong
    A v1 = 3 v1                             # right
    lambda = 2, 3                           # right""",
    ),
    (
        EIGEN,
        """
    det(lambda I - A) = lambda^2 - 5 lambda + 4  # wrong
    (lambda - 1)(lambda - 4) = 0            # follows
    lambda1 = 1, lambda2 = 4                # follows""",
    ),
    (
        EIGEN,
        """
    lambda1 = lambda2 = 2                   # wrong
    v1 = [0.447; 0.894]                     # right
    v2 = [0; 0]                             # wrong""",
    ),
    (
        JORDAN,
        """
    lambda1 = lambda2 = 2                   # right
    v1 = [1; -1]                            # right
    v2 = [1; 0]                             # right
    T = [v1 v2]                             # right
    J = inv(T) A T = [2 1; 0 2]             # right""",
    ),
    (
        JORDAN,
        """
    v1 = [1; -1]                            # right
    v2 = [2; 0]                             # wrong
    T = [1 2; -1 0]                         # follows
    T = [v1 v2]                             # follows""",
    ),
    (
        PLACE,
        """
    K = [k1 k2]                             # right
    det(sI - A + BK) = s^2 + (3 + k2)s + 2 + k1  # right
    (s + 4)(s + 5) = s^2 + 9s + 20          # right
    M = [B AB] = [0 1; 1 -3]                # right
    3 + k2 = 9, 2 + k1 = 20                 # right
    K = [18 6]                              # right""",
    ),
    (
        PLACE,
        """
    K = [k1 k2]                             # right
    det(sI - A + BK) = s^2 + (3 + k2)s + k1 - 2  # wrong
    k1 - 2 = 20                             # follows
    k1 = 22, k2 = 6                         # follows
    K = [22 6]                              # follows""",
    ),
    (
        RICCATI,
        """
    P = [p11 p12; p12 p22]                  # right
    A'P + PA - P B R^-1 B'P + Q = 0         # right
    1 - p12^2 = 0                           # right
    p12 = ±1                                # right
    p12 = 1 or p12 = -1                     # right
    p22 > 0                                 # right
    p22 = sqrt(3) = 1.732                   # rounded
    P = [1.732 1; 1 1.732]                  # rounded""",
    ),
    (
        RICCATI,
        """
    P = [p11 p12; p12 p22]                  # right
    4 - p12^2 = 0                           # wrong
    p12 = 2                                 # follows
    2 p12 + 1 - p22^2 = 0                   # right
    p22 = sqrt(5)                           # follows""",
    ),
    (
        ("determinant", {"A": "[1 2; 3 4]"}),
        """
    det(A) = 1*4 - 2*3                      # right
    det = 2                                 # wrong""",
    ),
    (
        ("difference-equation", {"equation": "y(k+1) - 2y(k) = 0", "initial": "y(0) = 3"}),
        """
    z Y(z) - 3z - 2Y(z) = 0                 # right
    Y(z) = 3z/(z - 2)                       # right
    y(k) = 3*2^k                            # right""",
    ),
    (
        ("inverse-laplace", {"F": "(s + 3)/(s(s^2 + 2s + 5))"}),
        """
    F(s) = A/s + (Bs + C)/(s^2 + 2s + 5)    # right
    s = 0: A = 3/5                          # right
    A = sF(s) at s = 0 = 3/5                # right
    A = lim_{s->0} sF(s) = 0.5              # wrong""",
    ),
    (
        PLACE,
        """
    p(s) = (s + 4)(s + 5) = s^2 + 9s + 20   # right
    p(A) = A^2 + 9A + 20I = [18 6; -12 0]   # right
    [18 6]                                  # right""",
    ),
    (
        ("place", {"A": "[0 1; 0 0]", "B": "[1 0; 0 1]", "poles": "-1, -2"}),
        """
    K = [1 1; 0 2]                          # right
    det(sI - A + BK) = (s + 1)(s + 2)       # right
    K = [1 1; 0 3]                          # wrong""",
    ),
    (
        ("routh", {"p": "s^3 + 2s^2 + 3s + K", "gain": "K"}),
        """
    K = 6                                   # unjudged
    0 < K < 6                               # right""",
    ),
    (
        ("matrix-exp", {"A": "[0 1; 0 0]"}),
        """
    inv(sI - A) = [1/s 1/s^2; 0 1/s]        # right
    e^(At) = L^-1{inv(sI - A)}              # right
    L{e^(At)} = [1/s 1/s; 0 1/s]            # wrong
    e^(At) = [1 t; 0 1]                     # right""",
    ),
    (
        ("transfer-function", {"G": "1/(s + 1)"}),
        """
    L{1} = 1/s                              # right
    Z{1} = 1/(z - 1)                        # wrong""",
    ),
    (
        ("inverse", {"A": "[1 1; 1 1]"}),
        """
    det(A) ＝ 1 − 1                         # right
    No solution.                            # right""",
    ),
]


def marked(problem, text):
    posed = pose(Problem(problem[0], problem[1]))
    derivation = solve(posed)
    lines = [line.partition("#")[0].strip() for line in text.strip().splitlines()]
    return judge(posed, derivation, None, working=lines).working, derivation


@pytest.mark.parametrize(("problem", "text"), CASES, ids=[case[0][0] for case in CASES])
def test_each_line_gets_its_status(problem, text):
    report, _ = marked(problem, text)
    wanted = [line.partition("#")[2].strip() for line in text.strip().splitlines()]
    assert [line.status for line in report.lines] == wanted


def test_the_first_wrong_line_is_corrected_and_the_last_is_the_answer():
    report, derivation = marked(INVERSE_Z, SLIP)
    with assuming(derivation.facts):
        corrected = sentence("{c}", c=report.lines[2].corrected).text(derivation.style)
    assert corrected.replace("−", "-") == "A = 2, B = -2"
    assert (report.first_error, report.answer) == (3, {"x": "2 + 2(1/2)^k"})


def test_working_needs_lines():
    with pytest.raises(InputError, match="one or more lines"):
        symctl.verify(symctl.rank("1"), working=1)


@pytest.mark.parametrize(
    ("problem", "text"),
    [
        (INVERSE_Z, "x(k) = A + B(1/2)^k"),
        (INVERSE_Z, "x(k) = x(k)"),
        (INVERSE_Z, "x = x"),
        (("inverse", {"A": "[1 2; 3 4]"}), "A^-1 = inv(A)"),
        (INVERSE_Z, "x(k) = Z^-1{X(z)}"),
        (RICCATI, "P = [p11 p12; p12 p22]"),
        (PLACE, "K = [k1 k2]\nK = K"),
    ],
)
def test_a_true_line_that_works_nothing_out_is_no_answer(problem, text):
    assert marked(problem, text)[0].answer is None


def test_an_answer_uses_the_values_that_the_working_gave():
    report, _ = marked(PLACE, "K = [k1 k2]\nk1 = 17, k2 = 6\nK = [k1 k2]")
    assert list(report.answer["K"]) == [17, 6]
    report, _ = marked(JORDAN, "v1 = [1; -1], v2 = [1; 0]\nT = [v1 v2]")
    assert list(report.answer["T"]) == [1, 1, -1, 0]


ODD_SIDES = (
    *("[]", "1±j", "2, 3", "[1 2]", "[1; 2]", "inf", "A", "s", "2^k", "e^([0; 0])", "f(A)", "yes"),
    *(
        "Z{2, 3}",
        "Z{[1 2]}",
        "L^-1{±1}",
        "Z^-1{z^2}",
        "[1 2] at s = 1",
        "lim_{z->A} z",
        "1/(z - 1)",
    ),
)


@pytest.mark.parametrize("seed", range(len(CASES)))
def test_nonsense_meets_no_fault_in_symctl(seed):
    (problem, text), rng = CASES[seed], random.Random(seed)
    lines = [line.partition("#")[0] for line in text.strip().splitlines()]
    for line in rng.choices(lines, k=4):
        odd = f"{rng.choice([line.partition('=')[0], *ODD_SIDES[:5]])} = {rng.choice(ODD_SIDES)}"
        lines.insert(rng.randrange(len(lines) + 1), odd)
    report, derivation = marked(problem, "\n".join([*lines, "that is all"]))
    with assuming(derivation.facts):
        reasons = [line.reason.text(derivation.style) for line in report.lines]
    assert [reason for reason in reasons if "internal error" in reason] == []


def test_a_fault_in_symctl_is_reported_and_spares_the_verdict(monkeypatch):
    monkeypatch.setattr(CarriedErrors, "explain", lambda *_: {}["oops"])
    found = record(symctl.verify(symctl.rank("1"), "1", working=["A = 2", "A^2 = 1"]))
    assert found["verdict"] == "wrong"
    assert [line["status"] for line in found["working"]] == ["wrong", "right"]
    assert "please report it: KeyError: 'oops'" in found["working"][0]["reason"]


@pytest.mark.parametrize(
    "line", ["x = 9^9^9^9", "X(10^9999) = 1", "x(9^9 k) = 1", "=" * 200_001], ids=len
)
def test_a_line_over_a_limit_is_refused(line):
    with pytest.raises(LimitError, match="working"):
        symctl.verify(symctl.inverse_z("z/(z - 2)^2"), working=[line, "1 = 1"])


def test_a_signal_is_corrected_as_the_solution_writes_it():
    wrong = sp.Eq(sp.Symbol("x"), 2)
    found = record(symctl.verify(symctl.inverse_z(INVERSE_Z[1]["X"]), working=[wrong]))
    assert found["working"][0]["corrected"] == "x = 2 - 2(1/2)ᵏ"
