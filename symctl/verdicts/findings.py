"""The verdicts, and what is found about one result."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from sympy import Basic, Expr, S, Symbol

from symctl.display.decimals import is_hard_to_read, round_constants
from symctl.display.room import Room
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Delta, Impulse, Step, unfold
from symctl.exact.decisions.signals import split_impulses
from symctl.exact.decisions.zero import is_zero, time_variable, witness
from symctl.exact.enclosures.balls import enclose
from symctl.exact.enclosures.decimals import rounded
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import Form, Letter, Numeral, hold
from symctl.notation.forms.spelling import exact_decimal
from symctl.notation.forms.statements import Chain
from symctl.notation.style import Style
from symctl.trace.sentences import Sentence, sentence

VERDICTS = ("exact", "rounded", "close", "undecided", "wrong")  # from the best to the worst
ACCEPTED = VERDICTS[:3]
_MOST_DIGITS = 40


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


def shown_name(name: str) -> Sentence:
    """The name of a result: K and Gz are set as mathematics, and longer ones as words."""
    return sentence("{name}", name=Letter(name) if len(name) < 3 else name.replace("_", " "))


@dataclass(frozen=True)
class _Shown(Form):
    """A number: exact if that is short, and with at least `digits` digits if they help."""

    number: Expr
    digits: int
    exact: bool = True

    def evaluate(self) -> Any:
        return self.number

    def shape(self, style: Style) -> Form:
        exact = hold(self.number)
        near = round_constants(exact, replace(style, digits=max(style.digits, self.digits)))
        if not Room.PHRASE.holds(self.number) or not self.exact:
            return near
        if is_hard_to_read(self.number) and not exact_decimal(self.number, style):
            return Chain((exact, near), ("~=",))
        return exact


def readable(value: Any, point: Mapping[Symbol, Expr], digits: int = 0) -> Form:
    """A value at a point: exact if that is short, and with decimals if they help."""
    at = _number_at(value, point)
    if at is None:
        return hold(value)
    return _Shown(tidy(at) if Room.LINES.holds(at) else at, digits)


def _number_at(value: Any, point: Mapping[Symbol, Expr]) -> Expr | None:
    if not isinstance(value, Expr):
        return None
    at = unfold(value).xreplace(dict(point))
    if not enclose(at).is_finite():
        at = _switched_off(unfold(value), point)
    return at if enclose(at).is_finite() else None


def _telling_digits(theirs: Any, ours: Any, point: Mapping[Symbol, Expr]) -> int:
    """Enough digits that two unequal values do not look alike."""
    a, b = _number_at(theirs, point), _number_at(ours, point)
    if a is None or b is None:
        return 0
    return next((n for n in range(1, _MOST_DIGITS) if rounded(a, n) != rounded(b, n)), -1) + 1


def beside(theirs: Expr, ours: Expr) -> Form:
    """Our number in decimals, with enough of them to tell it from theirs."""
    return _Shown(ours, _telling_digits(theirs, ours, {}), exact=False)


def _switched_off(value: Expr, point: Mapping[Symbol, Expr]) -> Expr:
    """step(k - 1)/k is 0 at k = 0."""
    switches = {s: s.xreplace(dict(point)) for s in value.atoms(Step, Delta)}
    return value.xreplace(switches).xreplace(dict(point))


def difference(
    subject: Sentence, theirs: Any, ours: Any, point: Mapping[Symbol, Expr] | None = None
) -> Sentence:
    """Where two unequal values differ, and what each is there."""
    if point is None and isinstance(theirs, Expr) and isinstance(ours, Expr):
        point = witness(theirs - ours)
    if point is None and (impulse := impulse_difference(subject, theirs, ours)):
        return impulse
    values = [Chain((hold(x), hold(value)), ("=",)) for x, value in (point or {}).items()]
    digits = _telling_digits(theirs, ours, point or {})
    return sentence(
        ("At {point}, {subject}" if values else "The value of {subject}")
        + " is {theirs}, but it should be {ours}.",
        point=values,
        subject=subject,
        theirs=readable(theirs, point or {}, digits),
        ours=readable(ours, point or {}, digits),
    )


def impulse_difference(subject: Sentence, theirs: Any, ours: Any) -> Sentence:
    """Signals that agree at every sample may still differ in the weight of an impulse."""
    if not (isinstance(theirs, Expr) and isinstance(ours, Expr)):
        return Sentence()
    if (t := time_variable(theirs - ours)) is None:
        return Sentence()
    given, right = (split_impulses(unfold(signal), t)[1] for signal in (theirs, ours))
    for place, order in given | right:
        a, b = (tidy(weights.get((place, order), S.Zero)) for weights in (given, right))
        if is_zero(a - b) is False:
            text = "The weight of {impulse} in {subject} is {a}, but it should be {b}."
            return sentence(text, impulse=Impulse(t - place, order), subject=subject, a=a, b=b)
    return Sentence()


def entries(value: Any) -> Iterator[Any]:
    """The scalars of a matrix or a list, or the value itself."""
    if is_matrix(value) or isinstance(value, tuple):
        for item in value:
            yield from entries(item)
    else:
        yield value


def symbols_of(value: Any) -> set[Symbol]:
    return {x for entry in entries(value) if isinstance(entry, Basic) for x in entry.free_symbols}


def decimals_in(form: Form) -> list[Numeral]:
    return [p for p in form.walk() if isinstance(p, Numeral) and p.places is not None]


def significant_digits(decimal: str) -> int:
    return len(decimal.lower().partition("e")[0].replace(".", "").lstrip("0"))
