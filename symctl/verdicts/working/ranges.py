"""Lines that hold on a range: of the time or the index, or of the parameters."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from sympy import S, Symbol

from symctl.exact.decisions.signs import sign
from symctl.exact.facts import Role, current
from symctl.exact.ranges.regions import NEVER, Region
from symctl.notation.forms.basic import ONE, Form, add, hold
from symctl.notation.forms.statements import Chain, Joined
from symctl.notation.parse.cases import Span, spans_in_turn, within
from symctl.notation.print.plain import to_plain
from symctl.notation.text.context import Context
from symctl.verdicts.attempts import CannotJudgeError
from symctl.verdicts.working.scope import Scope
from symctl.verdicts.working.statements import Statement

_SUPPOSING = re.compile(r"(?i)\b(un\w+|not|no|if|for|case|when|otherwise|suppose|marginal\w*)\b")


def _time() -> Symbol:
    times = [x for x, role in current().roles.items() if role is not Role.VARIABLE]
    if not times:
        raise CannotJudgeError("the problem has no time or index for its range")
    return times[0]


def with_spans(parts: list[list[Statement]], scope: Scope) -> list[list[Statement]]:
    """The statements of a line, with their conditions read."""
    x, conditions = _time(), [part[0].condition for part in parts if part[0].condition]
    other = {"k": "n", "n": "k"}.get(x.name, x.name)
    alias = {} if other == x.name or other in scope.posed.symbols else {other: hold(x)}
    context = Context((x.name,), values={**scope.posed.context.values, **alias})
    spans = iter(spans_in_turn(conditions, x, context))
    return [[replace(p[0], spans=tuple(next(spans)))] if p[0].condition else p for p in parts]


def on_its_range(statement: Statement, scope: Scope) -> Callable[[Any], Any]:
    """What is compared of each side: its value, switched off where nothing is claimed."""
    if statement.condition is None:
        return scope.settled
    if not statement.spans:
        raise CannotJudgeError("its range cannot be read")
    x = _time()
    window = add(within(ONE, span, x) for span in statement.spans).value
    return lambda value: scope.settled(value) * window


def is_before_zero(statement: Statement) -> bool:
    """Whether all of its range lies where a one-sided signal is not worked out."""
    ends = [S.One if span.stop is None else span.stop for span in statement.spans]
    return current().roles[_time()] is not Role.TWO_SIDED_INDEX and all(
        sign(e) in (-1, 0) for e in ends
    )


def as_necessary(text: str, parts: list[list[Statement]], right: Region) -> str | None:
    """A condition on the way holds wherever the right range does, so with it, it gives that range.

    None for a line that only supposes, or that speaks of the unstable values.
    """
    if _SUPPOSING.search(text) or right == NEVER:
        return None

    def written(one: Statement) -> str:
        return one.sides[0] + "".join(map(" {} {}".format, one.relations, one.sides[1:]))

    conditions = [" or ".join(map(written, part)) for part in parts]
    return " and ".join(f"({c})" for c in (*conditions, to_plain(right)))


def shown_range(statement: Statement) -> list[Form | None]:
    """Its range as it was read. None stands for one that could not be."""
    if statement.condition is None:
        return []
    return [Joined("or", tuple(map(_shown, statement.spans))) if statement.spans else None]


def _shown(span: Span) -> Form:
    x = hold(_time())
    if span.stop is None:
        return Chain((x, hold(S.NegativeInfinity if span.start is None else span.start)), (">=",))
    if span.start is None:
        return Chain((x, hold(span.stop)), ("<",))
    if current().is_index(x.value) and span == Span.at(span.start):
        return Chain((x, hold(span.start)), ("=",))
    return Chain((hold(span.start), x, hold(span.stop)), ("<=", "<"))
