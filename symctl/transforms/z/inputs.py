"""A sequence as an input, which may be typed as the list of its samples."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from sympy import Symbol

from symctl.errors import InputError
from symctl.exact.atoms import Delta
from symctl.inputs.kinds.basic import Signal
from symctl.notation.forms.basic import Form, add, hold
from symctl.notation.parse import any_input
from symctl.notation.text import brackets
from symctl.notation.text.context import Context
from symctl.signals.writing import with_coefficient


@dataclass(frozen=True)
class SignalOrSamples(Signal):
    """A signal, or the list of the samples of a finite sequence."""

    def read(self, raw: Any, context: Context) -> Form:
        try:
            if not isinstance(raw, str) or not brackets.is_list(raw):
                return super().read(raw, context)
            samples = any_input.list_form(raw, context)
        except InputError:
            if isinstance(raw, str) and "," in raw and brackets.is_list(raw):
                raise
            if isinstance(raw, str) or not hasattr(raw, "__len__"):
                return super().read(raw, context)
            samples = any_input.list_form(raw, context)
        if len(samples.value) == 1 and isinstance(raw, str):
            return super().read(raw, context)
        k = Symbol(context.variables[0])
        if any(sample.has(k) for sample in samples.value):
            raise InputError(f"a list of samples cannot hold {k}")
        return add(
            with_coefficient(c, hold(Delta(k - n))) for n, c in enumerate(samples.value) if c != 0
        )
