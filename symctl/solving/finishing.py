"""What the way a problem was posed adds to any solution: values at a point, and notes."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.errors import InputError
from symctl.exact.atoms import Delta, Impulse, Step, unfold
from symctl.exact.decisions.signals import slope_and_offset
from symctl.exact.decisions.signs import sign
from symctl.exact.decisions.zero import is_zero
from symctl.exact.enclosures.sample_points import generic_point
from symctl.exact.facts import Role
from symctl.exact.substitution import put_in
from symctl.inputs.posing import Posed
from symctl.notation.forms.basic import Letter, hold
from symctl.notation.forms.calculus import at
from symctl.notation.formulas import label
from symctl.trace.relations import EQUAL
from symctl.trace.steps import Claim, Result
from symctl.trace.tracer import Tracer


def put_in_points(t: Tracer, posed: Posed) -> dict[str, Result]:
    """With t = 3 under let, the results at t = 3. The certificate is for the general ones."""
    found: dict[str, Result] = {}
    for x, point in posed.points.items():
        for name, result in (t.results | found).items():
            if x not in getattr(result.value, "free_symbols", ()):
                continue
            _admit(t, x, point.value)
            t.step("let.value", "Put in ${x} = {point}$.", x=x, point=point)
            general = result.shown.sides[0] if isinstance(result.shown, Claim) else Letter(name)
            written = at(label(general, result.value), x, point)
            try:
                value = t.work(written)
            except ZeroDivisionError:
                raise InputError(f"let {x}: the result has a pole there") from None
            shown = Claim((label(written, value), hold(value)), (EQUAL,), "definition", None, True)
            found[name] = Result(value, result.shown and shown)
    return found


def _admit(t: Tracer, x: Symbol, point: Any) -> None:
    role = t.facts.roles.get(x)
    if not isinstance(point, Expr) or point.is_Matrix or (not point.is_finite and point.is_number):
        raise InputError(f"let {x}: the variable of the result needs one finite value")
    if t.facts.is_index(x) and not point.is_Integer:
        raise InputError(f"let {x}: the index of a sequence must be a whole number")
    if role in (Role.TIME, Role.INDEX) and sign(point) == -1:
        raise InputError(f"let {x}: the result holds only from {x} = 0 on")


def note_dropped_past(t: Tracer, posed: Posed) -> None:
    """Say so if a signal was written with a part before 0, since only the rest counts."""
    signals = {
        name: (unfold(value), given.variable)
        for name, given in posed.givens.items()
        if posed.operation.inputs[name].is_signal
        for value in (given.value if isinstance(given.value, tuple) else [given.value])
        if isinstance(value, Expr)
    }
    # Beside a signal that is switched on, one that is not looks two-sided.
    has_steps = len(signals) > 1 and any(value.has(Step) for value, _ in signals.values())
    for name, (value, x) in signals.items():
        if (has_steps or _looks_back(value, x)) and _has_past(value, x):
            text = "Only ${x} >= 0$ counts here, so the part of {name} before ${x} = 0$ is dropped."
            t.note(text, x=x, name=Letter(name) if len(name) < 3 else f"the {name}")


def _switches(signal: Expr, x: Symbol) -> Iterator[tuple[Expr, Expr, Expr]]:
    """Each step, impulse or corner, with its slope and its place for some parameters."""
    point = generic_point(signal.free_symbols - {x}) or {}
    for switch in signal.atoms(Step, Delta, Impulse, sp.Abs):
        line = slope_and_offset(switch.args[0].xreplace(point), x)
        if line and line[0] != 0 and (line[1] / line[0]).is_extended_real:
            yield switch, line[0], -line[1] / line[0]


def _looks_back(signal: Expr, x: Symbol) -> bool:
    """A bare formula is meant from 0 on. One with a switch before then, or reversed, is not."""
    return any(
        sign(slope) == -1 or sign(place) == -1 or (place == 0 and isinstance(s, (Step, sp.Abs)))
        for s, slope, place in _switches(signal, x)
    )


def _has_past(signal: Expr, x: Symbol) -> bool:
    earlier = [(s, place) for s, _, place in _switches(signal, x) if sign(place) == -1]
    if any(isinstance(switch, Impulse) for switch, _ in earlier):
        return True
    edges = sorted({S.Zero, *(place for _, place in earlier)})
    times = [edges[0] - sp.Rational(3, 7), *((3 * a + 4 * b) / 7 for a, b in pairwise(edges))]
    if x.name != "t":
        times = [n for edge in edges for d in (-2, -1, 0, 1) if (n := sp.floor(edge) + d) < 0]
    point = generic_point(signal.free_symbols - {x}) or {}
    for time in times:
        there = {**point, x: time}
        states = {s: s.xreplace(there) for s in signal.atoms(Step, Delta, Impulse)}
        if is_zero(put_in(put_in(signal, states), {x: time})) is False:
            return True
    return False
