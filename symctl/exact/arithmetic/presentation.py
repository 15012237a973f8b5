"""Choosing, among the equal ways to write a field element, the one a person would."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce

import sympy as sp
from flint import fmpq, fmpq_mpoly
from sympy import Expr

from symctl.exact.decisions.signs import signs
from symctl.exact.enclosures.balls import from_fmpq
from symctl.exact.facts import current
from symctl.exact.fields import dense
from symctl.exact.fields.generators import Generators
from symctl.exact.fields.tower import Element, Tower

_FACTOR_TERMS = 400
_FACTOR_DEGREE = 60


def present(generators: Generators, element: Element) -> Expr:
    above, below = _shortest(generators, element)
    j = next((i for i, value in generators.values.items() if value is sp.I), None)
    if (
        j is not None
        and above.degrees()[j] > 0
        and below.degrees()[j] == 0
        and not below.is_constant()
        and not any(
            n > 0 and generators.values[i] in current().roles for i, n in enumerate(below.degrees())
        )
    ):
        imaginary, real = (
            generators.tower.fraction(p, below) for p in generators.tower.split(above, j)
        )
        if real and imaginary:  # a + jb, each part in its own lowest terms
            return present(generators, real) + sp.I * present(generators, imaginary)
    if below.is_constant() and not _has_symbols(generators, above):
        return generators.polynomial_value(above / below.leading_coefficient())
    top_scale, top = _compact(generators, above)
    bottom_scale, bottom = _compact(generators, below)
    scale = from_fmpq(top_scale / bottom_scale)
    if scale < 0 and (_turn_a_difference(top) or _turn_a_difference(bottom)):
        scale = -scale
    return _joined_roots(sp.Mul(scale, *top, *(1 / factor for factor in bottom)))


def _turn_a_difference(factors: list[Expr]) -> bool:
    """Negate one factor in place, since -(a - b) reads better as b - a."""
    for position, factor in enumerate(factors):
        if factor.is_Add and any(term.could_extract_minus_sign() for term in factor.args):
            if not _reads_better_negated(-factor) or not factor.has(sp.exp, sp.cos):
                factors[position] = -factor
                return True
    return False


def _joined_roots(value: Expr) -> Expr:
    """A field holds sqrt(1 - a^2) as sqrt(1 - a) sqrt(1 + a); put such roots together again."""
    if value.is_Add:
        return sp.Add(*map(_joined_roots, value.args))
    if not value.is_Mul:
        return value
    factors = [_joined_roots(factor) for factor in value.args]
    for half in (sp.S.Half, -sp.S.Half):
        roots = [f for f in factors if f.is_Pow and f.exp == half and f.free_symbols]
        if len(roots) > 1 and all(signs(root.base) <= {0, 1} for root in roots):
            joined = sp.expand_mul(sp.Mul(*(root.base for root in roots))) ** half
            factors = [joined, *(f for f in factors if f not in roots)]
    return sp.Mul(*factors)


def _has_symbols(generators: Generators, polynomial: fmpq_mpoly) -> bool:
    degrees = polynomial.degrees()
    return any(degrees[i] > 0 and value.free_symbols for i, value in generators.values.items())


def _size(polynomial: fmpq_mpoly) -> int:
    return sum(2 + sum(1 for n in powers if n) for powers in polynomial.monoms())


def _shortest(generators: Generators, element: Element) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    tower = generators.tower
    if not tower.relations or not element:
        return element.numerator, element.denominator
    below = [i for i, n in enumerate(element.denominator.degrees()) if n > 0]
    variables = [i for i in below if generators.values[i] in current().roles]
    if variables and tower.bound_in(element.denominator):
        return _lowest_terms(tower, element, variables[0])
    if not generators.circles and all(
        i in tower.relations and not generators.values[i].free_symbols for i in below
    ):
        element = element.rationalised()  # a number below the line is always rationalised
        return element.numerator, element.denominator
    spellings = _spellings(generators, element, rationalise=bool(below) and not variables)
    return min(spellings, key=lambda pair: _size(pair[0]) + _size(pair[1]))


def _lowest_terms(tower: Tower, element: Element, variable: int) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    """Cancel, but do not rationalise: that would give 1/(s - sqrt 2) a pole that it lacks."""
    above, below = (tower.to_dense(p, variable) for p in (element.numerator, element.denominator))
    common = dense.gcd(above, below)
    if len(common) > 1:
        above, below = dense.divide(above, common)[0], dense.divide(below, common)[0]
        x = tower.element(tower.generators[variable])
        element = dense.evaluate(above, x) * dense.evaluate(below, x).flipped()
    return element.numerator, element.denominator


def _spellings(
    generators: Generators, element: Element, rationalise: bool
) -> Iterator[tuple[fmpq_mpoly, fmpq_mpoly]]:
    tower = generators.tower
    forms = [element]
    if rationalise and tower.degree <= 16:
        forms = [element.rationalised(), element, element.flipped().rationalised().flipped()]
        for index in tower.bound_in(forms[0].numerator):
            if generators.values[index].free_symbols or generators.circles:
                root = tower.generators[index]
                forms.append(tower.fraction(forms[0].numerator * root, forms[0].denominator * root))
    for form in forms:
        above, below = form.numerator, form.denominator
        yield above, below
        for cosine, sine in generators.circles:
            above, below = (_prefer_sine(generators, p, cosine, sine) for p in (above, below))
            common = above.gcd(below)
            yield above / common, below / common


def _prefer_sine(
    generators: Generators, polynomial: fmpq_mpoly, cosine: int, sine: int
) -> fmpq_mpoly:
    """Write each factor 1 - cos^2 as sin^2."""
    c, s = generators.tower.generators[cosine], generators.tower.generators[sine]
    while polynomial:
        quotient, remainder = divmod(polynomial, 1 - c * c)
        if remainder:
            break
        polynomial = quotient * s * s
    return polynomial


def primitive(polynomial: fmpq_mpoly) -> tuple[fmpq, fmpq_mpoly]:
    content = reduce(fmpq.gcd, polynomial.coeffs(), fmpq(0))
    return content, polynomial / content


def _compact(generators: Generators, polynomial: fmpq_mpoly) -> tuple[fmpq, list[Expr]]:
    """A rational and some factors: the polynomial factored if that is shorter, else expanded."""
    if polynomial.is_constant():
        return polynomial.leading_coefficient() if polynomial else fmpq(0), []
    content, whole = primitive(polynomial)
    pieces = [(whole, 1)]
    if 1 < len(whole) <= _FACTOR_TERMS and whole.total_degree() <= _FACTOR_DEGREE:
        scale, factors = polynomial.factor()
        if sum(_size(p) - (2 if len(p) == 1 else 0) for p, _ in factors) <= _size(whole):
            content, pieces = scale, factors
    shown = []
    for piece, count in pieces:
        value = generators.polynomial_value(piece)
        if _reads_better_negated(value):
            value, content = -value, content * (-1) ** count
        shown.append(value**count)
    return content, shown


def _reads_better_negated(value: Expr) -> bool:
    """1 - e^(-aT) rather than e^(-aT) - 1, and a - b rather than b - a."""
    if not value.is_Add:
        return bool(value.could_extract_minus_sign())
    constant, rest = value.as_coeff_Add()
    if rest.is_Symbol:  # as in s - 2, for which SymPy would build sort keys to say the same
        return False
    if constant and all(term.is_Rational or term.has(sp.exp, sp.cos) for term in value.args):
        return bool(constant < 0)
    return bool(value.could_extract_minus_sign())
