"""Text that reads as a formula, but was meant as another: lost powers, constants, operators."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from symctl.errors import InputError
from symctl.notation.text.context import Context
from symctl.notation.text.pasted import cleaned, is_latex, upright
from symctl.notation.text.tokens import Token

_MATHEMATICA = re.compile(r"\b[A-Z][a-z]\w+\[")
_EULER = re.compile(r"(?<![A-Za-z_])E\s*(?:\^|\*\*)\s*(?!\(?\d+\)?(?![\w.*/ ]*[A-Za-z]\)))")
_I = r"(?<![A-Za-z_])I\b"
_IN_EXPONENT = re.compile(rf"(?:exp\(|E(?:\^|\*\*)\()[^()/]*{_I}")
_COMPLEX = re.compile(
    r"[\s(]*-?[\d./]+\s*[-+±]\s*(?:[\d./]+\s*\*?\s*I|I(?:\s*\*\s*[\d./]+)?)[\s)]*"
)
_IMAGINARY_TERM = re.compile(
    rf"([-+±]|^|(?<=[\[{{(,]))((?:[\w./*]|sqrt\(\d+\))*?{_I}(?:[\w./*]|\(\d+\))*)"
)
_DERIVATIVE = re.compile(
    r"\\[dt]?frac\s*\{\s*d[^{}]*(?:\{\d\}[^{}]*)?\}\s*\{\s*d\s*[a-z]\b|\bd/\(d[a-z]\)"
    r"|\bd(?:\^?\d|[²³])? ?[a-z]\d?/d[txy](?:\^?\d|[²³])?(?!\w)"
)
TRANSFORM = re.compile(
    r"(?P<script>\\math(?:cal|scr|frak)\s*\{\s*)?(?<![A-Za-z_^])(?P<letter>[LZ])(?(script)\s*\})"
    r"(?P<inverse>\s*(?:\^\s*(?:\{\s*-1\s*\}|\(-1\)|-1)|⁻¹))?(?:\s|\\[,;! ])*"
    r"(?=(?:\\(?:left|[bB]igg?l?)\s*)?(?P<opening>\\?[({\[]))"
)
_NUMBERING = re.compile(
    r"^[\s$]*(\((?:[a-i]|ii|iii|iv)\))(?:\s|\\q?quad)+(?=[\w(\\$])"
    r"|(?<=[\w)\]}$])[.,]?(?:\s\s|\s*\\q?quad)(?:\s|\\q?quad)*(\(\d+(?:[-.]\d+)*[a-z]?\))[\s$]*$"
)
_FLAT = re.compile(
    r"(?<![A-Za-z_^\\])(?:(?P<x>[szt]) |(?P<wave>sinh?|cosh?))(?P<power>[2-9])"
    r"(?(x)(?=\s*(?:[-+)]|$))|(?<=[23])(?=\(\w*[tkn]\)))"
)
_INNERMOST = re.compile(r"[({\[]([^(){}\[\]]*)[)}\]]")
_DOUBTS = {r"\d\.\d+b-?\d+": "a formula in b, not one of Maxima's big floats"}
_DOUBTS_OF_SIGNALS = {
    r"(?<![\w(^])\(-?[\d./]+\)[kn](?![A-Za-tv-z])": "a product, not a power",  # (0.5)k
    r"(?<=[\w)}] )([mk]?[VAN])[.,]?\s*$": "a parameter, not a unit",
}
_LOST = "a power may have been lost in pasting, so this has two readings: {} or {}; write {}"


def constants_of(text: str) -> frozenset[str]:
    """E with a power that no parameter would have, and I where it gives a pair of conjugates."""
    if _MATHEMATICA.search(text):
        return frozenset("EI")
    signs: dict[str, set[str]] = {}
    for sign, term in _IMAGINARY_TERM.findall(text.replace(" ", "")):
        signs.setdefault(term, set()).update("+-" if sign == "±" else sign or "+")
    is_paired = any(len(found) > 1 and "/I" not in term for term, found in signs.items())
    is_imaginary = is_paired or _IN_EXPONENT.search(text) or _COMPLEX.fullmatch(text)
    return frozenset("E" * bool(_EULER.search(text)) + "I" * bool(is_imaginary))


def lost_power(
    text: str, token: Token, tokens: Sequence[Token], after: int, context: Context
) -> str | None:
    """Why a name is not to be trusted: s2 and e-2t are what a PDF makes of s² and e^(-2t)."""
    x, name = next(iter(context.variables), ""), token.text
    if x not in ("s", "z", "t", "k", "n") or context.trusted:
        return None
    if name[0] == "e" and (
        exponent := re.compile(rf"e(-[\d.]*[A-Za-z]?[{x}T]|\d+{x}|[a-d]t)\b").match(
            text, token.start
        )
    ):
        typed, power = exponent[0], f"e^({exponent[1]})"
        return _LOST.format(power, f"{typed} as it stands", "^, or spaces round the sign")
    if x not in "szt" or text[token.start : token.end] not in (x + digit for digit in "23456789"):
        return None
    is_numbered = any(other.text.replace("_", "") in (x + "0", x + "1") for other in tokens)
    before = [other.text for other in tokens[max(after - 3, 0) : after - 1]]
    if is_numbered or before in ([x, "-"], [x, "+"]):  # as the roots in (s - s1)(s - s2)
        return None
    return _LOST.format(f"{x}^{name[1]}", f"the name {x}_{name[1]}", "one of these")


def derivative_in(text: str) -> int | None:
    """Where d/dt stands, which would otherwise be read as 1/t."""
    match = _DERIVATIVE.search(text)
    return match.start() if match else None


def transform_in(text: str) -> int | None:
    """Where the L or Z of a transform stands: in script, or before braces. It is no factor."""
    for sign in TRANSFORM.finditer(upright(text)):
        is_braced = sign["opening"] == ("\\{" if is_latex(text) else "{")
        if sign["script"] or is_braced or text[sign.start("letter")] in "ℒ𝓛𝒵𝓩ℨ𝔏":
            return sign.start()
    return None


def refuse_damage(text: str, x: str) -> None:
    """What comes with a single formula in x from a page: its number, or its powers set flat."""
    if match := _NUMBERING.search(text):
        raise InputError(
            f"{match[1] or match[2]} has two readings: a factor, or the number of a part or an "
            "equation; write * beside it, or leave it out"
        )
    if match := re.search(r"[\d.]+ ?x ?10\^", text):
        raise InputError(f"in {match[0]} the x has two readings: times, or a name; write *")
    if match := _FLAT.search(text):
        if (base := match["wave"] or match["x"]) == x or match["wave"]:
            raise InputError(_LOST.format(f"{base}^{match['power']}", "a factor", "^ or *"))
    if x == "z" and (match := next(filter(None, map(_flat_delay, _sums(text))), None)):
        raise InputError(_LOST.format(f"z^({match[1]})", f"z{match[1]} as it stands", "^"))


def _sums(text: str) -> Iterator[str]:
    """What each pair of brackets holds, and the whole, with a letter for each pair within."""
    while inner := _INNERMOST.findall(text):
        yield from inner
        text = _INNERMOST.sub("X", text)
    yield text


def _flat_delay(terms: str) -> re.Match[str] | None:
    """Nobody writes two constant terms, as 1 - 0.5z-1 has."""
    constants = [term for term in re.split(r"[-+]", terms) if re.fullmatch(r"\s*[\d.]+\s*", term)]
    return re.search(r"z(-\d)\s*(?:[-+]|$)", terms) if constants[1:] else None


def doubts(text: str, is_signal: bool) -> list[str]:
    """A remark for each part that is read as it stands, though it may mean something else."""
    return [
        f"{typed} is read as {reading}."
        for pattern, reading in (_DOUBTS | (_DOUBTS_OF_SIGNALS if is_signal else {})).items()
        for typed in re.findall(pattern, cleaned(text))
    ]
