"""Answers as students, books and algebra systems write them, each with the verdict it deserves."""

from functools import cache

import pytest

import symctl
from symctl.errors import InputError
from tests.support import record

PROBLEMS = {
    # 4/(s(s + 1)(s + 2)): a gain margin of 1.5 at √2, and 11.42° = 0.1994 at 1.143.
    "margins": lambda: symctl.margins("4/(s(s+1)(s+2))"),
    "phase": lambda: symctl.frequency_response("1/(s+1)^3", omega=2),  # 0.08944∠-190.3°
    "complex": lambda: symctl.complex("3 + 4j"),
    "step": lambda: symctl.step_specs("4/(s^2 + 2s + 4)"),  # 16.30% at 1.814 s
    "sampled": lambda: symctl.steady_state_error("0.2/(z - 1)", T="0.1"),  # Kv = 2 per second
    "range": lambda: symctl.routh("s^3 + 4s^2 + 3s + K"),
    "ranges": lambda: symctl.routh("s^3 + p s^2 + q s + r", assume="p > 0, q > 0, r > 0"),
    "routh": lambda: symctl.routh("s^3 + s^2 + s + 6"),
    "pair": lambda: symctl.controllability("[-1 0; 0 1]", B="[0; 1]"),
    "delayed": lambda: symctl.inverse_z("1/(z - 3)"),
    "signal": lambda: symctl.inverse_laplace("(s + 3)/(s + 1)"),
    "slow": lambda: symctl.inverse_laplace("0.004/((s + 1)(s + 1.004))"),
    "wave": lambda: symctl.inverse_laplace("(s + 2)/(s^2 + 1)"),  # √5 cos(t - 1.107)
    "late": lambda: symctl.inverse_laplace("e^(-4 pi s)/(s^2 + 1)"),
    "samples": lambda: symctl.inverse_z("z/(z^2 + 1)"),
    "transform": lambda: symctl.z_transform("3^k"),
    "eigen": lambda: symctl.eigen("[1 2; 0 3]"),
    "place": lambda: symctl.place("[0 1; 0 0]", B="[0; 1]", poles="-2, -3"),
    "barely": lambda: symctl.place("[1.04]", B="[1]", poles="-0.004"),  # K = 1.044
    "ode": lambda: symctl.ode("y'' + 4y = 0"),
}
CASES = {
    "margins": {
        "rounded": [
            "PM = 11.4°",
            "phase margin: 11.4 deg",
            "phase_margin = 11.42",
            "phase_margin = 0.1994",
            r"\mathrm{PM} \approx 11.4^\circ",
            "PM = 11°",
            "PM = -348.6°",
            "GM = 3.52 dB",
            r"GM = 3.52\,\text{dB}",
            "GM = 3.52 dB at 1.414 rad/s, PM = 11.4° at 1.143 rad/s",
            "Gm = 3.52 dB (at 1.41 rad/s), Pm = 11.4 deg (at 1.14 rad/s)",
            "phase_crossover = 0.225 Hz",
        ],
        "exact": ["GM = 20 log(1.5) dB", "ans = 3/2"],
        "close": ["PM = 11.6°", "GM = 3.54 dB"],
        "wrong": [
            "PM = 12.77",  # 0.1994 + 4π
            "PM = 6.483",  # 0.1994 + 2π
            "PM = 731.4°",
            "PM = 11.4 rad",
            "PM = 0.1994°",
            "PM = 11.7°",
            "PM = 12°",
            "PM = -11.4°",
            "GM = 3.52",
            "GM = 1.5 dB",
            "GM = 3.52 dB at 1.143 rad/s",
            "phase_crossover = 1.414 Hz",
        ],
    },
    "phase": {
        "rounded": ["0.0894∠-190.3°", "0.0894∠169.7°", "magnitude = -21.0 dB", "phase = -3.321"],
        "wrong": ["0.0894∠190.3°", "phase = 15.53"],
    },
    "complex": {"rounded": ["5∠53.13°", r"5\angle 0.9273"], "wrong": ["5∠36.87°"]},
    "step": {
        "rounded": [
            "16.3%",
            r"M_p = 16.3\%, t_p = 1.81\,\mathrm{s}",
            "peak time = 1814 ms",
            "16%",
            "%OS = 16.3",
        ],
        "wrong": ["16.3", "0.163%", "peak time = 1.81 ms"],
    },
    "sampled": {"exact": ["Kv = 2", "Kv = 0.2", "Kv = 2 1/s", "type 1"], "wrong": ["Kv = 0.2 1/s"]},
    "range": {
        "exact": [
            "0 < K < 12",
            "K ∈ (0, 12)",
            r"K \in \left(0, 12\right)",
            "(0, 12)",
            "]0, 12[",
            "stable for 0 < K < 12.",
            "K > 0 && K < 12",
            "(0 < K) & (K < 12)",
            "Interval.open(0, 12)",
            "RealRange(Open(0), Open(12))",
        ],
        "wrong": ["[0, 12]", "(0, 12]", "K < 12", "K > 12", "(0, ∞)", "stable for all K"],
    },
    "ranges": {"exact": ["pq > r", "r < p q", "q > r/p"], "wrong": ["pq < r", "pr > q"]},
    "routh": {"exact": ["unstable", "The system is not stable."], "wrong": ["stable"]},
    "pair": {
        "exact": ["not controllable", "uncontrollable but stabilisable"],
        "wrong": ["controllable", "not controllable and not stabilizable"],
    },
    "delayed": {
        "exact": [
            "x(k) = 3^(k-1), k >= 1",
            "x[n] = 3^(n-1) for n = 1, 2, ...",
            "x(0) = 0, x(k) = 3^(k-1), k ≥ 1",
            r"x(k) = \begin{cases} 0 & k = 0 \\ 3^{k-1} & k > 0 \end{cases}",
            "3^n/3 - kroneckerDelta(n, 0)/3",
            "3^(n - 1) UnitStep[n - 1]",
        ],
        "wrong": ["3^(k-1)", "3^(k-1), k >= 0", "3^(k-1), k >= 2", "x(0) = 1, x(k) = 3^(k-1), k>0"],
    },
    "signal": {
        "exact": [
            "DiracDelta(t) + 2*exp(-t)*Heaviside(t)",
            "2 E^-t + DiracDelta[t]",
            "2*%e^(-t) + delta(t)",
            r"\boxed{y(t) = \delta(t) + 2e^{-t}, \quad t \ge 0}",
        ],
        "wrong": ["Heaviside(t) + 2exp(-t)", "delta(t) + 2exp(-t), t >= 1"],
    },
    "slow": {"exact": ["e^(-t) - e^(-1.004t)"], "wrong": ["e^(-t) - e^(-1.00t)"]},
    "wave": {
        "rounded": ["2.236cos(t - 1.107)", "2.236cos(t + 5.176)", "2.236cos(t - 63.4°)"],
        "wrong": ["2.236cos(t - 63.9)", "2.236cos(t - 63.4)", "re(2.236e^(j(t + 11.46)))"],
    },
    "late": {"rounded": ["sin(t - 12.57) u(t - 4pi)"]},
    "samples": {"rounded": ["sin(1.571k)"], "wrong": ["sin(45.55k)"]},
    "transform": {
        "exact": [
            r"X(z) = \mathcal{Z}\{x(k)\} = \frac{z}{z - 3}",
            "Z{3^k} = z/(z - 3)",
            "X(z) = z/(z - 3), |z| > 3",
            r"\frac{1}{1 - 3z^{-1}} \text{ for } |z| > 3",
        ],
        "wrong": ["z/(z - 3), |z| > 1"],
    },
    "eigen": {
        "exact": [
            "{1, 3}",
            "λ = 3, 1",
            "λ1 = 3, v1 = [1; 1], λ2 = 1, v2 = [2; 0]",
            {"eigenvalues": "1, 3", "eigenvectors": "[1 1; 0 1]"},
            {"eigenvectors": "[1 1; 1 0]"},
        ],
        "wrong": [
            "λ1 = 1, v1 = [1; 1], λ2 = 3, v2 = [2; 0]",
            {"eigenvalues": "3, 1", "eigenvectors": "[1 1; 0 1]"},
        ],
    },
    "place": {
        "exact": ["K = [6 5].", "k1 = 6, k2 = 5", "Matrix([[6, 5]])", "{{6, 5}}"],
        "wrong": ["k2 = 6, k1 = 5"],
    },
    "barely": {"exact": ["1.044"], "wrong": ["1.04", "1.0"]},
    "ode": {
        "exact": ["y = C1 cos 2t + C2 sin 2t", "A sin(2t) + B cos(2t)"],
    },
}
UNREAD = [
    ("signal", "delta(t) + 2exp(-at)", "a is not a symbol of the problem"),
    ("signal", "delta(t) + 2exp(-T)", r"T is not a symbol of the problem \(but t is\)"),
    ("range", "0 < k < 12", r"but K is"),
    ("ode", "C cos(2t)", "free constant is read only in an answer that is right"),
    ("margins", "PM = 11.4 dB", "dB"),
    ("margins", "delay margin = 3", "not a result of margins"),
    ("margins", "Gm = 1.5, Wcg = 1.414", "'Wcg' is not a result"),
    ("signal", "delta(t) + 2exp(-t)   (4.7)", "number of a part or an equation"),
    ("routh", "marginally stable", "books differ"),
    ("range", "unstable for K > 12", "values at which it is stable"),
    ("delayed", "u(0) = 0, x(k) = 3^(k-1), k >= 1", "not a result"),
    ("place", "K = [6 5], K = [5 6]", "twice"),
]


