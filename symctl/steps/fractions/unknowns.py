"""The form of an expansion: its terms and their unknowns, before any coefficient is found."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from sympy import Expr, Symbol

from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import Factor
from symctl.notation.forms.basic import Form, Label, Letter, add, hold, multiply, over, raised
from symctl.notation.formulas import label
from symctl.steps.fractions.principal_parts import same_expansion
from symctl.steps.fractions.terms import Expansion, PartialFraction
from symctl.steps.roots import minus
from symctl.trace.relations import Relation
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class Slot:
    """The terms over one base in the expansion, before their coefficients are known."""

    factor: Factor
    pole: Expr
    base: Form
    width: int
    """The degree of the base, and so the number of unknowns in each term."""
    names: tuple[str, ...] = ()

    @property
    def orders(self) -> range:
        return range(self.factor.multiplicity, 0, -1)

    def numerators(self, values: Sequence[object]) -> list[tuple[object, ...]]:
        return [tuple(values[n : n + self.width]) for n in range(0, len(values), self.width)]


def slots_of(
    t: Tracer, factors: Sequence[Factor], x: Symbol, real: bool, keep_named_whole: bool
) -> list[Slot]:
    slots = []
    for f in sorted(factors, key=lambda factor: factor.roots != (0,)):
        if keep_named_whole if f.is_named else real and f.pairs:
            slots.append(Slot(f, f.roots[0], hold(f.polynomial), f.polynomial.degree))
        else:
            slots += [Slot(f, root, minus(x, root), 1) for root in f.roots]
    counts = [slot.width * slot.factor.multiplicity for slot in slots]
    names = iter(t.names.capitals(sum(counts)))
    return [
        replace(s, names=tuple(next(names) for _ in range(n)))
        for s, n in zip(slots, counts, strict=True)
    ]


def terms_of(slots: Sequence[Slot], values: Sequence[Sequence[Expr]]) -> Iterator[PartialFraction]:
    for slot, found in zip(slots, values, strict=True):
        for order, numerator in zip(slot.orders, slot.numerators(found), strict=True):
            if any(c != 0 for c in numerator):
                yield PartialFraction(numerator, slot.base, order, slot.pole)


def expansion_of(
    polynomial: Polynomial, slots: Sequence[Slot], values: Sequence[Sequence[Expr]]
) -> Expansion:
    return Expansion(polynomial, tuple(terms_of(slots, values)), [slot.factor for slot in slots])


def unknowns_of(slot: Slot, values: Sequence[Expr]) -> list[Label]:
    return [label(Letter(name), value) for name, value in zip(slot.names, values, strict=True)]


def tops_of(slot: Slot, values: Sequence[Expr], x: Symbol) -> list[Form]:
    """A, or Bx + C, for each order."""
    return [
        add(multiply([u, raised(x, slot.width - 1 - n)]) for n, u in enumerate(unknowns))
        for unknowns in slot.numerators(unknowns_of(slot, values))
    ]


def show_ansatz(
    t: Tracer,
    start: Sequence[Form],
    polynomial: Polynomial,
    slots: Sequence[Slot],
    values: Sequence[Sequence[Expr]],
) -> Claim:
    """The form with its unknowns. They carry the values found, so this line is checked too."""
    fractions = [
        over(top, raised(slot.base, order))
        for slot, found in zip(slots, values, strict=True)
        for order, top in zip(slot.orders, tops_of(slot, found, polynomial.x), strict=True)
    ]
    ansatz = add([polynomial, *fractions])
    links: list[Relation | str] = [
        *["="] * (len(start) - 1),
        same_expansion(ansatz.value, polynomial.x),
    ]
    t.show(claim := t.claim([*start, ansatz], links))
    return claim
