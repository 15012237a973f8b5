"""The inverse Laplace transform of a rational function by the inversion integral."""

from __future__ import annotations

from collections.abc import Sequence
from math import comb, factorial

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.atoms import Named
from symctl.exact.polynomials import Polynomial, RationalFunction
from symctl.exact.rewrite import conjugate
from symctl.exact.roots import Factor
from symctl.exact.tidy import tidy
from symctl.notation.calculus import at, derivative
from symctl.notation.forms import Form, Label, Letter, add, hold, multiply, over, raised
from symctl.notation.functions import call
from symctl.trace.root_steps import describe_roots, factored, find_roots, introduce_names
from symctl.trace.tracer import Tracer
from symctl.transforms.fractions.cover_up import Cover, covered, named, over_factorial
from symctl.transforms.laplace.fractions import invert_polynomial
from symctl.transforms.laplace.time_modes import closed_form, impulses, mode
from symctl.transforms.writing import flat_sum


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
    else:
        t.equal(given, integrand)
    introduce_names(t, factors)
    t.say("It has {poles}.", poles=describe_roots(factors, "pole"))
    modes = _residues(t, top, factors, time, function.is_real)
    joined = closed_form(t, time, modes, factors, function.is_real)
    return impulses(polynomial, time), flat_sum(joined)


def _residues(
    t: Tracer, top: Polynomial, factors: Sequence[Factor], time: Symbol, real: bool
) -> dict[Expr, Expr]:
    t.step(
        "inverse-laplace.residues",
        "Find the residues.",
        "Cover up each factor and evaluate the rest at its pole.",
    )
    if any(factor.multiplicity > 1 for factor in factors):
        t.say("At a pole of order $m$, differentiate $m - 1$ times first and divide by $(m - 1)!$.")
    modes: dict[Expr, Expr] = {}
    names: dict[Expr, Label] = {}
    for factor, pole in ((f, pole) for f in factors for pole in f.roots):
        upper = next((up for up, down in factor.pairs if down == pole), None)
        if real and upper is not None and not factor.is_named:
            modes[pole] = conjugate(modes[upper])
            work: list[Form] = [call("conj", names[upper])]
        else:
            cover, order = covered(top, factors, factor, pole), factor.multiplicity - 1
            modes[pole], work = _residue(t, cover, pole, order, time, factor.is_named)
        name = Letter(t.names.numbered("R"))
        names[pole] = t.let(name, *work, mode(modes[pole], pole, time))
    return modes


def _residue(
    t: Tracer, cover: Cover, pole: Expr, order: int, time: Symbol, is_named: bool
) -> tuple[Expr, list[Form]]:
    """The residue over e^(pt), by Leibniz's rule on the cover times e^(st), and its working."""
    s, kernel = cover.numerator.x, call("exp", cover.numerator.x * time)
    work = [
        over_factorial(order, at(derivative(multiply([cover.form, kernel]), s, order), s, pole))
    ]
    total, parts = sp.S.Zero, []
    for n in range(order + 1):
        if cover.numerator.degree < 0:
            break
        share = comb(order, n)
        parts.append(multiply([share, cover.form, raised(time, order - n)]))
        constant = tidy(share * cover.form.value.xreplace({s: pole}) / factorial(order))
        if is_named and isinstance(constant := named(t, t.names.numbered("A"), constant), Named):
            t.let(hold(constant), constant.value, decimals=True)
        total += constant * time ** (order - n)
        cover = cover.differentiated() if n < order else cover
    if 0 < order < 3 and not is_named:
        work.append(over_factorial(order, at(multiply([add(parts), kernel]), s, pole)))
    return total, work
