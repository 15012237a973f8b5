"""Answers in words: unstable, not observable, stable for 0 < K < 6, type 1."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from symctl.errors import InputError
from symctl.inputs.kinds.basic import Choice, Kind, Truth
from symctl.inputs.kinds.inequalities import Inequalities
from symctl.names import folded, match
from symctl.notation.text.dialects import without_fonts
from symctl.notation.text.pasted import as_in

_SUBJECT = re.compile(
    r"(?i)(?:it|the(?: [\w-]+){1,2}|[A-Z]\w?(?:\(\w\))?|\([A-Z], ?[A-Z]\)) (?:is|are) "
)
_ADVERBS = r"(?:(?:asymptotically|bibo|completely|fully|state) )*"
_PROPERTY = re.compile(rf"(?P<not>not )?{_ADVERBS}(?P<un>un|non-?)?(?P<word>[a-z]+)")
_IDENTITY = re.compile(r"(?:it |the identity )?(?:holds|(?P<not>does not hold|fails))")
_WHEN = re.compile(r"(?s)(.+?),? (?:exactly when|if and only if|only if|when|iff?|for) (.+)")
_ALL = re.compile(r"(?i)(?:(every|all|any)|no) (?:values? of )?[^<>=]+")
_TYPE = re.compile(r"(?i)(?:of |a )?type[ -]?(\d+)(?: system)?")


def claims_none(raw: Any) -> bool:
    return isinstance(raw, str) and folded(_plain(raw)) in (
        "none",
        "nosolution",
        "thereisnosolution",
    )


def _plain(text: str) -> str:
    return " ".join(without_fonts(text).replace("$", " ").split()).removesuffix(".")


def predicate(text: str) -> str:
    """What is said, without "It is" or "The pair is" before it."""
    text = _plain(text)
    return text[subject.end() :] if (subject := _SUBJECT.match(text)) else text


def read_phrase(text: str, kinds: Mapping[str, Kind]) -> dict[str, Any] | None:
    """The results that the words give, or None if they are no phrase."""
    said = predicate(text)
    if "type" in kinds and (number := _TYPE.fullmatch(said)):
        return {"type": number[1]}
    sets = [name for name, kind in kinds.items() if isinstance(kind, Inequalities)]
    if not sets or (when := _WHEN.fullmatch(said)) is None:
        return _property(said, kinds)
    if (found := _property(when[1], kinds)) is None:
        return None
    if False in found.values():
        raise InputError(f"give the values at which it is {next(iter(found))}, not the others")
    every = _ALL.fullmatch(when[2])
    region = ("true" if every[1] else "false") if every else as_in(text, when[2])
    return {name: word for name, word in found.items() if word is not True} | {sets[0]: region}


def _property(said: str, kinds: Mapping[str, Kind]) -> dict[str, Any] | None:
    words = said.lower().replace("isable", "izable")
    truths = [name for name, kind in kinds.items() if isinstance(kind, Truth)]
    if "holds" in truths and (found := _IDENTITY.fullmatch(words)):
        return {"holds": not found["not"]}
    if "stable" in truths and re.fullmatch("(marginally|critically|neutrally) stable", words):
        raise InputError(
            f"'{said}' is not judged, since books differ on it; answer not stable, and give "
            "the counts of roots or the poles by name"
        )
    if (found := _PROPERTY.fullmatch(words)) and found["word"] in truths:
        return {found["word"]: bool(found["not"]) == bool(found["un"])}
    for name, kind in kinds.items():
        if isinstance(kind, Choice) and (
            option := match(said.replace("semi-", "semi"), kind.options)
        ):
            return {name: option}
    return None
