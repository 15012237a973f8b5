"""Where a transform converges: beyond the outermost pole of the modes that last."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.decisions.signs import signs
from symctl.notation import boxes
from symctl.notation.forms.basic import Form, hold
from symctl.notation.forms.functions import call
from symctl.signals.domain import domain_of
from symctl.signals.writing import greatest
from symctl.trace.relations import Relation, same
from symctl.trace.tracer import Tracer

Reaches = Sequence[tuple[Form, Expr]]
"""Each pole with how far out it lies: its real part in s, or its magnitude in z."""


def magnitude(value: Expr) -> Expr:
    real, imaginary = real_imaginary(value)
    if imaginary != 0:
        square = tidy(real**2 + imaginary**2)
        return tidy(sp.sqrt(square))
    found = signs(real)
    if found <= {0, 1} or found <= {0, -1}:
        return tidy(real if 1 in found else -real)
    return tidy(sp.Abs(real, evaluate=False))


def outermost(t: Tracer, reaches: Reaches, x: Symbol) -> Expr:
    """The abscissa or the radius, as max(...) where the facts do not settle it."""
    kept = greatest(reach for _, reach in reaches) or [_everywhere(x)]
    edge = sp.Max(*kept, evaluate=False) if kept[1:] else kept[0]
    claim_edge(t, reaches, x, edge)
    return edge


def claim_edge(t: Tracer, reaches: Reaches, x: Symbol, edge: Expr) -> None:
    """Claim that no pole lies beyond the edge, and that one lies on it."""
    for pole, reach in reaches:
        if domain_of(x).discrete:
            t.claim([hold(reach) ** 2, pole * call("conj", pole)])
            t.claim([reach, 0], [">="])
        else:
            t.claim([reach, (pole + call("conj", pole)) / 2])
    t.claim([edge, [reach for _, reach in reaches] or [_everywhere(x)]], [_GREATEST_OF])


def _everywhere(x: Symbol) -> Expr:
    return S.Zero if domain_of(x).discrete else S.NegativeInfinity


def _is_greatest(edge: Expr, values: Sequence[Expr]) -> bool:
    if S.NegativeInfinity in (edge, *values):
        return (edge,) == values
    leaders = edge.args if isinstance(edge, sp.Max) and edge not in values else (edge,)
    return all(any(same(leader, value) for value in values) for leader in leaders) and all(
        any(signs(leader - value) <= {0, 1} for leader in leaders) for value in values
    )


_GREATEST_OF = Relation(boxes.row(boxes.RELATIONS["="], boxes.function("max")), _is_greatest)
