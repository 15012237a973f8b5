"""The checker: it evaluates each side of a claim, as printed, and tests the relations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from sympy import Expr

from symctl.errors import CheckError, InputError
from symctl.exact.enclosures.balls import enclose
from symctl.exact.enclosures.sample_points import sample_points
from symctl.exact.facts import assuming
from symctl.notation import boxes
from symctl.notation.forms.basic import Form, Label, NoValueError
from symctl.notation.print.terminal import to_line
from symctl.notation.style import Style
from symctl.trace.relations import EQUAL, entry_pairs
from symctl.trace.sentences import Sentence
from symctl.trace.steps import Check, Claim, Derivation


class ClaimError(CheckError):
    """The link of a claim after side number `link` is false, or if not `refuted`, unproved."""

    def __init__(self, claim: Claim, link: int, refuted: bool, style: Style) -> None:
        self.claim, self.link, self.refuted = claim, link, refuted
        self.meaning: Sentence | None = None  # what the failure says about an answer
        left, right = (side.layout(style) for side in claim.sides[link : link + 2])
        self.statement = to_line(boxes.row(left, claim.relations[link].symbol, right))
        verb = "is false" if refuted else "could not be proved"
        super().__init__(f"the claim {self.statement[:400]} {verb}")


def check_claim(claim: Claim, style: Style) -> Check:
    """How well the claim holds: `exact` or `numerical`. Raises ClaimError if it does not."""
    outcome: Check = "exact"
    for link, relation in enumerate(claim.relations):
        try:
            left, right = (side.value for side in claim.sides[link : link + 2])
            holds = relation.holds(left, right)
        except (ZeroDivisionError, InputError):  # a side has no value: 1/0, or sizes that clash
            holds = False
        if holds is None and relation is EQUAL and agree_numerically(left, right):
            outcome = "numerical"
        elif not holds:
            raise ClaimError(claim, link, holds is False, style)
    return outcome


def formulas_in(forms: Iterable[Form]) -> Iterator[Label]:
    """The labels that are written as formulas, and so say something about their values."""
    parts = (part for form in forms for part in form.walk())
    return (part for part in parts if isinstance(part, Label) and part.is_formula)


def check_formula(stated: Label, style: Style) -> Check:
    """Test that the formula, as it is printed, has the value that goes with it."""
    try:
        return check_claim(Claim((stated.name, stated.content), (EQUAL,), "exact"), style)
    except NoValueError:
        raise CheckError(f"the formula {to_line(stated.layout(style))} has no value") from None


def agree_numerically(left: Any, right: Any) -> bool:
    """Whether the sides agree to 60 digits at every sample point. Evidence, not proof."""
    differences = [a - b for _, a, b in entry_pairs(left, right) if isinstance(a, Expr) and a != b]
    for difference in differences:
        points = sample_points(difference.free_symbols)
        balls = [enclose(difference, point, 512) for point in points]
        finite = [ball for ball in balls if ball.is_finite()]
        if not finite or not all(ball.contains(0) and abs(ball) * 10**60 < 1 for ball in finite):
            return False
    return True


def check(derivation: Derivation) -> int:
    """Test again every claim that is marked as checked. Returns how many there are."""
    claims = [claim for step in derivation.walk() for claim in step.claims]
    checked = [claim for claim in claims if claim.check in ("exact", "numerical")]
    with assuming(derivation.facts):
        for claim in checked:
            if check_claim(claim, derivation.style) != "exact" == claim.check:
                raise ClaimError(claim, 0, False, derivation.style)
    return len(checked)
