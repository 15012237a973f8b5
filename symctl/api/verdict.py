"""Judging an answer from Python."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from symctl.api.rendered import Rendered
from symctl.api.solution import Solution
from symctl.errors import InputError
from symctl.exact.facts import assuming
from symctl.notation.parse import any_input
from symctl.notation.print.plain import to_plain
from symctl.notation.text.context import Context
from symctl.problem import about
from symctl.verdicts.findings import ACCEPTED
from symctl.verdicts.judging import Judgement, judge
from symctl.verdicts.rounding import USUAL_TOLERANCE, Tolerance

_NOT_GIVEN = float("0.001")  # an object of its own, which no caller's 0.001 is


class Verdict(Rendered):
    """What `verify` found."""

    _judgement: Judgement

    @property
    def verdict(self) -> str:
        """exact, rounded, close, wrong or undecided."""
        return self._judgement.verdict

    @property
    def reason(self) -> str:
        """Why, with the witness for a wrong answer."""
        with assuming(self._derivation.facts):
            return self._judgement.reason.text(self._derivation.style)

    @property
    def first_error(self) -> int | None:
        """The number, from 1, of the first wrong line of the working; None if there is none."""
        return self._judgement.first_error

    @property
    def accepted(self) -> bool:
        """Whether the verdict is exact, rounded or close."""
        return self.verdict in ACCEPTED

    def __bool__(self) -> bool:
        return self.accepted

    def __repr__(self) -> str:
        return f"<{self.verdict}: {self.reason}>"


def verify(
    solution: Solution,
    /,
    answer: Any = None,
    *,
    working: Sequence[str] | str | None = None,
    tolerance: Any = _NOT_GIVEN,
    **results: Any,
) -> Verdict:
    """Judge an answer to a solved problem.

    Give results by name, as in `verify(d, x="0.5^k")`, or the first result alone as `answer`.
    The answer "none" claims that there is no solution. `tolerance` is the relative error up to
    which decimals are `close`; without it, so is one of three or more digits that is within two
    units of its last place. `working` is a list of lines, each of which is judged; the last
    counts as the answer if none is given.
    """
    if not isinstance(solution, Solution) or solution._posed is None:
        raise InputError("verify needs the solution of an operation, such as symctl.jordan(A)")
    if answer is not None and results:
        raise InputError("give the answer either alone or by the names of its results, not both")
    allowed = _tolerance(tolerance)
    judgement = judge(solution._posed, solution._derivation, results or answer, allowed, working)
    return Verdict(solution._problem, solution._derivation, judgement, solution._posed)


def _tolerance(raw: Any) -> Tolerance:
    if raw is _NOT_GIVEN:
        return USUAL_TOLERANCE
    with about("tolerance"):
        value = any_input.scalar_form(raw, Context()).value
    if not value.is_Rational or value < 0:
        raise InputError(f"the tolerance must be a number from 0 up, not {to_plain(value)}")
    return Tolerance(Fraction(value.p, value.q))
