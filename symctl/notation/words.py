"""Deciding whether a run of letters is one name (Kp) or a product (akT)."""

from __future__ import annotations

from collections.abc import Collection

from symctl.errors import InputError
from symctl.notation.alphabet import GREEK
from symctl.notation.context import Context

KEYWORDS = {"and", "or", "inf", "oo"}
_TIME_CONSTANTS = {"Ti", "Td"}
# Inside a longer run these are more likely to be chance than to be meant.
_ONLY_ALONE = {"re", "im", "Re", "Im", "arg", "tr", "nu", "xi", "Xi", "Pi", "max", "min", "sec"}


def split_letters(
    run: str, context: Context, functions: Collection[str], is_latex: bool, indexed: bool
) -> list[str]:
    """The names and functions in a run. `indexed` says that a digit or a subscript follows."""
    if len(run) == 1 or run in functions or run in GREEK:
        return [run]
    given = _given(context, is_latex)
    known = {*given, *functions, *GREEK}
    if run in known or run in KEYWORDS:
        return [run]
    inner = sorted(
        (w for w in known if len(w) > 1 and w in run and (w in given or w not in _ONLY_ALONE)),
        key=lambda word: (-len(word), word),
    )
    pieces = _around(run, inner)
    if indexed and not is_latex and pieces[-1] not in functions and not run.startswith("j"):
        return [run]
    return [
        name
        for piece in pieces
        for name in ([piece] if piece in known else _letters(piece, run, context, is_latex))
    ]


def typeset_letters(pieces: list[str], context: Context, functions: Collection[str]) -> list[str]:
    """Italic letters that stand together are a product, as in LaTeX, unless they spell a name."""
    known = {*_given(context, is_latex=False), *functions, *GREEK, *KEYWORDS}
    return [name for piece in pieces for name in ([piece] if piece in known else piece)]


def _given(context: Context, is_latex: bool) -> set[str]:
    given = {*context.whole, *context.values, *context.functions}
    if not is_latex and not context.notation:
        given |= _TIME_CONSTANTS | ({"Ts"} if "s" not in context.variables else set())
    return given


def _around(run: str, words: list[str]) -> list[str]:
    """Cut the run at the known words in it, from the left, taking the longest."""
    pieces, start, position = [], 0, 0
    while position < len(run):
        word = next((w for w in words if run.startswith(w, position)), None)
        if word is None:
            position += 1
            continue
        pieces += [run[start:position], word]
        start = position = position + len(word)
    return [piece for piece in (*pieces, run[start:]) if piece]


def _letters(piece: str, run: str, context: Context, is_latex: bool) -> list[str]:
    if is_latex or context.notation:
        return list(piece)
    if "T" in piece or any(variable in piece for variable in context.variables):
        if "i" in piece[1:] and "i" not in context.whole:
            raise InputError(
                f"'{run}' has two readings: one name, or a product with the imaginary unit i in "
                "it; write * between the factors, or list the name under symbols"
            )
        return list(piece)
    return ["j", piece[1:]] if len(piece) > 1 and piece[0] == "j" else [piece]
