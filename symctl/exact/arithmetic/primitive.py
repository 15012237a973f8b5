"""One algebraic integer α in which some algebraic constants are all polynomials."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import flint
import sympy as sp
from flint import acb, fmpq_mat, fmpq_poly
from sympy import Expr

from symctl.exact.atoms import unfold
from symctl.exact.enclosures.balls import enclose, root_balls, to_fmpq
from symctl.exact.fields.generators import generators_for
from symctl.exact.fields.rewrite import rewrite
from symctl.exact.fields.tower import Element

_LARGEST = 32


@dataclass(frozen=True)
class Primitive:
    alpha: Expr
    modulus: fmpq_poly
    polynomials: dict[Expr, fmpq_poly]

    @property
    def degree(self) -> int:
        return int(self.modulus.degree())

    def polynomial(self, value: Expr) -> fmpq_poly:
        return fmpq_poly([to_fmpq(value)]) if value.is_Rational else self.polynomials[value]

    def conjugates(self) -> list[acb]:
        """The roots of the modulus at the working precision, α first."""
        own = enclose(self.alpha, prec=flint.ctx.prec)
        roots = [root for root, _ in root_balls(self.modulus)]
        return sorted(roots, key=lambda root: abs(root - own).mid())


def primitive_element(values: Iterable[Expr]) -> Primitive | None:
    """None if the values hold a symbol or a number such as π, or their field is too large."""
    rewritten = {value: rewrite(unfold(value)) for value in values if not value.is_Rational}
    if not rewritten:
        return Primitive(sp.S.Zero, fmpq_poly([0, 1]), {})
    generators = generators_for(rewritten.values())
    tower, degree = generators.tower, generators.tower.degree
    if set(generators.values) != set(tower.relations) or not generators.certain:
        return None
    elements = [generators.element(value).rationalised() for value in rewritten.values()]
    for step in range(1, 8) if degree <= _LARGEST else ():
        terms = (tower.generators[i] * step**n for n, i in enumerate(tower.relations))
        alpha = tower.element(sum(terms, tower.one * 0))
        if found := _in_powers(alpha, degree, elements):
            scale = fmpq_poly([-c for c in found[0].coeffs()]).denom()
            shrunk = fmpq_poly([0, 1]) / scale
            modulus = (fmpq_poly([0, 1]) ** degree - found[0])(shrunk) * scale**degree
            polynomials = {v: p(shrunk) for v, p in zip(rewritten, found[1:], strict=True)}
            return Primitive(int(scale) * generators.value(alpha), modulus, polynomials)
    return None


def _in_powers(alpha: Element, degree: int, elements: list[Element]) -> list[fmpq_poly] | None:
    """α^degree and then the elements in the lower powers of α, if those are a basis."""
    columns = [e.numerator.to_dict() for e in (*(alpha**n for n in range(degree + 1)), *elements)]
    monomials = sorted({monomial for column in columns for monomial in column})
    reduced, _ = fmpq_mat([[c.get(m, 0) for c in columns] for m in monomials]).rref()
    if len(monomials) < degree or not reduced[degree - 1, degree - 1]:
        return None
    return [fmpq_poly([reduced[i, j] for i in range(degree)]) for j in range(degree, len(columns))]
