"""Telling the signals of a block diagram from its blocks."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl import limits
from symctl.errors import InputError, UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import ordered
from symctl.exact.decisions.zero import proves_zero
from symctl.inputs.kinds.basic import Function, Statements
from symctl.inputs.kinds.ratios import is_written_in
from symctl.notation.forms.basic import Form
from symctl.notation.forms.statements import Chain
from symctl.notation.parse import any_input
from symctl.notation.print.plain import to_plain
from symctl.notation.text.context import Context

_ARGUMENT = re.compile(
    r"(?<![A-Za-z\\])([A-Z][A-Za-z]*|[a-rt-y])(\d*|_\w+|_\{\w+\})(?:\\left)?\(\s*[sz]\s*(?:\\right)?\)"
)

Gains = dict[Symbol, Expr]
"""A sum of signals, each with its gain."""


def _bare_names(text: str) -> str:
    return _ARGUMENT.sub(r"\1\2 ", text)


@dataclass(frozen=True)
class Block(Function):
    """A transfer function in which G(s) is the name G, and not G times s."""

    def read(self, raw: Any, context: Context) -> Form:
        return super().read(_bare_names(raw) if isinstance(raw, str) else raw, context)


@dataclass(frozen=True)
class Connections(Statements):
    """Equations in which G(s) is the name G, and not G times s."""

    noun = "equations"

    def read(self, raw: Any, context: Context) -> Form:
        return super().read(_bare_names(any_input.statement_text(raw)), context)


@dataclass(frozen=True)
class Diagram:
    source: Symbol
    sink: Symbol
    equations: dict[Symbol, Chain]
    """The equation that defines each signal."""

    @property
    def signals(self) -> list[Symbol]:
        return [self.source, *self.equations]

    def residual(self, signal: Symbol) -> Expr:
        left, right = self.equations[signal].sides
        return left.value - right.value

    def gains(self, value: Expr) -> Gains:
        found = {signal: tidy(value.diff(signal)) for signal in self.signals if value.has(signal)}
        return {signal: gain for signal, gain in found.items() if gain != 0}

    def outside(self, signal: Symbol) -> Expr:
        """What an equation adds that holds no signal: the share of the other inputs."""
        return tidy(-self.residual(signal).xreplace(dict.fromkeys(self.signals, sp.S.Zero)))

    @property
    def other_inputs(self) -> list[Expr]:
        return list(dict.fromkeys(term for v in self.equations if (term := self.outside(v)) != 0))


def read_diagram(chains: Sequence[Chain], source: Symbol, sink: Symbol, x: Symbol) -> Diagram:
    limits.enforce("the number of equations", len(chains), limits.MATRIX_SIZE)
    if source == sink or x in (source, sink):
        raise InputError(f"the input and the output must be two different signals, and not {x}")
    if any(chain.relations != ("=",) for chain in chains):
        raise InputError("each line must be one equation with two sides, such as E = R - Y")
    equations: dict[Symbol, Chain] = {}
    for chain in chains:
        signal = _defined(chain, chains, source, sink, x)
        if signal in equations:
            raise InputError(f"two equations define {signal}; give each signal one")
        equations[signal] = chain
    if sink not in equations:
        raise InputError(f"no equation defines the output {sink}; write one as {sink} = ...")
    diagram = Diagram(source, sink, equations)
    for signal in equations:
        _require_linear(diagram, signal, x)
    if not any(is_written_in(chain, source) for chain in chains):
        raise InputError(f"the input {source} is in none of the equations")
    return diagram


def _defined(
    chain: Chain, chains: Sequence[Chain], source: Symbol, sink: Symbol, x: Symbol
) -> Symbol:
    """The signal on the left, which may have a factor, as in (s + 1)Y = U."""
    left = chain.sides[0].value
    if left == source:
        raise InputError(f"{source} is the input, so no equation may define it")
    names = ordered(left.free_symbols - {x, source})
    factors = [v for v in names if proves_zero(left - v * left.diff(v))]
    used = [v for v in factors if any(other.sides[1].value.has(v) for other in chains)]
    for candidates in (factors, [v for v in factors if v == sink], used):
        if len(candidates) == 1:
            return candidates[0]
    raise InputError(f"'{to_plain(chain)}' must have the one signal that it defines on its left")


def _require_linear(diagram: Diagram, signal: Symbol, x: Symbol) -> None:
    text, residual = to_plain(diagram.equations[signal]), diagram.residual(signal)
    if any(residual.diff(v).has(*diagram.signals) for v in diagram.signals):
        raise UnsupportedError(
            f"'{text}' is not linear in the signals {', '.join(map(str, diagram.signals))}; "
            "give a block its value with let"
        )
    outside = diagram.outside(signal)
    for name in (symbol.name for symbol in ordered(outside.free_symbols)):
        for known in (v.name for v in diagram.signals):
            if name.endswith(known) and name[-len(known) - 1] != "_":
                raise InputError(
                    f"{name} is read as one name; write {name.removesuffix(known)}*{known} for a "
                    "product, or give another input a name that does not end in that of a signal"
                )
    if outside != 0 and not outside.free_symbols - {x}:
        raise InputError(f"in '{text}', the term {to_plain(outside)} holds no signal")
