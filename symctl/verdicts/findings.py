"""The verdicts, and what is found about one result."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from sympy import Expr, Symbol

from symctl.exact.atoms import Delta, Step, unfold
from symctl.exact.balls import enclose
from symctl.exact.tidy import size, tidy
from symctl.exact.zero import witness
from symctl.notation.approximate import Rounded, is_hard_to_read
from symctl.notation.forms import Chain, Form, Numeral, hold
from symctl.trace.sentences import Sentence, sentence

VERDICTS = ("exact", "rounded", "close", "undecided", "wrong")  # from the best to the worst
_SHORT = 30


@dataclass(frozen=True)
class Finding:
    verdict: str
    reason: Sentence
    digits: int | None = None
    """The fewest significant digits that hold in a decimal which is not exact."""


def worst(findings: Iterable[Finding]) -> Finding:
    """The worst verdict, with the reasons of all the findings that reach it."""
    found = list(findings)
    verdict = max((finding.verdict for finding in found), key=VERDICTS.index)
    reasons = dict.fromkeys(finding.reason for finding in found if finding.verdict == verdict)
    digits = min((f.digits for f in found if f.digits is not None), default=None)
    return Finding(verdict, sum(reasons, Sentence()), digits)


def readable(value: Any, point: Mapping[Symbol, Expr]) -> Form:
    """A value at a point: exact if that is short, and with decimals if they help."""
    if not isinstance(value, Expr):
        return hold(value)
    at = unfold(value).xreplace(dict(point))
    if not enclose(at).is_finite():
        at = _switched_off(unfold(value), point)
    if not enclose(at).is_finite():
        return hold(value)
    exact = tidy(at) if size(at) < 4 * _SHORT else at
    if size(exact) > _SHORT:
        return Rounded(hold(exact))
    return (
        Chain((hold(exact), Rounded(hold(exact))), ("~=",))
        if is_hard_to_read(exact)
        else hold(exact)
    )


def _switched_off(value: Expr, point: Mapping[Symbol, Expr]) -> Expr:
    """step(k - 1)/k is 0 at k = 0."""
    switches = {s: s.xreplace(dict(point)) for s in value.atoms(Step, Delta)}
    return value.xreplace(switches).xreplace(dict(point))


def difference(subject: Sentence, theirs: Any, ours: Any) -> Sentence:
    """Where two unequal values differ, and what each is there."""
    point = witness(theirs - ours) if isinstance(theirs, Expr) and isinstance(ours, Expr) else None
    values = [Chain((hold(x), hold(value)), ("=",)) for x, value in (point or {}).items()]
    return sentence(
        ("At {point}, {subject}" if values else "The value of {subject}")
        + " is {theirs}, but it should be {ours}.",
        point=values,
        subject=subject,
        theirs=readable(theirs, point or {}),
        ours=readable(ours, point or {}),
    )


def decimals_in(form: Form) -> list[Numeral]:
    return [p for p in form.walk() if isinstance(p, Numeral) and p.places is not None]


def significant_digits(decimal: str) -> int:
    return len(decimal.lower().partition("e")[0].replace(".", "").lstrip("0"))
