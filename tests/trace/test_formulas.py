"""A formula cannot print one thing and stand for another, and the audit sees what is unchecked."""

import pytest
import sympy as sp

from symctl.display.letters import Names
from symctl.errors import CheckError
from symctl.exact.facts import Facts, Role, assuming
from symctl.notation.forms.basic import Group, hold
from symctl.notation.forms.calculus import applied, where
from symctl.notation.forms.functions import call
from symctl.notation.formulas import eye, formula, label
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer
from tests.audit import faults

s, k = sp.symbols("s k")
A = label("A", sp.ImmutableMatrix([[0, 1], [0, 0]]))
B, K = label("B", sp.ImmutableMatrix([0, 1])), label("K", sp.ImmutableMatrix([[2, 3]]))
WANTED = s**2 + 3 * s + 2
RIGHT = call("det", hold(s) * eye(2) - Group(A - B * K))
WRONG = call("det", hold(s) * eye(2) + Group(A - B * K))
WAYS = {
    "claim": lambda t, stated: t.equal(stated, WANTED),
    "inside a claim": lambda t, stated: t.equal(2 * stated, 2 * WANTED),
    "definition": lambda t, stated: t.let(stated.name, WANTED),
    "sentence": lambda t, stated: t.say("It is {p}.", p=stated),
    "title": lambda t, stated: t.step("check", "Find {p}.", p=stated),
    "note": lambda t, stated: t.note("It is {p}.", p=stated),
    "table": lambda t, stated: t.table([stated], []),
    "answer": lambda t, stated: t.result("p", WANTED, stated.name),
    "answer in words": lambda t, stated: t.result("p", WANTED, sentence("{p}", p=stated)),
}


@pytest.fixture
def t():
    tracer = Tracer(Facts(roles={s: Role.VARIABLE}), {}, Names())
    tracer.step("check", "")
    with assuming(tracer.facts):
        yield tracer


def found(t):
    return [kind for _, kind, _ in faults(t.finish("test", "", t.take_steps(), None))]


@pytest.mark.parametrize("way", WAYS)
def test_a_formula_with_one_sign_changed_is_refused_wherever_it_stands(t, way):
    WAYS[way](t, label(RIGHT, WANTED))
    with pytest.raises(CheckError, match=r"det\(sI \+ \(A - BK\)\) = s² \+ 3s \+ 2 is false"):
        WAYS[way](t, label(WRONG, WANTED))


@pytest.mark.parametrize("text", ["det(s I - A)", "A^-1", "A^T", "A B", "2 K", "tr A", "x(k) + 1"])
def test_a_formula_in_bare_letters_cannot_be_given_a_value(t, text):
    with pytest.raises(CheckError, match="has no value"):
        t.equal(label(text, WANTED), WANTED)


@pytest.mark.parametrize(
    "text", ["K", "x(k)", "v_1", "G H(z)", "Y(s)/R(s)", r"\hat A", "P_(k + 1)"]
)
def test_a_name_may_stand_for_any_value(t, text):
    assert t.equal(label(text, WANTED), WANTED) == WANTED


def test_a_function_at_a_point_and_an_equation_at_its_solution_are_evaluated(t):
    G = label("G({s})", 1 / (s + 1), s=s)
    t.equal(applied(G, s, 1), sp.S.Half)
    t.equal(applied(G, s, 0, order=2), 2)
    t.equal(where(k**2 - 4, {k: sp.S(2)}), 0)
    assert found(t) == []
    t.step("check", "")
    for false in (applied(G, s, 2), where(k / 2, {k: sp.S(2)})):
        with pytest.raises(CheckError):
            t.equal(false, sp.S.Half)


def test_a_cell_is_checked_and_printed_alone(t):
    cell = t.cell(6, hold(2) * 3)
    assert (cell.sides, cell.check) == ((hold(6),), "exact")
    with pytest.raises(CheckError):
        t.cell(7, hold(2) * 3)
    with pytest.raises(TypeError):
        t.cell(7)


@pytest.mark.parametrize(
    ("write", "fault"),
    [
        (lambda t: t.say("The pole is {p}.", p=sp.S(7)), "untested value"),
        (lambda t: t.let("K", 7), "untested value"),
        (lambda t: t.cite(formula("x = {p}", p=7)), "untested value"),
        (lambda t: t.table(["k", "x"], [[0, 1]]), "bare cell"),
        (lambda t: t.equal(label("G(2)", 5), 5), "function's value given by hand"),
        (lambda t: t.step("no.such-rule", "Do it."), "unlisted rule"),
    ],
)
def test_the_audit_finds_each_kind_of_gap(t, write, fault):
    t.equal(label("G({s})", s + 1, s=s), s + 1)
    write(t)
    assert found(t) == [fault]
