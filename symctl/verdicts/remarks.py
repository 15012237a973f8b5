"""What a reason adds about decimals: the exact values, and inputs that look rounded."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

import sympy as sp
from sympy import Expr

from symctl.display.room import Room, Run
from symctl.inputs.posing import Posed
from symctl.notation.forms.basic import Form, Numeral, hold
from symctl.trace.sentences import Sentence, counted, sentence
from symctl.verdicts.findings import Finding, decimals_in, entries, shown_name, significant_digits


def with_remarks(
    finding: Finding, claimed: Mapping[str, Form], posed: Posed, results: Mapping[str, Any]
) -> Finding:
    reason = finding.reason
    if finding.verdict in ("rounded", "close"):
        if finding.digits:
            verb = "holds" if finding.digits == 1 else "hold"
            digits = counted(finding.digits, "significant digit")
            reason += sentence("At least {digits} {verb} in each.", digits=digits, verb=verb)
        for name, form in claimed.items():
            if name in results and decimals_in(form):
                reason += _exact_value(name, results[name], posed.operation.results[name].unique)
    return Finding(finding.verdict, reason + _taken_as_typed(posed), finding.digits)


def _exact_value(name: str, value: Any, unique: bool) -> Sentence:
    shown = shown_name(name)
    if not Room.LINES.holds(entry for entry in entries(value) if isinstance(entry, Expr)):
        return sentence("The exact value of {name} is in the solution.", name=shown)
    text = "The exact value of {name} is {value}." if unique else "One exact {name} is {value}."
    return sentence(text, name=shown, value=hold(value))


def _taken_as_typed(posed: Posed) -> Sentence:
    typed = {d.text: d for given in posed.givens.values() for d in decimals_in(given.form)}
    found = [remark for decimal in typed.values() if (remark := _if_rounded(decimal))]
    if not found:
        return Sentence()
    text = "The input {found} was" if len(found) == 1 else "The inputs {found} were"
    named = found if len(found) <= Run.SAMPLES else [*found[: Run.SAMPLES], "others"]
    return sentence(text + " taken as typed.", found=named)


def _if_rounded(decimal: Numeral) -> Sentence:
    """The decimal, with the constant that it may stand for; nothing if it looks exact."""
    digits = significant_digits(decimal.text)
    if digits < 3 or decimal.places is None or decimal.places > -2 or decimal.number.q <= 64:
        return Sentence()
    half = sp.Integer(10) ** decimal.places / 2
    for constant, near in _constants():
        if abs(near - decimal.number) <= half:
            return sentence("{typed} (not {constant})", typed=decimal.text, constant=constant)
    return sentence("{typed}", typed=decimal.text) if digits > 3 else Sentence()


@cache
def _constants() -> list[tuple[Expr, Expr]]:
    return [(constant, sp.Rational(constant.evalf(30))) for constant in _often_rounded()]


def _often_rounded() -> Iterator[Expr]:
    """The likeliest come first."""
    for tenths in (10, 20, 5, 1, 2, 30, 4):
        decay = sp.exp(sp.Rational(-tenths, 10))
        yield from (decay, 1 - decay)
    yield from (sp.E, 1 + sp.exp(-1), 1 - 2 * sp.exp(-1), sp.log(2))
    yield from (sp.sqrt(n) / d for n in (2, 3, 5) for d in (1, 2))
    yield from (sp.pi * n / 12 for n in (12, 24, 6, 4, 3, 2))
    yield from (sp.Rational(n, d) for d in (3, 6) for n in (1, 2, 4, 5))
