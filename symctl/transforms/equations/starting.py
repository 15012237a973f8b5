"""The samples from which a recursion starts, found from initial values at any indices."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NoReturn

import sympy as sp
from sympy import Expr, Symbol

from symctl import limits
from symctl.display.room import Run
from symctl.errors import InputError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Delta
from symctl.inputs.kinds.equations import Known
from symctl.notation.forms.basic import Form, Label, add, hold
from symctl.notation.forms.calculus import at
from symctl.notation.forms.statements import Chain
from symctl.signals.pieces import value_at
from symctl.signals.writing import scaled
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer
from symctl.transforms.equations.constants import claim_unsolvable, solved
from symctl.transforms.equations.linear import Linear, free_value


@dataclass(frozen=True)
class Start:
    """A recursion whose lowest shift is 0, and the sequence from index `first` on."""

    forward: Linear
    first: int
    window: int
    """Where the samples begin that a method starts from; 0 or less."""
    given: Mapping[int, Expr]
    samples: Mapping[int, Expr]
    free: Mapping[Symbol, Form]
    """The symbols that stand for samples which nothing fixes."""

    @property
    def order(self) -> int:
        return self.forward.high

    def sample(self, n: int) -> Label:
        return self.forward.starting_value(n, self.samples[n])


def samples_as_known(equation: Linear, samples: Mapping[int, Expr]) -> list[Known]:
    return [Known(equation.name, 0, sp.Integer(n), value) for n, value in samples.items()]


def lowest_shift(equation: Linear) -> int:
    return min(0, *equation.coefficients)


def starting(t: Tracer, equation: Linear, initial: Sequence[Known], through: int = 0) -> Start:
    """Run the recursion to every given index, and at least `through` this one."""
    given = _given(initial)
    low = lowest_shift(equation)
    forward = equation.shifted(-low)
    order, first = forward.high, min([0, *given])
    if len(given) < order and (first < 0 or (not given and equation.is_constant)):
        first = min(first, low)
    window = max(first, low, -order)
    last = max([window + order - 1, -1 + order * (first < 0), through - 1, *given])
    unknown = {n: sp.Dummy() for n in range(last, first - 1, -1) if n not in given}
    known = {**unknown, **given}
    residuals = [
        row(forward, k, known).value - value_at(forward.forcing, forward.x, k)
        for k in range(first, last - order + 1)
    ]
    values = solved(residuals, list(unknown.values()))
    if values is None:
        claim_unsolvable(t, residuals, list(unknown.values()))
        _contradiction(t, forward, first, last)
    names = {
        n: free_value(t, equation, initial, n) for n in sorted(unknown) if unknown[n] not in values
    }
    named = {unknown[n]: symbol for n, symbol in names.items()}
    samples = {n: values.get(y, y).xreplace(named) for n, y in unknown.items()} | given
    free = {symbol: forward.at(n) for n, symbol in names.items()}
    return Start(forward, first, window, given, samples, free)


def _given(initial: Sequence[Known]) -> dict[int, Expr]:
    given: dict[int, Expr] = {}
    for known in initial:
        if known.order or not known.point.is_Integer:
            raise InputError("an initial value of a sequence needs a whole index, as in y(0) = 1")
        limits.enforce("the index of an initial value", abs(known.point), limits.DEGREE)
        if given.setdefault(int(known.point), known.value) != known.value:
            raise InputError(f"{known.name}({known.point}) is given two values")
    return given


def _contradiction(t: Tracer, forward: Linear, first: int, last: int) -> NoReturn:
    t.step("difference.start", "Write out the equation between the given samples.")
    for k in range(first, last - forward.high + 1)[: Run.SEVERAL]:
        t.cite(_statement(t, forward, k))
    if last - forward.high - first >= Run.SEVERAL:
        t.say("and so on, up to {last}.", last=forward.at(last))
    t.no_solution("No samples satisfy both these equations and the initial values.")


def _statement(t: Tracer, forward: Linear, k: int) -> Form:
    """The equation at one value of the index, in samples that may be anything."""
    x, samples = forward.x, {n: sp.Dummy() for n in range(k, k + forward.high + 1)}
    left, right = row(forward, k, samples), hold(tidy(value_at(forward.forcing, x, k)))
    y = forward.signal(sp.Add(*(c * Delta(x - n) for n, c in samples.items())))
    t.claim([at(forward.left(y) - forward.forcing, x, k), left - right])
    return Chain((left, right), ("=",))


def row(forward: Linear, k: int, samples: Mapping[int, Expr | Form]) -> Form:
    """The left side at one value of the index. A bare value is written as its sample."""
    weights = {i: tidy(value_at(c, forward.x, k)) for i, c in forward.coefficients.items()}
    terms = {i: samples[k + i] for i in sorted(weights, reverse=True)}
    return add(
        scaled([hold(weights[i])], y if isinstance(y, Form) else forward.starting_value(k + i, y))
        for i, y in terms.items()
    )


def show_rows(
    t: Tracer, forward: Linear, rows: range, samples: Mapping[int, Expr | Form]
) -> Claim | None:
    """Claim the equation at each of these indices, and show the first few. Returns the last."""
    claim = None
    for k in rows:
        claim = t.claim([row(forward, k, samples), tidy(value_at(forward.forcing, forward.x, k))])
        if k in rows[: Run.SEVERAL]:
            t.show(claim)
    if len(rows) > Run.SEVERAL:
        t.say("and so on, up to {last}.", last=forward.at(rows[-1] + forward.high))
    return claim


def show_start(t: Tracer, start: Start, needed: Sequence[int]) -> None:
    """A step for the needed samples, unless all of them are given."""
    unnamed = [n for n in needed if n not in start.given and start.samples[n] not in start.free]
    spare = [n for n in start.given if n not in needed]
    if not (unnamed or start.free or spare):
        return
    t.step("difference.start", "Find the starting values.")
    if start.free:
        t.say(
            "Nothing fixes {samples}, so write {symbols}.",
            samples=list(start.free.values()),
            symbols=[Chain((hold(y), name), ("=",)) for y, name in start.free.items()],
        )
    if not (unnamed or spare):
        return
    rows = range(start.first, max([*needed, *start.given]) - start.order + 1)
    t.say("The equation ties the samples together:")
    claim = show_rows(t, start.forward, rows, start.samples)
    t.say("With the given values these yield" if unnamed else "The given values agree with this.")
    for n in unnamed:
        t.show(t.definition(start.sample(n), by=claim))
