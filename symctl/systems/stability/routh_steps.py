"""Showing Routh's table, and counting roots from its first column."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from sympy import Expr, Symbol

from symctl.display.decimals import rounded_if_wide
from symctl.display.room import Room, Run, is_wide
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.facts import Role
from symctl.exact.polynomials.location import AXIS, Counts, count
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation import boxes
from symctl.notation.forms.basic import Form, Mark, hold, multiply, raised
from symctl.notation.forms.calculus import at
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import label
from symctl.systems.cancelling import claim_factor
from symctl.systems.stability.routh_table import (
    EPSILON_ROWS,
    Row,
    column_signs,
    entry_formulas,
    lowest_term,
    routh_rows,
    row_polynomial,
)
from symctl.systems.stability.tables import (
    Entries,
    Line,
    claim_coefficients,
    power_of,
    runs_over_pages,
    show_derivative,
    show_lines,
    show_working,
)
from symctl.trace.relations import Relation
from symctl.trace.sentences import counted
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer

_RULE = (
    "The first two rows take the coefficients in turn. For each later entry, cross-multiply the "
    "first column of the two rows above with the column to the entry's right, starting from the "
    "lower left, and divide by that lower left entry. A blank counts as zero."
)


def show_table(t: Tracer, p: Polynomial, rows: Sequence[Row]) -> None:
    """Work down the table, stopping at each row that needs repair. A large one is outlined."""
    t.step("routh.table", "Build the Routh table.", _RULE if rows[2:] else "")
    outline, x = runs_over_pages(rows), p.x
    powers = (*range(p.degree, -1, -2), *range(p.degree - 1, -1, -2))
    given = claim_coefficients(t, rows[0].found + rows[1].found, powers, p)
    lines: list[Line] = []
    start = 0
    if outline:
        _show_corner(t, rows[:2], given, x)
    for n, row in enumerate(rows):
        head = power_of(x, row.power)
        claims = [given] * len(row.found) if n < 2 else _by_rule(t, rows, n, head, outline)
        if row.repair:
            if not outline:
                _print(t, [*lines[start:], Line(head, row.found, claims)])
            claims, start = [_REPAIRS[row.repair](t, rows[n - 1], row, x)] * len(claims), n - 1
            if not outline or not any(later.repair for later in rows[n + 1 :]):
                t.step("routh.table", "Go on with the table.")
        lines.append(Line(head, row.entries, claims))
    if outline:
        t.say("The other entries are worked out exactly in the same way.")
        t.say("Only the first column counts.")
    else:
        _print(t, lines)


def _by_rule(t: Tracer, rows: Sequence[Row], n: int, head: Form, outline: bool) -> list[Claim]:
    formulas = entry_formulas(rows[n - 2].entries, rows[n - 1].entries)
    claims = [t.claim(sides) for sides in zip(formulas, rows[n].found, strict=True)]
    if not outline:
        show_working(t, "routh.row", head, claims)
    elif n == 2:
        t.say("Row {power} starts with", power=head)
        t.show(claims[0])
    return claims


def _show_corner(t: Tracer, rows: Sequence[Row], given: Claim, x: Symbol) -> None:
    t.say("The table is too large to print, so here is its top left corner.")
    cells = [[t.cell(c, by=given) for c in row.found[: Run.SAMPLES]] for row in rows]
    t.table(
        ["row", *map(str, range(1, Run.SAMPLES + 1)), ""],
        [
            [power_of(x, row.power), *shown, Mark(boxes.DOTS)]
            for row, shown in zip(rows, cells, strict=True)
        ],
    )


def _print(t: Tracer, lines: Sequence[Line]) -> None:
    show_lines(t, [str(n) for n, _ in enumerate(lines[0].entries, 1)], lines)


def _read(t: Tracer, entries: Entries, power: int, x: Symbol) -> tuple[Polynomial, Claim]:
    """The polynomial that a row stands for."""
    p = row_polynomial(entries, power, x)
    return p, claim_coefficients(t, entries, range(power, -1, -2), p)


def _by_derivative(t: Tracer, above: Row, row: Row, x: Symbol) -> Claim:
    t.step(
        "routh.zero-row",
        "Replace the row of zeros.",
        "Row {power} is all zeros, so there are roots placed symmetrically about the origin. They "
        "are those of the auxiliary polynomial, which is read from the row above. The "
        "coefficients of its derivative take the place of the zeros.",
        power=power_of(x, row.power),
    )
    auxiliary, slope = _read(t, above.entries, above.power, x), _read(t, row.entries, row.power, x)
    return show_derivative(t, *auxiliary, slope[0])


def _by_epsilon(t: Tracer, above: Row, row: Row, x: Symbol) -> Claim:
    lower, claim = _read(t, row.found, row.power, x)
    t.step(
        "routh.zero-pivot",
        "Replace the zero in the first column.",
        "Row {power} starts with zero, and the next row would divide by it. This row and the one "
        "above stand for {lower} and {upper}. These have no common factor, so their sum has no "
        "root on the axis for a small change to push off. Put a small positive {epsilon} in "
        "place of the zero.",
        power=power_of(x, row.power),
        lower=lower,
        upper=_read(t, above.entries, above.power, x)[0],
        epsilon=row.entries[0],
    )
    return claim


def _by_shift(t: Tracer, above: Row, row: Row, x: Symbol) -> Claim:
    lower, upper = _read(t, row.found, row.power, x)[0], _read(t, above.entries, above.power, x)[0]
    common = lower.gcd(upper)
    t.step(
        "routh.shift",
        "Remove the zero from the first column.",
        "Row {power} starts with zero.",
        power=power_of(x, row.power),
    )
    if common.degree > 0:
        t.say(
            "Its polynomial shares the factor {common} with that of the row above. A small "
            "$epsilon$ in place of the zero could move roots of that factor off the axis, and "
            "hide the row of zeros that reveals them.",
            common=claim_factor(t, hold(common), lower, upper),
        )
    elif row.power > EPSILON_ROWS:
        t.say("A small $epsilon$ in its place would fill the many rows below with long fractions.")
    else:
        t.say("A small $epsilon$ is safe only when all the other entries are fixed numbers.")
    t.say(
        "Instead multiply the row's polynomial by {m}, which is positive all along the imaginary "
        "axis and so changes no count. The coefficients of the product are the new row.",
        m=row.multiplier,
    )
    claim = t.claim([hold(row.multiplier) * lower, _read(t, row.entries, row.power, x)[0]])
    t.show(claim)
    return claim


_REPAIRS = {"derivative": _by_derivative, "epsilon": _by_epsilon, "shift": _by_shift}


def count_by_routh(t: Tracer, p: Polynomial) -> Counts | None:
    """The roots on each side of the axis; None, with no steps, if a sign is not known."""
    epsilon = t.symbol(Role.VARIABLE, "epsilon", "eta")
    rows = routh_rows(p, epsilon)
    signs = [found for found in column_signs(rows, epsilon) if found]
    if len(signs) < len(rows):
        return None
    show_table(t, p, rows)
    t.step(
        "routh.signs",
        "Count the changes of sign in the first column.",
        "Each change stands for one root in the right half-plane.",
    )
    if any(row.repair == "epsilon" for row in rows):
        t.say(
            "As {e} tends to zero, an entry takes the sign of its lowest power of {e}.", e=epsilon
        )
    large = runs_over_pages(rows)
    if large and any(is_wide(row.entries[0]) for row in rows):
        t.say("Long entries are shown rounded, but each sign is that of the exact value.")
    changes = [False, *(a != b for a, b in pairwise(signs))]
    signed = [
        _signed(t, row.entries[0], sign, epsilon, large)
        for row, sign in zip(rows, signs, strict=True)
    ]
    lines = [
        [power_of(p.x, row.power), *cells, "change" * change]
        for row, cells, change in zip(rows, signed, changes, strict=True)
    ]
    t.table(["row", "first entry", "sign", ""], lines)
    right = sum(changes)
    verb = "is" if right == 1 else "are"
    t.say("There {verb} {changes} of sign.", verb=verb, changes=counted(right, "change"))
    on = _on_axis(t, rows, changes, p.x)
    if not on:
        t.say("No root is on the axis, so the number in the left half-plane is")
    else:
        t.say("The rest are in the left half-plane:")
    left = hold(p.degree) - right
    t.work(left - on if on else left)
    return Counts(p.degree - right - on, on, right)


def _signed(t: Tracer, entry: Expr, sign: int, epsilon: Symbol, large: bool) -> list[Any]:
    word, relation = ("positive", ">") if sign > 0 else ("negative", "<")
    if not entry.has(epsilon):
        return [t.claim([rounded_if_wide(entry) if large else entry, 0], [relation]), word]
    power, coefficient = lowest_term(entry, epsilon)
    term = coefficient * epsilon**power
    alike = Relation(boxes.RELATIONS["~="], lambda a, b: at(tidy(a / b), epsilon, 0).value == 1)
    t.claim([coefficient, 0], [relation])
    claim = t.claim([entry, term], [alike])
    if large and not Room.HALF_LINE.holds(entry):
        lowest = multiply([rounded_if_wide(coefficient), epsilon**power])
        return [t.cell(Chain((Mark(boxes.DOTS), lowest), ("~=",)), by=claim), word]
    shown = entry if term == entry else Chain((hold(entry), hold(term)), ("~=",))
    return [t.cell(shown, by=claim), word]


def _on_axis(t: Tracer, rows: Sequence[Row], changes: Sequence[bool], x: Symbol) -> int:
    zero_rows = [n for n, row in enumerate(rows) if row.repair == "derivative"]
    if not zero_rows:
        return 0
    above, below = rows[zero_rows[0] - 1], sum(changes[zero_rows[0] :])
    auxiliary = row_polynomial(above.entries, above.power, x)
    t.step(
        "routh.axis",
        "Count the roots on the imaginary axis.",
        "They are all roots of the {first}auxiliary polynomial {A}. From row {power} down, the "
        "table tests that polynomial alone, and shows {changes} of sign. Each root on the right "
        "has a mirror image on the left, so the number on the axis is",
        first="first " * (len(zero_rows) > 1),
        A=auxiliary,
        power=power_of(x, above.power),
        changes=counted(below, "change"),
    )
    on = int(t.work(hold(above.power) - hold(2) * below))
    pieces = auxiliary.factor()
    if len(pieces) > 1 or pieces[0][1] > 1:
        product = multiply([auxiliary.leading, *(raised(f, n) for f, n in pieces)])
        t.say("Its factors show where the symmetric roots are.")
        t.equal(label("A({x})", auxiliary, x=x), product)
    if zero_rows[1:]:
        again = rows[zero_rows[1] - 1]
        if again.power > 2 * sum(changes[zero_rows[1] :]):
            if repeated := count(auxiliary.gcd(auxiliary.derivative()), AXIS):
                t.claim([repeated.on, 0], [">"])
            t.say("The second row of zeros shows that a root on the axis is repeated.")
    return on
