"""One wrong entry of a matrix or a list, or one wrong coefficient of a formula."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any

import sympy as sp
from sympy import Expr

from symctl.display.decimals import decimal_text
from symctl.display.room import Room
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import Impulse, Root, ordered, unfold
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.enclosures.balls import Point, enclose, excludes_zero
from symctl.exact.enclosures.sample_points import generic_point
from symctl.inputs.operation import call_with
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import Form, Letter, Negative, Numeral, Sum, Value, hold
from symctl.notation.formulas import formula
from symctl.trace.relations import entry_pairs
from symctl.verdicts.diagnosis.case import Case, Slip, is_finite
from symctl.verdicts.diagnosis.scaling import LARGEST, at, places
from symctl.verdicts.findings import decimals_in, entries, readable

_MOST_ENTRIES = 36
_MOST_SITES = 24
_MOST_GUESSES = 8
_C = sp.Dummy("c")


def entry(case: Case) -> Slip | None:
    theirs = case.form.value
    if len(list(entries(theirs))) < 2:
        return None
    for n, place, right in _entry_guesses(case):
        typed = list(entries(theirs))[n]
        if proves_zero(typed + right):
            text = "one entry. Only the sign of {place} of {it} is wrong."
        else:
            text = "one entry. With {right} for {place}, {it} is right."
        return case.slip("entry", text, place=place, right=readable(right, {}))
    return None


def _entry_guesses(case: Case) -> Iterator[tuple[int, str, Expr]]:
    """The entries whose correction alone is shown to make the answer right."""
    theirs = case.form.value
    if case.ours is not None:
        pairs = list(entry_pairs(theirs, case.ours))
        # With decimals many entries differ a little, so each is tried as the wrong one.
        off = [n for n, (_, a, b) in enumerate(pairs) if not proves_zero(a - b)]
        for n in off if len(off) == 1 or decimals_in(case.form) else ():
            if case.equals(_with_entry(case.ours, n, pairs[n][1])):
                yield n, pairs[n][0], pairs[n][2]
    if not case.unique and is_matrix(theirs) and len(theirs) <= _MOST_ENTRIES:
        for n, (place, _, _) in enumerate(entry_pairs(theirs, theirs)):
            right = _from_constraints(case, _with_entry(theirs, n, _C))
            if right is not None and case.is_mended_by(hold(_with_entry(theirs, n, right))):
                yield n, place, right


def _with_entry(value: Any, n: int, item: Expr) -> Any:
    items = [item if m == n else old for m, old in enumerate(entries(value))]
    return sp.ImmutableMatrix(*value.shape, items) if is_matrix(value) else tuple(items)


def _from_constraints(case: Case, matrix: Any) -> Expr | None:
    """Where answers are not unique, the value of one entry that the others call for."""
    constraints = case.referee.posed.operation.constraints
    typed = {name: form.value for name, form in case.claimed.items()}
    if constraints is None or not all(item == _C or item.is_Rational for item in matrix):
        return None
    found = call_with(constraints, ({**typed, case.name: matrix},), {**case.inputs, "typed": typed})
    gaps = (a - b for c in found if c.relation == "=" for _, a, b in entry_pairs(c.left, c.right))
    return next((c for gap in gaps if (c := _linear_root(gap)) is not None), None)


def _linear_root(gap: Expr) -> Expr | None:
    if not gap.has(_C) or not is_finite(gap) or size(gap) > 2 * LARGEST:
        return None
    top = sp.expand(gap.as_numer_denom()[0])
    slope = top.diff(_C)
    if slope.has(_C) or proves_zero(slope):
        return None
    return tidy(-top.xreplace({_C: sp.S.Zero}) / slope)


def coefficient(case: Case) -> Slip | None:
    ours, style = case.ours, case.referee.derivation.style
    if not isinstance(ours, Expr) or is_matrix(ours) or not ours.free_symbols:
        return None  # any number can be put right by changing one number in it
    theirs = case.form.value
    if not isinstance(theirs, Expr) or is_matrix(theirs) or size(ours) + size(theirs) > LARGEST:
        return None
    form = case.form.shape(style) if isinstance(case.form, Value) else case.form
    terms = [term for part in form.walk() if isinstance(part, Sum) for term in part.terms]
    numerals = [part for part in form.walk() if isinstance(part, Numeral)]
    if len(terms) + len(numerals) > 2 * _MOST_SITES:
        return None
    for term in terms:
        if case.is_mended_by(_swapped(form, term, Negative(term))):
            text = "one coefficient. Only the sign of the term {term} in {it} is wrong."
            return case.slip("coefficient", text, term=term)
        if case.is_mended_by(_swapped(form, term, hold(0))):
            text = "one coefficient. Without the term {term}, {it} is right."
            return case.slip("coefficient", text, term=term)
    for numeral in numerals:
        for c in _mends(case, lambda c, old=numeral: _swapped(form, old, c)):
            if not c.value.is_negative:
                text = "one coefficient. With {c} in place of {old} in {whole}, {it} is right."
                around = [t for t in terms if _holds(t, numeral) and not t.value.is_Rational]
                if not around:
                    text = text.replace(" in {whole}", "")
                whole = around[-1] if around else form
                return case.slip("coefficient", text, c=c, old=numeral, whole=whole)
    for term in terms:
        for c in _mends(case, lambda c, old=term: _swapped(form, old, c * old)):
            text = "one coefficient. With the term {term} multiplied by {c}, {it} is right."
            return case.slip("coefficient", text, term=term, c=c)
    return None


def _holds(form: Form, part: Form) -> bool:
    return any(inner is part for inner in form.walk())


def _swapped(form: Form, old: Form, new: Form) -> Form:
    return form.map(lambda part: new if part is old else None)


def _mends(case: Case, build: Callable[..., Form]) -> Iterator[Form]:
    """The constants that make the answer right at one place in it."""
    gap = unfold(build(Letter("c", _C)).value - case.ours)
    guesses = _solved_for(case, gap)
    if guesses is None:  # an exponent, a frequency, an impulse: try the right value's numbers
        numbers = {abs(number) for number in unfold(case.ours).atoms(sp.Rational)}
        guesses = list(map(hold, ordered(numbers)[:_MOST_GUESSES]))
    return (c for c in guesses if case.is_mended_by(build(c)))


def _solved_for(case: Case, gap: Expr) -> list[Form] | None:
    """Guesses at c from the gap at a few points; None if c does not enter it linearly."""
    if not gap.xreplace(dict.fromkeys(gap.atoms(Impulse), sp.S.Zero)).has(_C):
        return None
    others = generic_point(gap.free_symbols - {_C}) or {}
    points = places(set(case.variables) or gap.free_symbols - {_C})
    gaps = [at(gap, point) for point in points]
    roots = [(g, c) for g in gaps if (c := _numerical_root(g, others)) is not None]
    if not roots:
        return None
    (first, root), rough = roots[0], bool(decimals_in(case.form))
    if any(abs(c - root) > abs(root) * (0.05 if rough else 1e-9) for _, c in roots):
        return []
    exact = None if first.has(Root) else _linear_root(first)
    guesses = [hold(exact)] if exact is not None and Room.PHRASE.holds(exact) else []
    if rough and root.real > 0:  # the rounding of the other numbers has blurred it
        guesses += [formula(decimal_text(Decimal(f"{root.real:.{n}e}"))) for n in (3, 2, 1)]
    return guesses


def _numerical_root(gap: Expr, point: Point) -> complex | None:
    if not gap.has(_C) or not is_finite(gap):
        return None
    top = gap.as_numer_denom()[0]
    low, middle, high = (enclose(top, {**point, _C: sp.Integer(c)}) for c in (1, 2, 3))
    if excludes_zero(low - 2 * middle + high) or not excludes_zero(middle - low):
        return None
    root = 1 - low / (middle - low)
    return complex(root.mid()) if root.is_finite() and 1e-30 < abs(root) < 1e30 else None
