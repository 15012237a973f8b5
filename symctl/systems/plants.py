"""A continuous block that may hold delays, which an ordinary transfer function may not."""

from __future__ import annotations

from sympy import Expr, Symbol, exp

from symctl.errors import InputError
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.inputs.kinds.basic import rational_function
from symctl.notation.forms.basic import Form, Label, Power, hold
from symctl.notation.forms.functions import Call
from symctl.notation.formulas import label
from symctl.systems.cancelling import reduce_transfer
from symctl.systems.inputs import transfer_of
from symctl.trace.tracer import Tracer
from symctl.transforms.laplace.delays import by_delay


def rational_parts(G: Expr, s: Symbol) -> dict[Expr, RationalFunction]:
    """The rational factor of each delay."""
    return {delay: rational_function(part, s) for delay, part in by_delay(G, s).items()}


def require_proper(name: str, G: Expr, s: Symbol, needed_by: str) -> None:
    if any(F.relative_degree < 0 <= F.numerator.degree for F in rational_parts(G, s).values()):
        raise InputError(
            f"{name} is improper: it has more zeros than poles, and {needed_by} needs a proper one"
        )


def report_cancelling(t: Tracer, G: Label, x: Symbol) -> None:
    """A step that names any pole that cancels against a zero. A delay is left out of it."""
    if not G.value.is_rational_function(x):
        bare = G.content.map(lambda form: _one_for_delay(form, x))
        if len(by_delay(G.value, x)) > 1 or not bare.value.is_rational_function(x):
            return
        G = label(bare, bare)
    reduce_transfer(t, transfer_of(G, x))


def _one_for_delay(form: Form, s: Symbol) -> Form | None:
    is_delay = isinstance(form, (Call, Power)) and isinstance(form.value, exp) and form.value.has(s)
    return hold(1) if is_delay else None
