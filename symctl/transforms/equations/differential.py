"""What only a differential equation has: conditions at any instants, and jumps."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.errors import InputError, UnsupportedError
from symctl.exact.atoms import Named, Root, unfold
from symctl.exact.decisions.signs import signs
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.inputs.kinds.equations import Known
from symctl.notation.forms.basic import Form, hold
from symctl.notation.forms.statements import Chain
from symctl.signals.linear_operators import first_samples
from symctl.signals.pieces import Pieces, pieces_of, piecewise
from symctl.trace.tracer import Tracer
from symctl.transforms.equations.algebra import by_transform
from symctl.transforms.equations.fitting import fitted
from symctl.transforms.equations.linear import Linear, free_value


@dataclass(frozen=True)
class Conditions:
    """Enough conditions to fix the solution. Those at 0 hold just before it."""

    known: Sequence[Known]
    free: Mapping[Symbol, Form]
    """The symbols that stand for initial values which were not given."""

    def at_zero(self) -> dict[int, Expr]:
        return {k.order: k.value for k in self.known if k.point == 0}

    def elsewhere(self) -> list[Known]:
        return [k for k in self.known if k.point != 0]


def conditions_of(
    t: Tracer, equation: Linear, initial: Sequence[Known], smooth: bool
) -> Conditions:
    """`smooth` says that the forcing term is one formula, which can be continued before 0."""
    given: dict[tuple[Expr, int], Known] = {}
    for known in initial:
        if known.order >= equation.high:
            raise InputError(
                f"an equation of order {equation.high} takes values of lower derivatives only"
            )
        if not is_real(known.point):
            raise InputError("an initial value must be given at a real time")
        if -1 in signs(known.point) and not smooth:
            raise UnsupportedError("with steps, impulses or an input, a condition needs t >= 0")
        if given.setdefault((known.point, known.order), known).value != known.value:
            raise InputError("an initial value is given twice, and differently")
    open_orders = [n for n in range(equation.high) if (S.Zero, n) not in given]
    missing = open_orders[: max(equation.high - len(given), 0)]
    symbols = {n: free_value(t, equation, initial, n) for n in missing}
    added = [Known(equation.name, n, S.Zero, symbol) for n, symbol in symbols.items()]
    in_order = sorted([*given.values(), *added], key=lambda k: (k.point != 0, k.order))
    return Conditions(in_order, {symbol: equation.at(0, n) for n, symbol in symbols.items()})


def by_laplace(t: Tracer, equation: Linear, forcing: Pieces, conditions: Conditions) -> Form:
    """Each value at 0 that conditions elsewhere must fix is a constant until the end."""
    x, given, elsewhere = equation.x, conditions.at_zero(), conditions.elsewhere()
    unknown = {n: Symbol(t.names.numbered("K")) for n in range(equation.high) if n not in given}
    names = [Chain((equation.at(0, n), hold(c)), ("=",)) for n, c in unknown.items()]
    solution = by_transform(t, equation, forcing, given | unknown, names)
    if not elsewhere:
        return solution
    if solution.value.has(Root):
        raise UnsupportedError("with roots that have no short form, give all the conditions at 0")
    t.step("ode.conditions", "Meet the other conditions.")
    constants = list(unknown.values())
    y = equation.signal(_opened(solution.value, constants))
    values = fitted(t, [y] * len(elsewhere), elsewhere, x, constants)
    t.say("and so")
    return t.let(equation.term(), piecewise(pieces_of(y.value.xreplace(values), x))).content


def _opened(value: Expr, unknowns: list[Symbol]) -> Expr:
    return value.xreplace({n: unfold(n) for n in value.atoms(Named) if n.has(*unknowns)})


def jumps(equation: Linear, forcing: Pieces, v: Symbol) -> tuple[Polynomial, list[Expr]]:
    """The impulses of the solution at 0, and the jumps of it and its derivatives there."""
    top = sp.Add(*(c * v**n for (place, n), c in forcing.impulses.items() if place == 0))
    P = Polynomial.of(sp.Add(*(c * v**n for n, c in equation.coefficients.items())), v)
    kicks, rest = divmod(Polynomial.of(top, v), P)
    return kicks, first_samples(RationalFunction.of(rest.expr / P.expr, v), P.degree, 1)
