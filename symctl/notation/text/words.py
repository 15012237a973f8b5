"""Deciding whether a run of letters is one name (Kp), a product (akT) or a word (pulse)."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection
from dataclasses import replace

from symctl.errors import InputError
from symctl.notation.alphabet import GREEK
from symctl.notation.text import pasted
from symctl.notation.text.context import Context
from symctl.notation.text.marks import SUBSCRIPTS

INFINITY = {"inf", "oo", "Inf", "infinity", "Infinity"}
KEYWORDS = {"and", "or", "Pi", *INFINITY}
USUAL_NAMES = {"Ti", "Td", "Kp", "Ki", "Kd"}
# Inside a longer run these are more likely to be chance than to be meant.
_ONLY_ALONE = {"re", "im", "Re", "Im", "arg", "tr", "nu", "xi", "Xi", "Pi", "max", "min", "sec"}
# Never parameters, unless they are listed under symbols.
_NOT_NAMES = dict.fromkeys(
    "for if when where with otherwise else elsewhere the find Find NaN nan "
    "mod plus minus times over divided squared cubed".split(),
    "a word, not a part of a formula",
) | dict.fromkeys(("deg", "rad", "dB", "Hz"), "a unit, which cannot stand here")
_SPOKEN = re.compile(r"[A-Za-z](?=[a-z]{2})[a-z]*[aeiou]|[EIOUeiou][a-z]{2}")
OPENING = re.compile(r"\s*(?:\\(?:left|[bB]igl?)\s*)?[(\[]")
_EXPONENT = re.compile(r"(?:\^|\*\*)\s*(?![{(]?\d+[})]?(?![\w.*/]*[A-Za-z]))|[⁻⁽ᵗᵏ]")
_SPELLED = (*GREEK, "conjugate", "eaviside", "eye", "trace", "transpose")
_FIX = "write * between the factors, or list the name under symbols"


def split_letters(
    run: str, text: str, end: int, context: Context, functions: Collection[str]
) -> list[str]:
    """The names and functions in a run, which ends at `end` in the text."""
    after = text[end:]
    if run == "abs" and "*" not in text and _is_a_b_s(after, context):
        return list(run)
    if run == "nu" and "n" in context.variables and OPENING.match(after):
        return [run] if is_given(run, context) else list(run)  # a^nu[n]
    indexed = bool(re.match("[_0-9]", after)) or after[:1] in SUBSCRIPTS
    if len(run) > 1 and not run.endswith(_SPELLED) and run not in functions:
        if (_ends_in_name if indexed else _ends_in_e_or_u)(run, after, context):
            return [*_split(run[:-1], context, functions, pasted.is_latex(text), False), run[-1]]
    return _split(run, context, functions, pasted.is_latex(text), indexed)


def _is_a_b_s(after: str, context: Context) -> bool:
    """Beside a, b and s, abs is their product, unless it is applied to a constant."""
    is_applied = OPENING.match(after) and not re.match(r"[^)]*s", after)
    return all(is_known(letter, context) for letter in "abs") and not is_applied


def _ends_in_e_or_u(run: str, after: str, context: Context) -> bool:
    """Ae^(-t) and Ku(t) are products, but Ke^2 is the square of Ke."""
    if is_given(run, context):
        return False
    if run[-1] == "e":
        return bool(_EXPONENT.match(after))
    is_timed = not {"t", "k", "n"}.isdisjoint(context.variables)
    return run[-1] == "u" and is_timed and bool(OPENING.match(after))


def _ends_in_name(run: str, after: str, context: Context) -> bool:
    """Where x1 is a name, ax1 is a times x1. Declared names count first."""
    if (index := re.match(r"_?[0-9]+|_[A-Za-z]+|[₀-₉]+", after)) is None:
        return False
    whole = run + unicodedata.normalize("NFKC", index.group())
    for names in (replace(context, parts=frozenset()), context):
        if is_known(whole, names):
            return False
        if is_known(whole[len(run) - 1 :], names):
            return True
    return False


def _split(
    run: str, context: Context, functions: Collection[str], is_latex: bool, indexed: bool
) -> list[str]:
    """`indexed` says that a digit or a subscript follows."""
    if len(run) == 1 or run in functions or run in GREEK:
        return [run]
    given = _given(context, is_latex)
    known = {*given, *functions, *GREEK}
    if run in known or run in KEYWORDS:
        return [run]
    refuse_word(run, context)
    pieces = _around(run, given, known)
    if indexed and not is_latex and not _is_indexed_product(pieces, context, functions):
        return [run]
    return [
        name
        for piece in pieces
        for name in ([piece] if piece in known else _letters(piece, run, context, is_latex))
    ]


def refuse_word(run: str, context: Context) -> None:
    if context.notation or is_given(run, context) or (run == "Hz" and "z" in context.variables):
        return
    if run in _NOT_NAMES:
        raise InputError(f"'{run}' is {_NOT_NAMES[run]}; if it is a name, list it under symbols")


def is_spoken(run: str) -> bool:
    """Whether it has a vowel where a word would, and a product of letters seldom does."""
    return bool(_SPOKEN.search(run))


def is_given(name: str, context: Context) -> bool:
    return name in context.whole or name in context.values or name in context.functions


def is_known(name: str, context: Context) -> bool:
    """Whether the problem has this name elsewhere, with or without its underscores."""
    names = (
        *context.variables,
        *context.whole,
        *context.parts,
        *context.values,
        *context.functions,
    )
    return name.replace("_", "") in {other.replace("_", "") for other in names}


def is_word(run: str, context: Context, functions: Collection[str]) -> bool:
    """Whether a run before a bracket is the name of a function. akTz and atu are products."""
    given = {*context.whole, *context.values, *context.functions, *USUAL_NAMES}
    known = {*given, *functions, *GREEK}
    if run in known or run in KEYWORDS:
        return False
    *others, last = _around(run, given, known)
    if last not in known:
        last = re.sub(r"[uxy]$", "", last)
        last = last[:-1] if last[-1:] in context.variables else last
    return any(piece not in known and is_spoken(piece) for piece in (*others, last))


def typeset_letters(pieces: list[str], context: Context, functions: Collection[str]) -> list[str]:
    """Italic letters that stand together are a product, as in LaTeX, unless they spell a name."""
    known = {*_given(context, is_latex=False), *functions, *GREEK, *KEYWORDS}
    return [name for piece in pieces for name in ([piece] if piece in known else piece)]


def index_length(
    stem: str, index: str, after: str, context: Context, calls: Collection[str]
) -> int:
    """How much of a plain subscript belongs to the name. In a_1s and c_1cos(t), only the 1."""
    if is_given(f"{stem}_{index}", context):
        return len(index)
    head = re.match(rf"[0-9]+|{'|'.join(GREEK)}|.", index)
    lengths = [n for n in range(len(index) - 1, 0, -1) if is_known(f"{stem}_{index[:n]}", context)]
    for n in (*lengths, head.end() if head else 0):
        if _are_factors(index[:n], index[n:], after, context, calls):
            return n
    return len(index)


def _are_factors(
    head: str, rest: str, after: str, context: Context, calls: Collection[str]
) -> bool:
    """Whether the end of a subscript reads as the factors that follow the name."""
    if not rest or rest[0] == "_" or (head == rest and len(rest) == 1):  # as in e_ss
        return False
    if re.fullmatch(r"[A-Za-z]_\w+|[A-Z][a-z]?_\w+", rest) and (
        head.isdigit() or rest[0].isupper()
    ):
        return True
    last = [*calls, "u", "delta"] if re.match(r"\s*[(\[]", after) else ["e"] * (after[:1] == "^")
    names = [*context.variables, *last]
    if head.isdigit():
        names += ["T", *GREEK, *context.parts, *context.whole, *calls]
    elif "T" in rest and head.islower():
        names += ["T"]
    any_name = "|".join(map(re.escape, sorted(filter(None, names), key=len, reverse=True)))
    return bool(any_name) and not re.sub(any_name, "", rest)


def _given(context: Context, is_latex: bool) -> set[str]:
    given = {*context.whole, *context.values, *context.functions}
    if not is_latex and not context.notation:
        given |= {name for name in context.parts if set(name).isdisjoint(context.variables)}
        given |= USUAL_NAMES | ({"Ts"} if "s" not in context.variables else set())
    return given


def _around(run: str, given: Collection[str], known: Collection[str]) -> list[str]:
    """Cut the run at the known words in it, from the left, taking the longest."""
    words = sorted(
        (w for w in known if len(w) > 1 and w in run and (w in given or w not in _ONLY_ALONE)),
        key=lambda word: (-len(word), word),
    )
    pieces, start, position = [], 0, 0
    while position < len(run):
        word = next((w for w in words if run.startswith(w, position)), None)
        if word is None:
            position += 1
            continue
        pieces += [run[start:position], word]
        start = position = position + len(word)
    return [piece for piece in (*pieces, run[start:]) if piece]


def _is_indexed_product(pieces: list[str], context: Context, functions: Collection[str]) -> bool:
    """sT_1, st0 and 2zetaomega_n are products, but kp1 and test1 are names."""
    run, last = "".join(pieces), pieces[-1]
    if last in functions or run.startswith("j") or (len(pieces) > 1 and pieces[0] in GREEK):
        return True
    if last in GREEK:
        return len(run) == len(last) + 1
    moves = any(letter in context.variables for letter in run[:-1])
    return moves and (run[-1].isupper() or run in ("st", "sk", "zk", "sw", "zw"))


def _letters(piece: str, run: str, context: Context, is_latex: bool) -> list[str]:
    if is_latex or context.notation or all(letter in context.parts for letter in piece):
        return list(piece)
    if "T" in piece or any(variable in piece for variable in context.variables):
        if "i" in piece[1:] and "i" not in context.whole:
            raise InputError(
                f"'{run}' has two readings: one name, or a product with the imaginary unit i in "
                f"it; {_FIX}"
            )
        if len(stem := re.sub(r"[euxy]$", "", piece)) > 3 and is_spoken(stem):
            raise InputError(f"'{run}' has two readings: one name, or {'*'.join(piece)}; {_FIX}")
        return list(piece)
    if re.fullmatch("[a-z]j|i[wy]|[by]i", piece):
        return list(piece)
    return ["j", piece[1:]] if len(piece) > 1 and piece[0] == "j" else [piece]
