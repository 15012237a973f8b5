"""Choosing a field's generators, and the relations that bind them, from a set of atoms."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import reduce
from math import lcm
from typing import Any

import sympy as sp
from flint import fmpq_mpoly, fmpz_poly
from sympy import Expr, I, S

from symctl import limits
from symctl.exact.atoms import Named, Root, ordered
from symctl.exact.enclosures.balls import enclose, excludes_zero, from_fmpq, to_fmpq
from symctl.exact.enclosures.sample_points import sample_points
from symctl.exact.facts import remembered
from symctl.exact.fields import dense
from symctl.exact.fields.dense import Dense
from symctl.exact.fields.factoring import factor
from symctl.exact.fields.multiples import coprime_base, rational_gcd, short_basis, small_combination
from symctl.exact.fields.rewrite import rewrite
from symctl.exact.fields.tower import Element, Tower, common_denominator

# Above this degree a new relation is taken as it is, unfactored. Zero tests stay sound.
_FACTORING_DEGREE = 64
_MAX_MULTIPLE = 64
_HIGH_POWER = 300
_MOST_SPREAD = 150


class NotRationalError(ValueError):
    """The value is not a ratio of polynomials. `args[0]` is the part that is in the way."""


def is_radical(value: Expr) -> bool:
    return bool(value.is_Pow and value.exp.is_Rational and not value.exp.is_Integer)


def collect_atoms(value: Expr, found: set[Expr]) -> None:
    """Add the atoms of a rewritten expression, and the atoms that those are defined by."""
    if value.is_Rational:
        return
    if value.is_Add or value.is_Mul:
        for argument in value.args:
            collect_atoms(argument, found)
    elif value.is_Pow and value.exp.is_Integer:
        collect_atoms(value.base, found)
    elif value not in found:
        found.add(value)
        for part in _defined_by(value):
            collect_atoms(part, found)


def _defined_by(atom: Expr) -> list[Expr]:
    if isinstance(atom, Root):
        return [rewrite(c) for c in atom.coefficients]
    if is_radical(atom) or isinstance(atom, sp.Abs):
        return [atom.args[0]]
    return []


def _depth(atom: Expr) -> int:
    inner: set[Expr] = set()
    for part in _defined_by(atom):
        collect_atoms(part, inner)
    return 1 + max(map(_depth, inner), default=0)


class Generators:
    """A tower, the element of it that each atom equals, and the value of each generator.

    With `related`, each new relation is factored over the tower so far, so that sqrt(3 + 2 sqrt 2)
    is seen to be 1 + sqrt 2. `certain` says that no hidden relation can be left.

    With `spread`, e^-1 and e^-1.2345 are two generators, and not high powers of e^-0.0005.
    """

    def __init__(self, atoms: frozenset[Expr], related: bool, spread: bool) -> None:
        self.related = related
        self._may_spread, self.is_spread = spread, False
        self.certain = True
        self.images: dict[Expr, Element] = {}
        self._compounds: dict[Expr, Element] = {}  # a derivation keeps using the same parts
        pending = ordered(atoms)
        room = len(pending) + sum(4 for a in pending if is_radical(a) and a.base.is_Rational)
        waves = [a.args[0] for a in pending if isinstance(a, (sp.cos, sp.sin))]
        room += 2 * len(set(waves)) - len(waves)  # a cosine may bring its sine
        self._next = 4 * (room // 4 + 1)  # few distinct sizes, so FLINT's contexts are reused
        self.tower = Tower(self._next + 1)
        self.values: dict[int, Expr] = {}
        self.circles: list[tuple[int, int]] = []  # the generators cos x and sin x
        self._remaining: dict[tuple[Expr, ...], Dense] = {}
        self._add_free([a for a in pending if not self._is_bound(a)])
        self._add_surds([a for a in pending if is_radical(a) and a.base.is_Rational])
        self._add_pi_angles([a for a in pending if _pi_angle(a) is not None])
        for atom in sorted((a for a in pending if a not in self.images), key=_depth):
            if atom not in self.images:
                self._add_algebraic(atom, pending)

    def element(self, value: Expr) -> Element:
        """The element that a rewritten expression equals."""
        if value.is_Rational:
            return self.tower.constant(to_fmpq(value))
        element = self.images.get(value)
        if element is None:
            element = self._compounds.get(value)
        if element is None:
            element = self._compounds[value] = self._compound(value)
        return element

    def _compound(self, value: Expr) -> Element:
        if value.is_Add:
            return reduce(Element.__add__, map(self.element, value.args))
        if value.is_Mul:
            return reduce(Element.__mul__, map(self.element, value.args))
        power = self.element(value.base) ** int(value.exp)
        below = [i for i, n in enumerate(power.denominator.degrees()) if n > 0]
        if value.exp < 0 and len(below) == 1 and self.values[below[0]].has(Root):
            return power.rationalised()  # cheap now, while only one generator is below the line
        return power

    def index_of_variable(self, x: Expr) -> int:
        """Raises NotRationalError if x also stands inside another generator."""
        for atom in self.images:
            if atom != x and atom.has(x):
                raise NotRationalError(atom)
        return next(i for i, generator in self.values.items() if generator == x)

    def polynomial_value(self, polynomial: fmpq_mpoly) -> Expr:
        return sp.Add(
            *(
                sp.Mul(from_fmpq(c), *(self.values[i] ** int(n) for i, n in enumerate(powers) if n))
                for powers, c in polynomial.terms()
            )
        )

    def value(self, element: Element) -> Expr:
        return self.polynomial_value(element.numerator) / self.polynomial_value(element.denominator)

    @staticmethod
    def _is_bound(atom: Expr) -> bool:
        return atom is I or bool(_defined_by(atom)) or _pi_angle(atom) is not None

    def _new(self, value: Expr) -> Element:
        index, self._next = self._next, self._next - 1
        self.values[index] = value
        return self.tower.element(self.tower.generators[index])

    def _bind_new(self, value: Expr, relation: Dense) -> Element:
        """Adjoin a root of a monic relation, scaled so that no denominator is left in it."""
        scale = self.tower.element(common_denominator(relation))
        index = self._next
        generator = self._new(value * self.value(scale))
        scaled = [c * scale**n for n, c in enumerate(relation)]
        self.tower.bind(index, self.tower.from_dense(scaled, index))
        return generator * scale.flipped()

    def _add_free(self, atoms: list[Expr]) -> None:
        powers: dict[tuple[Expr, Expr], dict[Expr, Expr]] = defaultdict(dict)
        angles: dict[Expr, dict[Expr, Expr]] = defaultdict(dict)
        for atom in atoms:
            if atom is sp.E or atom.is_Pow or isinstance(atom, sp.exp):
                base, exponent = atom.as_base_exp()
                if base.is_Pow or (base is not sp.E and atom.is_Pow):
                    base, exponent = atom.args
                multiple, unit = exponent.as_coeff_Mul()
                powers[base, unit][atom] = multiple
                self.certain &= base is sp.E and not unit.has(sp.Function, Named, Root)
            elif isinstance(atom, (sp.cos, sp.sin)):
                multiple, unit = atom.args[0].as_coeff_Mul()
                angles[unit][atom] = multiple
                self.certain &= not unit.has(sp.Function, Named, Root)
            else:
                self.images[atom] = self._new(atom)
                self.certain &= atom.is_Symbol or atom is sp.pi
        for (base, unit), multiples in powers.items():
            self._add_powers(base, unit, multiples)
        for unit, multiples in angles.items():
            self._add_angles(unit, multiples)

    def _add_powers(self, base: Expr, unit: Expr, multiples: dict[Expr, Expr]) -> None:
        step = rational_gcd(multiples.values())
        if any(multiple < 0 for multiple in multiples.values()):
            step = -step  # e^(-aT) is the generator that tables are written in
        counts = {atom: int(multiple / step) for atom, multiple in multiples.items()}
        sizes = sorted(set(map(abs, counts.values())))
        basis = [(1, tuple(sizes))]
        if self._may_spread and sizes[-1] > _HIGH_POWER and len(sizes) <= _MOST_SPREAD:
            basis = short_basis(sizes)
        if len(basis) > 1:
            self.certain, self.is_spread = False, True
        self.images.update(dict.fromkeys(counts, self.tower.constant(1)))
        for size, shares in basis:
            generator = self._new(base ** (size * step * unit))
            share_of = dict(zip(sizes, shares, strict=True))
            for atom, count in counts.items():
                self.images[atom] *= generator ** (share_of[abs(count)] * (1 if count > 0 else -1))

    def _add_angles(self, unit: Expr, multiples: dict[Expr, Expr]) -> None:
        step = rational_gcd(multiples.values())
        if len(multiples) == 1:
            self.images.update({atom: self._new(atom) for atom in multiples})
            return
        if max(map(abs, multiples.values())) / step > _MAX_MULTIPLE:
            self._add_distant_angles(unit, multiples)
            return
        self.circles.append((self._next, self._next - 1))
        c = self._new(sp.cos(step * unit))
        s = self._bind_new(sp.sin(step * unit), [c**0, c * 0, c * c - 1])
        for atom, multiple in multiples.items():
            cosine, sine = c**0, c * 0
            for _ in range(abs(int(multiple / step))):
                cosine, sine = cosine * c - sine * s, sine * c + cosine * s
            signed = sine if multiple > 0 else -sine
            self.images[atom] = cosine if isinstance(atom, sp.cos) else signed

    def _add_distant_angles(self, unit: Expr, multiples: dict[Expr, Expr]) -> None:
        """With no useful common measure, 1 is still 0.37 + 0.63: a few angles give the others."""
        self.certain = False
        one = self.tower.constant(1)
        basis: dict[Expr, tuple[Element, Element]] = {}
        waves: dict[Expr, tuple[Element, Element]] = {}
        for size in sorted({abs(multiple) for multiple in multiples.values()}):
            counts = small_combination(size, list(basis))
            if counts is None:
                self.circles.append((self._next, self._next - 1))
                c = self._new(sp.cos(size * unit))
                basis[size] = c, self._bind_new(sp.sin(size * unit), [one, one * 0, c * c - 1])
            cosine, sine = one, one * 0
            for angle, count in (counts or {size: 1}).items():
                c, s = basis[angle][0], basis[angle][1] * (1 if count > 0 else -1)
                for _ in range(abs(count)):
                    cosine, sine = cosine * c - sine * s, sine * c + cosine * s
            waves[size] = cosine, sine
        for atom, multiple in multiples.items():
            cosine, sine = waves[abs(multiple)]
            signed = sine if multiple > 0 else -sine
            self.images[atom] = cosine if isinstance(atom, sp.cos) else signed

    def _add_surds(self, atoms: list[Expr]) -> None:
        """Real radicals of coprime integers are independent (Besicovitch), so need no factoring."""
        for atom in atoms:
            self.images[atom] = self.tower.constant(1)
        for number in coprime_base(int(n) for a in atoms for n in (abs(a.base.p), a.base.q)):
            shares = {a: a.exp * sp.multiplicity(number, abs(a.base)) for a in atoms}
            order = _order_of_root(shares.values())
            one = self.tower.constant(1)
            generator = one * number
            if order > 1:
                relation = [one, *[one * 0] * (order - 1), -generator]
                generator = self._bind_new(sp.root(number, order), relation)
            for atom, share in shares.items():
                self.images[atom] *= (generator ** int(share * order)).rationalised()

    def _add_pi_angles(self, atoms: list[Expr]) -> None:
        """Cosines of rational multiples of pi are all polynomials in one of them."""
        if not atoms:
            return
        angles: dict[Expr, Any] = {atom: _pi_angle(atom) for atom in atoms}
        order = lcm(*(angle.q for angle in angles.values()))
        if order > 4 * _MAX_MULTIPLE:
            self.certain = False
            self.images.update({atom: self._new(atom) for atom in atoms})
            return
        minimal = [self.tower.constant(c) for c in fmpz_poly.cos_minpoly(2 * order).coeffs()]
        doubled = self._adjoin(2 * sp.cos(sp.pi / order), minimal[::-1], irreducible=True)
        for atom, angle in angles.items():
            chebyshev = fmpz_poly.chebyshev_t(int(abs(angle) * order)).coeffs()
            self.images[atom] = dense.evaluate(chebyshev[::-1], doubled / 2)

    def _add_algebraic(self, atom: Expr, atoms: list[Expr]) -> None:
        one = self.tower.constant(1)
        if atom is I:
            all_real = all(enclose(self.values[i]).imag.is_zero() for i in self.tower.relations)
            self.images[I] = self._adjoin(I, [one, one * 0, one], irreducible=all_real or None)
        elif isinstance(atom, Root):
            self._add_root(atom)
        elif isinstance(atom, sp.Abs):
            self.certain = False
            square = self.element(atom.args[0]) ** 2
            self.images[atom] = self._bind_new(atom, [one, one * 0, -square.rationalised()])
        else:
            family = [a for a in atoms if is_radical(a) and a.base == atom.base]
            order = _order_of_root(a.exp for a in family)
            relation = [one, *[one * 0] * (order - 1), -self.element(atom.base).rationalised()]
            generator = self._adjoin(sp.root(atom.base, order), relation)
            self.images.update({a: generator ** int(a.exp * order) for a in family})

    def _add_root(self, root: Root) -> None:
        """A second root of the same polynomial is a root of what the first one leaves."""
        relation = self._remaining.get(root.coefficients)
        if relation is None:
            relation = [self.element(rewrite(c)).rationalised() for c in root.coefficients]
        image = self.images[root] = self._adjoin(root, relation)
        if self.related:
            self._remaining[root.coefficients] = dense.divide(relation, [image**0, -image])[0]

    def _adjoin(self, value: Expr, relation: Dense, irreducible: bool | None = None) -> Element:
        settled = irreducible and (value is I or not self.tower.relations)
        if len(relation) > 2 and not settled:
            degree = self.tower.degree * (len(relation) - 1)
            # Norms swell far faster with a free generator in them, be it a parameter or e.
            room = _FACTORING_DEGREE // (1 if self._is_over_rationals(relation) else 4)
            chosen = None
            if self.related and (degree <= room or not self.tower.relations):
                chosen = self._vanishing([f for f, _ in factor(self.tower, relation)], value)
            self.certain &= chosen is not None
            relation = chosen or relation
        return -relation[1] if len(relation) == 2 else self._bind_new(value, relation)

    def _is_over_rationals(self, relation: Dense) -> bool:
        """Whether no free generator stands in this relation, or in an earlier one."""
        bound = self.tower.relations
        parts = [*bound.values(), *(p for c in relation for p in (c.numerator, c.denominator))]
        return all(i in bound for p in parts for i, n in enumerate(p.degrees()) if n > 0)

    def _vanishing(self, factors: list[Dense], value: Expr) -> Dense | None:
        """The one factor that has this root, when enclosures rule out all the others."""
        if len(factors) == 1:
            return factors[0]
        if value.free_symbols:
            return None  # which factor it is may change with the parameters
        residuals = [dense.evaluate([self.value(c) for c in f], value) for f in factors]
        points = sample_points(set().union(*(r.free_symbols for r in residuals)))
        for prec in (128, 1024) if points else ():
            balls = [enclose(residual, points[-1], prec) for residual in residuals]
            left = [f for f, ball in zip(factors, balls, strict=True) if not excludes_zero(ball)]
            if len(left) == 1:
                return left[0]
        return None


def _order_of_root(exponents: Iterable[Expr]) -> int:
    order = lcm(*(exponent.q for exponent in exponents))
    limits.enforce_roughly("the order of the root", order, limits.ROOT_ORDER)
    return order


def _pi_angle(atom: Expr) -> Expr | None:
    """r, where the atom is cos(r pi) for a rational r."""
    if isinstance(atom, (sp.cos, sp.sin)):
        multiple, unit = atom.args[0].as_coeff_Mul()
        if unit is sp.pi:
            return multiple if isinstance(atom, sp.cos) else S.Half - multiple
    return None


@remembered
def _generators(atoms: frozenset[Expr], related: bool, spread: bool) -> Generators:
    return Generators(atoms, related, spread)


def generators_for(
    rewritten: Iterable[Expr], related: bool = True, spread: bool = True
) -> Generators:
    atoms: set[Expr] = set()
    for value in rewritten:
        collect_atoms(value, atoms)
    return _generators(frozenset(atoms), related, spread)
