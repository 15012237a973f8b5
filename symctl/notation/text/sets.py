"""Intervals, and the logic of algebra systems, as inequalities joined by `and` and `or`."""

from __future__ import annotations

import re
from itertools import product

from symctl import limits
from symctl.errors import InputError
from symctl.notation.text.brackets import at_commas, enclosed, split
from symctl.notation.text.dialects import without_fonts
from symctl.notation.text.pasted import as_in

RELATION = re.compile(r"[<>=≤≥≠]|\\[lgn](?:eq?|t)(?:slant)?\b|\b(?:Eq|Ne)\(")
EVERYWHERE = ("true", "always", "all", "any")
NOWHERE = ("false", "never", "none", "empty", "∅", "\\emptyset", "\\varnothing")
_OR = re.compile(r"\bor\b|\s\|\|\s|[∨∪]|\\(?:lor|vee|cup)\b|(?<=[)\]])\s*[|U]\s*(?=[(\[])")
_AND = re.compile(r"\band\b|&&?|∧|\\(?:land|wedge)\b|(?<!\\)(?:;|,(?!\d))|\n")
_MEMBER = re.compile(r"(?P<name>[^\s(\[]+?)\s*(?:∈|\\in\b|\sin\b)\s*(?P<set>.+)", re.DOTALL)
_CALL = re.compile(
    r"(?P<name>And|Or|Union|Interval(?:\.[LR]?open)?|RealRange|Eq|Ne)(\(.*\))", re.DOTALL
)
_ENDS = {"Interval.open": "()", "Interval.Lopen": "(]", "Interval.Ropen": "[)", "Interval": "[]"}
_INFINITE = re.compile(r"[-+]?\s*(?:∞|\\infty|oo|[Ii]nf(?:inity)?)")
_SIZES = re.compile(r"\\(?:left|right)\b|\\[,;: ]|\$")

_Alternatives = list[list[str]]


def is_interval(text: str) -> bool:
    found = enclosed(split(_SIZES.sub(" ", text), _OR)[0][0])
    is_pair = found is not None and "{" not in found[0] and len(at_commas(found[1])) == 2
    return is_pair or bool(_MEMBER.fullmatch(text.strip()) or _CALL.fullmatch(text.strip()))


def as_inequalities(text: str, parameter: str | None) -> str:
    """K ∈ (0, 6) is 0 < K < 6. An interval with no name before it is one of `parameter`."""
    plain = _SIZES.sub(" ", without_fonts(text, "and", "or"))
    plain = re.sub(r"(^|[\s∈∪])\]([^\[\]]+)\[", r"\1(\2)", plain)  # ]0, 6[
    member = _MEMBER.fullmatch(split(plain, _OR)[0][0])
    found = _alternatives(plain, member["name"] if member else parameter)
    if not found or not all(found):
        return "true" if found else "false"
    return as_in(text, " or ".join(map(" and ".join, found)))


def _alternatives(text: str, name: str | None) -> _Alternatives:
    return [one for part in split(text, _OR)[0] for one in _all(split(part, _AND)[0], name)]


def _all(parts: list[str], name: str | None) -> _Alternatives:
    found: _Alternatives = [[]]
    for part in filter(None, parts) if any(parts) else [""]:
        found = [a + b for a, b in product(found, _one(part, name))]
        limits.enforce("the number of conditions", len(found), limits.NAMES)
    return found


def _one(text: str, name: str | None) -> _Alternatives:
    if text.lower() in EVERYWHERE + NOWHERE:
        return [[]] * (text.lower() in EVERYWHERE)
    if member := _MEMBER.fullmatch(text):
        name, text = member["name"], member["set"]
    if (call := _CALL.fullmatch(text)) and enclosed(call[2]):
        return _called(call["name"], at_commas(call[2][1:-1]), name)
    brackets, inner = enclosed(text) or ("", "")
    if RELATION.search(inner) or inner.strip().lower() in EVERYWHERE + NOWHERE:
        return _alternatives(re.sub(r"^\s*\w+\s*(:|\|(?!.*\|)|\\mid\b)", "", inner), name)
    if brackets and "{" not in brackets and len(ends := at_commas(inner)) == 2:
        return _interval(brackets, ends, name)
    return [[text]]


def _called(function: str, arguments: list[str], name: str | None) -> _Alternatives:
    if function == "And":
        return _all(arguments, name)
    if function in ("Or", "Union"):
        return [one for argument in arguments for one in _one(argument, name)]
    if function in ("Eq", "Ne"):
        return [[(" = " if function == "Eq" else " != ").join(arguments)]]
    if len(arguments) != 2:
        raise InputError(f"{function} takes two ends")
    low, high = (end.startswith("Open(") for end in arguments)
    brackets = _ENDS.get(function) or "[("[low] + "])"[high]
    return _interval(brackets, [end.removeprefix("Open") for end in arguments], name)


def _interval(brackets: str, ends: list[str], name: str | None) -> _Alternatives:
    if name is None:
        raise InputError("say whose interval it is, as in K ∈ (0, 6)")
    low, high = ("" if _INFINITE.fullmatch(end) else end for end in ends)
    above, below = ("<=" if bracket in "[]" else "<" for bracket in brackets)
    chain = f"{low} {above} " * bool(low) + name + f" {below} {high}" * bool(high)
    return [[chain] * bool(low or high)]
