"""Antiderivatives of what the entries of a matrix in control usually are."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import sympy as sp
from sympy import Expr, I, S, Symbol

from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.atoms import ordered
from symctl.exact.decisions.signals import modes
from symctl.exact.decisions.signs import sign
from symctl.exact.decisions.zero import is_zero
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.exact.polynomials.roots import factorise
from symctl.matrices.calculus.derivatives import slope
from symctl.notation.print.plain import to_plain

_U = sp.Dummy("u")
_BY_MODES = (
    "By parts, a polynomial $p$ times an exponential of rate $b$ integrates to "
    "$p/b - p'/b^2 + ...$ times that exponential; a wave is two such, with complex rates."
)
BY_FRACTIONS = "Integrate the partial fractions one by one."
_TABLE: dict[Expr, Expr] = {
    sp.exp(_U): sp.exp(_U),
    sp.sin(_U): -sp.cos(_U),
    sp.cos(_U): sp.sin(_U),
    sp.sinh(_U): sp.cosh(_U),
    sp.cosh(_U): sp.sinh(_U),
    sp.tan(_U): -sp.log(sp.cos(_U)),
    sp.cot(_U): sp.log(sp.sin(_U)),
    sp.tanh(_U): sp.log(sp.cosh(_U)),
    sp.sec(_U) ** 2: sp.tan(_U),
    sp.cos(_U) ** -2: sp.tan(_U),
    sp.tan(_U) ** 2: sp.tan(_U) - _U,
    sp.log(_U): _U * sp.log(_U) - _U,
    sp.atan(_U): _U * sp.atan(_U) - sp.log(1 + _U**2) / 2,
    sp.asin(_U): _U * sp.asin(_U) + sp.sqrt(1 - _U**2),
    1 / sp.sqrt(1 - _U**2): sp.asin(_U),
    1 / sp.sqrt(1 + _U**2): sp.asinh(_U),
}


@dataclass(frozen=True)
class Piece:
    """A part of the integrand, an antiderivative of it, and how that was found."""

    integrand: Expr
    antiderivative: Expr
    how: str


def integrate_by_pieces(value: Expr, x: Symbol) -> list[Piece]:
    """Raises UnsupportedError if some term is of none of the supported kinds."""
    if value.is_polynomial(x):
        return [Piece(value, _of_polynomial(value, x), "Raise each power by one.")]
    if not value.is_Add and (piece := _piece(value, x)):
        return [piece]
    terms = sp.Add.make_args(value if value.is_Add else sp.expand_mul(value))
    if len(terms) == 1:
        raise UnsupportedError(
            f"no antiderivative of {to_plain(value)} was found; polynomials times exponentials "
            "and waves, powers, logarithms, rational functions and plain substitutions "
            "are supported"
        )
    powers = sp.Add(*(term for term in terms if term.is_polynomial(x)))
    rest = [term for term in terms if not term.is_polynomial(x)] + [powers] * (powers != 0)
    return [piece for term in rest for piece in integrate_by_pieces(term, x)]


def _piece(term: Expr, x: Symbol) -> Piece | None:
    rules: dict[Callable[[Expr, Symbol], Expr | None], str] = {
        _by_substitution: "This is the chain rule in reverse.",
        _of_modes: _BY_MODES,
        _of_rational: BY_FRACTIONS,
        _by_parts: "Integrate by parts, differentiating the logarithm or the inverse function.",
    }
    for rule, how in rules.items():
        if (found := rule(term, x)) is not None:
            return Piece(term, found, how)
    return None


def _of_polynomial(value: Expr, x: Symbol) -> Expr:
    terms = RationalFunction.of(value, x).numerator.terms()
    return sp.Add(*(c * x ** (n + 1) / (n + 1) for n, c in terms))


def _logarithm(u: Expr, x: Symbol) -> Expr:
    """ln u or ln(-u), whichever is real at x = 0."""
    start = u.xreplace({x: S.Zero})
    return sp.log(-u if not start.has(S.ComplexInfinity, S.NaN) and sign(start) == -1 else u)


def _by_substitution(term: Expr, x: Symbol) -> Expr | None:
    """A constant times g(u) u', for a power g or one in the table."""
    for factor in (factor for factor in sp.Mul.make_args(term) if factor.has(x)):
        base, power = factor.args if factor.is_Pow else (factor, S.One)
        inner = [part.args[0] for part in ordered(factor.atoms(sp.Function)) if part.has(x)]
        trials = [(u, _TABLE.get(factor.xreplace({u: _U}))) for u in (*inner, x)]
        if not power.has(x):
            raised = _logarithm(base, x) if is_zero(power + 1) else _U ** (power + 1) / (power + 1)
            trials.append((base, raised))
        elif not base.has(x):
            trials.append((power, base**_U / sp.log(base)))
        for u, found in trials:
            if found is not None and not is_zero(rate := slope(u, x)):
                if not (constant := tidy(term / factor / rate)).has(x):
                    return constant * found.xreplace({_U: u})
    return None


