"""Trying the slips on each wrong result."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress

from symctl.errors import CheckError
from symctl.notation.forms.basic import Form, hold
from symctl.verdicts.attempts import ILL_POSED
from symctl.verdicts.diagnosis import conventions, riccati, samples, scaling, single
from symctl.verdicts.diagnosis.case import Case, Slip, is_finite
from symctl.verdicts.referee import Referee

# The first that explains the answer is named, so the more particular come first.
_TESTS: tuple[Callable[[Case], Slip | None], ...] = (
    conventions.feedback_sign,
    riccati.other_root,
    conventions.missing_hold,
    conventions.entry_wise,
    conventions.inverse_change,
    conventions.transpose,
    conventions.degrees,
    scaling.sign,
    samples.missing_impulse,
    samples.shift,
    scaling.factor,
    single.entry,
    single.coefficient,
)
# A slip may lead to a singular matrix, a wrong size or a problem that cannot be solved.
_NOT_THIS_SLIP: tuple[type[Exception], ...] = (*ILL_POSED, CheckError)


def diagnose(referee: Referee, claimed: Mapping[str, Form]) -> list[Slip]:
    """At most one slip for each wrong result."""
    slips = []
    with suppress(*_NOT_THIS_SLIP):
        for case in _cases(referee, claimed):
            if slip := _first_slip(case):
                slips.append(slip)
                if not case.unique:
                    break  # mending this one made all the others right
    return slips


def _first_slip(case: Case) -> Slip | None:
    if not is_finite(case.form.value) or not (case.ours is None or is_finite(case.ours)):
        return None
    for test in _TESTS:
        with suppress(*_NOT_THIS_SLIP):
            if slip := test(case):
                return slip
    return None


def _cases(referee: Referee, claimed: Mapping[str, Form]) -> Iterator[Case]:
    kinds, values = referee.posed.operation.results, referee.derivation.values
    right = {name: referee.right_value(name, claimed) for name in claimed if kinds[name].unique}
    wrong = [
        name for name in right if referee.compared(name, claimed[name], right[name]) == "wrong"
    ]
    yield from (Case(referee, claimed, name, right[name]) for name in wrong)
    free = [name for name in claimed if name not in right]
    if wrong or not free or referee.certified(claimed) != "wrong":
        return
    for name in free:
        case = Case(referee, claimed, name, values.get(name))
        fits = name in values and (len(claimed) == 1 or case.is_mended_by(hold(case.ours)))
        yield case if fits else Case(referee, claimed, name, None)
