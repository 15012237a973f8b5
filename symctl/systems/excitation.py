"""What drives a system: a test signal by its name, a formula, or a list of those."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from sympy import Expr, S, Symbol

from symctl.errors import InputError
from symctl.exact.atoms import Delta, Impulse
from symctl.inputs.kinds.basic import Signal
from symctl.notation.forms.basic import Form, Listed, Words
from symctl.notation.parse import any_input
from symctl.notation.text import brackets
from symctl.notation.text.context import Context

TEST_SIGNALS = {"step": "a unit step", "impulse": "a unit impulse", "ramp": "a unit ramp"}


@dataclass(frozen=True)
class Excitation(Signal):
    """The operation receives a tuple, with a name or a formula for each input."""

    def read(self, raw: Any, context: Context) -> Form:
        if isinstance(raw, str) and is_list(raw):
            items = brackets.items((brackets.enclosed(raw) or ("", raw))[1])
            raw = items if items[1:] and any(map(_name, items)) else raw
        if isinstance(raw, (list, tuple)) and any(map(_name, raw)):
            return Listed(tuple(self._one(item, context) for item in raw))
        if is_list(raw):
            return any_input.list_form(raw, context)
        return self._one(raw, context)

    def _one(self, raw: Any, context: Context) -> Form:
        return Words(name) if (name := _name(raw)) else super().read(raw, context)

    def convert(self, form: Form, variable: Symbol | None) -> Any:
        signals = form.value if isinstance(form.value, tuple) else (form.value,)
        if not signals:
            raise InputError("the list is empty")
        if any(isinstance(u, Expr) and u.has(S.Infinity, S.NegativeInfinity) for u in signals):
            raise InputError("it must be finite")
        return signals


def is_list(raw: Any) -> bool:
    """Whether a raw input holds several values, or one in the brackets of a list."""
    if isinstance(raw, str):
        return brackets.is_list(raw)
    return isinstance(raw, (list, tuple)) or bool(getattr(raw, "shape", ()))


def _name(raw: Any) -> str | None:
    word = raw.strip().lower().removeprefix("unit ") if isinstance(raw, str) else None
    return word if word in TEST_SIGNALS else None


def signal_of(given: str | Expr, x: Symbol, discrete: bool) -> Expr:
    """The formula of an input, in the time or the index x."""
    if not isinstance(given, str):
        for letter in (Symbol("s"), Symbol("z")):
            if given.has(letter):
                raise InputError(f"the input must be a signal, not a transform in {letter}")
        return given
    pulse = Delta(x) if discrete else Impulse(x, S.Zero)
    return {"step": S.One, "ramp": x, "impulse": pulse}[given]
