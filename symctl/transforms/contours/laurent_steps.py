"""The steps that find a Laurent series: substitute, expand above and below, divide."""

from __future__ import annotations

from collections.abc import Mapping

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.display.abridging import DOTS
from symctl.display.room import Run
from symctl.exact.facts import Role
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation.forms.basic import Form, Label, Negative, add, hold, multiply, over, raised
from symctl.notation.forms.calculus import at
from symctl.notation.forms.ordering import is_negative
from symctl.notation.formulas import label
from symctl.steps.roots import minus
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.limits import Limit, equal_up_to
from symctl.transforms.contours.ratios import functions_in
from symctl.transforms.contours.series import Laurent, Series, far, power_series


def series_form(terms: Mapping[int, Expr], base: Form) -> Form:
    """The terms in the order given, with negative powers below the fraction bar."""
    written: list[Form] = []
    for n, c in terms.items():
        negative = is_negative(c) and not c.is_Add
        top, bottom = (c, S.One) if c.is_Add else sp.fraction(-c if negative else c, exact=False)
        if top.has(sp.exp) or bottom.has(sp.exp):
            top, bottom = top / bottom, S.One
        above, below = raised(base, max(n, 0)), raised(base, max(-n, 0))
        term = over(multiply([top, above]), multiply([bottom, below]))
        written += [Negative(term)] if negative else [term]
    return add(written)


def _show_series(t: Tracer, f: Expr, w: Symbol, count: int) -> None:
    terms = {n: c for n, c in enumerate(power_series(f, w, count)) if c != 0}
    if terms:
        t.compare(f, equal_up_to(w, count - 1), series_form(terms, hold(w)) + DOTS)


def _show_expansions(t: Tracer, series: Laurent, count: int) -> None:
    w, shown = series.w, set()
    for part, depth in zip((series.top, series.bottom), series.orders, strict=True):
        if part.is_polynomial(w):
            if (polynomial := Polynomial.of(part, w)).expr != part:
                t.equal(part, series_form(dict(polynomial.terms()[::-1]), hold(w)))
            continue
        for f in (*functions_in(part, w), part):
            if f not in shown:
                shown.add(f)
                _show_series(t, f, w, depth + count)


def _show_division(t: Tracer, series: Laurent, terms: Mapping[int, Expr], last: int) -> None:
    a, b = series.parts(last - series.low + 1)
    stem = t.names.stem("cdg", [str(n) for n in range(series.low, last + 1)])
    t.step(
        "laurent.divide",
        "Divide the series.",
        "The lowest power is {lowest}. With ${c}_n$ the coefficient of ${w}^n$, match the powers "
        "in numerator = denominator times quotient, the lowest first.",
        w=series.w,
        lowest=(lowest := hold(series.w) ** series.low),
        c=Symbol(stem),
    )
    t.claim([Limit(over(series.top, series.bottom) / lowest, series.w, S.Zero), over(a[0], b[0])])
    c = [terms.get(series.low + n, S.Zero) for n in range(len(a))]
    rounds = [n for n in range(len(a)) if a[n] != 0 or _taken(b, c, n)]
    for n in rounds[: Run.MANY]:
        work = over(add([a[n], *_taken(b, c, n)]), b[0])
        name = label("{c}_({n})", c[n], c=Symbol(stem), n=series.low + n)
        if work == name.content:
            matched = t.claim([add(multiply([b[i], c[n - i]]) for i in range(n + 1)), a[n]])
            t.show(t.definition(name, by=matched))
        else:
            t.equal(name, work, c[n])
    t.say("The later ones go the same way." if len(rounds) > Run.MANY else "")


def _taken(b: Series, c: Series, n: int) -> list[Form]:
    return [-multiply([b[i], c[n - i]]) for i in range(1, n + 1) if b[i] != 0 and c[n - i] != 0]


def expand_about(
    t: Tracer, F: Label, x: Symbol, point: Expr, last: int, falling: bool = False
) -> dict[int, Expr]:
    """The terms up to the power `last` of x - point, or with `falling` of its reciprocal."""
    if point == 0 and not falling:
        w, series = x, Laurent.of(F.value, x, x, x)
    else:
        w = t.symbol(Role.VARIABLE, *(name for name in "whq" if name != x.name))
        value = point + (1 / w if falling else w)
        series = far(F.value, x, point, w) if falling else Laurent.of(F.value, x, value, w)
        t.step(
            "laurent.substitute",
            "Change the variable.",
            "Put ${w} = {base}$, and expand about ${w} = 0$.",
            w=w,
            base=over(1, minus(x, point)) if falling else minus(x, point),
        )
        t.equal(at(F, x, value), over(series.top, series.bottom))
    terms, count = series.terms(last), max(last - series.low + 1, 1)
    parts = (series.top, series.bottom)
    if any(not p.is_polynomial(w) or Polynomial.of(p, w).expr != p for p in parts):
        t.step("laurent.expand", "Expand in powers of {w}.", w=w)
        if functions_in(sp.Mul(*parts), w):
            t.say("Start from the Taylor series of each function.")
        _show_expansions(t, series, count)
    if last >= series.low and any(c != 0 for c in series.parts(count)[1][1:]):
        _show_division(t, series, terms, last)
    return terms


def in_x(terms: Mapping[int, Expr], x: Symbol, point: Expr, falling: bool) -> Form:
    """Terms from `expand_about`, written in x again."""
    return series_form({-n if falling else n: c for n, c in terms.items()}, minus(x, point))
