"""Symbols in an answer that the problem does not have."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.errors import InputError
from symctl.exact import linear
from symctl.exact.atoms import Impulse, Step, ordered, unfold
from symctl.exact.decisions.signals import sample
from symctl.exact.derivatives import differentiate
from symctl.exact.facts import current
from symctl.exact.substitution import put_in
from symctl.inputs.kinds.equations import free_name
from symctl.inputs.posing import Posed
from symctl.verdicts.findings import symbols_of

_ORDERS = range(-20, 20)


def refuse_strangers(theirs: Any, known: Collection[str]) -> None:
    """An answer in other letters is not wrong: nobody has said what they stand for."""
    if names := [x.name for x in ordered(symbols_of(theirs)) if x.name not in known]:
        alike = [f" (but {x} is)" for x in sorted(known) if x.lower() == names[0].lower()]
        raise InputError(
            f"{' and '.join(names)} {'are not symbols' if names[1:] else 'is not a symbol'} of the "
            f"problem{''.join(alike[:1])}; a free constant is read only in an answer that is right"
        )


def with_their_constants(theirs: Any, ours: Any, posed: Posed) -> Any:
    """Our general solution, with y(0), y'(0), ... as the user's own constants give them.

    It is left as it is unless those constants can give any initial values.
    """
    if not isinstance(theirs, Expr) or not isinstance(ours, Expr):
        return ours
    x = posed.givens["equation"].variable
    known = {*map(Symbol, posed.symbols), *current().roles}
    orders = {Symbol(free_name(y, n)): n for y in posed.context.functions for n in _ORDERS}
    free = ordered(ours.free_symbols & orders.keys() - known)
    new = [c for c in ordered(theirs.free_symbols - known - set(free)) if not c.is_Dummy]
    if not free or not new:
        return ours
    starts = [_initial_value(unfold(theirs), x, orders[y]) for y in free]
    letters = [*new, *(y for y in free if theirs.has(y))]
    slopes = sp.ImmutableMatrix([[differentiate(start, c) for c in letters] for start in starts])
    if slopes.has(sp.zoo, sp.nan) or linear.rank(slopes) < len(free):
        return ours
    return unfold(ours).xreplace(dict(zip(free, starts, strict=True)))


def _initial_value(signal: Expr, x: Symbol, order: int) -> Expr:
    if current().is_index(x):
        return sample(signal, x, order)
    before = put_in(signal, dict.fromkeys(signal.atoms(Step, Impulse), sp.S.Zero))
    return put_in(differentiate(before, x, order), {x: sp.S.Zero})
