"""The transfer function of one differential or difference equation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp
from sympy import Expr, Symbol

from symctl import limits
from symctl.errors import InputError, UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.facts import Role, current
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.inputs.kinds.basic import rational_function
from symctl.inputs.kinds.equations import signals_in
from symctl.notation.forms.basic import Form, Label, Letter, hold, multiply, over, raised
from symctl.notation.forms.functions import Signal
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import formula, label
from symctl.notation.print.plain import to_plain
from symctl.trace.tracer import Tracer

_INPUTS = ("u", "r", "f", "x", "v", "e", "w", "F", "U")  # the likeliest first


@dataclass(frozen=True)
class Dynamics:
    """An equation between an output and an input, and the variable of its transform."""

    sides: tuple[Form, ...]
    output: str
    input: str
    time: Symbol
    """The variable of its signals, which is x itself if they are transforms."""
    x: Symbol

    def with_signals(self, output: Form, driver: Form) -> list[Form]:
        """Its sides with these for the signals, and a power of x for each derivative or shift."""

        def change(part: Form) -> Form | None:
            if isinstance(part, Signal):
                signal = output if part.name == self.output else driver
                return multiply([raised(self.x, _power(part)), signal])
            bare = {self.output: output, self.input: driver}
            return bare.get(part.name) if isinstance(part, Letter) else None

        return [side.map(change) for side in self.sides]


def _power(signal: Signal) -> int:
    time, shown = signal.variable, to_plain(signal)
    shift = sp.S.Zero if signal.argument is None else tidy(signal.argument.value - time)
    if time.name == "t" and shift != 0:
        raise UnsupportedError(f"{shown}: each signal must be taken at t; a delay has no poles")
    if time.name in ("s", "z") and (shift != 0 or signal.order):
        raise UnsupportedError(f"{shown}: each transform must be taken at {time}")
    if not shift.is_Integer or (signal.order and time.name != "t"):
        raise UnsupportedError(f"{shown}: a term must be shifted by a whole number of samples")
    limits.enforce("the order", abs(signal.order + shift), limits.DEGREE)
    return signal.order + int(shift)


def read_dynamics(chains: Sequence[Chain], time: Symbol) -> Dynamics:
    if len(chains) != 1 or len(chains[0].sides) != 2:
        raise UnsupportedError("one equation with two sides is needed; state-space takes several")
    x = Symbol("s" if time.name in ("t", "s") else "z")
    letters = {part.name for part in chains[0].walk() if isinstance(part, Letter)}
    if clash := sorted(letters & {"s", "z"} - {time.name}):
        raise InputError(f"the equation holds {clash[0]}, which is kept for transforms")
    current().declare(x, Role.VARIABLE)
    names = list(dict.fromkeys(signal.name for signal in signals_in(chains[0])))
    if len(names) > 2:
        raise InputError(
            f"the equation holds the signals {', '.join(names)}, but one input and one output are "
            "needed; a constant needs a * before its bracket"
        )
    names += ["y"] * (len(names) == 1 and "y" in letters and "y" not in names)
    output, *others = sorted(names, key=lambda name: (name.lower() != "y", name in (*"urURFE",)))
    drivers = others or [name for name in _INPUTS if name in letters]
    if not drivers:
        raise InputError(f"beside {output} the equation needs an input, such as u or K*u")
    return Dynamics(chains[0].sides, output, drivers[0], time, x)


def _operators(dynamics: Dynamics) -> tuple[Expr, Expr]:
    """P and Q of P Y = Q U."""
    Y, U, time = sp.Dummy(), sp.Dummy(), dynamics.time
    left, right = dynamics.with_signals(hold(Y), hold(U))
    residual = left.value - right.value
    P, Q = residual.diff(Y), -residual.diff(U)
    if (P + sp.Dummy() * Q).has(Y, U):
        raise UnsupportedError(
            "the equation must be linear; state-space linearises one that is not"
        )
    if time != dynamics.x and (P.has(time) or Q.has(time)):
        raise UnsupportedError(f"the coefficients must be constant, but one depends on {time}")
    if not proves_zero(rest := residual.xreplace({Y: 0, U: 0})):
        raise InputError(
            f"each term must hold {dynamics.output} or {dynamics.input}, "
            f"but {to_plain(tidy(-rest))} holds neither"
        )
    if proves_zero(P):
        raise InputError(f"{dynamics.output} cancels out of the equation")
    return P, Q


def _delay(dynamics: Dynamics) -> int:
    return -min(0, *(_power(signal) for side in dynamics.sides for signal in signals_in(side)))


def polynomials(dynamics: Dynamics) -> tuple[Polynomial, Polynomial]:
    """The numerator and the denominator of the transfer function."""
    x = dynamics.x
    P, Q = (rational_function(part * x ** _delay(dynamics), x) for part in _operators(dynamics))
    top, bottom = Q.numerator * P.denominator, P.numerator * Q.denominator
    return (-top, -bottom) if bottom.leading.could_extract_minus_sign() else (top, bottom)


def transform_equation(t: Tracer, dynamics: Dynamics, name: str = "G") -> Label:
    x, (top, bottom) = dynamics.x, polynomials(dynamics)
    names = [dynamics.output, dynamics.input]
    capitals = [name[0].upper() + name[1:] for name in names]
    Y, U = (Signal(n, hold(x), x) for n in (capitals if len(set(capitals)) > 1 else names))
    if dynamics.time == x:
        t.step("transfer-function.transform", "Solve the equation for the ratio.")
    else:
        t.step(
            "transfer-function.transform",
            "Transform the equation.",
            "With the system at rest, each {shift} becomes a factor {x}:",
            shift="derivative" if x.name == "s" else "step forward",
            x=x,
        )
        t.cite(Chain(tuple(dynamics.with_signals(Y, U)), ("=",)))
    if delay := _delay(dynamics):
        t.say("Multiply through by {power}, and collect the terms:", power=raised(x, delay))
    else:
        t.say("Collect the terms:")
    t.cite(Chain((multiply([bottom, Y]), multiply([top, U])), ("=",)))
    t.say("The transfer function is the ratio of {Y} to {U}:", Y=Y, U=U)
    G = label(formula(name + "({x})", x=x), over(top, bottom))
    t.show(t.definition(G, by=t.claim(dynamics.with_signals(G, hold(1)))))
    return G
