"""The lines of a proof, and what it has named or taken to be invertible on the way."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

import sympy as sp
from sympy import Expr

from symctl.display.letters import Names
from symctl.exact.arithmetic.tidy import tidy
from symctl.identities.algebra import (
    Algebra,
    Atom,
    AtomForm,
    NoProof,
    Poly,
    ScalarForm,
    Written,
    constant,
    minus,
    printed,
)
from symctl.notation.forms.basic import Form, Letter, hold
from symctl.notation.forms.functions import call
from symctl.notation.forms.statements import Chain
from symctl.trace.tracer import Tracer


class Proof:
    """It keeps its lines until the proof is complete, so that a failed attempt leaves none."""

    def __init__(self, taken: Iterable[str]) -> None:
        self.algebra = Algebra()
        self.lines: list[Callable[[Tracer], Any]] = []
        self.sums: dict[Atom, Poly] = {}
        self.invertible: dict[str, Form] = {}
        self.nonzero: list[Expr] = []
        self.rule = ""
        self.names = Names(taken)
        self.deduced: list[tuple[Form, Form]] = []

    def step(self, rule: str, title: str, **slots: Any) -> None:
        self.rule = rule
        self.lines.append(lambda t: t.step(rule, title, **slots))

    def say(self, text: str, **slots: Any) -> None:
        self.lines.append(lambda t: t.say(text, **slots))

    def equal(self, left: Form, right: Form, vanishing: Expr = sp.S.Zero) -> None:
        if printed(left) == printed(right):
            return
        relation = self.algebra.equality(vanishing)
        first, second = (Written(side, self.algebra) for side in (left, right))
        self.lines.append(lambda t: t.compare(first, relation, second))

    def deduce(self, left: Form, right: Any) -> None:
        """A line that follows by a rule of the subject. It is marked as cited."""
        if printed(left) != printed(hold(right)):
            self.deduced.append((left, hold(right)))
            self.lines.append(lambda t: t.cite(Chain((left, hold(right)), ("=",))))

    def spelled_out(self, form: Form) -> Form:
        """The form as it could be typed: in the matrices of the claim alone."""
        sums = {X.name: P for X, P in self.sums.items()}

        def change(part: Form) -> Form | None:
            if isinstance(part, Letter) and part.name in sums:
                return call("inv", self.algebra.form(sums[part.name])).map(change)
            if isinstance(part, AtomForm):
                return part.atom.form.map(change)
            return part.body.map(change) if isinstance(part, ScalarForm) else None

        return form.map(change)

    def divides_by(self, value: Expr) -> None:
        if value == 0:
            raise NoProof
        if value.free_symbols and value not in self.nonzero:
            self.nonzero.append(value)

    def is_invertible(self, poly: Poly) -> bool:
        if len(poly) != 1:
            return poly in self.sums.values()
        return all(atom.name in self.invertible for atom in next(iter(poly)))

    def inverse(self, poly: Poly, size: Expr) -> Poly:
        if not poly:
            raise NoProof
        word, c = next(iter(poly.items()))
        if len(poly) == 1 and all(a.rows == a.cols and a not in self._named() for a in word):
            self.divides_by(c)
            self.invertible |= {atom.name: Atom(atom.name).form for atom in word}
            return {tuple(atom.inverse for atom in reversed(word)): 1 / c}
        if len(poly) == 1 and len(word) == 1:
            self.divides_by(c)
            return self.algebra.times(constant(1 / c), self._named()[word[0]])
        for X, P in self._named().items():
            if X.rows == size and P.keys() == poly.keys():
                ratio = tidy(P[word] / c)
                if ratio.is_number and not minus(P, self.algebra.times(constant(ratio), poly)):
                    return {(X,): ratio}
        X = Atom(self.names.first_free(*"XYZW"), rows=size, cols=size)
        if self.rule != "identity.name":
            self.step("identity.name", "Give the inverse of each sum a name.")
        self.deduce(X.form, call("inv", self.algebra.form(poly)))
        self.sums[X] = poly
        return {(X,): sp.S.One}

    def _named(self) -> dict[Atom, Poly]:
        return self.sums | {X.T: self.algebra.transposed(P) for X, P in self.sums.items()}

    @property
    def assumed_invertible(self) -> list[Form]:
        return [*self.invertible.values(), *map(self.algebra.form, self.sums.values())]
