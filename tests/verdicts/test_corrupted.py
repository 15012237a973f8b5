"""The judge rejects a corrupted value of every kind of result, and of any angle or range."""

import math
import random
from collections import defaultdict

import pytest
import sympy as sp

import symctl
from scripts.refresh import EXAMPLES
from symctl import catalogue
from symctl.api.solution import Solution
from symctl.files.problem_file import load_sheet
from symctl.inputs.posing import pose
from symctl.problem import Problem
from symctl.solving.solve import solve
from tests.altered_answers import wrong_answer
from tests.support import texts, verdict

SEEDS = range(12)
PROBLEMS = defaultdict(list)
for path in EXAMPLES:
    for problem in load_sheet(str(path)).problems:
        PROBLEMS[catalogue.load(problem.operation).name].append(problem)
# Where the examples have only a line through 0, or an infinite constant.
PROBLEMS["bilinear-map"].append(Problem("bilinear-map", {"map": "1/(z - 1)", "radius": "1"}))
PROBLEMS["steady-state-error"].append(Problem("steady-state-error", {"G": "6/(s + 2)"}))

RESULTS = defaultdict(list)
for operation in map(catalogue.load, catalogue.families()):
    for name, kind in operation.results.items():
        key = f"{type(kind).__name__}-{kind.quantity}-{'unique' if kind.unique else 'many'}"
        RESULTS[key].append((operation.name, name))


def corrupted(kind):
    """Solutions with one result of this kind made wrong, in a seeded order."""
    tries = [(p, name) for operation, name in RESULTS[kind] for p in PROBLEMS[operation]]
    random.Random(kind).shuffle(tries)
    for seed, (problem, name) in enumerate(tries):
        posed = pose(problem)
        derivation = solve(posed)
        if name in derivation.values:
            if wrong := wrong_answer(posed, derivation.values, seed, [name]):
                yield Solution(problem, derivation, posed), wrong


@pytest.mark.parametrize("kind", RESULTS)
def test_every_kind_of_result(kind):
    tried = list(zip(range(4), corrupted(kind), strict=False))
    assert tried
    for _, (solution, wrong) in tried:
        assert verdict(solution, texts(solution) | wrong) == "wrong", wrong


@pytest.mark.parametrize("seed", SEEDS)
def test_angles(seed):
    """Of K/(s(s + a)), by the closed form of its crossover."""
    generator = random.Random(seed)
    a, K = generator.randint(1, 9), generator.randint(2, 60)
    right = math.atan(a / math.sqrt((math.sqrt(a**4 + 4 * K**2) - a**2) / 2))
    solution = symctl.margins(f"{K}/(s(s + {a}))")

    def verdicts(angle):
        degrees = f"{math.degrees(angle):.2f}"
        forms = (f"{angle:.4f}", f"{angle:.4f} rad", degrees, f"{degrees}°")
        return {verdict(solution, phase_margin=form) for form in forms}

    assert verdicts(right) == {"rounded"}
    turns = 2 * math.pi * generator.choice([-1, 1]) * generator.randint(2, 30)
    for wrong in (right + turns, -right, right + math.pi, right * generator.uniform(1.02, 1.5)):
        assert verdicts(wrong) == {"wrong"}, wrong
    assert verdict(solution, phase_margin=f"{right:.4f}°") == "wrong"
    assert verdict(solution, phase_margin=f"{math.degrees(right):.2f} rad") == "wrong"


@pytest.mark.parametrize("seed", SEEDS)
def test_ranges_of_a_gain(seed):
    """s³ + as² + bs + c + K is stable for −c < K < ab − c."""
    generator = random.Random(seed)
    a, b, c = (generator.randint(2, 9) for _ in range(3))
    solution, low, high = symctl.routh(f"s^3 + {a}s^2 + {b}s + {c} + K"), -c, a * b - c
    gap = generator.choice([-1, 1]) * sp.Rational(1, generator.randint(1, 50))
    for form in ("{} < K < {}", "K ∈ ({}, {})", "K > {} and K < {}"):
        assert verdict(solution, form.format(low, high)) == "exact"
        assert verdict(solution, form.format(low + gap, high)) == "wrong"
        assert verdict(solution, form.format(low, high + gap)) == "wrong"
    for form in ("[{}, {})", "{} < K <= {}", "K < {} or K > {}", "K > {}", "K < {1}"):
        assert verdict(solution, form.format(low, high)) == "wrong", form


@pytest.mark.parametrize("seed", SEEDS)
def test_ranges_of_a_sequence(seed):
    """z^(1 − d)/(z − p) is p^(k − d) from k = d on, and zero before."""
    generator = random.Random(seed)
    p, d = generator.choice([-3, -2, 2, 3, 5]), generator.randint(1, 4)
    solution, formula = symctl.inverse_z(f"z^({1 - d})/(z - ({p}))"), f"({p})^(k - {d})"
    for start in (d - 1, d, d + 1):
        ranges = (f"k >= {start}", f"k > {start - 1}", f"k = {start}, {start + 1}, ...")
        found = {verdict(solution, f"x(k) = {formula}, {text}") for text in ranges}
        assert found == {"exact" if start == d else "wrong"}
    assert verdict(solution, f"{formula}, {d} <= k < {d + generator.randint(1, 40)}") == "wrong"
