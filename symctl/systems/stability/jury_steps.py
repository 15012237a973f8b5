"""Showing Jury's table and counting roots from it, or from Routh's after the bilinear map."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from sympy import Expr, Symbol

from symctl.display.decimals import rounded_if_wide
from symctl.display.room import is_wide
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.signs import sign
from symctl.exact.facts import Role
from symctl.exact.polynomials.location import UNIT_CIRCLE, Counts
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation import boxes
from symctl.notation.forms.basic import Mark, hold, multiply, over, raised
from symctl.notation.forms.calculus import at, derivative
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.systems.stability.jury_table import Row, determinants, regular_rows, with_ratio
from symctl.systems.stability.routh_table import is_large, settled
from symctl.trace.sentences import counted, sentence
from symctl.trace.tracer import Tracer

_MOST_TERMS = 12  # of a polynomial that is written out each time a number is put in
_RULE = (
    "Row 1 holds the coefficients in ascending powers, and each even row is the row above it "
    "reversed. An entry of the next row is a determinant of two columns of such a pair: the "
    "first, and in turn the last, the last but one, and so on."
)


def show_table(t: Tracer, rows: Sequence[Row], x: Symbol) -> None:
    """Work down the table, stopping at each singular row."""
    short = "With so few coefficients, it is just these in ascending powers."
    t.step("jury.table", "Build the Jury table.", _RULE if rows[1:] else short)
    if is_large([row.entries for row in rows]):
        _show_in_outline(t, rows, x)
        return
    start = 0
    for n, row in enumerate(rows[1:], 1):
        if row.origin == "rule":
            _by_rule(t, rows[n - 1], row, 2 * n + 1)
            continue
        _print(t, rows[:n], start, x)
        (_by_map if row.origin == "map" else _by_derivative)(t, rows[n - 1], row, 2 * n - 1, x)
        t.step("jury.table", "Go on with the table.")
        start = n
    _print(t, rows, 0, x)


def _show_in_outline(t: Tracer, rows: Sequence[Row], x: Symbol) -> None:
    """The ends of the top rows of a large table, its first determinant, and each singular row."""
    t.say("The table is too large to print, so here are the ends of its first two rows.")
    first, dots = rows[0].entries, Mark(boxes.DOTS)
    powers = [hold(x) ** k for k in range(len(first))]
    header, *lines = ([line[0], dots, line[-1]] for line in (powers, first, first[::-1]))
    t.table(["row", *header], [[str(n), *line] for n, line in enumerate(lines, 1)])
    for n, (above, row) in enumerate(pairwise(rows), 1):
        if row.origin != "rule":
            (_by_map if row.origin == "map" else _by_derivative)(t, above, row, 2 * n - 1, x)
            continue
        formulas = determinants(above.entries)
        for formula, value in zip(formulas, row.entries, strict=True):
            t.claim([formula, hold(row.constant) * value])
        if n == 1:
            t.say("Row 3 starts with" if row.constant == 1 else "Before scaling, row 3 starts with")
            t.work(formulas[0])
    if any(row.origin != "rule" for row in rows[1:]):
        t.step("jury.table", "Go on with the table.")
    t.say("The other entries are worked out exactly in the same way.")
    if any(row.origin == "rule" and row.constant != 1 for row in rows):
        t.say("A long row is scaled down to keep it short.")
    t.say("Only the ends of the odd rows count.")


def _print(t: Tracer, rows: Sequence[Row], start: int, x: Symbol) -> None:
    width = len(rows[start].entries)
    both = [entries for row in rows for entries in (row.entries, row.entries[::-1])][:-1]
    lines = [[str(n), *line, *[""] * (width - len(line))] for n, line in enumerate(both, 1)]
    t.table(["row", *(hold(x) ** k for k in range(width))], lines[2 * start :])


def _by_rule(t: Tracer, above: Row, row: Row, number: int) -> None:
    if row.constant != 1:
        t.say("Row {n} is divided by {d} to keep it short.", n=number, d=row.constant)
    with t.substeps(routine=True):
        t.step("jury.row", "Row {n}.", n=number)
        for formula, value in zip(determinants(above.entries), row.entries, strict=True):
            t.equal(over(formula, row.constant), value)


def _by_derivative(t: Tracer, above: Row, row: Row, number: int, x: Symbol) -> None:
    t.step(
        "jury.zero-row",
        "Replace the row of zeros.",
        "Row {n} reads the same backwards{sign}, so the next row would be all zeros. The roots of "
        "its polynomial lie on the circle or in reciprocal pairs. By Cohn's theorem its "
        "derivative has just as many roots outside the circle, so that gives row {next}.",
        n=number,
        next=number + 2,
        sign="" if above.entries[0] == above.entries[-1] else " but for the sign",
    )
    auxiliary = t.let("A({x})", above.polynomial(x), x=x)
    t.equal(derivative(auxiliary, x), row.polynomial(x))


def _by_map(t: Tracer, above: Row, row: Row, number: int, x: Symbol) -> None:
    top, bottom = row.constant * x + 1, x + row.constant
    t.step(
        "jury.zero-pivot",
        "Move past the singular row.",
        "The ends of row {n} are equal in size, so it places no root. Put {map} for {x} in its "
        "polynomial, and clear the fractions. This map takes the unit circle to itself and the "
        "inside to the inside, so it changes no count. The result is row {next}.",
        n=number,
        next=number + 2,
        map=hold(top) / bottom,
        x=x,
    )
    t.equal(with_ratio(above.entries, top, bottom), row.polynomial(x))


def count_from_rows(t: Tracer, rows: Sequence[Row], x: Symbol) -> Counts:
    # A last row of one entry places nothing, so it is shown only where it ends a repair.
    show_table(t, rows[:-1] if rows[-1].origin == "rule" else rows, x)
    t.step(
        "jury.compare",
        "Compare the ends of each odd row.",
        "Each comparison places one root. Count the rows so far whose first entry is smaller in "
        "size than their last: the root is inside the circle if that number is odd, and outside "
        "if it is even.",
    )
    symmetric = [n for n, row in enumerate(rows[1:]) if row.origin == "derivative"]
    if symmetric:
        t.say("The count starts afresh at a derivative, where only the roots outside matter.")
    large = is_large([row.entries for row in rows])
    if large and any(is_wide(row.entries[0]) for row in rows):
        t.say("Long entries are shown rounded, but the exact values are compared.")
    smaller, outside, lines = 0, [], []
    for n, row in enumerate(rows[:-1]):
        smaller = 0 if row.origin == "derivative" else smaller
        order = sign(row.excess) or 0
        smaller += order < 0
        outside.append(bool(order) and smaller % 2 == 0)
        place = "outside" if outside[-1] else "inside" if order else "singular"
        if order and symmetric and n > symmetric[0] and not outside[-1]:
            place = "not outside"
        lines.append([str(2 * n + 1), _compared(t, row, order, large), str(smaller), place])
    t.table(["row", "first and last", "smaller so far", "root"], lines)
    t.say("That makes {roots} outside.", roots=counted(sum(outside), "root"))
    on = 0
    if symmetric:
        degree, pairs = len(rows[symmetric[0]].entries) - 1, sum(outside[symmetric[0] :])
        t.say(
            "The polynomial of row {n} has degree {degree} and {roots} outside, and as many "
            "inside. So the number on the circle is",
            n=2 * symmetric[0] + 1,
            degree=degree,
            roots=counted(pairs, "root"),
        )
        on = int(t.work(hold(degree) - hold(2) * pairs))
    t.say("The rest are inside:")
    rest = hold(len(rows[0].entries) - 1) - sum(outside)
    return Counts(int(t.work(rest - on if on else rest)), on, sum(outside))


def _compared(t: Tracer, row: Row, order: int, large: bool) -> Any:
    ends, relation = (row.entries[0], row.entries[-1]), "<=>"[order + 1]
    if all(end.is_number for end in ends):
        shown = map(rounded_if_wide, ends) if large else ends
        return t.claim([call("abs", end) for end in shown], [relation])
    return t.claim([hold(end) ** 2 for end in ends], [relation])


def without_unit_roots(p: Polynomial) -> tuple[Polynomial, dict[int, int]]:
    """What is left of p without its roots at 1 and -1, and how many there are of each."""
    found = {1: 0, -1: 0}
    for root in found:
        while settled(p(root)) == 0:
            p, found[root] = p // (p.x - root), found[root] + 1
    return p, found


def show_ends(t: Tracer, p: Polynomial) -> list[Expr]:
    """The two values that Jury's test needs positive before any table."""
    long = len(p.terms()) > _MOST_TERMS
    t.step(
        "jury.ends",
        "Test the points 1 and {other}.",
        "If every root is inside the circle, the polynomial{name} has the same sign at each of "
        "these points as far beyond it. So both of these values must be positive:",
        other=hold(-1),
        name=sentence(", call it $P$," if long else ""),
    )
    right, left = at(p, p.x, 1), at(p, p.x, -1)
    if long:
        right, left = label("P(1)", right), label("P(-1)", left)
    return [t.work(right), t.work(hold(-1) ** p.degree * left)]


