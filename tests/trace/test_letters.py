"""No letter that a solution introduces is one of the problem's own."""

import re

import pytest
import sympy as sp

import symctl
from symctl.exact.atoms import Named
from symctl.exact.facts import assuming
from symctl.notation import boxes
from symctl.notation.forms.basic import Label, Letter, Product, value_if_any
from tests.support import texts

# Each problem has one parameter, written @, which takes in turn every letter of its solution.
PROBLEMS = [
    ("inverse_z", "z/((z - @)(z - 2))", {"method": "residues"}),
    ("inverse_z", "z/((z - @)(z - 2)^2)", {}),
    ("inverse_laplace", "1/((s + @)(s + 2))", {"method": "residues"}),
    ("inverse_laplace", "@/(s(s^2 + 2s + 5))", {}),
    ("partial_fractions", "@/((s + 1)(s^3 + s + 1))", {}),
    ("sampled_z", "1/(s(s + @))", {"method": "residues", "T": "1"}),
    ("parseval", "@*z/(z - 1/2)", {}),
    ("residue", "@*exp(z)/z^2", {}),
    ("ode", "y'' + y = @*t", {"method": "classical"}),
    ("steady_state_error", "@/((s + 1)(s + 2))", {}),
    ("margins", "@/(s(s + 1)(s + 2))", {}),
    ("routh", "s^3 + 2s^2 + s + @", {}),
    ("tf_to_ss", "@/((s + 1)(s + 2))", {"form": "diagonal"}),
    ("c2d", "@/(s + 1)", {"T": "1"}),
    ("jordan", "[1, @; 0, 1]", {}),
    ("matrix_exp", "[0, @; 0, -1]", {}),
    ("place", "[0, 1; 0, @]", {"B": "[0; 1]", "poles": "-1, -2"}),
    ("lyapunov", "[-1, @; 0, -2]", {}),
    ("lqr", "[0, 1; 0, 0]", {"B": "[0; 1]", "Q": "[@, 0; 0, 0]", "R": "1", "assume": "@ > 0"}),
]


def solved(operation, first, others, letter):
    inputs = {key: text.replace("@", letter) for key, text in others.items()}
    return getattr(symctl, operation)(first.replace("@", letter), symbols=letter, **inputs)


def meanings(solution):
    """Each name as it is printed, with the value that it stands for."""
    derivation = solution._derivation
    with assuming(derivation.facts):
        yield from ((name.name, name.value) for name in derivation.names)
        for part in (part for form in derivation.forms() for part in form.walk()):
            if isinstance(part, Label) and part.name.is_name:
                name, value = part.name, value_if_any(part)
                head = name.factors[0] if isinstance(name, Product) else name
                if isinstance(head, Letter):
                    yield head.shown(derivation.style), value
                elif isinstance(held := value_if_any(head), (sp.Symbol, Named)):
                    yield held.name, value


@pytest.mark.parametrize(("operation", "first", "others"), PROBLEMS)
def test_a_parameter_may_have_any_letter_of_the_solution(operation, first, others):
    usual = solved(operation, first, others, "eta")
    letters = {name for name, _ in meanings(usual) if re.fullmatch(r"\w+", name)}
    letters -= {"eta", "I", "s", "z", "y", "lambda", "T" * ("T" in others)}
    assert letters
    for letter in sorted(letters):
        solution = solved(operation, first, others, letter)
        for name, value in meanings(solution):
            if boxes.name(name) == boxes.name(letter):
                assert value == sp.Symbol(letter), f"{letter} also stands for {value}"
        assert symctl.verify(solution, texts(solution)).verdict == "exact", letter


def test_a_residue_is_not_called_by_a_parameter():
    text = symctl.inverse_z("z/((z-R1)(z-2))", method="residues").text()
    assert "R₂ = " in text and "R₃ = " in text
    assert not re.search(r"(?m)^\s*R₁ = ", text)


def test_a_textbook_letter_gives_way_to_a_parameter_and_the_page_says_so():
    solution = symctl.place("[0 1; 0 K]", B="[0; 1]", poles="-1, -2")
    text = " ".join(solution.text().split())
    assert "Since K is a parameter here, what is usually called K is written K₀." in text
    assert "K₀ = [ 2 K + 3 ]" in text
    assert symctl.verify(solution, "K_0 = [2, K + 3]").verdict == "exact"


def test_coefficients_are_not_called_by_the_matrices_of_the_problem():
    text = symctl.response(A="[0 1; -2 -3]", B="[0; 1]", C="[1 0]", input="step").text()
    assert "c₁ = " in text
