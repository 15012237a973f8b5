"""High degrees: the same counts, in a length that can be read."""

import pytest

import symctl
from symctl.errors import LimitError


def product(factor, count):
    return "".join(f"({factor.format(k=k)})" for k in range(1, count + 1))


@pytest.mark.parametrize(
    ("extra", "counts"),
    [("", (0, 0, 24)), ("(s - 3)(s^2 - s + 5)", (3, 0, 24)), ("(s^2 + 4)^2 (s^4 + 4)", (2, 4, 26))],
)
def test_routh_shows_only_the_first_column(extra, counts):
    solution = symctl.routh(product("s + {k}", 24) + extra)
    assert (solution["rhp"], solution["axis"], solution["lhp"]) == counts
    assert "top left corner" in " ".join(solution.text().split())
    assert len(solution.latex(detail="full")) < 15_000


@pytest.mark.parametrize(
    ("extra", "counts"), [("", (0, 0, 16)), ("(z - 2)(z - 1/2)(z^2 + 1)", (1, 2, 17))]
)
def test_jury_shows_only_the_ends(extra, counts):
    solution = symctl.jury(product("z - {k}/17", 16) + extra)
    assert (solution["outside"], solution["circle"], solution["inside"]) == counts
    assert len(solution.latex(detail="full")) < 20_000


def test_the_range_of_a_gain_from_a_large_jury_table():
    solution = symctl.jury("z^12 + K")
    assert symctl.verify(solution, range="-1 < K < 1").verdict == "exact"


def test_a_range_that_is_checked_at_an_irreducible_polynomial():
    solution = symctl.routh("s^10 + a s + 1")
    assert "stable for no value" in solution.text()


def test_a_range_that_would_take_minutes_is_refused():
    with pytest.raises(LimitError, match="at degree 40"):
        symctl.routh(product("s + {k}", 40) + " + K")


def test_a_large_companion_matrix_is_printed_once():
    solution = symctl.tf_to_ss("1/(s^24 + 7s + 5)")
    assert list(solution["A"][-1, :3]) == [-5, -7, 0]
    assert "only the answer writes" in " ".join(solution.text().split())


def test_many_states_give_back_the_transfer_function():
    G = "(2s^14 + s + 3)/(s^14 + 7s^5 + 5)"
    solution = symctl.ss_to_tf(**symctl.tf_to_ss(G).result)
    assert symctl.verify(solution, G=G).verdict == "exact"
