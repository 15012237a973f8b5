"""The transform that goes with a signal: Laplace for a function of time, and z for a sequence."""

from __future__ import annotations

from sympy import Symbol

from symctl.exact.facts import Role
from symctl.notation.forms.basic import Form
from symctl.signals.domain import domain_of
from symctl.trace.tracer import Tracer
from symctl.transforms.laplace.integral import laplace_of
from symctl.transforms.z.sums import z_of


def transform_variable(t: Tracer, x: Symbol) -> Symbol:
    return t.symbol(Role.VARIABLE, *(("z", "w") if domain_of(x).discrete else ("s", "p")))


def image_of(signal: Form, x: Symbol, v: Symbol) -> Form:
    """Z{signal} or L{signal}, which evaluates by the defining sum or integral."""
    return (z_of if domain_of(x).discrete else laplace_of)(signal, x, v)
