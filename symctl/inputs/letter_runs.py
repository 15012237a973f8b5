"""Reading a run of letters by the rest of the problem: ab beside a and b is their product."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from typing import Any

from symctl.notation.alphabet import GREEK
from symctl.notation.parse.any_input import texts_in
from symctl.notation.text.context import Context
from symctl.notation.text.scanning import scanned, tokenise
from symctl.notation.text.tokens import Token
from symctl.notation.text.words import KEYWORDS, USUAL_NAMES, is_given, is_spoken

_LEIBNIZ = re.compile(r"/ ?dt(?![A-Za-z])")
_CONSTANTS = {"e", "i", "j"}


def with_parts(raws: Iterable[Any], valued: Iterable[str], context: Context) -> Context:
    """The context with the names that stand alone in these inputs, or have values."""
    texts = list(texts_in(list(raws)))
    alone = {*valued, *context.whole, *(n for text in texts for n in _alone(text, context))}
    letters = {name for name in alone if len(name) == 1} - _CONSTANTS - set(context.variables)
    runs = {name for name in alone if len(name) > 1 and name.isalpha()}
    runs -= {*GREEK, *KEYWORDS, *USUAL_NAMES, *valued, "Ts"}
    if any(map(_LEIBNIZ.search, texts)):
        runs = {run for run in runs if run[0] != "d"}
    runs = {run for run in runs if not is_given(run, context)}
    # Whoever writes * between factors means a run as one name.
    is_starred = any(re.search(r"[A-Za-z]\s*\*\s*[A-Za-z]", text) for text in texts)
    products = {run for run in runs if set(run) <= letters and not is_starred}
    context.remarks.extend(
        f"{run} is read as the product {'·'.join(run)}."
        for run in sorted(products)
        if not set(run) <= {*valued, *context.whole}
    )
    indexed = {name for name in alone if not name.isalpha()}
    return replace(context, parts=frozenset(letters | (runs - products) | indexed))


def doubtful_names(used: Collection[str], context: Context) -> Iterator[str]:
    """A remark for each parameter that could have been a product or a word."""
    for run in sorted(name for name in used if name.isalpha() and len(name) > 1):
        if run in (*GREEK, *USUAL_NAMES, "Ts") or is_given(run, context):
            continue
        if re.fullmatch("i[a-z]|[a-jl-z]i", run):
            yield f"{run} is read as one name; the imaginary unit needs a * beside it."
        elif is_spoken(run):
            yield f"{run} is read as a parameter."
        elif len(run) > 3:
            continue
        elif run[-1] in used or (not run.istitle() and not set(run).isdisjoint(used)):
            yield f"{run} is read as one name."


def _alone(text: str, context: Context) -> Iterator[str]:
    """The names that are not cut from a longer run. T in ^T may be a transpose."""
    if not re.search("[A-Za-z]", text) and text.isascii():
        return
    shown = scanned(text, context)
    for token in tokenise(text, replace(context, surveying=True)):
        before, after = shown[max(token.start - 1, 0) : token.start], shown[token.end :][:1]
        is_cut = (before.isalpha() and before.isascii()) or (after.isalpha() and after.isascii())
        if token.kind != "name" or (token.text == "T" and _is_raised(shown, token)):
            continue
        if not is_cut or "\\" in shown or token.text == "T":
            yield token.text


def _is_raised(text: str, token: Token) -> bool:
    before = text[: token.start][-3:]
    return text[token.start] == "ᵀ" or bool(re.search(r"(\^|\*\*)[{(]?$", before))
