"""Letters for a row of a table that the problem does not use for something else."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import chain, count
from typing import Any

from sympy import Symbol

from symctl.notation.forms import Form, Letter, hold
from symctl.trace.tracer import Tracer
from symctl.transforms.tables import with_values

_SPARE = {
    "a": ("p", "q", "c", "alpha"),
    "b": ("beta", "nu"),
    "omega": ("beta", "nu"),
    "theta": ("phi", "psi"),
    "r": ("rho", "gamma"),
    "m": ("l", "mu"),
    "n": ("d", "l", "mu"),
}


def free_letter(t: Tracer, name: str) -> Letter:
    """The table's own letter, or another if the problem has that one."""
    choices = chain([name], _SPARE[name], (f"{name}{n}" for n in count()))
    return Letter(next(filter(t.names.is_free, choices)))


def new_letters(t: Tracer, *uses: Mapping[str, Any]) -> dict[str, Letter]:
    """What to write for each letter that would otherwise be set to something else, as in a = 2a."""
    return {
        name: free_letter(t, name)
        for use in uses
        for name, value in use.items()
        if name in _SPARE and not t.names.is_free(name) and hold(value).value != Symbol(name)
    }


def lettered(values: Mapping[str, Any], letters: Mapping[str, Letter]) -> list[Form]:
    """`p = 2a`, `b = 3` for a sentence."""
    return with_values({letters[n].name if n in letters else n: c for n, c in values.items()})