@cache
def solved(name):
    return PROBLEMS[name]()


@pytest.mark.parametrize(
    ("problem", "answer", "verdict"),
    [(p, a, v) for p, cases in CASES.items() for v, answers in cases.items() for a in answers],
    ids=str,
)
def test_verdict(problem, answer, verdict):
    assert symctl.verify(solved(problem), answer).verdict == verdict


@pytest.mark.parametrize(("problem", "answer", "cause"), UNREAD)
def test_an_answer_without_one_meaning_is_an_input_error(problem, answer, cause):
    with pytest.raises(InputError, match=cause):
        symctl.verify(solved(problem), answer)


@pytest.mark.parametrize(
    ("problem", "answer", "said"),
    [
        ("margins", "PM = 11.42", "read in degrees"),
        ("margins", "PM = 0.1994", "read in radians"),
        ("margins", "GM = 3.52", "3.52 dB would be right"),
        ("sampled", "Kv = 2", "in seconds"),
        ("sampled", "Kv = 0.2", "in samples"),
        ("barely", "1.04", "too few digits"),
        ("slow", "e^(-t) - e^(-1.00t)", "too few digits"),
    ],
)
def test_the_reason_says_how_it_was_taken(problem, answer, said):
    assert said in symctl.verify(solved(problem), answer).reason