def show_unit_roots(t: Tracer, p: Polynomial) -> None:
    values = show_ends(t, p)
    rest, found = without_unit_roots(p)
    if rest != p:
        t.say(
            "A zero here is a root on the circle. Take out {roots} of this kind{then}.",
            roots=counted(p.degree - rest.degree, "root"),
            then=", and test what is left" * (rest.degree > 0),
        )
        product = multiply([*(raised(p.x - root, n) for root, n in found.items()), rest])
        if not t.reads_alike(p, product):
            t.equal(p, product)
    elif any(sign(value) == -1 for value in values):
        t.say("So it is not stable. The table will tell how many roots are outside.")


def to_half_plane(p: Polynomial, w: Symbol) -> Polynomial:
    return Polynomial(UNIT_CIRCLE.straightened(p).coefficients, w)


def plane_variable(t: Tracer) -> Symbol:
    return t.symbol(Role.VARIABLE, "w", "v")


def show_bilinear(t: Tracer, p: Polynomial) -> Polynomial:
    w = plane_variable(t)
    t.step(
        "jury.bilinear",
        "Map the circle to the imaginary axis.",
        "With ${z} = (1 + {w})/(1 - {w})$, the inside of the unit circle is the left half of the "
        "plane of {w}, and the outside is the right half. Substitute, and multiply by {clear}.",
        z=p.x,
        w=w,
        clear=raised(1 - w, p.degree),
    )
    q = to_half_plane(p, w)
    cleared = raised(1 - w, p.degree) * at(p, p.x, (1 + w) / (1 - w))
    t.equal(label("Q({w})", cleared, w=w), with_ratio(p.coefficients[::-1], 1 + w, 1 - w), q)
    return q


