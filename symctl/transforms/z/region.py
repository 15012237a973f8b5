"""A region of convergence, and which side of it each pole lies on."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import sympy as sp
from sympy import Expr, Symbol

from symctl.errors import InputError
from symctl.exact.atoms import Root
from symctl.exact.decisions.signs import signs
from symctl.exact.enclosures.decimals import to_float
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.location import Circle, side
from symctl.exact.polynomials.roots import Factor
from symctl.notation.forms.statements import Chain
from symctl.notation.print.plain import to_plain
from symctl.trace.tracer import Tracer

_SHAPES = "roc: write the region as abs(z) > a, abs(z) < b or a < abs(z) < b"


@dataclass(frozen=True)
class Region:
    """inner < |z| < outer. An edge that was written with ≤ belongs to it, and so must be clear."""

    inner: Expr = sp.S.Zero
    outer: Expr = sp.oo
    closed: frozenset[Expr] = field(default_factory=frozenset)

    @property
    def is_exterior(self) -> bool:
        return self.outer is sp.oo

    @property
    def is_disc(self) -> bool:
        """A disc, with or without its centre: a sequence then has no tail to the right."""
        return self.inner == 0 and not self.is_exterior


def read_region(chains: Sequence[Chain], z: Symbol) -> Region:
    lower: list[tuple[Expr, bool]] = []
    upper: list[tuple[Expr, bool]] = []
    for chain in chains:
        for left, relation, right in zip(
            chain.sides, chain.relations, chain.sides[1:], strict=False
        ):
            if relation not in ("<", "<=", ">", ">="):
                raise InputError(_SHAPES)
            small, large = (left.value, right.value)[:: 1 if relation[0] == "<" else -1]
            size, edge = (small, large) if small.has(z) else (large, small)
            if not isinstance(size, sp.Abs) or size.args[0] != z or edge.has(z):
                raise InputError(_SHAPES)
            (upper if size is small else lower).append((edge, "=" in relation))
    if len(lower) > 1 or len(upper) > 1:
        raise InputError(_SHAPES)
    edges = [*(lower or [(sp.S.Zero, True)]), *(upper or [(sp.oo, False)])]
    return Region(edges[0][0], edges[1][0], frozenset(e for e, closed in edges if closed))


def require_not_empty(t: Tracer, region: Region) -> None:
    width = sp.S.One if region.is_exterior else region.outer - region.inner
    if region.inner is sp.oo or 1 not in signs(width):
        raise InputError("roc: the region is empty")
    if not is_real(region.inner) or not is_real(width) or signs(region.inner) == {-1}:
        raise InputError("roc: a radius must be real and not negative")
    t.require(region.inner, ">=")
    t.require(*((width.args[0], "!=") if isinstance(width, sp.Abs) else (width, ">")))


def is_inside(t: Tracer, region: Region, pole: Expr) -> bool:
    """Whether the region lies around the pole. If not, the pole lies beyond it."""
    if pole == 0:
        if 0 in region.closed:
            raise InputError("roc: X is singular at 0; leave that point out, as in 0 < abs(z) < 1")
        return True
    within = {-1} if region.inner in region.closed else {-1, 0}
    beyond = {1} if region.outer in region.closed else {0, 1}
    low = {1} if region.inner == 0 else _sides(pole, region.inner)
    high = {-1} if region.is_exterior else _sides(pole, region.outer)
    if low <= within or high <= beyond:
        return low <= within
    if not low & within and not high & beyond:
        raise InputError(
            f"roc: the region holds the singular point {_written(pole)}, so X has no series there"
        )
    if (low & within and high & beyond) or isinstance(pole, Root):
        raise InputError(
            f"roc: say with assume which side of the region the pole {to_plain(pole)} lies on"
        )
    # Only one side is possible, so that is a condition on the parameters.
    if low & within:
        t.require(Circle(region.inner).excess(pole), "<=" if 0 in within else "<")
    else:
        t.require(Circle(region.outer).excess(pole), ">=" if 0 in beyond else ">")
    return bool(low & within)


def _sides(pole: Expr, radius: Expr) -> frozenset[int]:
    found = side(pole, Circle(radius))
    return frozenset({found}) if found is not None else signs(Circle(radius).excess(pole))


def _written(pole: Expr) -> str:
    if isinstance(pole, Root) and not pole.free_symbols:
        return "near " + str(sp.N(to_float(pole, 53), 4)).replace("*I", "j")
    return to_plain(pole)


def poles_beyond(t: Tracer, region: Region, factors: Iterable[Factor]) -> list[Expr]:
    """The poles that give left-sided terms."""
    return [pole for factor in factors for pole in factor.roots if not is_inside(t, region, pole)]
