import pytest

import symctl
from symctl.errors import CheckError, InputError, UnsupportedError
from symctl.identities.algebra import NoProof
from symctl.identities.proving import Prover
from symctl.identities.reading import Sizes, Typed, read_claim
from symctl.identities.sizing import sized_sides
from symctl.notation.text.context import Context
from tests.matrices.planted import assert_rejected
from tests.support import rules, verdict

SQUARE = "A: n x n, B: n x n"
WIDE = "A: n x m, B: m x n"
BLOCKS = "A: n x n, B: n x m, C: m x n, D: m x m"
LEMMA = "A: n x n, B: n x m, C: m x m, D: m x n"
VECTORS = "A: n x n, u: n x 1, v: n x 1"
S, T = "inv(D - C*inv(A)*B)", "inv(A - B*inv(D)*C)"
FIRST = f"[inv(A) + inv(A)*B*{S}*C*inv(A), -inv(A)*B*{S}; -{S}*C*inv(A), {S}]"
SECOND = f"[{T}, -{T}*B*inv(D); -inv(D)*C*{T}, inv(D) + inv(D)*C*{T}*B*inv(D)]"

TRUE = [
    ("inv(A + B*C*D) = inv(A) - inv(A)*B*inv(inv(C) + D*inv(A)*B)*D*inv(A)", LEMMA),
    (f"inv([A B; C D]) = {FIRST}", BLOCKS),
    (f"{SECOND} = inv([A B; C D])", BLOCKS),
    (f"{FIRST} = {SECOND}", BLOCKS),
    ("det([A B; C D]) = det(A) det(D - C inv(A) B)", BLOCKS),
    ("det([A B; C D]) = det(D) det(A - B inv(D) C)", BLOCKS),
    ("det(A) det(D - C inv(A) B) = det(D) det(A - B inv(D) C)", BLOCKS),
    ("det([A B; 0 D]) = det(A) det(D)", BLOCKS),
    ("det(A + BCD) = det(A) det(C) det(inv(C) + D inv(A) B)", LEMMA),
    ("det(I + AB) = det(I + BA)", WIDE),
    ("s^m det(s I - AB) = s^n det(s I - BA)", WIDE),
    ("A inv(I + BA) = inv(I + AB) A", WIDE),
    ("inv(A + u v') = inv(A) - inv(A) u v' inv(A)/(1 + v' inv(A) u)", VECTORS),
    ("det(A + u v') = det(A) (1 + v' inv(A) u)", VECTORS),
    ("(AB)' = B^T A'", WIDE),
    ("tr(AB) = tr(BA)", WIDE),
    ("det(AB) = det(A) det(B)", SQUARE),
    ("inv(AB) = inv(B) inv(A)", SQUARE),
    ("inv(inv(A) + inv(B)) = A inv(A + B) B", SQUARE),
    ("det(s I - inv(B) A B) = det(s I - A)", SQUARE),
    ("inv(s I - A) - inv(p I - A) = (p - s) inv(s I - A) inv(p I - A)", SQUARE),
    ("det(s I - A + BC) = det(s I - A) det(I + C inv(s I - A) B)", BLOCKS),
    ("det([s*I - A, -B; C, D]) = det(s I - A) det(D + C inv(s I - A) B)", BLOCKS),
    ("det(A^-T) = 1/det(A)", SQUARE),
    ("A^2 - tr(A) A + det(A) I = 0", "A: 2 x 2"),
    ("sin(x)^2 + cos(x)^2 = 1", None),
    ("[1 a; 0 1] [1 -a; 0 1] = I", None),
]
FALSE = [
    ("inv(AB) = inv(A) inv(B)", SQUARE),
    ("exp(A*t1) + exp(A*t2) = exp(A*(t1 + t2))", "A: n x n"),
    ("exp(A) exp(B) = exp(A + B)", SQUARE),
    ("det(AB) = det(BA)", WIDE),
    ("det([A B; B A]) = det(A^2 - B^2)", SQUARE),
    ("(a + b)^2 = a^2 + b^2", None),
]


@pytest.mark.parametrize(("claim", "matrices"), TRUE + FALSE)
def test_identity_is_settled(claim, matrices):
    holds = (claim, matrices) in TRUE
    solution = symctl.identity(claim, matrices=matrices)
    assert solution.result == {"holds": holds}
    if not holds or not matrices:
        assert verdict(solution, not holds) == "wrong"
    assert not solution.conditions or claim.startswith("s^m")
    assert solution.text(detail="full")


def test_determinant_swap_is_derived_from_block_factors():
    solution = symctl.identity("det(I - Q P) = det(I - P Q)", {"P": "p x q", "Q": "q x p"})
    assert "identity.swap" in rules(solution)
    assert (verdict(solution, True), verdict(solution, False)) == ("exact", "wrong")


def test_invertibility_is_stated():
    assert "invertible" in symctl.identity("inv(AB) = inv(B) inv(A)", SQUARE).text()


@pytest.mark.parametrize("claim", ["A adj(A) = det(A) I", "rank(A') = rank(A)"])
def test_agreement_is_not_taken_for_proof(claim):
    solution = symctl.identity(claim, "A: n x n")
    assert solution.result == {}
    assert "sizes tried" in solution.text()
    assert verdict(solution, True) == verdict(solution, False) == "undecided"


@pytest.mark.parametrize(
    ("claim", "matrices"),
    [
        ("AB = BA", WIDE),
        ("inv(A) = B", WIDE),
        ("A + 1 = A", SQUARE),
        ("inv(A - A) = B", SQUARE),
        ("A < B", SQUARE),
        ("A", SQUARE),
        ("A = A", "A: n"),
        ("sin(A) = A", SQUARE),
        ("[1 2] = [1; 2]", None),
    ],
)
def test_bad_input_is_refused(claim, matrices):
    with pytest.raises((InputError, UnsupportedError)):
        symctl.identity(claim, matrices=matrices)


@pytest.mark.parametrize(("claim", "matrices"), [case for case in TRUE if case[1]])
def test_algebra_alone_never_proves_a_changed_claim(claim, matrices):
    """The search for a counterexample comes first in use, and would hide an unsound rule."""
    shapes = Sizes().read(matrices, Context()).shapes
    for changed in {claim.replace(" + ", " - ", 1), claim.replace("= ", "= 2*", 1)} - {claim}:
        written = read_claim(Typed(changed, context=Context()), shapes)
        with pytest.raises(NoProof):
            Prover(shapes).prove(sized_sides(*written, shapes), written)


@pytest.mark.parametrize(("claim", "matrices"), [TRUE[9], TRUE[-1], FALSE[0], FALSE[-1]])
def test_the_opposite_verdict_is_rejected(monkeypatch, claim, matrices):
    assert_rejected(monkeypatch, lambda: symctl.identity(claim, matrices), holds=lambda h: not h)


def test_a_false_cited_line_is_caught(monkeypatch):
    deduce = Prover.deduce
    monkeypatch.setattr(Prover, "deduce", lambda self, left, right: deduce(self, left, -right))
    with pytest.raises(CheckError):
        symctl.identity("det(I + AB) = det(I + BA)", WIDE)
