"""What the tables of Routh and Jury share: their entries, and how a row is worked and printed."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from sympy import Expr, S, Symbol

from symctl.display.room import Order, Room
from symctl.errors import LimitError
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.conditions import parameters
from symctl.exact.decisions.zero import is_zero
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation.forms.basic import Form, add, hold
from symctl.notation.forms.calculus import derivative
from symctl.notation.formulas import formula
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer

_DEAR_DEGREE, _LONGEST = 10, 3000  # limits on cost; the second is in the units of `size`
Entries = tuple[Expr, ...]


class Line(NamedTuple):
    """A row as it is printed, with the claim that gives each entry."""

    head: Any
    entries: Entries
    claims: Sequence[Claim]


def settled(value: Expr) -> Expr:
    """The simplest form, with a hidden zero made plain."""
    value = tidy(value)
    return S.Zero if is_zero(value) else value


def admit_row(entries: Entries, degree: int) -> None:
    """Refuse a stable range whose conditions would take minutes to solve and fill pages."""
    if degree < _DEAR_DEGREE or not any(map(parameters, entries)):
        return
    if size(entries[0]) > _LONGEST or sum(map(size, entries)) > 4 * _LONGEST:
        raise LimitError(
            f"at degree {degree} the entries of the table grow too long in the parameters; give "
            "them values with let"
        )


def runs_over_pages(rows: Sequence[Any]) -> bool:
    room = Room.PAGES if len(rows[1:]) <= Order.ONE_BY_ONE else Room.HALF_PAGE
    return len(rows) > Order.PRINTED and not room.holds(row.entries for row in rows)


def power_of(x: Symbol, n: int) -> Form:
    """x^n as the heading of a row or a column, also for n = 0 and 1."""
    return formula(f"{{x}}^{n}", x=x)


def claim_coefficients(t: Tracer, entries: Entries, powers: Iterable[int], p: Polynomial) -> Claim:
    """That the entries are the coefficients of these powers, and p has no other terms."""
    return t.claim([add(hold(c) * p.x**n for c, n in zip(entries, powers, strict=False)), p])


def show_derivative(t: Tracer, auxiliary: Polynomial, read: Claim, slope: Polynomial) -> Claim:
    """The repair of a row of zeros. `read` is the claim that gives the auxiliary polynomial."""
    named = t.let("A({x})", auxiliary, by=read, x=auxiliary.x)
    t.show(claim := t.claim([derivative(named, auxiliary.x), slope]))
    return claim


def show_working(t: Tracer, rule: str, head: Any, claims: Sequence[Claim]) -> None:
    with t.substeps(routine=True):
        t.step(rule, "Row {head}.", head=head)
        for claim in claims:
            t.show(claim)


def show_lines(t: Tracer, columns: Sequence[Any], lines: Sequence[Line]) -> None:
    """The table, with names for its long entries if it would not fit otherwise."""
    by_column = zip_longest(*(line.entries for line in lines), fillvalue=S.Zero)
    fits = Room.HALF_LINE.holds(max(column, key=size) for column in by_column)
    named: dict[Expr, Claim] = {}

    def cell(entry: Expr, claim: Claim) -> Claim:
        if not (fits or Room.ENTRY.holds(entry)):
            entry = t.names.known(entry) or t.names.numbered_constant("R", entry)
            named[entry] = claim
        return t.cell(entry, by=claim)

    rows = [[line.head, *map(cell, line.entries, line.claims)] for line in lines]
    t.table(["row", *columns], [row + [""] * (len(columns) + 1 - len(row)) for row in rows])
    t.say("The long entries are" if named else "")
    for name, claim in named.items():
        t.let(hold(name), name.value, by=claim)
