"""The conditions that Routh's table puts on parameters, and what happens where they fail."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, Symbol

from symctl.display.decimals import Rounded
from symctl.display.room import Room
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Root
from symctl.exact.conditions import parameters
from symctl.exact.decisions.signs import signs
from symctl.exact.facts import assuming, current
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import square_root
from symctl.exact.ranges.intervals import real_roots
from symctl.notation.forms.basic import Form, Letter, hold, multiply, over
from symctl.notation.forms.calculus import at
from symctl.notation.forms.functions import call
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import label
from symctl.systems.stability.ranges import Range
from symctl.systems.stability.routh_steps import show_table
from symctl.systems.stability.routh_table import Row, routh_rows, row_polynomial
from symctl.systems.stability.tables import power_of, settled
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.tracer import Tracer


def routh_conditions(t: Tracer, p: Polynomial) -> list[Expr]:
    """The first column, which must be positive if the leading coefficient is."""
    rows = routh_rows(p, None)
    show_table(t, p, rows)
    t.say(
        "Every root is in the left half-plane exactly when the whole first column has one sign, "
        "which here must be positive. A zero in that column already rules stability out."
    )
    return [row.entries[0] for row in rows]


def describe_ends(t: Tracer, p: Polynomial, gain: Symbol, found: Range) -> Sentence:
    """Find the roots on the axis at each end of the range. Returns words for the answer."""
    rows, words = routh_rows(p, None), Sentence()
    facts = current().copy()
    for condition in found.region.conditions:
        if not condition.difference.has(gain):
            facts.record(condition)
    for end in found.ends:
        with assuming(facts.copy()):
            if auxiliary := _auxiliary(rows, gain, end, p.x):
                words += _at_end(t, p, auxiliary, gain, end)
    return words


def _auxiliary(rows: Sequence[Row], gain: Symbol, end: Expr, x: Symbol) -> Polynomial | None:
    """That of the first row to vanish at this gain; None if the table breaks down otherwise."""
    above: tuple[Expr, ...] = ()
    for row in rows:
        below = (entry.as_numer_denom()[1].xreplace({gain: end}) for entry in row.entries)
        if any(settled(value) == 0 for value in below):
            return None
        entries = tuple(settled(entry.xreplace({gain: end})) for entry in row.entries)
        if entries[0] == 0:
            vanishes = above and all(entry == 0 for entry in entries)
            return row_polynomial(above, row.power + 1, x) if vanishes else None
        above = entries
    return None


def _squares(auxiliary: Polynomial) -> list[Expr]:
    """Each ω² with a root at jω. With parameters, only those of a linear equation in ω²."""
    alternating = (c * (-1) ** n for n, c in enumerate(auxiliary.coefficients[::2]))
    in_square = Polynomial.from_coefficients(alternating, auxiliary.x)
    squares = [sp.S.Zero] * (auxiliary.degree % 2)
    for piece, _ in in_square.factor():
        if piece.degree == 1:
            squares.append(tidy(-piece.coefficient(0)))
        elif not parameters(piece.expr):
            squares += real_roots(piece)
    return [u for u in dict.fromkeys(squares) if u == 0 or 1 in signs(u)]


def _at_end(t: Tracer, p: Polynomial, auxiliary: Polynomial, gain: Symbol, end: Expr) -> Sentence:
    squares, x = _squares(auxiliary), p.x
    if not squares:
        return Sentence()
    where = Chain((hold(gain), hold(end)), ("=",))
    t.step(
        "routh.frequency",
        "Find the roots on the axis at {where}.",
        "There row {power} vanishes. The row above gives the auxiliary polynomial, whose roots "
        "${x} = ± j omega$ are roots of the whole.",
        where=where,
        power=power_of(x, auxiliary.degree - 1),
        x=x,
    )
    there = at(p, gain, end)
    divides = t.claim([hold(auxiliary) * (Polynomial.of(there.value, x) // auxiliary), there])
    named = t.let("A({x})", auxiliary, by=divides, x=x)
    moving = []
    for square in squares:
        omega = square_root(square)
        is_root = t.claim([at(named, x, multiply([sp.I, omega])), 0])
        squared = [label("omega", omega) ** 2, square]
        if auxiliary.degree == 2 and square != 0:
            ratio = over(auxiliary.coefficient(0), auxiliary.leading)
            t.equal(squared[0], *[ratio] * Room.WORD.holds(square), square)
        else:
            t.claim(squared)
        shown = hold(omega) if Room.WORD.holds(omega) else call("sqrt", square)
        t.let("omega", shown, decimals=True, by=is_root)
        moving += [_frequency(omega)] * (square != 0)
    outcomes = [sentence("a root is at the origin")] * (len(moving) < len(squares))
    outcomes += [sentence("it oscillates at {moving}", moving=moving)] * bool(moving)
    lead = "Where {where} is an end," if parameters(end) else "At {where},"
    return sentence(lead + " {outcomes}.", where=where, outcomes=outcomes)


def _frequency(omega: Expr) -> Form:
    if omega.free_symbols or (Room.WORD.holds(omega) and not omega.has(Root)):
        return Chain((Letter("omega"), hold(omega)), ("=",))
    return Chain((Letter("omega"), Rounded(hold(omega))), ("~=",))
