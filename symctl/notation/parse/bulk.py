"""Refusing a Python value that is too large to be looked through, or even to be printed."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from fractions import Fraction
from math import prod
from typing import Any

import sympy as sp

from symctl import limits
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.parse import guards


def check_bulk(raw: Any) -> None:
    """Without recursion, for a list may hold itself; a part that is shared counts each time."""
    waiting, parts, characters = [(raw, 0)], 0, 0
    while waiting:
        item, depth = waiting.pop()
        if isinstance(item, str):
            characters += len(item)
            limits.enforce("the length of the text", characters, limits.FILE_BYTES)
        elif isinstance(item, (int, Fraction, sp.Rational)):
            guards.check_digits(item.numerator)
            guards.check_digits(item.denominator)
        elif inner := _parts(item):
            parts += len(inner)
            limits.enforce("its length when written out", parts, limits.INPUT_CHARACTERS)
            enforce = limits.enforce_roughly if isinstance(item, sp.Basic) else limits.enforce
            enforce("the depth of nesting", depth + 1, limits.NESTING)
            waiting += [(part, depth + 1) for part in inner]


def is_numpy(raw: Any) -> bool:
    return type(raw).__module__ == "numpy"


def _parts(item: Any) -> Collection[Any]:
    if is_matrix(item) or (is_numpy(item) and getattr(item, "ndim", 0) > 0):
        rows, *others = (size or 1 for size in item.shape)
        guards.check_shape(rows, prod(others))
        return item.flat() if is_matrix(item) else list(item.flat) * (item.dtype.kind in "OU")
    if isinstance(item, sp.MatrixExpr) and all(sp.S(size).is_Integer for size in item.shape):
        guards.check_shape(*map(int, item.shape))
    if isinstance(item, Mapping):
        return [*item, *item.values()]
    if isinstance(item, sp.Basic):
        return item.args
    return item if isinstance(item, (list, tuple, set, frozenset)) else ()
