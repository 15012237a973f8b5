"""The inverse Laplace transform of a rational function by the inversion integral."""

from __future__ import annotations

from math import comb, factorial

import sympy as sp
from sympy import Expr, Symbol

from symctl.display.room import has_many_roots
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Root
from symctl.exact.fields.rewrite import conjugate
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.exact.polynomials.roots import Factor
from symctl.notation.forms.basic import Form, Label, Letter, add, hold, multiply, over, raised
from symctl.notation.forms.calculus import at
from symctl.notation.forms.functions import call
from symctl.signals.modes import mode
from symctl.signals.writing import flat_sum, impulses
from symctl.steps.closed_form import closed_form
from symctl.steps.fractions.cover_up import reduced_constant
from symctl.steps.fractions.covering import Factored, over_factorial
from symctl.steps.roots import describe_roots, factored, find_roots, introduce_names
from symctl.trace.tracer import Tracer
from symctl.transforms.laplace.fractions import invert_polynomial


def by_residues(t: Tracer, F: Label, s: Symbol, time: Symbol) -> tuple[list[Form], Form]:
    """The impulses, and the rest of the signal."""
    function = RationalFunction.of(F.value, s)
    polynomial, top = divmod(function.numerator, function.denominator)
    factors = find_roots(t, function.denominator, real_pairs=function.is_real)
    proper = over(top, factored(factors))
    if polynomial.degree >= 0:
        if factors:
            t.step(
                "inverse-laplace.divide",
                "Divide first.",
                "The inversion integral needs a function that vanishes at infinity.",
            )
            t.equal(F, add([polynomial, proper]))
        invert_polynomial(t, polynomial, time)
    if not factors:
        return impulses(polynomial, time), hold(0)
    kernel = call("exp", s * time)
    t.step(
        "inverse-laplace.integrand",
        "Set up the inversion integral.",
        "For ${t} > 0$ the contour closes to the left, so the signal is the sum of the residues of",
        t=time,
    )
    integrand = multiply([proper, kernel])
    given = multiply([F - polynomial.expr if polynomial.degree >= 0 else F, kernel])
    if t.reads_alike(given, integrand):  # F has no name, and is in factors already
        t.cite(integrand)
    elif has_many_roots(factors) and proper.value == F.value:
        t.cite(given)
    else:
        t.equal(given, integrand)
    introduce_names(t, factors)
    t.say("It has {poles}.", poles=describe_roots(factors, "pole"))
    modes = _residues(t, Factored.named(t, F, top, factors), time, function.is_real)
    joined = closed_form(t, time, modes, factors, function.is_real)
    return impulses(polynomial, time), flat_sum(joined)


def _residues(t: Tracer, F: Factored, time: Symbol, real: bool) -> dict[Expr, Expr]:
    t.step(
        "inverse-laplace.residues",
        "Find the residues.",
        "Cover up each factor and evaluate the rest at its pole.",
    )
    if any(factor.multiplicity > 1 for factor in F.factors):
        t.say("At a pole of order $m$, differentiate $m - 1$ times first and divide by $(m - 1)!$.")
    F.explain(t)
    modes: dict[Expr, Expr] = {}
    names: dict[Expr, Label] = {}
    for factor, pole in ((f, pole) for f in F.factors for pole in f.roots):
        upper = next((up for up, down in factor.pairs if down == pole), None)
        if real and upper is not None and not factor.is_named:
            modes[pole] = conjugate(modes[upper])
            work: list[Form] = [call("conj", names[upper])]
        else:
            modes[pole] = _polynomial_in_t(t, F, factor, pole, time)
            work = _working(F, factor, pole, time, in_full=not names)
        name = Letter(t.names.numbered("R"))
        names[pole] = t.let(name, *work, mode(modes[pole], pole, time))
    return modes


def _polynomial_in_t(t: Tracer, F: Factored, factor: Factor, pole: Expr, time: Symbol) -> Expr:
    """The residue over e^(pt), by Leibniz's rule on the cover times e^(st)."""
    order, total = factor.multiplicity - 1, sp.S.Zero
    for n, slope in enumerate(F.slopes(factor, pole)):
        raw = comb(order, n) * slope / factorial(order)
        if isinstance(pole, Root) and tidy(raw) != 0:
            constant = reduced_constant(t, raw, pole, in_full=pole == factor.roots[0] and not n)
        else:
            constant = tidy(raw)
        total += constant * time ** (order - n)
    return total


def _working(F: Factored, factor: Factor, pole: Expr, time: Symbol, in_full: bool) -> list[Form]:
    s, order = F.numerator.x, factor.multiplicity - 1
    kernel = call("exp", s * time)
    work = F.rule(factor, pole, order, kernel, in_full)
    if 0 < order < 3 and not factor.is_named and not F.is_long:
        parts = (
            multiply([comb(order, n), cover.form, raised(time, order - n)])
            for n, cover in enumerate(F.cover(factor, pole).derivatives(order + 1))
            if cover.numerator.degree >= 0
        )
        work.append(over_factorial(order, at(multiply([add(parts), kernel]), s, pole)))
    return work
