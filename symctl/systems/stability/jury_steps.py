"""Showing Jury's table and counting roots from it, or from Routh's after the bilinear map."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count, pairwise
from typing import Any

from sympy import Expr, Symbol

from symctl.display.decimals import rounded_if_wide
from symctl.display.room import is_large, is_wide
from symctl.exact.decisions.signs import sign
from symctl.exact.facts import Role
from symctl.exact.polynomials.location import UNIT_CIRCLE, Counts
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation import boxes
from symctl.notation.forms.basic import Mark, hold, multiply, over, raised
from symctl.notation.forms.calculus import applied, at
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.systems.stability.jury_table import Row, determinants, regular_rows, with_ratio
from symctl.systems.stability.tables import (
    Entries,
    Line,
    claim_coefficients,
    power_of,
    runs_over_pages,
    settled,
    show_derivative,
    show_lines,
    show_working,
)
from symctl.trace.sentences import counted, sentence
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer

_RULE = (
    "Row 1 holds the coefficients in ascending powers, and each even row is the row above it "
    "reversed. An entry of the next row is a determinant of two columns of such a pair: the "
    "first, and in turn the last, the last but one, and so on."
)


def show_table(t: Tracer, p: Polynomial, rows: Sequence[Row]) -> None:
    """Work down the table, stopping at each singular row. A large one is outlined."""
    short = "With so few coefficients, it is just these in ascending powers."
    t.step("jury.table", "Build the Jury table.", _RULE if rows[1:] else short)
    outline, x = runs_over_pages(rows), p.x
    given = claim_coefficients(t, rows[0].entries, count(), p)
    lines, start = [Line("1", rows[0].entries, [given] * len(rows[0].entries))], 0
    if outline:
        _show_ends_of_top(t, rows[0].entries, given, x)
    for n, (above, row) in enumerate(pairwise(rows), 1):
        if row.origin == "rule":
            claims = _by_rule(t, above, row, 2 * n + 1, outline)
        else:
            if not outline:
                _print(t, lines[start:], x)
            repair = _by_map if row.origin == "map" else _by_derivative
            claims, start = [repair(t, above, row, 2 * n - 1, x)] * len(row.entries), 2 * n
            if not outline or all(later.origin == "rule" for later in rows[n + 1 :]):
                t.step("jury.table", "Go on with the table.")
        lines.append(Line(str(2 * n), above.entries[::-1], lines[-1].claims[::-1]))
        lines.append(Line(str(2 * n + 1), row.entries, claims))
    if not outline:
        return _print(t, lines, x)
    t.say("The other entries are worked out exactly in the same way.")
    if any(row.origin == "rule" and row.constant != 1 for row in rows):
        t.say("A long row is scaled down to keep it short.")
    return t.say("Only the ends of the odd rows count.")


def _show_ends_of_top(t: Tracer, entries: Entries, given: Claim, x: Symbol) -> None:
    t.say("The table is too large to print, so here are the ends of its first two rows.")
    dots = Mark(boxes.DOTS)
    ends = [t.cell(entries[0], by=given), dots, t.cell(entries[-1], by=given)]
    header = ["row", power_of(x, 0), dots, power_of(x, len(entries) - 1)]
    t.table(header, [["1", *ends], ["2", *ends[::-1]]])


def _print(t: Tracer, lines: Sequence[Line], x: Symbol) -> None:
    show_lines(t, [power_of(x, k) for k, _ in enumerate(lines[0].entries)], lines)


def _by_rule(t: Tracer, above: Row, row: Row, number: int, outline: bool) -> list[Claim]:
    pairs = list(zip(determinants(above.entries), row.entries, strict=True))
    if outline:  # a divisor would be factored, for its conditions
        if number == 3:
            t.say("Row 3 starts with" if row.constant == 1 else "Before scaling, row 3 starts with")
            t.work(pairs[0][0])
        return [t.claim([formula, hold(row.constant) * value]) for formula, value in pairs]
    if row.constant != 1:
        t.say("Row {n} is divided by {d} to keep it short.", n=number, d=row.constant)
    claims = [t.claim([over(formula, row.constant), value]) for formula, value in pairs]
    show_working(t, "jury.row", number, claims)
    return claims


def _read(t: Tracer, row: Row, x: Symbol) -> tuple[Polynomial, Claim]:
    """The polynomial that a row stands for."""
    p = row.polynomial(x)
    return p, claim_coefficients(t, row.entries, count(), p)


def _by_derivative(t: Tracer, above: Row, row: Row, number: int, x: Symbol) -> Claim:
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
    return show_derivative(t, *_read(t, above, x), _read(t, row, x)[0])


def _by_map(t: Tracer, above: Row, row: Row, number: int, x: Symbol) -> Claim:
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
    t.show(claim := t.claim([with_ratio(above.entries, top, bottom), _read(t, row, x)[0]]))
    return claim


def count_from_rows(t: Tracer, p: Polynomial, rows: Sequence[Row]) -> Counts:
    # A last row of one entry places nothing, so it is shown only where it ends a repair.
    show_table(t, p, rows[:-1] if rows[-1].origin == "rule" else rows)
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
    large = runs_over_pages(rows)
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
    long = is_large(len(p.terms()))
    t.step(
        "jury.ends",
        "Test the points 1 and {other}.",
        "If every root is inside the circle, the polynomial{name} has the same sign at each of "
        "these points as far beyond it. So both of these values must be positive:",
        other=hold(-1),
        name=sentence(", call it $P$," if long else ""),
    )
    P = label("P({x})", p, x=p.x)
    right, left = (applied(P, p.x, point) if long else at(p, p.x, point) for point in (1, -1))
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


def jury_conditions(t: Tracer, p: Polynomial) -> list[Expr]:
    """Values that are all positive just when every root is inside the circle."""
    values = show_ends(t, p)
    if p.degree == 1:
        return values
    rows = regular_rows(p)
    show_table(t, p, rows)
    t.step(
        "jury.conditions",
        "Compare the ends of each odd row.",
    )
    first, last = rows[0].entries[0], rows[0].entries[-1]
    aside = t.aside()
    values += [aside.work(hold(last) + first), aside.work(hold(last) - first)]
    t.say(
        "Row 1 needs $abs({first}) < {last}$, so {both} must be positive.",
        first=first,
        last=last,
        both=values[-2:],
    )
    if outline := runs_over_pages(rows):
        t.say(
            "In each later odd row the first entry must be the larger in size. The conditions so "
            "far make it negative in row 3 and positive after that. So its size plus the last "
            "entry, and its size minus the last entry, must both be positive."
        )
    worker = aside if outline else t
    for n, row in enumerate(rows[1:], 1):
        worker.say(
            "In row {n} the first entry must be the larger in size. The conditions so far make it "
            "{sign}, so these must be positive:",
            n=2 * n + 1,
            sign="negative" if n == 1 else "positive",
        )
        large, small = -hold(row.entries[0]) if n == 1 else hold(row.entries[0]), row.entries[-1]
        values += [worker.work(large + small), worker.work(large - small)]
    return values