def _conditions_in_brief(t: Tracer, rows: Sequence[Row]) -> list[Expr]:
    t.say(
        "In each later odd row the first entry must be the larger in size. The conditions so far "
        "make it negative in row 3 and positive after that. So its size plus the last entry, and "
        "its size minus the last entry, must both be positive."
    )
    ends = [(row.entries[0] * (-1 if n == 1 else 1), row.entries[-1]) for n, row in enumerate(rows)]
    return [tidy(large + side * small) for large, small in ends[1:] for side in (1, -1)]


def jury_conditions(t: Tracer, p: Polynomial) -> list[Expr]:
    """Values that are all positive just when every root is inside the circle."""
    values = show_ends(t, p)
    if p.degree == 1:
        return values
    rows = regular_rows(p)
    show_table(t, rows, p.x)
    t.step(
        "jury.conditions",
        "Compare the ends of each odd row.",
    )
    first, last = rows[0].entries[0], rows[0].entries[-1]
    values += [tidy(last + first), tidy(last - first)]
    t.say(
        "Row 1 needs $abs({first}) < {last}$, so {both} must be positive.",
        first=first,
        last=last,
        both=values[-2:],
    )
    if is_large([row.entries for row in rows]):
        return values + _conditions_in_brief(t, rows)
    for n, row in enumerate(rows[1:], 1):
        t.say(
            "In row {n} the first entry must be the larger in size. The conditions so far make it "
            "{sign}, so these must be positive:",
            n=2 * n + 1,
            sign="negative" if n == 1 else "positive",
        )
        large, small = -hold(row.entries[0]) if n == 1 else hold(row.entries[0]), row.entries[-1]
        values += [t.work(large + small), t.work(large - small)]
    return values