def _of_modes(term: Expr, x: Symbol) -> Expr | None:
    """p e^(bx) integrates to (p/b - p'/b² + ...) e^(bx); Euler's formula makes that real."""
    found = modes(term, x)
    if not all(p.is_polynomial(x) for _, p in found):
        return None
    shapes: dict[Expr, Expr] = {}
    steady = S.Zero
    for b, p in found:
        if is_zero(b):
            steady += _of_polynomial(p, x)
            continue
        decay, frequency = real_imaginary(b)
        inverse = (decay - I * frequency) / (decay**2 + frequency**2)
        total, scale = S.Zero, inverse
        while p != 0:
            total, scale, p = total + scale * p, -scale * inverse, p.diff(x)
        for unit, wave in ((S.One, sp.cos(frequency * x)), (I, sp.sin(frequency * x))):
            direction, shape = (sp.exp(decay * x) * wave).as_coeff_Mul()
            shapes[shape] = shapes.get(shape, S.Zero) + direction * unit * total
    return steady + sp.Add(*(tidy(c) * shape for shape, c in shapes.items()))


def _of_rational(term: Expr, x: Symbol) -> Expr | None:
    if not term.is_rational_function(x):
        return None
    function = RationalFunction.of(term, x)
    logarithms, fractions = [], []
    for factor in factorise(function.denominator, real_pairs=True):
        if factor.is_named:
            return None
        residues = {}
        for pole in factor.roots:
            *higher, residues[pole] = function.series_at(pole, factor.multiplicity)[1]
            fractions += [-c / (n * (x - pole) ** n) for n, c in enumerate(higher[::-1], 1)]
        logarithms += [residues[p] * _logarithm(x - p, x) for p in factor.singles]
        for pole, _ in factor.pairs:
            (a, b), (centre, spread) = real_imaginary(residues[pole]), real_imaginary(pole)
            angle = sp.atan(tidy((x - centre) / spread))
            logarithms.append(a * sp.log(factor.polynomial.expr) - 2 * b * angle)
    whole = _of_polynomial((function.numerator // function.denominator).expr, x)
    return whole + tidy(sp.Add(*fractions)) + sp.Add(*logarithms)


def _by_parts(term: Expr, x: Symbol) -> Expr | None:
    """A logarithm or an arctangent of a rational function, times powers of x."""
    for u in sp.Mul.make_args(term):
        if isinstance(u, (sp.log, sp.atan)) and u.has(x) and u.args[0].is_rational_function(x):
            rest = term / u
            if rest.is_polynomial(x) or (rest.is_rational_function(x) and u == sp.log(x)):
                v = antiderivative(rest, x)
                if v.is_rational_function(x):
                    return u * v - antiderivative(tidy(v * slope(u, x)), x)
    return None


def antiderivative(value: Expr, x: Symbol) -> Expr:
    return sp.Add(*(piece.antiderivative for piece in integrate_by_pieces(value, x)))
