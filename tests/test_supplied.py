"""Every formula whose value is supplied for speed is evaluated here as it is printed."""

import ast
import sys
from pathlib import Path

import pytest
import sympy as sp

import symctl
from scripts.refresh import EXAMPLES
from symctl.errors import CheckError
from symctl.files.problem_file import load_sheet
from symctl.inputs.posing import pose
from symctl.notation import formulas
from symctl.notation.forms.basic import Supplied, hold
from symctl.notation.style import Style
from symctl.solving.solve import solve
from symctl.trace.checker import check_formula

SUPPLIERS = ("supplied", "known")
MODAL = "[-1 0; 0 -2]"
FIVE = "[1 1 0 0 0; 0 2 1 0 0; 0 0 3 1 0; 0 0 0 4 1; 0 0 0 0 5]"
# Problems that reach the places which no worked example does.
OTHERS = [
    lambda: symctl.inverse("[a 1 0; 1 a 1; 0 1 a]"),
    lambda: symctl.eigen("[0 1 0; 0 0 1; 1 1 0]"),
    lambda: symctl.eigen(sp.diag(*range(7))),
    lambda: symctl.jordan(sp.diag(sp.Matrix.jordan_block(4, 0), *range(1, 10))),
    lambda: symctl.cayley_hamilton("[1 2; 3 4]", power=-2),
    lambda: symctl.lqr("[0 1 0; 0 0 1; -1 -2 -3]", "[0; 0; 1]", "[1 0 0; 0 2 0; 0 0 3]", "1"),
    lambda: symctl.norm("[a 0; 0 b]"),
    lambda: symctl.matrix_derivative("[1/t]", of="integral"),
    lambda: symctl.matrix_exp(FIVE),
    lambda: symctl.c2d(A="[0 1 0; 0 0 1; -1 -1 0]", B="[0; 0; 1]", T="1/2"),
    lambda: symctl.tf_to_ss("1/(s^14 + 7s + 5)"),
    lambda: symctl.verify(symctl.tf_to_ss("1/(s^2 + 3s + 2)"), A=MODAL),
    lambda: symctl.verify(
        symctl.state_space("y'' + 3y' + 2y = u", "u", "y"), A=MODAL, B="[1; 1]", C="[1 -1]"
    ),
]


@pytest.fixture
def reached(monkeypatch):
    """Each value that is supplied is now tested. This holds the calls that have supplied one."""
    calls = set()

    def tested(form, value):
        frame = sys._getframe(1)
        while frame.f_code.co_name in SUPPLIERS:
            frame = frame.f_back
            calls.add((frame.f_code.co_filename, frame.f_lineno))
        stated = Supplied(form, value)
        assert check_formula(stated, Style()) == "exact"
        return stated

    monkeypatch.setattr(formulas, "Supplied", tested)
    # `known` supplies only what is slow to evaluate; here it does so for small problems too.
    monkeypatch.setattr("symctl.matrices.formulas._is_slow", lambda form, M: True)
    return calls


def calls_in_the_source():
    for path in Path(symctl.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            name = getattr(node.func, "id", None) if isinstance(node, ast.Call) else None
            assert name != "Supplied" or str(path) == formulas.__file__
            if name in SUPPLIERS:
                yield str(path), node.lineno


def test_each_place_that_supplies_a_value_supplies_the_right_one(reached):
    for problem in (p for path in EXAMPLES for p in load_sheet(str(path)).problems):
        solve(pose(problem))
    for solved in OTHERS:
        solved()
    missed = sorted(f"{path}:{line}" for path, line in set(calls_in_the_source()) - reached)
    assert not missed, "add problems to OTHERS that reach\n" + "\n".join(missed)


def test_a_wrong_value_would_be_caught(reached):
    with pytest.raises(CheckError):
        formulas.supplied(hold(2) * 3, 7)
