"""Cutting a line into statements, and a statement into its sides, before any side is read."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from symctl.exact.facts import Role, current
from symctl.notation.alphabet import GREEK
from symctl.notation.parse.cases import Span, cases_in
from symctl.notation.text.brackets import split
from symctl.notation.text.dialects import without_ending
from symctl.verdicts.working.scope import key

_RELATIONS = {
    **dict.fromkeys(("==", "=", "≈", "\\approx"), "="),
    **dict.fromkeys(("<=", "≤", "\\leq", "\\le"), "<="),
    **dict.fromkeys((">=", "≥", "\\geq", "\\ge"), ">="),
    **dict.fromkeys(("!=", "~=", "≠", "\\neq", "\\ne"), "!="),
    "<": "<",
    ">": ">",
}
_RELATION = re.compile(
    "|".join(re.escape(r) + "(?![a-z])" * r.startswith("\\") for r in _RELATIONS)
)
_THEN = r"=>|⇒|⟹|∴|\\(?:Rightarrow|implies|therefore)\b"
_LINKS = r"\b(?i:so|then|thus|hence|therefore|let|and|for|where|with|gives)\b"
_BREAK = re.compile(rf"(?<!\\)[,;]|{_THEN}|{_LINKS}")
_PAIR = re.compile(r"(?:\\?lambda|λ)(?:_?\{\d(?:,\s*\d)+\}|_?1,2\b)")
_AT = re.compile(r"(?:\s+at\s+|(?<=[)\]\s])\|_?)([sz])\s*=\s*([^=,;|]+)(?=$|[=,;])")
_OR = re.compile(r"\bor\b")
_FROM_ZERO = re.compile(r"\(?\s*(?:[kn]\s*(?:>=|≥|\\geq?)|t\s*(?:>=?|≥|\\geq?))\s*0\s*\)?")
_HEAD = re.compile(r"([A-Za-z][A-Za-z0-9]*)(?:[(\[](s|z|t|k|n|lambda)[)\]])?")
_PLAIN = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789") | {ord(c): n for n, c in GREEK.items()}


@dataclass(frozen=True)
class Statement:
    sides: tuple[str, ...]
    relations: tuple[str, ...]
    condition: str | None = None
    """The range of its variable for which it is claimed, as in k >= 1."""
    spans: tuple[Span, ...] = ()
    """That range, once it has been read."""

    @property
    def is_equation(self) -> bool:
        return set(self.relations) == {"="}


def head_of(text: str) -> tuple[str | None, str | None]:
    """The name and the variable of a side such as K or Y(z)."""
    if re.search(r"\w\s+\w|^[ZL]\\?\{", text):  # a product, or a transform such as Z{k}
        return None, None
    match = _HEAD.fullmatch(key(text.translate(_PLAIN)))
    return (match[1], match[2]) if match else (None, None)


def statements(line: str, head: str | None) -> list[list[Statement]]:
    """The statements of a line, each as its alternatives. A leading = continues from `head`."""
    line = without_ending(line).replace("$", "").strip()
    line = _PAIR.sub("lambda", line)
    line = _AT.sub(lambda m: f"|_{{{m[1]}={m[2].strip()}}} ", line)
    if cases := _by_cases(line, head):
        return cases
    label, colon, rest = line.replace(":=", "=").partition(":")
    if colon and not label.endswith("\\"):  # "s = 0: A = 2", or "eigenvalues: 2, 3"
        line = rest if _RELATION.search(rest) else f"{label} = {rest}"
    else:
        line = line.replace(":=", "=")
    if head and line.startswith("=") and not line.startswith("=>"):
        line = f"{head} {line}"
    parts: list[str] = []
    pieces, marks = split(line, _BREAK)
    for piece, mark in zip(pieces, ["", *marks], strict=True):
        if not piece or (parts and _FROM_ZERO.fullmatch(piece)):
            continue
        if parts and mark in (",", "and") and not _RELATION.search(piece):
            parts[-1] += f", {piece}"  # lambda = 2, 3
        else:
            parts.append(piece)
    return [_alternatives(part) for part in parts]


def _by_cases(line: str, head: str | None) -> list[list[Statement]]:
    """x(k) = 2^k, k >= 1, or a signal by cases: a statement for each case."""
    for start in (0, *(mark.end() for mark in _BREAK.finditer(line))):
        left, equals, rest = re.split(r"(=|≈|\\approx|$)", line[start:], maxsplit=1)
        left = left.strip() or head or ""
        if equals and head_of(left)[1] in ("t", "k", "n") and (cases := cases_in(rest)):
            is_usual = len(cases) == 1 and _FROM_ZERO.fullmatch(cases[0][1]) and not _is_two_sided()
            if is_usual:
                return []
            before = statements(line[:start].rstrip(",; "), head) if start else []
            own = [_alternatives(f"{left} = {formula}")[0] for formula, _ in cases]
            pairs = zip(own, cases, strict=True)
            return before + [[replace(one, condition=case[1])] for one, case in pairs]
    return []


def _is_two_sided() -> bool:
    return Role.TWO_SIDED_INDEX in current().roles.values()


def _alternatives(text: str) -> list[Statement]:
    found: list[Statement] = []
    for piece in split(text, _OR)[0]:
        sides, marks = split(piece, _RELATION)
        if found and not marks and found[0].relations:  # p = 1 or -1
            sides, marks = [found[0].sides[0], piece], ["="]
        found.append(Statement(tuple(sides), tuple(_RELATIONS[mark] for mark in marks)))
    return found
