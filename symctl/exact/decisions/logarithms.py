"""Relations between constant logarithms and angles, such as atan(4/3) = pi - 2 atan 2.

A relation is guessed from digits, and used only once it is proved.
"""

from __future__ import annotations

from collections.abc import Callable

import sympy as sp
from flint import fmpz_mat
from sympy import Expr, I

from symctl.exact.atoms import ordered
from symctl.exact.enclosures.balls import enclose, real_sign
from symctl.exact.enclosures.decimals import midpoint
from symctl.exact.fields.rewrite import is_real, rewrite

ANGLES = (sp.atan, sp.atan2, sp.asin, sp.acos, sp.arg)
_LOGARITHMS = (sp.log, sp.asinh, sp.acosh, sp.atanh)
_MOST_ATOMS = 10
_LARGEST_COUNT = 24
_BITS = 200


def with_fewer_constants(value: Expr, proves_zero: Callable[[Expr], bool]) -> Expr:
    """The same value, with each constant logarithm or angle in terms of others if it can be."""
    value = value.xreplace({f: _as_real_logarithm(f) for f in _constants(value, _LOGARITHMS)})
    value = value.xreplace({f: rewrite(f) for f in _constants(value, ANGLES)})
    logs = [f for f in _constants(value, (sp.log,)) if _is_positive(f.args[0])]
    angles = [f for f in _constants(value, ANGLES) if is_real(f)]

    def product_is_one(counts: dict[Expr, int]) -> bool:
        return proves_zero(sp.Mul(*(f.args[0] ** n for f, n in counts.items())) - 1)

    def sum_is_zero(counts: dict[Expr, int]) -> bool:
        return proves_zero(sp.Add(*(n * f for f, n in counts.items())))

    found = _eliminated(logs, product_is_one) | _eliminated([sp.pi, *angles], sum_is_zero)
    return value.xreplace(found)


def _constants(value: Expr, functions: tuple[type, ...]) -> list[Expr]:
    return [f for f in ordered(value.atoms(*functions)) if not f.free_symbols]


def _is_positive(number: Expr) -> bool:
    return is_real(number) and real_sign(number) == 1


def _as_real_logarithm(atom: Expr) -> Expr:
    x = atom.args[0]
    if isinstance(atom, sp.acosh) and _is_positive(x - 1):
        return sp.log(x + sp.sqrt(x**2 - 1))
    if isinstance(atom, sp.atanh) and is_real(x) and _is_positive(1 - x**2):
        return sp.log((1 + x) / (1 - x)) / 2
    if isinstance(atom, sp.log) and not enclose(x).imag.contains(0):
        length, angle = sp.Abs(x, evaluate=False), sp.arg(x, evaluate=False)
        return sp.log(rewrite(length**2)) / 2 + I * rewrite(angle)
    return rewrite(atom)


def _eliminated(atoms: list[Expr], proves: Callable[[dict[Expr, int]], bool]) -> dict[Expr, Expr]:
    """The atoms that are rational combinations of the others."""
    basis: list[Expr] = []
    found: dict[Expr, Expr] = {}
    for atom in atoms[:_MOST_ATOMS]:
        basis.append(atom)
        counts = _guessed(basis)
        if counts.keys() - {sp.pi} and proves(counts):
            # The smallest count goes, since a double angle is easier than a half angle.
            gone = min((f for f in counts if f is not sp.pi), key=lambda f: abs(counts[f]))
            own = counts.pop(gone)
            rest = sp.Add(*(sp.Rational(-n, own) * f for f, n in counts.items()))
            found = {f: known.xreplace({gone: rest}) for f, known in found.items()} | {gone: rest}
            basis.remove(gone)
    return found


def _guessed(atoms: list[Expr]) -> dict[Expr, int]:
    """Small whole multiples of the atoms whose sum is tiny, by lattice reduction; or nothing."""
    balls = [enclose(atom, prec=2 * _BITS).real for atom in atoms]
    if not all(ball.is_finite() for ball in balls):
        return {}
    rows = [
        [*(int(i == j) for j in range(len(atoms))), round(midpoint(ball) * 2**_BITS)]
        for i, ball in enumerate(balls)
    ]
    *counts, rest = map(int, fmpz_mat(rows).lll().tolist()[0])
    if max(map(abs, counts)) > _LARGEST_COUNT or abs(rest) > _LARGEST_COUNT * len(atoms):
        return {}
    return {atom: n for atom, n in zip(atoms, counts, strict=True) if n}
