"""Eliminating the signals of a block diagram, one at a time."""

from __future__ import annotations

from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.zero import proves_zero
from symctl.notation.forms.basic import Form, Group, Label, Sum, add, hold, multiply, over
from symctl.systems.diagrams.reading import Diagram, Gains
from symctl.trace.tracer import Tracer


def _written(gains: Gains, **put_in: Form) -> Form:
    in_order = sorted(gains.items(), key=lambda item: item[1].could_extract_minus_sign())
    return add(multiply([gain, put_in.get(v.name, v)]) for v, gain in in_order)


def _combined(first: Gains, factor: Any, second: Gains) -> Gains:
    """first + factor·second."""
    sums = {v: tidy(first.get(v, 0) + factor * second.get(v, 0)) for v in first | second}
    return {v: gain for v, gain in sums.items() if gain != 0}


def _without(gains: Gains, signal: Symbol) -> Gains:
    return {v: gain for v, gain in gains.items() if v != signal}


class Elimination:
    """`rows` gives each signal that is left as a sum of signals."""

    def __init__(self, t: Tracer, diagram: Diagram) -> None:
        self.t, self.diagram = t, diagram
        self.rows: dict[Symbol, Gains] = {}

    def gain(self) -> Expr:
        """The transfer function from the source to the sink."""
        self._prepare()
        source, sink = self.diagram.source, self.diagram.sink
        while inner := [v for v in self.rows if v != sink]:
            self._eliminate(min(inner, key=self._cost))
        if sink in self.rows[sink]:
            self.t.step("block-diagram.loop", "Solve for {Y}.", Y=sink)
            self._open_loop(sink)
        return self.rows[sink].get(source, sp.S.Zero)

    def solved(self, signal: Symbol) -> Label:
        """The signal, as a name for its sum of the signals that are left."""
        return Label(hold(signal), _written(self.rows[signal]))

    def _show(self, signal: Symbol, work: Form) -> None:
        self.t.let(hold(signal), *dict.fromkeys([work, _written(self.rows[signal])]))

    def _prepare(self) -> None:
        t, diagram = self.t, self.diagram
        changed = {}
        for signal, chain in diagram.equations.items():
            left, right = (diagram.gains(side.value) for side in chain.sides)
            self.rows[signal] = _combined({}, 1 / left[signal], right)
            if left[signal] != 1 or diagram.outside(signal) != 0:
                changed[signal] = left[signal]
        if not changed:
            return
        t.step("block-diagram.prepare", "Write each signal in terms of the others.")
        if outside := diagram.other_inputs:
            t.say(
                "A term that holds neither the input nor a defined signal belongs to another "
                "input. By superposition, such terms are set to zero: here {terms}.",
                terms=outside,
            )
        for signal, factor in changed.items():
            found = _written(self.rows[signal])
            rest = hold(diagram.residual(signal)) + diagram.outside(signal)
            t.let(hold(signal), found, by=t.claim([factor * Group(signal - found), rest]))

    def _users(self, signal: Symbol) -> list[Symbol]:
        return [v for v, gains in self.rows.items() if v != signal and signal in gains]

    def _cost(self, signal: Symbol) -> tuple[bool, int]:
        """Loops are put off, and then the substitution that writes the least comes first."""
        return signal in self.rows[signal], len(self._users(signal)) * len(self.rows[signal])

    def _eliminate(self, signal: Symbol) -> None:
        t = self.t
        t.step("block-diagram.eliminate", "Eliminate {v}.", v=signal)
        if has_loop := signal in self.rows[signal]:
            self._open_loop(signal)
        users, own = self._users(signal), self.rows.pop(signal)
        if not users:
            t.say("No other signal depends on it, so its equation is dropped.")
            return
        value = _written(own)
        t.say(
            ("Put this" if has_loop else "Put ${v} = {value}$") + " into the {noun} for {users}:",
            v=signal,
            value=value,
            noun="equations" if users[1:] else "equation",
            users=users,
        )
        for user in users:
            before = self.rows[user]
            self.rows[user] = _combined(_without(before, signal), before[signal], own)
            whole = Group(value) if isinstance(value, Sum) and len(before) > 1 else value
            self._show(user, _written(before, **{signal.name: whole}))

    def _open_loop(self, signal: Symbol) -> None:
        """Solve an equation that has its own signal on both sides."""
        if proves_zero(self.rows[signal][signal] - 1):
            self._borrow(signal)
        loop, rest = self.rows[signal].get(signal, sp.S.Zero), _without(self.rows[signal], signal)
        if loop == 0:
            return
        self.t.claim([hold(loop) * signal + _written(rest), _written(self.rows[signal])])
        self.t.say(
            "{v} is on both sides of its equation, with the loop gain {loop}. Take that term to "
            "the left, and divide:",
            v=signal,
            loop=loop,
        )
        self.rows[signal] = _combined({}, 1 / (1 - loop), rest)
        divisor = hold(1) + hold(-loop)
        self._show(signal, over(_written(rest), divisor))

    def _borrow(self, signal: Symbol) -> None:
        """With a loop gain of 1 the signal drops out of its own equation, so another is used."""
        t, users = self.t, self._users(signal)
        t.say("The gain of the loop around {v} is 1, so {v} drops out of its equation.", v=signal)
        if not users:
            t.no_solution(
                "No equation determines {v}, so the diagram has no transfer function.", v=signal
            )
        zero = _combined(self.rows[users[0]], -1, {users[0]: sp.S.One})
        t.say(
            "The equation for {w} says that ${zero} = 0$. Add that:",
            w=users[0],
            zero=_written(zero),
        )
        before, self.rows[signal] = self.rows[signal], _combined(self.rows[signal], 1, zero)
        self._show(signal, _written(before) + Group(_written(zero)))
