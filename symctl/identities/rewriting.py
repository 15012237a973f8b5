"""Showing that a polynomial is zero, given that some atoms are the inverses of sums."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, product

import sympy as sp
from sympy import Expr

from symctl.identities.algebra import Algebra, Atom, NoProof, Poly, Word, constant, minus, total

_MOST_PASSES, _MOST_ORDERS, _MOST_SUMS = 8, 12, 4  # limits on cost


@dataclass(frozen=True)
class Rule:
    """P X = I or X P = I, solved for one of its words."""

    word: Word
    replacement: Poly
    factors: tuple[Poly, Poly]


@dataclass(frozen=True)
class Pass:
    """One rule put to use wherever it fits. `vanishing` is what that takes away."""

    rule: Rule
    result: Poly
    places: tuple[tuple[Poly, Poly], ...]

    def vanishing(self, algebra: Algebra) -> Expr:
        first, second = (algebra.form(factor).value for factor in self.rule.factors)
        scale = algebra.times(*self.rule.factors)[self.rule.word]
        zero = (first * second - 1) / scale
        return sp.Add(
            *(algebra.form(u).value * zero * algebra.form(v).value for u, v in self.places)
        )


@dataclass(frozen=True)
class Reduction:
    left: Poly | None
    right: Poly | None
    start: Poly
    passes: tuple[Pass, ...]


def _rules(algebra: Algebra, X: Atom, P: Poly, lead: Word) -> Iterator[Rule]:
    inverse: Poly = {(X,): sp.S.One}
    for word, factors in (((*lead, X), (P, inverse)), ((X, *lead), (inverse, P))):
        zero = minus(algebra.times(*factors), constant(1))
        if word in zero:
            rest = {w: -c / zero[word] for w, c in zero.items() if w != word}
            yield Rule(word, total([dict(sorted(rest.items(), key=lambda i: len(i[0])))]), factors)


def _applied(algebra: Algebra, poly: Poly, rule: Rule) -> Pass | None:
    terms, places, length = [], [], len(rule.word)
    for word, c in poly.items():
        at = next((n for n in range(len(word)) if word[n : n + length] == rule.word), None)
        if at is None:
            terms.append({word: c})
        else:
            u, v = {word[:at]: c}, {word[at + length :]: sp.S.One}
            terms.append(algebra.times(u, rule.replacement, v))
            places.append((u, v))
    return Pass(rule, total(terms), tuple(places)) if places else None


def _passes(algebra: Algebra, poly: Poly, rules: list[Rule]) -> tuple[Pass, ...] | None:
    done: list[Pass] = []
    while poly and len(done) < _MOST_PASSES:
        options = [found for rule in rules if (found := _applied(algebra, poly, rule))]
        if not options:
            break
        done.append(min(options, key=lambda found: len(found.result)))
        poly = done[-1].result
    return None if poly else tuple(done)


def reduce_to_zero(
    algebra: Algebra, poly: Poly, shape: tuple[Expr, Expr], sums: dict[Atom, Poly]
) -> Reduction:
    """Multiply by invertible sums if need be, then rewrite. Raises NoProof if 0 is not reached."""
    sums = sums | {X.T: algebra.transposed(P) for X, P in sums.items()}
    present = {atom for word in poly for atom in word}
    for _ in sums:
        present |= {atom for X in present & sums.keys() for word in sums[X] for atom in word}
    sums = dict(islice(((X, P) for X, P in sums.items() if X in present), _MOST_SUMS))
    lefts, rights = ([None, *(P for X, P in sums.items() if X.rows == size)] for size in shape)
    pairs = sorted(product(lefts, rights), key=lambda pair: (bool(pair[1]), bool(pair[0])))
    leads = [sorted(filter(None, P), key=len, reverse=True) for P in sums.values()]
    for choice in islice(product(*leads), _MOST_ORDERS):
        chosen = zip(sums.items(), choice, strict=True)
        rules = [rule for (X, P), lead in chosen for rule in _rules(algebra, X, P, lead)]
        for left, right in pairs:
            try:
                start = algebra.times(left or constant(1), poly, right or constant(1))
                passes = _passes(algebra, start, rules)
            except NoProof:
                continue
            if passes is not None:
                return Reduction(left, right, start, passes)
    raise NoProof
