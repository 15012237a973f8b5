"""The Laplace pairs and theorems, held once for both directions and for printing."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import sympy as sp

from symctl.notation import boxes
from symctl.notation.big_operators import integral, limit
from symctl.notation.forms.basic import Form, Letter, Listed
from symctl.notation.forms.functions import Applied
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import formula
from symctl.transforms.laplace.integral import (
    AFTER_ZERO,
    BEFORE_ZERO,
)
from symctl.transforms.tables import Section, Theorem, entry, lettered, put


@dataclass(frozen=True)
class Pair:
    """A signal and its transform, in the letters t, s, n, a, b and omega."""

    signal_text: str
    transform_text: str

    def signal(self, **values: Any) -> Form:
        return put(entry(self.signal_text), values)

    def transform(self, **values: Any) -> Form:
        return put(entry(self.transform_text), values)

    def statement(self, **values: Any) -> Form:
        return Chain((self.signal(**values), self.transform(**values)), ("<->",))


Row = Pair | Theorem

IMPULSE = Pair("delta(t)", "1")
STEP = Pair("1", "1/s")
RAMP = Pair("t", "1/s^2")
POWER = Pair("t^n", "n!/s^(n + 1)")
EXPONENTIAL = Pair("exp(-a*t)", "1/(s + a)")
DAMPED_RAMP = Pair("t*exp(-a*t)", "1/(s + a)^2")
DAMPED_POWER = Pair("t^n*exp(-a*t)", "n!/(s + a)^(n + 1)")
SINE = Pair("sin(omega*t)", "omega/(s^2 + omega^2)")
COSINE = Pair("cos(omega*t)", "s/(s^2 + omega^2)")
DAMPED_SINE = Pair("exp(-a*t)*sin(omega*t)", "omega/((s + a)^2 + omega^2)")
DAMPED_COSINE = Pair("exp(-a*t)*cos(omega*t)", "(s + a)/((s + a)^2 + omega^2)")
SINH = Pair("sinh(omega*t)", "omega/(s^2 - omega^2)")
COSH = Pair("cosh(omega*t)", "s/(s^2 - omega^2)")

PAIRS = (
    IMPULSE,
    STEP,
    RAMP,
    POWER,
    EXPONENTIAL,
    DAMPED_RAMP,
    DAMPED_POWER,
    Pair("1 - exp(-a*t)", "a/(s*(s + a))"),
    Pair("a*t - 1 + exp(-a*t)", "a^2/(s^2*(s + a))"),
    Pair("exp(-a*t) - exp(-b*t)", "(b - a)/((s + a)*(s + b))"),
    SINE,
    COSINE,
    DAMPED_SINE,
    DAMPED_COSINE,
    Pair("t*sin(omega*t)", "2*omega*s/(s^2 + omega^2)^2"),
    Pair("t*cos(omega*t)", "(s^2 - omega^2)/(s^2 + omega^2)^2"),
    Pair("sin(omega*t) - omega*t*cos(omega*t)", "2*omega^3/(s^2 + omega^2)^2"),
    SINH,
    COSH,
)


def _initially(text: str) -> Form:
    return formula(text, zero=BEFORE_ZERO)


_NTH = Applied(boxes.row(), (Letter("n"),))  # (n), whose brackets an exponent would drop

LINEARITY = Theorem("Linearity", "a f(t) + b g(t)", "a F(s) + b G(s)")
DELAY = Theorem("Delay", "f(t - tau) * step(t - tau)", "exp(-tau s) * F(s)", "$tau >= 0$")
DAMPING = Theorem("Shift in s", "exp(-a t) * f(t)", "F(s + a)")
TIMES_T = Theorem(
    "Multiplication by t", "t^n * f(t)", formula("(-1)^n * {F}(s)", F=Letter("F") ** _NTH)
)
IMPULSE_DERIVATIVE = Theorem(
    "Derivative of the impulse", formula("{delta}(t)", delta=Letter("delta") ** _NTH), "s^n"
)
DERIVATIVE = Theorem("Derivative", "f'(t)", _initially("s F(s) - f({zero})"))
SECOND_DERIVATIVE = Theorem(
    "Second derivative", "f''(t)", _initially("s^2 F(s) - s f({zero}) - f'({zero})")
)
INTEGRAL = Theorem("Integral", integral(formula("f(tau)"), "tau", 0, "t"), "F(s)/s")
CONVOLUTION = Theorem(
    "Convolution", integral(formula("f(tau) * g(t - tau)"), "tau", 0, "t"), "F(s) * G(s)"
)
SCALING = Theorem("Time scaling", "f(t/a)", "a F(a s)", "$a > 0$")
INITIAL_VALUE = Theorem(
    "Initial value",
    formula("f({zero})", zero=AFTER_ZERO),
    limit(formula("s F(s)"), "s", sp.oo),
    "$F(s)$ is strictly proper",
    "=",
)
FINAL_VALUE = Theorem(
    "Final value",
    limit(formula("f(t)"), "t", sp.oo),
    limit(formula("s F(s)"), "s", 0),
    "every pole of $s F(s)$ has $Re(s) < 0$",
    "=",
)

THEOREMS = (
    LINEARITY,
    DELAY,
    DAMPING,
    SCALING,
    TIMES_T,
    DERIVATIVE,
    SECOND_DERIVATIVE,
    IMPULSE_DERIVATIVE,
    INTEGRAL,
    CONVOLUTION,
    INITIAL_VALUE,
    FINAL_VALUE,
)

_WAVES = {
    "sin": (SINE, DAMPED_SINE),
    "cos": (COSINE, DAMPED_COSINE),
    "sinh": (SINH,),
    "cosh": (COSH,),
}


def power_pair(power: int, damped: bool) -> Pair:
    """The simplest row for t^n e^(-at)."""
    rows = (EXPONENTIAL, DAMPED_RAMP, DAMPED_POWER) if damped else (STEP, RAMP, POWER)
    return rows[min(power, 2)]


def wave_pair(function: str, damped: bool) -> Pair:
    """The row for a sine or a cosine, or for an undamped sinh or cosh."""
    return _WAVES[function][damped]


def backwards(statement: Form) -> Form:
    """A row with its transform first."""
    return Chain(tuple(statement.children())[::-1], ("<->",))


@cache
def _letters_of(row: Row) -> set[str]:
    return {part.name for part in row.statement().walk() if isinstance(part, Letter)}


def taken_by(row: Row, values: Mapping[str, Any]) -> dict[str, Any]:
    """The values for the letters that this row has."""
    return {name: value for name, value in values.items() if name in _letters_of(row)}


def values_in(row: Row, values: Mapping[str, Any], letters: Mapping[str, Letter]) -> Form | None:
    """a = 2, ω = 3, with any `letters` in the place of the row's own."""
    shown = lettered(taken_by(row, values), letters)
    return Listed(tuple(shown)) if shown else None


def sections() -> list[Section]:
    """The table as `symctl table laplace` prints it."""
    pairs = tuple((pair.signal(), pair.transform()) for pair in PAIRS)
    theorems = tuple(theorem.cells() for theorem in THEOREMS)
    scope = "The integral starts just before $t = 0$, and $n$ is a whole number."
    return [
        Section("Laplace transform pairs", scope, ("$f(t)$", "$F(s)$"), pairs),
        Section("Laplace transform theorems", "", ("Theorem", "Statement", "Holds if"), theorems),
    ]
