"""Putting a value in its simplest form by computing it in its field. Names are left whole."""

from __future__ import annotations

from typing import Any

import sympy as sp
from sympy import Expr, I, S

from symctl.exact.arithmetic.presentation import present
from symctl.exact.atoms import Named, Root, unfold
from symctl.exact.entries import entries_of, matrix_of
from symctl.exact.facts import remembered
from symctl.exact.fields.generators import generators_for
from symctl.exact.fields.normal_form import in_field
from symctl.exact.fields.number_field import field_holding
from symctl.exact.fields.rewrite import conjugate, is_real

_LARGE = 8  # the degree from which a polynomial in a root is long
_KEPT_IF_SHORTER = (
    sp.functions.elementary.trigonometric.TrigonometricFunction,
    sp.functions.elementary.hyperbolic.HyperbolicFunction,
    sp.log,
    sp.binomial,
    sp.factorial,
    sp.Abs,
)


def tidy(value: Any) -> Any:
    """The simplest form of a number, a coefficient or a matrix of them."""
    if isinstance(value, sp.MatrixBase):
        return matrix_of(value.rows, value.cols, map(tidy, entries_of(value)))
    return value if value.is_Rational or value.is_Symbol else _tidy(value)


@remembered
def _tidy(value: Expr) -> Expr:
    if field := field_holding([value]):  # it may be huge, and it holds nothing to search for
        if not value.has(Named) or (field.modulus.degree() >= _LARGE and _has_bare_root(value)):
            return field.value(field.element(value))
        generators = generators_for([value])
        return present(generators, generators.element(value).rationalised())
    if value.has(S.Infinity, S.NegativeInfinity):
        return value
    if _has_parts_of_roots(value):
        return _tidy_around_parts(value)
    generators, element = in_field(value)
    if not element.denominator.is_constant() and not value.free_symbols:
        element = element.rationalised() if not generators.circles else element
    result = _powers_of_bases(present(generators, element))
    if value.has(*_KEPT_IF_SHORTER) and size(value) < size(result):
        return value
    return result


def _has_bare_root(value: Expr) -> bool:
    """Names gain nothing beside a long polynomial in the root that they stand for."""
    if isinstance(value, (Root, Named)):
        return isinstance(value, Root)
    return any(map(_has_bare_root, value.args))


def _parts_of_roots(value: Expr) -> set[Expr]:
    return {part for part in value.atoms(sp.re, sp.im, sp.Abs, sp.arg) if part.has(Root)}


def _has_parts_of_roots(value: Expr) -> bool:
    bare = value.xreplace({name: sp.Symbol(name.name) for name in value.atoms(Named)})
    return bool(_parts_of_roots(bare))


def _tidy_around_parts(value: Expr) -> Expr:
    """Re p is simpler than half the sum of p and its conjugate, so it is left whole."""
    names = {name: name for name in value.atoms(Named)}
    masks = {part: Named("part", part) for part in _parts_of_roots(value)}
    result = _tidy(value.xreplace(names | masks))
    return result.xreplace({mask: part for part, mask in masks.items()})


def _powers_of_bases(value: Expr) -> Expr:
    """exp(m log 2) is how a field holds 2^m."""
    swaps = {}
    for power in value.atoms(sp.exp):
        logs = [f for f in sp.Mul.make_args(power.exp) if isinstance(f, sp.log)]
        if len(logs) == 1:
            swaps[power] = logs[0].args[0] ** (power.exp / logs[0])
    return value.xreplace(swaps) if swaps else value


def size(value: Expr) -> int:
    """Roughly how many marks it takes to write the value."""
    if value.is_Rational:
        return 1 + (int(value.p).bit_length() + int(value.q).bit_length()) // 7
    if isinstance(value, (Root, Named)):
        return 1
    return 1 + sum(map(size, value.args))


def real_imaginary(value: Expr) -> tuple[Expr, Expr]:
    """The real and imaginary parts. Those of a named root p stay as re(p) and im(p)."""
    if is_real(value):
        return value, S.Zero
    if any(not is_real(name) for name in value.atoms(Named)):
        value = unfold(value)
    kept = {name: name for name in value.atoms(Named)}
    value = value.xreplace(kept | {root: _in_parts(root) for root in value.atoms(Root)})
    masks = {part: Named("part", part) for part in _parts_of_roots(value)}
    value = value.xreplace(kept | masks)
    mirrored = conjugate(value)
    unmask = {mask: part for part, mask in masks.items()}
    real, imaginary = tidy((value + mirrored) / 2), tidy((value - mirrored) / (2 * I))
    return real.xreplace(unmask), imaginary.xreplace(unmask)


def _in_parts(root: Root) -> Expr:
    mirror = conjugate(root)
    if mirror == root:
        return root
    upper = mirror if isinstance(mirror, Root) and mirror.index > root.index else root
    sign = 1 if upper == root else -1
    return sp.re(upper, evaluate=False) + sign * I * sp.im(upper, evaluate=False)
