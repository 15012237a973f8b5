"""The inverse z-transform of a rational function by the inversion integral."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, Symbol

from symctl.display.abridging import abridged
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.exact.polynomials.roots import Factor
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, over
from symctl.notation.formulas import formula, label
from symctl.signals.writing import pulses_form
from symctl.steps.closed_form import closed_form, two_sided_form
from symctl.steps.fractions.covering import Factored
from symctl.steps.roots import describe_roots, factored, find_roots, introduce_names
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer
from symctl.transforms.inversion_integral import ModeKernel, residue_modes
from symctl.transforms.z.region import Region, poles_beyond


def by_residues(
    t: Tracer,
    X: Label,
    z: Symbol,
    k: Symbol,
    real: bool,
    region: Region | None = None,
    name: str = "x",
) -> Form:
    function = RationalFunction.of(X.value / z, z)
    factors = find_roots(t, function.denominator, real_pairs=real)
    origin = next((factor for factor in factors if factor.roots == (0,)), None)
    away = [factor for factor in factors if factor is not origin]
    integrand = X * hold(z) ** (k - 1)
    t.step(
        "inverse-z.integrand",
        "Set up the inversion integral.",
        "{x} is the sum of the residues of {integrand} at {which}.",
        x=formula(name + "({k})", k=k),
        which="the poles inside a circle in the region" if region else "all of its poles",
        integrand=integrand,
    )
    t.equal(integrand, multiply([over(function.numerator, factored(factors)), hold(z) ** k]))
    introduce_names(t, factors)
    t.say("For every {k} it has {poles}." if away else "", k=k, poles=describe_roots(away, "pole"))
    if origin:
        t.say(
            "For ${k} < {d}$ there is also a pole at 0."
            if away
            else "It has a pole at 0 for ${k} < {d}$.",
            k=k,
            d=origin.multiplicity,
        )
    beyond = _outside(t, region, away, k) if region else []
    F = Factored.named(t, label(X / z, X.value / z), function.numerator, factors)
    modes = residue_modes(t, F, ModeKernel(z, k), away, real) if away else {}
    pulses = _at_origin(t, F, origin, k) if origin else {}
    if function.relative_degree < 1:
        pulses |= _at_infinity(t, X, function, k)
    arguments = (t, k, modes, away, real)
    tails = two_sided_form(*arguments, beyond) if region else closed_form(*arguments)
    terms = [*tails, *pulses_form(pulses, k)]
    t.step(
        "inverse-z.sum",
        "Add the residues.",
        "Each residue at 0 counts for a single {k}, so it comes with a unit pulse."
        if origin
        else "",
        k=k,
    )
    t.let(name + "({k})", abridged(add(terms)) if F.is_long else add(terms), k=k)
    return add(terms)


def _outside(t: Tracer, region: Region, away: Sequence[Factor], k: Symbol) -> list[Expr]:
    t.step("inverse-z.sides", "Place the poles against the region.")
    beyond = poles_beyond(t, region, away)
    within = [pole for factor in away for pole in factor.roots if pole not in beyond]
    t.say(
        "For ${k} >= 0$ add the residues inside the circle ({within}). For ${k} < 0$ the pole at 0 "
        "has an ever higher order. But all the residues add up to zero, so take minus those "
        "outside the circle ({beyond}).",
        k=k,
        within=sentence("at {poles}", poles=within) if within else "none away from 0",
        beyond=sentence("at {poles}", poles=beyond) if beyond else "none at a finite point",
    )
    return beyond


def _at_infinity(t: Tracer, X: Label, function: RationalFunction, k: Symbol) -> dict[int, Expr]:
    """The function is X/z. Its polynomial part gives the samples before 0."""
    z, (whole, rest) = function.x, divmod(function.numerator, function.denominator)
    t.step(
        "inverse-z.infinity",
        "Treat infinity apart.",
        "For ${k} < 0$, minus the residue there is the coefficient of {power} in the polynomial "
        "part of {X}.",
        k=k,
        power=hold(z) ** -hold(k),
        X=X,
    )
    t.equal(X, add([whole * z, tidy(z * rest.expr / function.denominator.expr)]))
    return {-n - 1: c for n, c in whole.terms()}


def _at_origin(t: Tracer, F: Factored, origin: Factor, k: Symbol) -> dict[int, Expr]:
    depth = origin.multiplicity
    t.step(
        "inverse-z.origin",
        "Treat the pole at 0 apart.",
        "Its order is ${d} - {k}$, so each of these values of {k} has its own residue."
        if depth > 1
        else "It is simple, and is there only for ${k} = 0$.",
        d=depth,
        k=k,
    )
    pulses = {}
    for n in range(depth):
        pulses[n] = t.work(
            *F.rule(origin, sp.S.Zero, depth - n - 1), qualifier=formula("{k} = {n}", k=k, n=n)
        )
    return pulses
