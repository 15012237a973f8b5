"""An equality of transforms that stays cheap when their poles are named roots."""

from __future__ import annotations

from collections import defaultdict

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.atoms import Named, Root, ordered
from symctl.exact.field import generators_for
from symctl.exact.rewrite import rewrite
from symctl.exact.zero import proves_zero
from symctl.notation import boxes
from symctl.trace.relations import Relation, equal

_FUNCTIONS = (sp.exp, sp.cos, sp.sin)


def same_transform(z: Symbol) -> Relation:
    def holds(left: Expr, right: Expr) -> bool | None:
        difference = left - right
        return (difference.has(Root) and _vanishes_termwise(difference, z)) or equal(left, right)

    return Relation(boxes.RELATIONS["="], holds)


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
    groups: dict[tuple[int, ...], dict[tuple[int, ...], object]] = defaultdict(dict)
    for powers, c in generators.element(rewritten).numerator.terms():
        inner = tuple(0 if i in outer else n for i, n in enumerate(powers))
        groups[tuple(powers[i] for i in outer)][inner] = c
    polynomials = (generators.tower.ring.from_dict(group) for group in groups.values())
    distinct = {generators.polynomial_value(p / p.leading_coefficient()) for p in polynomials}
    unmask = {mask: part for part, mask in masks.items()}
    return all(proves_zero(c.xreplace(unmask)) for c in ordered(distinct))
