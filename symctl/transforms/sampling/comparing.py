"""An equality of transforms that stays cheap when their poles are many, or are named roots."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import sympy as sp
from flint import fmpq
from sympy import Expr, Symbol

from symctl.display.room import is_large
from symctl.exact.atoms import Named, Root, ordered, symbols_in
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.enclosures.balls import enclose
from symctl.exact.enclosures.sample_points import generic_point
from symctl.exact.facts import remembered
from symctl.exact.fields.generators import generators_for
from symctl.exact.fields.rewrite import rewrite
from symctl.notation import boxes
from symctl.trace.relations import Relation, equal

_FUNCTIONS = (sp.exp, sp.cos, sp.sin)
_AT_ONE = "1.00000000 1.00000000"  # a hold may cancel this pole, and leave terms with none


def same_transform(z: Symbol) -> Relation:
    def holds(left: Expr, right: Expr) -> bool | None:
        difference = left - right
        if _vanishes_by_poles(difference, z):
            return True
        return (difference.has(Root) and _vanishes_termwise(difference, z)) or equal(left, right)

    return Relation(boxes.RELATIONS["="], holds)


def _vanishes_by_poles(value: Expr, z: Symbol) -> bool:
    """Whether the terms of each pole add up to zero. Any way of grouping them would be a proof."""
    terms = list(_fractions(value, z))
    if not is_large(len(terms)) or value.has(Root):
        return False
    groups: dict[frozenset[str], list[Expr]] = defaultdict(list)
    for term in terms:
        groups[frozenset(_place(base, z) for base in _divisors(term, z)) - {_AT_ONE}].append(term)
    return all(proves_zero(sp.Add(*group)) for group in groups.values())


def _divisors(term: Expr, z: Symbol) -> list[Expr]:
    below = (f.base for f in sp.Mul.make_args(term) if f.is_Pow and f.exp.is_negative)
    return [base for base in below if base != z and z in symbols_in(base)]


def _fractions(value: Expr, z: Symbol) -> Iterator[Expr]:
    """The terms, with what multiplies a sum of fractions taken into each."""
    for term in sp.Add.make_args(value):
        parts = sp.Mul.make_args(term)
        sums = (f for f in parts if f.is_Add and any(_has_pole(g, z) for g in f.args))
        if (inner := next(sums, None)) is None:
            yield term
        else:
            rest = sp.Mul(*(f for f in parts if f is not inner))
            yield from _fractions(sp.Add(*(rest * part for part in inner.args)), z)


def _has_pole(term: Expr, z: Symbol) -> bool:
    return any(_divisors(power, z) for power in term.atoms(sp.Pow))


@remembered
def _place(base: Expr, z: Symbol) -> str:
    """Roughly where the root of z - p, or the pair of a quadratic, lies; alike for conjugates."""
    point = generic_point(base.free_symbols - {z}) or {}
    at_minus, at_zero, at_plus = (enclose(base, point | {z: sp.S(n)}, 512) for n in (-1, 0, 1))
    b, a = (at_plus - at_minus) / 2, (at_plus + at_minus) / 2 - at_zero
    root = -at_zero / b if a.contains(0) else None
    real, square = (-b / a / 2, abs(at_zero / a)) if root is None else (root, abs(root) ** 2)
    return f"{real.real.mid().str(9, radius=False)} {square.mid().str(9, radius=False)}"


def _vanishes_termwise(value: Expr, z: Symbol) -> bool:
    """Whether each product of z and the exponentials has a zero coefficient in the numerator.

    A coefficient is a sum of residues, which is settled without the field of all the roots.
    """
    value = value.xreplace({n: n.value for n in value.atoms(Named) if n.has(*_FUNCTIONS)})
    masks = {part: sp.Dummy() for part in ordered(value.atoms(Named, Root, sp.re, sp.im))}
    kept = {function: function for function in value.atoms(*_FUNCTIONS)}
    rewritten = rewrite(value.xreplace(masks | kept))
    generators = generators_for([rewritten], related=False)
    outer = {i for i, atom in generators.values.items() if atom == z or atom.has(*_FUNCTIONS)}
    groups: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = defaultdict(dict)
    for powers, c in generators.element(rewritten).numerator.terms():
        inner = tuple(0 if i in outer else n for i, n in enumerate(powers))
        groups[tuple(powers[i] for i in outer)][inner] = c
    polynomials = (generators.tower.ring.from_dict(group) for group in groups.values())
    distinct = {generators.polynomial_value(p / p.leading_coefficient()) for p in polynomials}
    unmask = {mask: part for part, mask in masks.items()}
    return all(proves_zero(c.xreplace(unmask)) for c in ordered(distinct))


def same_about(z: Symbol, pole: Expr) -> Relation:
    """= for fractions with one pole. Moved to 0, its powers are cheap to bring together."""
    move = {z: z + pole}
    return Relation(boxes.RELATIONS["="], lambda a, b: equal(a.xreplace(move), b.xreplace(move)))
