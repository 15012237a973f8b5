"""Inverting a rational transform, with long delays taken out by the shift theorem."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr, Symbol

from symctl.display.room import Run
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Step
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.notation.forms.basic import Form, Label, add, hold, raised
from symctl.notation.formulas import label
from symctl.signals.writing import gated, moved, pulses_form, rescaled, scaled
from symctl.trace.tracer import Tracer
from symctl.transforms.tables import show_parts
from symctl.transforms.z.checks import check_pair
from symctl.transforms.z.inversion import by_partial_fractions
from symctl.transforms.z.long_division import in_negative_powers
from symctl.transforms.z.region import Region
from symctl.transforms.z.residues import by_residues
from symctl.transforms.z.table import PAIRS
from symctl.transforms.z.table_form import table_form
from symctl.transforms.z.theorems import THEOREMS


@dataclass(frozen=True)
class _Piece:
    """scale z^-delay G(z), where G has no pole at 0."""

    scale: Expr
    delay: int
    G: Expr


def invert(
    t: Tracer,
    X: Label,
    z: Symbol,
    k: Symbol,
    method: str | None = None,
    region: Region | None = None,
    name: str = "x",
) -> Form:
    """The sequence of a rational transform. Without a region it must be proper."""
    function = RationalFunction.of(X.value, z)
    if function.numerator.degree < 0:
        t.step("inverse-z.zero", "The transform is zero.")
        return hold(t.equal(X, 0))
    depth = function.denominator.terms()[-1][0]
    finite = depth == function.denominator.degree
    # Whoever asks for residues wants to see those at 0.
    long = depth > Run.SAMPLES if method == "residues" else depth >= Run.FEW
    if long or (method != "residues" and _is_delayed_entry(function)):
        pulses, pieces = _split(function, region)
        if pieces:
            return _by_shifting(t, X, z, k, pulses, pieces, method, region, name)
    if finite and (method != "residues" or long):
        return _read_off(t, X, function, k, name)
    route = by_residues if method == "residues" else by_partial_fractions
    return route(t, X, z, k, function.is_real, region, name)


def invert_part(
    t: Tracer, G: Label, z: Symbol, k: Symbol, method: str | None, region: Region | None, name: str
) -> Form:
    """`invert` as one step of a longer inversion, with an unprinted proof of what it finds."""
    t.step("inverse-z.piece", "Invert {G}.", G=G)
    with t.substeps():
        g = invert(t, G, z, k, method, region, name)
    check_pair(t.aside(), G, z, g, k, region)
    return g


def _is_delayed_entry(function: RationalFunction) -> bool:
    """c/(z - a)^m with a symbolic pole: pulses would divide by a, and the shift does not."""
    if function.numerator.degree or function.denominator.expr.free_symbols == {function.x}:
        return False
    away = [p for p, _ in function.denominator.factor() if p.coefficient(0) != 0]
    return len(away) == 1 and away[0].degree == 1


def _powers(pulses: dict[int, Expr], z: Symbol) -> list[Form]:
    return [in_negative_powers([c], z, n) for n, c in sorted(pulses.items()) if c != 0]


def _read_off(t: Tracer, X: Label, function: RationalFunction, k: Symbol, name: str) -> Form:
    z = function.x
    pulses = {function.denominator.degree - n: c for n, c in function.numerator.terms()}
    t.step("inverse-z.finite", "Read off the samples.", "{X} is a finite sum of powers,", X=X)
    t.equal(X, add(_powers(pulses, z)))
    t.say("and the table gives a pulse for each:")
    t.cite(PAIRS["delayed-pulse"].statement("transform", "sequence", k=k, z=z))
    return t.let(name + "({k})", add(pulses_form(pulses, k)), k=k).content


def _split(
    function: RationalFunction, region: Region | None
) -> tuple[dict[int, Expr], list[_Piece]]:
    """Pulses and delayed pieces that add up to the function, whichever way it was typed."""
    z = function.x
    # Coefficients in descending powers of z are coefficients in ascending powers of w = 1/z.
    above, below = (
        Polynomial.from_coefficients(p.coefficients[::-1], z)
        for p in (function.numerator, function.denominator)
    )
    if region is None:  # a pole that is put back could lie in a given region
        above, below = _uncancelled(above, below)
    if below.degree == 0:
        return {}, []
    first, groups = function.relative_degree, _groups(above, below.degree)
    pulses: dict[int, Expr] = {}
    if len(groups) > Run.SAMPLES or (len(groups) > 1 and _is_dense(above)):
        # The samples before the recursion takes over are pulses; what is left is one piece.
        head = function.series_at_infinity(above.degree - below.degree + 1)
        pulses = dict(enumerate(head, first))
        rest = above - below * Polynomial.from_coefficients(head[::-1], z)
        groups = _groups(rest, below.degree)
    # Leave each piece a single factor z on top, as the table's entries have.
    slack = min(below.degree - 1 - (group[-1][0] - group[0][0]) for group in groups)
    back = 0 if pulses else max(min(slack, first + groups[0][0][0]), 0)
    pieces = []
    for group in groups:
        low, lead = group[0]
        scale = lead if len(groups) > 1 else sp.S.One
        top = sp.Add(*(c * z ** (low - back - n) for n, c in group)) / scale
        G = RationalFunction.of(top / below.expr.xreplace({z: 1 / z}), z)
        pieces.append(_Piece(scale, first + low - back, G.expr))
    return pulses, pieces


def _is_dense(p: Polynomial) -> bool:
    return len(p.terms()) == p.degree + 1


def _groups(p: Polynomial, width: int) -> list[list[tuple[int, Expr]]]:
    """The terms, lowest first, in runs short enough to give no pulses over the denominator."""
    groups: list[list[tuple[int, Expr]]] = []
    for power, c in reversed(p.terms()):
        if not groups or power >= groups[-1][0][0] + width:
            groups.append([])
        groups[-1].append((power, c))
    return groups


def _uncancelled(above: Polynomial, below: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Put back a factor whose cancelling made a long sum, as in (1 - w^20)/(1 - w)."""
    best, count = (above, below), len(above.terms())
    if count <= Run.SAMPLES:
        return best
    ratios = [sp.S.One, tidy(above.coefficient(1) / above.coefficient(0))]
    for ratio in dict.fromkeys(r for r in ratios if r != 0):
        factor = Polynomial((-ratio, sp.S.One), above.x)
        for wider in (factor, factor**2):
            top = above * wider
            if len(top.terms()) <= min(count // 2, Run.SAMPLES, len(best[0].terms()) - 1):
                best = top, below * wider
    return best


def _by_shifting(
    t: Tracer,
    X: Label,
    z: Symbol,
    k: Symbol,
    pulses: dict[int, Expr],
    pieces: list[_Piece],
    method: str | None,
    region: Region | None,
    name: str,
) -> Form:
    distinct = list(dict.fromkeys(piece.G for piece in pieces))
    names = {
        G: t.names.first_free("G") if len(distinct) == 1 else t.names.numbered("G")
        for G in distinct
    }
    labels = {G: label(names[G] + "({z})", table_form(G, z), z=z) for G in distinct}
    t.step("inverse-z.delays", "Take out the delays." if pieces[1:] else "Take out the delay.")
    t.say("Long division gives the first terms, and leaves a delayed remainder." if pulses else "")
    delayed = (scaled([hold(p.scale)], raised(z, -p.delay), labels[p.G]) for p in pieces)
    show_parts(t, X, add([*_powers(pulses, z), *delayed]), labels.values())
    found = {G: invert_part(t, labels[G], z, k, method, region, names[G].lower()) for G in distinct}
    t.step("inverse-z.shift", "Put the delays back." if pieces[1:] else "Put the delay back.")
    cite_shift(t, z, k, two_sided=region is not None)
    terms = pulses_form(pulses, k)
    for piece in pieces:
        body = moved(found[piece.G], k, k - piece.delay)
        if region is None and piece.delay:
            body = gated([body], Step(k - piece.delay))
        terms.append(rescaled(piece.scale, body))
    return t.let(name + "({k})", add(terms), k=k).content


def cite_shift(t: Tracer, z: Symbol, k: Symbol, two_sided: bool) -> None:
    t.say("The shift theorem says")
    if two_sided:
        t.cite("x({k} - n) <-> {z}^-n X({z})", z=z, k=k)
    else:
        t.cite(THEOREMS["delay"].statement(k=k, z=z))
    t.say("so")
