"""The sign test: which signs a value can take, given the facts.

The answer always includes the true signs, and is all three when nothing can be proved or the
value may not be real.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.exact import recursion
from symctl.exact.atoms import Delta, Named, Root, Step, ordered, unfold
from symctl.exact.decisions.zero import is_zero
from symctl.exact.derivatives import differentiate
from symctl.exact.enclosures.balls import enclose, real_sign
from symctl.exact.facts import Condition, Role, current, remembered
from symctl.exact.fields.normal_form import expanded, factors
from symctl.exact.fields.number_field import field_holding
from symctl.exact.fields.rewrite import conjugate, is_real

Signs = frozenset[int]
ANY: Signs = frozenset({-1, 0, 1})
POSITIVE: Signs = frozenset({1})
NONNEGATIVE: Signs = frozenset({0, 1})

_Bounds = tuple[Expr | None, Expr | None, bool]  # below, above, and whether both are strict
_MAX_BOUNDED = 6


def sign(value: Expr) -> int | None:
    """-1, 0 or 1 if the value always has that sign; otherwise None."""
    found = signs(value)
    return min(found) if len(found) == 1 else None


def signs(value: Expr) -> Signs:
    if value.is_Rational:
        return frozenset({int(sp.sign(value))})
    cache = current().cache
    key = (signs, value)
    if key not in cache:
        cache[key] = ANY  # finding a sign may ask for the same one again; that gets "unknown"
        cache[key] = found = _signs(value if field_holding([value]) else unfold(value))
        return found
    return frozenset(cache[key])


def _signs(value: Expr) -> Signs:
    if not value.free_symbols:
        return _of_constant(value)
    found = _by_form(value)
    if len(found) == 1 or not is_real(value):
        return found
    try:
        constant, pieces = factors(value)
    except ZeroDivisionError:
        return ANY
    parts = [signs(constant), *(_power(_of_factor(piece), count) for piece, count in pieces)]
    found &= _product(parts) & _from_facts(value)
    if len(found) > 1 and any(count < 0 for _, count in pieces):
        found &= _as_product(constant, pieces)
    return found


def _as_product(constant: Expr, pieces: list[tuple[Expr, int]]) -> Signs:
    """a/b has the sign of ab, which is how a condition on it is recorded."""
    settled, unsettled = [signs(constant)], []
    for piece, count in pieces:
        own = _power(_of_factor(piece), count)
        if {-1, 1} <= own:
            unsettled.append(piece ** abs(count))
        else:
            settled.append(own)
    if len(unsettled) < 2 or not all(is_real(piece) for piece, _ in pieces):
        return ANY
    return _product([*settled, _from_facts(sp.Mul(*unsettled))])


def _of_constant(value: Expr) -> Signs:
    if value in (S.Infinity, S.NegativeInfinity):
        return frozenset({1 if value is S.Infinity else -1})
    ball = enclose(value)
    if ball.is_finite() and not ball.imag.contains(0):
        return ANY
    if not ball.imag.is_zero() and is_zero(value - conjugate(value)) is not True:
        return ANY
    found = real_sign(value, tries=1)
    if found is None:
        found = 0 if is_zero(value) else real_sign(value)
    return ANY if found is None else frozenset({found})


def _product(parts: Iterable[Signs]) -> Signs:
    return reduce(lambda a, b: frozenset(x * y for x in a for y in b), parts, POSITIVE)


def _sum(parts: list[Signs]) -> Signs:
    for direction in (1, -1):
        if all(part <= {0, direction} for part in parts):
            strict = any(0 not in part for part in parts)
            return frozenset({direction} if strict else {0, direction})
    return ANY


def _power(base: Signs, exponent: int) -> Signs:
    return frozenset(s ** abs(exponent) for s in base if s or exponent > 0) or ANY


def _by_form(value: Expr) -> Signs:
    """The signs that follow from the signs of the parts."""
    if not value.free_symbols:
        return signs(value)
    if value.is_Symbol:
        return _of_symbol(value)
    if isinstance(value, sp.Abs) and 0 not in signs(value.args[0]):
        return POSITIVE
    if isinstance(value, (sp.Abs, Step, Delta)):
        return NONNEGATIVE
    if isinstance(value, (Root, Named)) or not all(map(is_real, value.args)):
        return ANY
    if value.is_Add:
        first, second = sorted(value.args[:2], key=lambda term: term.could_extract_minus_sign())
        if len(value.args) == 2 and isinstance(first, sp.exp) and isinstance(-second, sp.exp):
            return signs(first.exp - (-second).exp)
        return _sum([_by_form(term) for term in value.args])
    if value.is_Mul:
        return _product(map(signs, value.args))
    if isinstance(value, (sp.exp, sp.cosh, sp.factorial)):
        return POSITIVE
    if isinstance(value, (sp.atan, sp.sinh, sp.tanh)):
        return signs(value.args[0])
    if isinstance(value, sp.log) and signs(value.args[0]) == POSITIVE:
        return signs(value.args[0] - 1)
    if value.is_Pow:
        base = signs(value.base)
        if value.exp.is_Integer:
            return _power(base, int(value.exp))
        return base if base == POSITIVE or (base == NONNEGATIVE and value.exp.is_Rational) else ANY
    return ANY


def _of_symbol(symbol: Symbol) -> Signs:
    if current().roles.get(symbol) in (Role.TIME, Role.INDEX):
        return NONNEGATIVE
    return _from_facts(symbol) & _by_bounds(symbol)


def _of_factor(piece: Expr) -> Signs:
    if not piece.free_symbols:
        return signs(piece)
    if not is_real(piece):
        return ANY
    found = _by_form(piece) & _from_facts(piece)
    quicker = (_by_amplitude, _by_bounds, _by_squaring, _by_real_roots)
    for method in (*quicker, recursion.signs_on_intervals):
        if len(found) > 1:
            found &= method(piece)
    return found


def _from_facts(value: Expr) -> Signs:
    """The signs that follow from one fact: the value is a multiple of it, plus a constant."""
    found = ANY
    for fact in current().known:
        if not fact.difference.free_symbols & value.free_symbols:
            continue
        if 0 not in fact.signs and _is_factor(value, fact.difference):
            found -= {0}
        known, mine = expanded(fact.difference), expanded(value)
        (offset, shape), (my_offset, my_shape) = known.as_coeff_Add(), mine.as_coeff_Add()
        ratio = expanded(my_shape / shape) if shape != 0 else S.NaN
        if ratio.is_Rational:
            parts = [_product([signs(ratio), fact.signs]), signs(my_offset - ratio * offset)]
            found &= parts[0] if parts[1] == {0} else _sum(parts)
    return found


def _is_factor(piece: Expr, value: Expr) -> bool:
    mine = expanded(piece)
    return any(count > 0 and other in (mine, -mine) for other, count in factors(value)[1])


@remembered
def _symbol_bounds() -> dict[Symbol, _Bounds]:
    """For each symbol, the bounds that the linear facts give it in terms of earlier symbols."""
    bounds: dict[Symbol, _Bounds] = {}
    inequalities = [fact for fact in current().known if fact.relation not in ("=", "!=")]
    for fact in sorted(inequalities, key=lambda f: len(f.difference.free_symbols)):
        _add_bound(bounds, fact)
    return bounds


def _add_bound(bounds: dict[Symbol, _Bounds], fact: Condition) -> None:
    positive = fact.difference if 1 in fact.signs else -fact.difference
    candidates = []
    for x in ordered(positive.free_symbols):
        slope = differentiate(positive, x)
        edge = sp.expand(x - positive / slope) if slope.is_Rational and slope else None
        if edge is not None and x not in _depends_on(edge, bounds):
            candidates.append((bool(slope < 0), x, edge))
    for is_upper, x, edge in sorted(candidates, key=lambda c: c[0])[:1]:
        low, high, strict = bounds.get(x, (None, None, True))
        old = high if is_upper else low
        if old is None or not (old - edge).is_Rational or (edge < old) == is_upper:
            low, high = (low, edge) if is_upper else (edge, high)
            bounds[x] = (low, high, strict and 0 not in fact.signs)


def _depends_on(edge: Expr, bounds: dict[Symbol, _Bounds]) -> set[Symbol]:
    found = set(edge.free_symbols)
    for x in edge.free_symbols:
        for other in bounds.get(x, (None, None, True))[:2]:
            found |= set() if other is None else _depends_on(other, bounds)
    return found


def _atom_bounds(atom: Expr) -> _Bounds | None:
    if atom.is_Symbol:
        return _symbol_bounds().get(atom)
    if isinstance(atom, (sp.cos, sp.sin)):
        return (S.NegativeOne, S.One, False)
    if isinstance(atom, sp.exp):
        exponent = signs(atom.exp)
        if exponent <= {-1, 0}:
            return (S.Zero, S.One, 0 not in exponent)
        return (S.One, None, 0 not in exponent) if exponent <= {0, 1} else (S.Zero, None, True)
    return None


def _by_bounds(value: Expr) -> Signs:
    """Map each bounded quantity onto a positive unknown, and look at the signs of the terms."""
    strict = True
    fresh: set[Symbol] = set()
    for _ in range(_MAX_BOUNDED):
        atoms = ordered(value.atoms(sp.exp, sp.cos, sp.sin)) or ordered(value.free_symbols - fresh)
        swaps = {}
        for atom in atoms:
            if atom.free_symbols and not atom.free_symbols & fresh and (b := _atom_bounds(atom)):
                u = sp.Dummy()
                low, high, strict = b[0], b[1], strict and b[2]
                fresh.add(u)
                swaps[atom] = (
                    high - u
                    if low is None
                    else low + u
                    if high is None
                    else (low + high * u) / (1 + u)
                )
        if not swaps:
            break
        value = value.xreplace(swaps)
    if not fresh or len(fresh) > 2 * _MAX_BOUNDED or not value.is_rational_function(*fresh):
        return ANY
    parts = []
    for side in value.as_numer_denom():
        terms = sp.Add.make_args(sp.expand(side, power_exp=False, log=False))
        parts.append(_sum([_of_term(term.xreplace(dict.fromkeys(fresh, S.One))) for term in terms]))
    found = _product(parts)
    return found if strict else found | {0}


def _by_amplitude(value: Expr) -> Signs:
    """5 - 4 cos w is positive: the waves together cannot outweigh the constant."""
    constant, rest = value.as_coeff_Add()
    terms = [term.as_coeff_Mul() for term in sp.Add.make_args(rest)]
    if not all(isinstance(f, (sp.cos, sp.sin)) and is_real(f.args[0]) for _, f in terms):
        return ANY
    return signs(constant) if abs(constant) > sum(abs(c) for c, _ in terms) else ANY


def _of_term(term: Expr) -> Signs:
    return _product(signs(factor) for factor in sp.Mul.make_args(term))


def _by_squaring(value: Expr) -> Signs:
    """a + b sqrt(r) has the sign of whichever of its two parts has the larger square."""
    roots = [p for p in ordered(value.atoms(sp.Pow)) if p.exp == S.Half and p.free_symbols]
    if not roots or not signs(roots[-1].base) <= NONNEGATIVE:
        return ANY
    marker = sp.Dummy()
    marked = value.xreplace({roots[-1]: marker})
    a, b = marked.xreplace({marker: S.Zero}), differentiate(marked, marker)
    if b.has(marker) or a == 0:
        return ANY
    larger = signs(expanded(a**2 - b**2 * roots[-1].base))
    return signs(a) if larger == POSITIVE else signs(b) if larger == {-1} else ANY


def _by_real_roots(value: Expr) -> Signs:
    """A polynomial in one parameter keeps its sign on an interval without roots."""
    x, *others = value.free_symbols
    polynomial = value.as_poly(x) if not others else None
    if polynomial is None or not (polynomial.domain.is_ZZ or polynomial.domain.is_QQ):
        return ANY
    low, high, _ = _symbol_bounds().get(x, (None, None, True))
    low, high = (edge if edge is not None and edge.is_Rational else None for edge in (low, high))
    if polynomial.degree() < 2 or polynomial.count_roots(low, high):
        return ANY
    return signs(polynomial.eval(next((e for e in (low, high) if e is not None), 0)))
