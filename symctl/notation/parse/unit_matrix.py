"""A matrix that is written with I, which takes the size that the problem needs."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from symctl.errors import InputError
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import Form, hold
from symctl.notation.parse.reading import read_expression
from symctl.notation.text import brackets
from symctl.notation.text.context import Context
from symctl.notation.text.dialects import without_fonts

_TERMS = re.compile(r"(?<=[\w)\]}'])(?<!\de)\s*[-+]")
_I = r"(?<![_/^])(?<!/ )I(?:_?\{?(?P<size>\d+)(?:\s*(?:\\times|[x*])\s*\d+)?\}?|_\{?[nmpr]\}?)?"
_MULTIPLE = re.compile(rf"(?P<factor>[^\[,;\n&]*?){_I}(?P<rest>(?:\s*[*/][^\[,;\n&I]*)?)[\s$]*")


def with_identity(text: str, context: Context, size: int | None) -> Form | None:
    """The matrix, if a term of it is a multiple of I: 2I, or sI - A. Among entries I is a name."""
    if "I" not in text or "I" in context.whole or "I" in context.values:
        return None
    terms, signs = brackets.split(without_fonts(text, "I").replace("I _", "I_"), _TERMS)
    found = [_MULTIPLE.fullmatch(term) for term in terms]
    others = [term for term, match in zip(terms, found, strict=True) if match is None]
    if len(others) == len(terms) or any(
        m and m["factor"].count("(") != m["factor"].count(")") for m in found
    ):
        return None
    sizes = [value.rows for term in others if is_matrix(value := _value(term, context))]
    if others and not sizes:
        return None
    stated = [int(match["size"]) for match in found if match and match["size"]]
    if (size := next(iter(stated + sizes), size)) is None:
        raise InputError("the size of I does not follow from the problem; write eye(n)")
    written = (f"{m['factor']} I{m['rest']}" if m else t for t, m in zip(terms, found, strict=True))
    text = "".join(f"{sign} {term} " for sign, term in zip(["", *signs], written, strict=True))
    unit = read_expression(f"eye({size})", context).value
    return read_expression(text, replace(context, values={**context.values, "I": hold(unit)}))


def _value(term: str, context: Context) -> Any:
    try:
        return read_expression(term, replace(context, remarks=[])).value
    except InputError:
        return None
