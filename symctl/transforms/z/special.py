"""Taking a transform apart into a rational part and delayed functions such as exp(1/z)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NoReturn

import sympy as sp
from sympy import Expr, Symbol

from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.fields.generators import NotRationalError
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.exact.polynomials.roots import factorise
from symctl.notation.print.plain import to_plain
from symctl.trace.tracer import Tracer
from symctl.transforms.z.region import Region, is_inside

LOGARITHMIC = (sp.log, sp.atan, sp.atanh)


@dataclass(frozen=True)
class Special:
    """The function times the sum of c z^-d over its weights {d: c}."""

    function: Expr
    weights: dict[int, Expr]
    leftward: bool
    """Whether it is a series in z in the region, and not one in 1/z."""

    def rightward(self, z: Symbol) -> Expr:
        """The function, with 1/z for z if that makes it a series in 1/z."""
        return self.function.xreplace({z: 1 / z}) if self.leftward else self.function


def refuse(part: Expr) -> NoReturn:
    raise UnsupportedError(
        f"X: {to_plain(part)} cannot be inverted here. Supported are ratios of polynomials in z; "
        "exp, sin, cos, sinh and cosh of a/z; log, atan and atanh of a ratio that is finite for "
        "large z; (1 - a/z)^b; sums of these, times constants and whole powers of z; and, with "
        "roc, the same with z for 1/z"
    )


def _atoms(value: Expr, z: Symbol) -> Iterator[Expr]:
    if value.is_Add or value.is_Mul or (value.is_Pow and value.exp.is_Integer):
        for part in value.args:
            yield from _atoms(part, z)
    elif value != z and value.has(z):
        yield value


def ratio_in(value: Expr, z: Symbol, whole: Expr) -> RationalFunction:
    """A part of `whole` that has to be rational."""
    try:
        return RationalFunction.of(value, z)
    except NotRationalError:
        refuse(whole)


def take_apart(t: Tracer, X: Expr, z: Symbol, region: Region | None) -> tuple[Expr, list[Special]]:
    """The rational part of X, and the rest."""
    try:
        RationalFunction.of(X, z)
    except NotRationalError:
        pass
    else:
        return X, []
    typed = X
    if region is None or region.is_exterior:
        X = X.xreplace({f: _far_out(f, z) for f in _atoms(X, z) if isinstance(f, sp.log)})
    marks = {f: sp.Dummy() for f in _atoms(X, z)}
    marked, found = X.xreplace(marks), []
    for function, mark in marks.items():
        factor = tidy(marked.diff(mark))
        if factor == 0:
            continue
        weight = ratio_in(factor, z, typed)
        if factor.has(*marks.values()) or len(weight.denominator.terms()) > 1:
            refuse(typed)
        if function == sp.log(z):
            refuse(typed)
        weights = {weight.denominator.degree - n: c for n, c in weight.numerator.terms()}
        found.append(Special(function, weights, _is_leftward(t, function, z, region)))
    return marked.xreplace(dict.fromkeys(marks.values(), sp.S.Zero)), found


def _far_out(log: Expr, z: Symbol) -> Expr:
    """log(z - 1) is log z + log(1 - 1/z), and the terms in log z may cancel."""
    excess = -ratio_in(log.args[0], z, log).relative_degree
    return sp.log(tidy(log.args[0] / z**excess)) + excess * sp.log(z) if excess else log


def _is_leftward(t: Tracer, function: Expr, z: Symbol, region: Region | None) -> bool:
    if region is None:
        return False
    inner = ratio_in(next(part for part in function.args if part.has(z)), z, function)
    if isinstance(function, LOGARITHMIC):
        singular = ratio_in(function.diff(z), z, function).denominator
    elif function.is_Pow and function.base.has(z):
        singular = inner.numerator * inner.denominator
    else:
        singular = inner.denominator
    inside = {is_inside(t, region, p) for factor in factorise(singular) for p in factor.roots}
    if len(inside) > 1:
        refuse(function)
    return True not in inside
