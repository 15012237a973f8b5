"""The transform that goes with a signal: Laplace for a function of time, and z for a sequence."""

from __future__ import annotations

from sympy import Symbol

from symctl.exact.facts import Role
from symctl.notation import boxes
from symctl.notation.forms.basic import Form, hold
from symctl.signals.domain import domain_of
from symctl.trace.relations import Relation, equal
from symctl.trace.tracer import Tracer
from symctl.transforms.laplace.integral import laplace_of
from symctl.transforms.z.sums import z_of


def transform_variable(t: Tracer, x: Symbol) -> Symbol:
    return t.symbol(Role.VARIABLE, *(("z", "w") if domain_of(x).discrete else ("s", "p")))


def image_of(signal: Form, x: Symbol, v: Symbol) -> Form:
    """Z{signal} or L{signal}, which evaluates by the defining sum or integral."""
    return (z_of if domain_of(x).discrete else laplace_of)(signal, x, v)


def has_inverse(x: Symbol, v: Symbol) -> Relation:
    """The ↔ with a transform on its left and a signal on its right."""
    return Relation(boxes.RELATIONS["<->"], lambda F, f: equal(F, image_of(hold(f), x, v).value))
