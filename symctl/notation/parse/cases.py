"""Signals given by cases, or with a range: each formula times the steps that cut out its range."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp
from sympy import Expr, S, Symbol

from symctl import limits
from symctl.errors import InputError
from symctl.exact.decisions.signs import sign
from symctl.exact.facts import Role, current
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import ONE, Form, Group, add, multiply
from symctl.notation.forms.functions import call
from symctl.notation.parse.reading import read_statements
from symctl.notation.text.brackets import at_commas, enclosed, split
from symctl.notation.text.context import Context
from symctl.notation.text.dialects import without_ending, without_fonts
from symctl.notation.text.pasted import as_in

_RELATION = r"[<>=≤≥≠]|\\[lgn](?:eq?|t)(?:slant)?\b"
_OTHERWISE = r"otherwise|else(?:where)?|True|true"
_CONDITION = re.compile(rf"{_RELATION}|\b(?:{_OTHERWISE})\b|\bEq\(")
_LINK = r"\b(?:for all|for|if|when|on)\b"
_BREAK = re.compile(rf"(?<!\\)[,;]|\n|\\q?quad\b|{_LINK}|(?=\b(?:{_OTHERWISE})\b)")
_ENVIRONMENT = re.compile(r"[\s$]*\\begin\{cases\}(.*)\\end\{cases\}[\s$]*", re.DOTALL)
_PIECEWISE = re.compile(r"\s*([Pp])iecewise\s*([(\[].*[)\]])\s*", re.DOTALL)
_SAMPLES = re.compile(r"([kn])\s*=((?:\s*-?\d+\s*,)*\s*-?\d+)(\s*,?\s*(?:\.\.\.|…|\\[lc]?dots))?")
_GAPS = re.compile(r"\\[,;: ]|~")


@dataclass(frozen=True)
class Span:
    """From `start` up to, but not including, `stop`. None is no bound."""

    start: Expr | None = None
    stop: Expr | None = None

    @classmethod
    def at(cls, sample: Expr) -> Span:
        return cls(sample, sample + 1)

    def is_apart_from(self, other: Span) -> bool:
        return bool(_is_after(self.start, other.stop) or _is_after(other.start, self.stop))


class Cases(list[tuple[Any, Any]]):
    """Formulas, each with its condition: a text, or a Span."""


def cases_in(text: str) -> list[tuple[str, str]] | None:
    """Each formula with its condition, or None if the text is a single formula."""
    if not _CONDITION.search(text):
        return None
    if match := _PIECEWISE.fullmatch(text):
        return _piecewise(at_commas(match[2][1:-1]), match[1] == "P")
    if match := _ENVIRONMENT.fullmatch(text):
        lines = filter(None, split(match[1], re.compile(r"\\\\(?:\[\w+\])?|\\cr\b"))[0])
        found = [_listed(without_ending(line).replace("&", ",")) for line in lines]
        if not all(found):
            raise InputError("each line of cases needs a formula and a condition, parted by &")
        return [case for cases in found for case in cases or ()]
    brackets, inner = enclosed(text) or ("", text)
    return _listed(inner if brackets == "{}" else text)


def _listed(whole: str) -> list[tuple[str, str]] | None:
    """As in `1, 0 < t < 1; 0, otherwise`, or `2^k for k = 0, 1, 2, ...`."""
    text = _GAPS.sub(" ", without_fonts(whole, _LINK, _OTHERWISE, "and"))
    text = without_ending(text).replace("$", "")
    text = _SAMPLES.sub(lambda m: f"{m[1]} = {m[2].replace(',', '|')}{'|…' * bool(m[3])}", text)
    if (tail := re.fullmatch(r"(?s)(.*\S)\s+\(([^()]*)\)\s*", text)) and _CONDITION.search(tail[2]):
        text = f"{tail[1]}, {tail[2]}"
    found: list[tuple[str, str]] = []
    formula = None
    for piece in filter(None, split(text, _BREAK)[0]):
        if not _CONDITION.search(piece):
            if formula is not None:
                return None
            formula = re.sub(r"^and\b", "", piece)
        elif formula is None:
            return None
        else:
            found.append((as_in(whole, formula), piece))
            formula = None
    return found if found and formula is None else None


def _piecewise(arguments: list[str], in_pairs: bool) -> list[tuple[str, str]]:
    """SymPy's and Mathematica's pairs, or the conditions and values in turn of MATLAB and Maple."""
    if not in_pairs:
        pairs = list(zip(arguments[1::2], arguments[::2], strict=False))
        return pairs + [(arguments[-1], "otherwise")] * (len(arguments) % 2)
    rest = []
    if arguments[0].startswith("{"):
        rest = [(default, "otherwise") for default in arguments[1:]]
        arguments = at_commas(arguments[0][1:-1])
    found = [at_commas(pair[1:-1]) for pair in arguments]
    if any(len(pair) != 2 for pair in found):
        raise InputError("Piecewise takes pairs of a formula and its condition")
    return [(formula, condition) for formula, condition in found] + rest


def read_cases(cases: Cases, context: Context, read: Callable[[Any], Form]) -> Form:
    """The signal, which is zero where no case holds. Of overlapping half-lines the first counts."""
    limits.enforce("the number of cases", len(cases), limits.MATRIX_SIZE)
    x = variable_of([condition for _, condition in cases], context)
    terms = []
    for (formula, _), spans in zip(
        cases, spans_in_turn([c for _, c in cases], x, context), strict=True
    ):
        value = read(formula)
        if value.value != 0 or is_matrix(value.value):
            terms += [within(value, span, x, alone=len(cases) == 1) for span in spans]
    return add(terms)


def spans_in_turn(conditions: list[Any], x: Symbol, context: Context) -> list[list[Span]]:
    """Where each case holds, given the cases before it."""
    found: list[list[Span]] = []
    for condition in conditions:
        taken = [span for spans in found for span in spans]
        if isinstance(condition, Span):
            found.append([condition])
        elif re.fullmatch(_OTHERWISE, condition.strip()):
            found.append(_gaps(taken))
        else:
            found.append([_beside(s, taken, condition) for s in _spans(condition, x, context)])
    return found


def variable_of(conditions: list[Any], context: Context) -> Symbol:
    names = [name for name in context.variables if name in ("t", "k", "n")] or ["t"]
    written = (x for x in names if any(re.search(rf"\b{x}\b", str(c)) for c in conditions))
    name = next(written, names[0])
    return getattr(context.values.get(name), "value", context.values.get(name, Symbol(name)))


def _spans(condition: str, x: Symbol, context: Context) -> list[Span]:
    if samples := re.fullmatch(r"[kn] = ([-\d\s|]+?)(\|…)?", condition.strip()):
        return _sample_spans([sp.Integer(n) for n in samples[1].split("|")], bool(samples[2]))
    text = re.sub(r"\bEq\(([^,]+),([^()]+)\)", r"\1 = \2", condition)
    parts = split(text, re.compile(r"&&?|\band\b|\\(?:land|wedge)\b|∧"))[0]
    text = " and ".join((enclosed(part) or ("", part))[1] for part in parts)
    span = Span()
    for chain in read_statements(text, replace(context, signal=False)):
        sides = [side.value for side in chain.sides]
        for left, relation, right in zip(sides, chain.relations, sides[1:], strict=False):
            span = _bounded(span, left, relation, right, x)
    return [span]


def _sample_spans(samples: list[Expr], goes_on: bool) -> list[Span]:
    step = samples[1] - samples[0] if samples[1:] else 1
    if not goes_on:
        return list(map(Span.at, samples))
    if abs(step) != 1 or samples != [samples[0] + step * n for n in range(len(samples))]:
        raise InputError("samples that go on must do so one by one, as in k = 1, 2, ...")
    return [Span(samples[0], None) if step > 0 else Span(None, samples[0] + 1)]


def _bounded(span: Span, left: Expr, relation: str, right: Expr, x: Symbol) -> Span:
    if right == x:
        left, relation, right = right, relation.translate({60: 62, 62: 60}), left
    is_index = current().is_index(x)
    if left != x or right.has(x) or relation not in ("<", "<=", ">", ">=", *"=" * is_index):
        raise InputError(f"a condition must bound {x} itself, as in 0 <= {x} < 2")
    if right.is_infinite:
        return span
    first, after = right, right
    if is_index:  # the first sample from the bound on, and the first after it
        first, after = (
            (sp.ceiling(right), sp.floor(right) + 1) if right.is_number else (right, right + 1)
        )
    start = {">": after, ">=": first, "=": first}.get(relation)
    stop = {"<": first, "<=": after, "=": after}.get(relation)
    if (start is not None and span.start is not None) or (
        stop is not None and span.stop is not None
    ):
        raise InputError(f"a condition bounds {x} twice on one side")
    span = Span(span.start if start is None else start, span.stop if stop is None else stop)
    if _is_after(span.start, span.stop):
        raise InputError(f"a condition holds for no {x}")
    return span


def _is_after(start: Expr | None, stop: Expr | None) -> bool | None:
    """Whether what starts there begins when the other has stopped; None if that is not known."""
    if start is None or stop is None:
        return False
    found = sign(start - stop)
    return None if found is None else found >= 0


def _beside(span: Span, taken: list[Span], condition: str) -> Span:
    """A half-line gives way to the cases before it. Any other overlap is a contradiction."""
    is_below, is_above = span.start is None, span.stop is None
    for other in taken:
        if span.is_apart_from(other):
            continue
        if is_below and other.stop is not None and not _is_after(other.stop, span.stop):
            if other.start is None or other.start == span.start:
                span = replace(span, start=other.stop)
                continue
        elif is_above and other.start is not None and other.stop in (None, span.stop):
            span = replace(span, stop=other.start)
            continue
        if None not in (_is_after(span.start, other.stop), _is_after(other.start, span.stop)):
            raise InputError(f"the case {condition} overlaps one before it")
    return span


def _gaps(taken: list[Span]) -> list[Span]:
    """Where no case holds. Symbolic bounds are taken in the order in which they were given."""
    if all(end is None or end.is_number for s in taken for end in (s.start, s.stop)):
        taken = sorted(taken, key=lambda s: -sp.oo if s.start is None else s.start)
    stops, starts = [None, *(s.stop for s in taken)], [*(s.start for s in taken), None]
    gaps = map(Span, stops, starts)
    return [
        gap
        for n, gap in enumerate(gaps)
        if not (n and gap.start is None)
        and not (n < len(taken) and gap.stop is None)
        and not _is_after(gap.start, gap.stop)
    ]


def within(value: Form, span: Span, x: Symbol, alone: bool = False) -> Form:
    """The formula, switched on for the span. A lone range from 0 on is the usual one."""
    is_one_sided = current().roles.get(x) is not Role.TWO_SIDED_INDEX
    if alone and is_one_sided and span == Span(S.Zero, None):
        return value
    start, stop = (end if end is None else x - end for end in (span.start, span.stop))
    if current().is_index(x) and start is not None and stop is not None and start - stop == 1:
        window: Form = call("delta", start)
    elif stop is None:
        window = ONE if start is None else call("step", start)
    elif start is None and is_one_sided and sign(span.stop) != -1 and span.stop != 0:
        window = Group(1 - call("step", stop))
    elif start is None:
        window = call("step", -stop - int(current().is_index(x)))
    else:
        window = Group(call("step", start) - call("step", stop))
    return window if value.value == 1 else multiply([value, window])