def test_a_tolerance_that_is_given_is_the_only_one():
    assert symctl.verify(solved("margins"), "PM = 11.6°", tolerance=0.001).verdict == "wrong"
    assert symctl.verify(solved("margins"), "PM = 11.7°", tolerance=0.05).verdict == "close"


@pytest.mark.parametrize(
    ("problem", "lines", "statuses"),
    [
        ("range", ["K > 12", "0 < K < 12"], ["wrong", "right"]),
        ("range", ["(12 - K)/4 > 0", "K > 0", "0 < K < 12"], ["right"] * 3),
        ("range", ["K < 3", "0 < K < 12"], ["wrong", "right"]),
        ("delayed", ["x(k) = 3^(k-1), k >= 1"], ["right"]),
        ("delayed", ["x(k) = 3^k, k = 1, 2, ..."], ["wrong"]),
    ],
)
def test_ranges_in_a_working(problem, lines, statuses):
    found = symctl.verify(solved(problem), working=lines)
    assert [line["status"] for line in record(found)["working"]] == statuses
    assert found.accepted == ("wrong" not in statuses)


def test_a_range_in_a_working_is_typeset():
    found = symctl.verify(solved("delayed"), working=["x(k) = 0, k = 0; 3^(k-1), k > 0"])
    assert r"k = 0" in found.latex() and r"k \geq 1" in found.latex()
