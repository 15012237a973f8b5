"""Matched poles and zeros: each goes to e^(sT), and the gain agrees at low frequencies."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, S

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Named, Root
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.exact.polynomials.roots import Factor, factorise
from symctl.notation.big_operators import substituted
from symctl.notation.forms.basic import Form, Label, hold, multiply, over, raised
from symctl.notation.forms.calculus import at
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.steps.roots import (
    describe_roots,
    find_roots,
    introduce_names,
    listed_roots,
    minus,
    named_parts,
)
from symctl.systems.discretising.substitution import set_delay_aside, split_delay
from symctl.transforms.contours.limits import Limit, claim_order
from symctl.transforms.sampling.fractions import Fraction, PoleFactor
from symctl.transforms.sampling.grid import Grid


def match(grid: Grid, G: Label) -> Form:
    t, s, z = grid.t, grid.s, grid.z
    periods, F = set_delay_aside(grid, G)
    function = RationalFunction.of(F.value, s)
    if function.denominator.degree == 0:
        t.step("c2d.constant", "There are no poles or zeros to map.", "A gain stays as it is.")
        return t.let("G({z})", function.expr * z**-periods, z=z).content
    poles = _mapped(grid, F, find_roots(t, function.denominator, "p", True), "pole")
    zeros = _mapped(grid, F, find_roots(t, function.numerator, "q", True), "zero")
    if (spare := function.relative_degree - 1) >= 0:
        t.step("c2d.infinite-zeros", "Place the zeros at infinity.")
        claim_order(t, F, s, S.Infinity, spare + 1)
        t.say(
            "{F} has {n} more poles than zeros. One zero stays at infinity, as a delay of one "
            "sample. Any other goes to ${z} = -1$, the highest frequency."
            if spare
            else "{F} has one zero at infinity. It stays there, as a delay of one sample.",
            F=F,
            n=spare + 1,
            z=z,
        )
        zeros += [raised(z + 1, spare)]
    gain = _gain(grid, F, function, zeros, poles)
    order = function.numerator.terms()[-1][0] - function.denominator.terms()[-1][0]
    top = multiply([raised(z - 1, max(order, 0)), *zeros])
    bottom = multiply([raised(z, periods), raised(z - 1, max(-order, 0)), *poles])
    t.step("c2d.assemble", "Put the factors together.")
    return t.let("G({z})", multiply([gain, over(top, bottom)]), z=z).content


def _mapped(grid: Grid, F: Label, factors: Sequence[Factor], noun: str) -> list[Form]:
    """The real factors in z, without those of s = 0."""
    t, z, T = grid.t, grid.z, grid.T
    if not factors:
        return []
    t.step(f"c2d.{noun}s", f"Map the {noun}s by ${{z}} = e^({{s}} T)$.", z=z, s=grid.s)
    introduce_names(t, factors)
    t.say("{F} has {roots}. In {z} that gives", F=F, roots=describe_roots(factors, noun), z=z)
    found = []
    for factor in factors:
        groups: list[tuple[Sequence[Expr], PoleFactor]]
        groups = [((root,), PoleFactor.of(root, T)) for root in factor.singles]
        for pair in factor.pairs:
            rate, frequency = named_parts(t, pair[0])
            groups.append((pair, PoleFactor.of(rate, T, frequency)))
        for roots, base in groups:
            image = grid.form(Fraction(base.coefficients))
            period = label("T", T)
            t.equal(multiply(hold(z) - call("exp", hold(r) * period) for r in roots), image)
            if roots == (0,):
                continue
            if proves_zero(sp.Add(*base.coefficients)):
                t.claim([at(image, z, 1), 0])
                t.no_solution(
                    "The {noun} {root} falls on ${z} = 1$ although it is not 0, so no gain can "
                    "match at low frequencies. Choose another period.",
                    noun=noun,
                    root=roots[0],
                    z=z,
                )
            found.append(raised(image, factor.multiplicity))
    return found


def _gain(
    grid: Grid, F: Label, function: RationalFunction, zeros: list[Form], poles: list[Form]
) -> Form:
    t, s, z = grid.t, grid.s, grid.z
    (above, top), (below, bottom) = (
        p.terms()[-1] for p in (function.numerator, function.denominator)
    )
    order, low = above - below, tidy(top / bottom)
    t.step("c2d.gain", "Match the gain at low frequencies.")
    if order:
        t.say(
            "Near ${s} = 0$, {F} goes as {power}, and ${z} - 1$ as ${s} T$. So compare what is "
            "left without those factors:",
            s=s,
            z=z,
            F=F,
            power=s**order,
        )
        t.equal(Limit(multiply([raised(s, -order), F]), s, S.Zero), low)
    else:
        t.say("The value at ${z} = 1$ must be that at ${s} = 0$:", z=z, s=s)
        t.equal(at(F, s, 0), low)
    t.require(top, "!=")
    shape = over(multiply(zeros), multiply(poles))
    at_one = multiply([grid.T**order, substituted(shape, z, hold(1))])
    ones = [[f.value.xreplace({z: S.One}) for f in side] for side in (poles, zeros)]
    value = sp.Mul(low, grid.T**-order, *ones[0], *(1 / f for f in ones[1]))
    if value.has(Root):
        value = t.names.constant(t.names.first_free("K_d"), value)
    K = label(hold(value) if isinstance(value, Named) else "K_d", value)
    t.say("So the gain {K} in front of the factors obeys", K=K)
    t.show(matched := t.claim([multiply([K, at_one]), low]))
    t.let(K.name, value.value if isinstance(value, Named) else value, decimals=True, by=matched)
    return hold(value)


def certify_match(grid: Grid, Gz: Label, G: Expr) -> None:
    t, s, z, T = grid.t, grid.s, grid.z, grid.T
    periods, rest = split_delay(grid, G)
    function = RationalFunction.of(rest, s)
    zeros, poles = (
        listed_roots(factorise(p, True)) if p.degree > 0 else ()
        for p in (function.numerator, function.denominator)
    )

    def image(root: Expr) -> Form:
        pole = call("exp", root * T)
        return over(hold(z) - 1, T) if root == 0 else over(hold(root) * (hold(z) - pole), pole - 1)

    gain = function.numerator.leading
    t.say("In factors, the continuous system" + " without its delay" * bool(periods) + " is")
    tops, bottoms = (multiply(minus(s, r) for r in roots) for roots in (zeros, poles))
    t.equal(
        label("F({s})" if periods else "G({s})", rest, s=s), multiply([gain, over(tops, bottoms)])
    )
    t.say(
        "Replace each factor by the one with the mapped root and the same value at low "
        "frequencies. That gives the answer again:"
    )
    spare = max(function.relative_degree - 1, 0) if gain != 0 else S.Zero
    top = multiply([gain, raised(z, -periods), raised(over(z + 1, 2), spare), *map(image, zeros)])
    with t.facts.provisional():  # it divides by complex factors of what the answer divides by
        t.equal(over(top, multiply(map(image, poles))), Gz)
