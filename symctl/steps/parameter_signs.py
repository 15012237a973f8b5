"""Signs that depend on parameters: the usual case is worked, and stated as a condition."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from math import prod

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import ordered
from symctl.exact.conditions import imply, parameters, require
from symctl.exact.decisions.signs import sign, signs
from symctl.exact.enclosures.sample_points import sample_points
from symctl.exact.facts import SIGNS_OF, Condition, assuming, current
from symctl.exact.fields.normal_form import factors
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.exact.ranges.intervals import UnsolvedError, allowed_values, solve_inequalities
from symctl.trace.checker import ClaimError
from symctl.trace.tracer import Tracer


def take_positive(t: Tracer, G: RationalFunction) -> None:
    """Where nothing is assumed of a parameter's sign, work the usual case, and say so."""
    free = [p for p in ordered(parameters(G.expr)) if signs(p) >= {-1, 1}]
    taken = [p for p in free if _is_possible(t, p, ">") and require(p, ">")]
    if taken:
        t.step(
            "frequency.positive",
            "Fix the signs.",
            "The answer depends on the signs of the parameters. Take {these} to be positive.",
            these=taken,
        )


def settle(t: Tracer, value: Expr, usual: int = 1) -> int:
    """The sign of a value. If the parameters leave it open, the usual one becomes a condition."""
    value = tidy(value) if value.free_symbols else value
    if value.free_symbols and sign(value) is None:
        _note_implied(t, value)
    if (found := sign(value)) is not None:
        return found
    for side in (usual, -usual) if value.free_symbols else ():
        relation = ">" if side > 0 else "<"
        if _is_possible(t, value, relation):
            t.require(value, relation)
            imply_positive(t, side * value)
            return side
    raise UnsupportedError("a sign could not be decided; give the parameters values with let")


def imply_positive(t: Tracer, value: Expr) -> None:
    """Also of its factors: from ab > 0 and a > 0 follows b > 0."""
    imply(value, ">")
    constant, pieces = factors(value)
    open_ones = [(piece, count) for piece, count in pieces if not sign(piece)]
    if len(open_ones) == 1 and open_ones[0][1] % 2:
        others = prod((sign(piece) or 1) ** abs(count) for piece, count in pieces)
        imply(open_ones[0][0] * others * sp.sign(constant), ">")


def settle_factors(t: Tracer, value: Expr) -> None:
    """The square root of a positive value is taken factor by factor, so each needs a sign."""
    open_ones = [piece for piece, count in factors(value)[1] if count % 2 and not sign(piece)]
    for piece in sorted(open_ones, key=size)[:-1]:
        settle(t, piece)
    imply_positive(t, value)


@contextmanager
def within_reach() -> Iterator[None]:
    """Nested roots of parameters can defeat the sign test. That is a limit, and not a fault."""
    try:
        yield
    except ClaimError as error:
        if error.refuted or not any(parameters(side.value) for side in error.claim.sides):
            raise
        raise UnsupportedError(
            "the result could not be proved for all values of the parameters; "
            "give them values with let"
        ) from None
    drop_complex()


def drop_complex() -> None:
    """That a complex denominator is not zero is already said of its squared magnitude."""
    facts = current()
    spare = [c for c in facts.conditions if c.difference.has(sp.I)]
    facts.withdraw(*spare)
    facts.imply(*spare)


def _note_implied(t: Tracer, value: Expr) -> None:
    """1 - a^2 > 0 follows from 2a^2 < 1, which only a sign chart shows."""
    for piece, _ in factors(value)[1]:
        if len(piece.free_symbols) == 1 and sign(piece) is None:
            x: Symbol = next(iter(piece.free_symbols))
            for relation, opposite in ((">", "<="), ("<", ">=")):
                try:
                    against = solve_inequalities([Condition(piece, opposite, S.Zero)], x)
                except UnsolvedError:
                    break
                if not allowed_values(x) & against:
                    imply(piece, relation)


def _is_possible(t: Tracer, value: Expr, relation: str) -> bool:
    if not signs(value) & SIGNS_OF[relation]:
        return False
    with assuming(t.facts.copy()) as facts:
        facts.record(Condition(value, relation, S.Zero))
        return bool(sample_points(value.free_symbols))
