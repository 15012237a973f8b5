"""A result as the SymPy value that a Python user receives."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import sympy as sp
from sympy import Expr

from symctl.exact.atoms import Delta, Impulse, Step
from symctl.exact.polynomials.numbering import to_sympy


def _hides_pole(part: sp.Basic) -> bool:
    """Whether a step hides samples that have no value, as in step(k - 1)/k."""
    if not part.is_Mul:
        return False
    for step in (factor for factor in part.args if isinstance(factor, Step)):
        offset, k = step.args[0].as_coeff_Add()
        if k.is_Symbol and offset.is_Integer:
            risky = [p for p in part.atoms(sp.Pow) if p.exp.is_negative and p.base.has(k)]
            risky += part.atoms(sp.factorial)
            hidden = (f.xreplace({k: sp.S(n)}) for f in risky for n in range(-offset))
            if any(sample.has(sp.zoo, sp.nan) for sample in hidden):
                return True
    return False


def _piecewise(product: Expr) -> Expr:
    """SymPy takes 0/0 to be nan, even where the 0 on top is a step that is off."""
    steps = [factor for factor in product.args if isinstance(factor, Step)]
    value = sp.Mul(*(factor for factor in product.args if factor not in steps))
    for step in steps:
        offset, k = step.args[0].as_coeff_Add()
        value = sp.Piecewise((value, k >= -offset), (0, True), evaluate=False)
    return value


def exported(value: Any, symbols: Mapping[sp.Symbol, sp.Symbol]) -> Any:
    """A result in SymPy's own terms, and in the user's own symbols."""
    if isinstance(value, tuple):
        return [exported(item, symbols) for item in value]
    if not isinstance(value, sp.Basic):
        return value
    value = to_sympy(value.replace(_hides_pole, _piecewise))
    value = value.replace(Step, lambda x: sp.Heaviside(x, 1))
    value = value.replace(Delta, lambda x: sp.KroneckerDelta(x, 0))
    value = value.replace(Impulse, lambda x, n: sp.DiracDelta(x, n) if n else sp.DiracDelta(x))
    return value.xreplace(dict(symbols))
