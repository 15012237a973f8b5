"""The roots of a polynomial that lie inside the band."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cmp_to_key

import sympy as sp
from sympy import Expr

from symctl.display.decimals import near
from symctl.display.room import Room
from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Named, Root
from symctl.exact.decisions.signs import sign
from symctl.exact.enclosures.balls import enclose
from symctl.exact.fields.normal_form import expanded
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import factorise, square_root
from symctl.notation.forms.basic import Words, hold
from symctl.notation.forms.calculus import at
from symctl.notation.formulas import formula, label
from symctl.steps.parameter_signs import imply_positive, settle, settle_factors
from symctl.systems.cancelling import in_factors
from symctl.systems.frequency.band import Band
from symctl.trace.tracer import Tracer


class NamelessRootError(UnsupportedError):
    """Which root is wanted depends on the parameters, and none has a short form."""


def roots_within(
    t: Tracer, band: Band, p: Polynomial, usual: int = 1, room: Room = Room.WORD
) -> list[Expr]:
    """The roots strictly inside the band, lowest frequency first.

    Where the parameters decide, `usual` is 1 to assume that a root is there, and -1 that it is not.
    """
    found: list[Expr] = []
    for piece, _ in p.factor():
        if not band.is_bounded and {sign(c) for _, c in piece.terms()} == {1}:
            continue
        if piece.expr.free_symbols - {band.x}:
            real = _with_parameters(t, band, piece, usual)
        else:
            roots = (root for factor in factorise(piece) for root in factor.singles)
            real = [root for root in roots if enclose(root).imag.contains(0)]
        found += [root for root in real if _is_inside(t, band, root, usual)]
    for root in (root for root in found if root.free_symbols):
        settle_factors(t, band.w_squared.xreplace({band.x: root}))
        if not _has_surd(root) and (square := band.Q(root)) != 0:
            t.require(square, "!=")
            imply_positive(t, square)

    def order(a: Expr, b: Expr) -> int:
        return settle(t, b - a if band.is_bounded else a - b)

    found.sort(key=cmp_to_key(order))
    return [_by_name(t, band, root, room) for root in found]


def _has_surd(value: Expr) -> bool:
    return any(not power.exp.is_Integer for power in value.atoms(sp.Pow))


def _by_name(t: Tracer, band: Band, root: Expr, room: Room) -> Expr:
    if isinstance(root, Root):
        t.names.root(root, band.x.name, band.x)
    elif not root.free_symbols and _has_surd(root):
        return t.names.known(root) or t.names.shortened(band.x.name, root, room)
    return root


def _with_parameters(t: Tracer, band: Band, p: Polynomial, usual: int) -> list[Expr]:
    if p.degree > 2:
        raise NamelessRootError(
            f"the frequency is a root of a polynomial of degree {p.degree} with parameters, which "
            "has no short form; give the parameters values with let"
        )
    if p.degree == 1:
        return [tidy(-p.coefficient(0))]
    _, b, c = p.coefficients
    # Roots with a negative product are real, and just the larger is positive.
    straddles = not band.is_bounded and settle(t, c, -usual) < 0
    if not straddles and not band.is_bounded and settle(t, b, -usual) >= 0:
        return []
    if not straddles and settle(t, b**2 - 4 * c, usual) < 0:
        return []
    centre, spread = tidy(-b / 2), square_root(b**2 / 4 - c)
    roots = [centre + spread] if straddles else [centre - spread, centre + spread]
    if not band.is_bounded:
        for value in (b**2 / 4 - c, *roots):  # by Vieta's formulas
            imply_positive(t, expanded(value))
    return roots


def _is_inside(t: Tracer, band: Band, root: Expr, usual: int) -> bool:
    gaps = [1 - root, 1 + root] if band.is_bounded else [root]
    if any(sign(gap) in (-1, 0) for gap in gaps):
        return False
    return all(sign(gap) == 1 or settle(t, gap, usual) > 0 for gap in gaps)


def say_roots(t: Tracer, band: Band, p: Polynomial, roots: Sequence[Expr]) -> None:
    if roots and p.degree > 2 and len(p.factor()) > 1:
        t.say("It factors:")
        t.equal(p, in_factors(p))
    where = formula(band.substitution.inside, x=band.x)
    if not roots:
        t.say("It has no root with {where}.", where=where)
        return
    t.say(
        "Its roots with {where} are {roots}."
        if roots[1:]
        else "Its only root with {where} is {roots}.",
        where=where,
        roots=[near(root) if isinstance(root, Root) else root for root in roots],
    )
    for root in roots:
        with t.facts.provisional():
            vanishes = t.claim([at(p, band.x, root), 0])
        if isinstance(root, Named):
            t.let(hold(root), root.value, decimals=True, by=vanishes)


def counted_roots(t: Tracer, band: Band, p: Polynomial, what: str, usual: int = 1) -> list[Expr]:
    """For certificates: with rational coefficients, Sturm's theorem shows that none is missed."""
    roots = roots_within(t, band, p, usual)
    if p.degree > 0 and all(c.is_Rational for c in p.coefficients):
        low, high = sorted(band.ends)
        on_ends = sum(p(end) == 0 for end in (low, high) if end is not sp.oo)
        count = (
            sp.Poly(p.coefficients, p.x).count_roots(low, high if band.is_bounded else None)
            - on_ends
        )
        t.say("Sturm's theorem counts the {what} inside the band, so none was missed:", what=what)
        t.equal(label(Words("number of roots"), sp.Integer(count)), len(roots))
    return roots
