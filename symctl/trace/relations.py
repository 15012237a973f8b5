"""The relations that a claim can state, each with its own test."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.atoms import unfold
from symctl.exact.decisions.signs import ANY, signs
from symctl.exact.decisions.zero import are_equal, is_zero
from symctl.exact.entries import entries_of
from symctl.exact.facts import SIGNS_OF
from symctl.exact.fields.generators import generators_for
from symctl.exact.fields.rewrite import rewrite
from symctl.notation import boxes
from symctl.notation.forms.arithmetic import is_matrix, size_of


class MismatchError(Exception):
    """Two values differ in size or kind, so they cannot be compared entry by entry."""


@dataclass(frozen=True)
class Relation:
    """`holds(left, right)` takes values, and answers True, False, or None for unknown."""

    symbol: boxes.Box
    holds: Callable[[Any, Any], bool | None]


def entry_pairs(left: Any, right: Any, place: str = "") -> Iterator[tuple[str, Any, Any]]:
    """The scalars that have to agree, each with words for where it stands."""
    if isinstance(left, tuple) or isinstance(right, tuple):
        if not (isinstance(left, tuple) and isinstance(right, tuple)):
            raise MismatchError("one is a list and the other is not")
        if len(left) != len(right):
            raise MismatchError(f"it has {len(left)} items, not {len(right)}")
        for number, (a, b) in enumerate(zip(left, right, strict=True), 1):
            yield from entry_pairs(a, b, f"{place} item {number}".strip())
    elif is_matrix(left) or is_matrix(right):
        shape = (left if is_matrix(left) else right).shape
        first, second = (_as_shape(side, shape) for side in (left, right))
        if first is None or second is None:
            raise MismatchError(f"it is {size_of(left)}, not {size_of(right)}")
        for n, (a, b) in enumerate(zip(first, second, strict=True)):
            where = f"{place} entry ({n // shape[1] + 1}, {n % shape[1] + 1})"
            yield where.strip() if shape != (1, 1) else place, a, b
    else:
        yield place, left, right


def _as_shape(value: Any, shape: tuple[int, int]) -> list[Expr] | None:
    if is_matrix(value):
        return list(entries_of(value)) if value.shape == shape else None
    return [value] * (shape[0] * shape[1]) if value == 0 or shape == (1, 1) else None


def same(left: Any, right: Any) -> bool | None:
    """Whether two scalars, words or truth values are equal."""
    if left is right or left == right:
        return not (isinstance(left, Expr) and not left.is_Rational and left.has(sp.nan, sp.zoo))
    if not isinstance(left, Expr) or not isinstance(right, Expr):
        return False
    return are_equal(left, right)


def equal(left: Any, right: Any) -> bool | None:
    outcome: bool | None = True
    try:
        for _, a, b in entry_pairs(left, right):
            found = same(a, b)
            if found is False:
                return False
            outcome = outcome and found
    except MismatchError:
        return False
    return outcome


def _unequal(left: Any, right: Any) -> bool | None:
    found = equal(left, right)
    return None if found is None else not found


def _ordering(allowed: frozenset[int]) -> Callable[[Any, Any], bool | None]:
    def holds(left: Expr, right: Expr) -> bool | None:
        difference = left - right
        found = signs(difference)
        if found <= allowed:
            return True
        complex_number = (
            found == ANY and not difference.free_symbols and is_zero(difference) is False
        )
        return False if complex_number or not found & allowed else None

    return holds


EQUAL = Relation(boxes.RELATIONS["="], equal)
UNEQUAL = Relation(boxes.RELATIONS["!="], _unequal)
BY_SYMBOL = {
    "=": EQUAL,
    "!=": UNEQUAL,
    **{s: Relation(boxes.RELATIONS[s], _ordering(SIGNS_OF[s])) for s in ("<", "<=", ">", ">=")},
}


def equal_down_to(x: Symbol, power: int) -> Relation:
    """= for a series in descending powers of x: the sides agree down to x^power."""

    def holds(left: Expr, right: Expr) -> bool:
        # Common factors do not change the excess of degree, and finding them can be slow.
        rest = rewrite(unfold(left - right))
        generators = generators_for([rest, x])
        index, element = generators.index_of_variable(x), generators.element(rest)
        above, below = (p.degrees()[index] for p in (element.numerator, element.denominator))
        return not element or bool(above - below < power)

    return Relation(boxes.RELATIONS["="], holds)


def unchecked(symbol: str) -> Relation:
    """A relation for cited formulas, such as the ↔ of a transform pair."""
    return Relation(boxes.RELATIONS[symbol], lambda left, right: None)


ROUNDS_TO = Relation(boxes.RELATIONS["~="], equal)
"""Between exact values, of which one or both are shown in decimals."""
