"""Showing Routh's table, and counting roots from its first column."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from sympy import Expr, Symbol

from symctl.display.decimals import rounded_if_wide
from symctl.display.room import is_wide
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.facts import Role
from symctl.exact.polynomials.location import Counts
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation import boxes
from symctl.notation.forms.basic import Label, Mark, hold, multiply, raised
from symctl.notation.forms.calculus import at, derivative
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import label
from symctl.systems.stability.routh_table import (
    EPSILON_ROWS,
    Row,
    column_signs,
    entry_formulas,
    is_large,
    lowest_term,
    routh_rows,
    row_polynomial,
)
from symctl.trace.sentences import counted, sentence
from symctl.trace.tracer import Tracer

_RULE = (
    "The first two rows take the coefficients in turn. For each later entry, cross-multiply the "
    "first column of the two rows above with the column to the entry's right, starting from the "
    "lower left, and divide by that lower left entry. A blank counts as zero."
)
_ROOM = 36  # the total size of the entries that fit across a page
_CORNER = 4  # the columns that are shown of a large table
_SHORT = 6  # an entry of this size is not worth a name


def show_table(t: Tracer, rows: Sequence[Row], x: Symbol) -> None:
    """Work down the table, stopping at each row that needs repair."""
    t.step("routh.table", "Build the Routh table.", _RULE if rows[2:] else "")
    if is_large([row.entries for row in rows]):
        _show_in_outline(t, rows, x)
        return
    start = 0
    for n, row in enumerate(rows):
        if n > 1:
            with t.substeps(routine=True):
                t.step("routh.row", "Row {power}.", power=hold(x) ** row.power)
                formulas = entry_formulas(rows[n - 2].entries, rows[n - 1].entries)
                for formula, value in zip(formulas, row.found, strict=True):
                    t.equal(formula, value)
        if row.repair:
            _print(t, [*rows[start:n], Row(row.power, row.found, row.found)], x)
            _REPAIRS[row.repair](t, rows[n - 1], row, x)
            t.step("routh.table", "Go on with the table.")
            start = n - 1
    _print(t, rows, x)


def _show_in_outline(t: Tracer, rows: Sequence[Row], x: Symbol) -> None:
    """The corner of a large table, the first entry that the rule gives, and each repair."""
    t.say("The table is too large to print, so here is its top left corner.")
    top = [(row.power, row.found[:_CORNER]) for row in rows[:2]]
    t.table(
        ["row", *map(str, range(1, _CORNER + 1)), ""],
        [[hold(x) ** power, *entries, Mark(boxes.DOTS)] for power, entries in top],
    )
    for n, row in enumerate(rows):
        if n > 1:
            formulas = entry_formulas(rows[n - 2].entries, rows[n - 1].entries)
            claims = [t.claim(sides) for sides in zip(formulas, row.found, strict=True)]
            if n == 2:
                t.say("Row {power} starts with", power=hold(x) ** row.power)
                t.show(claims[0])
        if row.repair:
            _REPAIRS[row.repair](t, rows[n - 1], row, x)
    if any(row.repair for row in rows):
        t.step("routh.table", "Go on with the table.")
    t.say("The other entries are worked out exactly in the same way. Only the first column counts.")


def _print(t: Tracer, rows: Sequence[Row], x: Symbol) -> None:
    """The table, with names for its longest entries if it would not fit otherwise."""
    width = len(rows[0].entries)
    widest = [max(size(row.entries[k]) for row in rows if row.entries[k:]) for k in range(width)]
    most = max(_ROOM // width, _SHORT) if sum(widest) > _ROOM else _ROOM
    lines: list[list[Any]] = []
    named: list[Label] = []
    for row in rows:
        cells: list[Any] = list(row.entries)
        for k, entry in enumerate(row.entries):
            if size(entry) > most:
                comma = "," * (max(row.power, k + 1) > 9)
                name = boxes.Script(boxes.name("R"), boxes.number(f"{row.power}{comma}{k + 1}"))
                named.append(label(Mark(name), entry))
                cells[k] = named[-1]
        lines.append([hold(x) ** row.power, *cells, *[""] * (width - len(cells))])
    t.table(["row", *map(str, range(1, width + 1))], lines)
    t.say("The long entries are" if named else "")
    for entry_name in named:
        t.show(t.definition(entry_name))


def _by_derivative(t: Tracer, above: Row, row: Row, x: Symbol) -> None:
    t.step(
        "routh.zero-row",
        "Replace the row of zeros.",
        "Row {power} is all zeros, so there are roots placed symmetrically about the origin. They "
        "are those of the auxiliary polynomial, which is read from the row above. The "
        "coefficients of its derivative take the place of the zeros.",
        power=hold(x) ** row.power,
    )
    auxiliary = t.let("A({x})", row_polynomial(above.entries, above.power, x), x=x)
    t.equal(derivative(auxiliary, x), row_polynomial(row.entries, row.power, x))


def _by_epsilon(t: Tracer, above: Row, row: Row, x: Symbol) -> None:
    t.step(
        "routh.zero-pivot",
        "Replace the zero in the first column.",
        "Row {power} starts with zero, and the next row would divide by it. This row and the one "
        "above stand for {lower} and {upper}. These have no common factor, so their sum has no "
        "root on the axis for a small change to push off. Put a small positive {epsilon} in "
        "place of the zero.",
        power=hold(x) ** row.power,
        lower=row_polynomial(row.found, row.power, x),
        upper=row_polynomial(above.entries, above.power, x),
        epsilon=row.entries[0],
    )


def _by_shift(t: Tracer, above: Row, row: Row, x: Symbol) -> None:
    lower = row_polynomial(row.found, row.power, x)
    common = lower.gcd(row_polynomial(above.entries, above.power, x))
    t.step(
        "routh.shift",
        "Remove the zero from the first column.",
        "Row {power} starts with zero.",
        power=hold(x) ** row.power,
    )
    if common.degree > 0:
        t.say(
            "Its polynomial shares the factor {common} with that of the row above. A small "
            "$epsilon$ in place of the zero could move roots of that factor off the axis, and "
            "hide the row of zeros that reveals them.",
            common=common,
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
    t.equal(hold(row.multiplier) * lower, row_polynomial(row.entries, row.power, x))


_REPAIRS = {"derivative": _by_derivative, "epsilon": _by_epsilon, "shift": _by_shift}


def count_by_routh(t: Tracer, p: Polynomial) -> Counts | None:
    """The roots on each side of the axis; None, with no steps, if a sign is not known."""
    epsilon = t.symbol(Role.VARIABLE, "epsilon", "eta")
    rows = routh_rows(p, epsilon)
    signs = [found for found in column_signs(rows, epsilon) if found]
    if len(signs) < len(rows):
        return None
    show_table(t, rows, p.x)
    t.step(
        "routh.signs",
        "Count the changes of sign in the first column.",
        "Each change stands for one root in the right half-plane.",
    )
    if any(row.repair == "epsilon" for row in rows):
        t.say(
            "As {e} tends to zero, an entry takes the sign of its lowest power of {e}.", e=epsilon
        )
    large = is_large([row.entries for row in rows])
    if large and any(is_wide(row.entries[0]) for row in rows):
        t.say("Long entries are shown rounded, but each sign is that of the exact value.")
    changes = [False, *(a != b for a, b in pairwise(signs))]
    signed = [
        _signed(t, row.entries[0], sign, epsilon, large)
        for row, sign in zip(rows, signs, strict=True)
    ]
    lines = [
        [hold(p.x) ** row.power, *cells, "change" * change]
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
    t.claim([at(tidy(entry / epsilon**power), epsilon, 0), coefficient, 0], ["=", relation])
    term = coefficient * epsilon**power
    if large and size(entry) > _ROOM:
        lowest = multiply([rounded_if_wide(coefficient), epsilon**power])
        return [sentence("about {term}", term=lowest), word]
    return [entry if term == entry else Chain((hold(entry), hold(term)), ("~=",)), word]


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
        power=hold(x) ** above.power,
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
            t.say("The second row of zeros shows that a root on the axis is repeated.")
    return on
