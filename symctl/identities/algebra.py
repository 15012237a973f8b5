"""Polynomials in matrices that do not commute, and the forms that write them.

A word is a product of atoms. Two rules are built in: an atom cancels against its inverse, and a
stretch of a word that is 1 × 1 is a scalar, which moves into the coefficient.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import reduce
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.zero import is_zero
from symctl.notation import boxes
from symctl.notation.forms import arrays
from symctl.notation.forms import basic as forms
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import Form, Group, Label, Letter, hold
from symctl.notation.forms.functions import Call
from symctl.notation.print.terminal import to_line
from symctl.notation.style import Style
from symctl.trace.relations import Relation

_MOST_TERMS = 300  # a limit on cost


class NoProof(Exception):
    """The algebra does not reach this claim."""


@dataclass(frozen=True, order=True)
class Atom:
    name: str
    transposed: bool = False
    inverted: bool = False
    rows: Any = field(default=None, compare=False)
    cols: Any = field(default=None, compare=False)

    @property
    def T(self) -> Atom:
        if self.rows == 1 and self.cols == 1:
            return self
        return Atom(self.name, not self.transposed, self.inverted, self.cols, self.rows)

    @property
    def inverse(self) -> Atom:
        return Atom(self.name, self.transposed, not self.inverted, self.rows, self.cols)

    @property
    def form(self) -> Form:
        letter = Letter(self.name, Symbol(self.name))
        shown = letter.T if self.transposed else letter
        return shown**-1 if self.inverted else shown

    @property
    def symbol(self) -> Symbol:
        return Symbol(f"{self.name}__{self.transposed:d}{self.inverted:d}", commutative=False)


Word = tuple[Atom, ...]
Poly = dict[Word, Expr]
Grid = list[list[Poly]]


def constant(value: Any) -> Poly:
    return {(): sp.Integer(value) if isinstance(value, int) else value} if value != 0 else {}


def total(polys: Iterable[Poly]) -> Poly:
    found: Poly = {}
    for poly in polys:
        for word, c in poly.items():
            found[word] = found.get(word, sp.S.Zero) + c
    if len(found) > _MOST_TERMS:
        raise NoProof
    tidied = {word: c if c.is_Atom else tidy(c) for word, c in found.items()}
    return {word: c for word, c in tidied.items() if c != 0}


def minus(a: Poly, b: Poly) -> Poly:
    return total([a, {word: -c for word, c in b.items()}])


def flipped(word: Word) -> Word:
    return tuple(atom.T for atom in reversed(word))


@dataclass(frozen=True)
class Written(Form):
    """A form whose products keep their order, also between blocks."""

    body: Form
    algebra: Algebra

    def evaluate(self) -> Any:
        return self.algebra.without_divisors(_value(self.body))

    def shape(self, style: Style) -> Form:
        return self.body.shape(style)

    def children(self) -> Any:
        return iter(())


def printed(form: Form) -> str:
    return to_line(form.layout(Style()))


@dataclass(frozen=True)
class AtomForm(Form):
    """A, its transpose or an inverse. Each is a symbol of its own, which does not commute."""

    atom: Atom

    def evaluate(self) -> Any:
        return self.atom.symbol

    def shape(self, style: Style) -> Form:
        return self.atom.form.shape(style)


@dataclass(frozen=True)
class ScalarForm(Form):
    """A determinant, a trace or a 1 × 1 product: an unknown, the same wherever it prints alike."""

    body: Form

    def evaluate(self) -> Any:
        return Symbol("scalar__" + printed(self.body).encode().hex())

    def shape(self, style: Style) -> Form:
        return self.body.shape(style)


def bracketed(form: Form) -> Form:
    """With det(A) for det A, which would seem to take in a factor that follows it."""

    def change(part: Form) -> Form | None:
        if isinstance(part, Call) and part.name in ("det", "tr"):
            if isinstance(part.arguments[0], (Letter, Label, AtomForm)):
                return Call(part.name, (Group(part.arguments[0]),))
        return None

    return form.map(change)


def _value(form: Form) -> Any:
    if isinstance(form, forms.Product) and isinstance(form.factors[0], arrays.Array):
        return reduce(_block_product, (factor.value for factor in form.factors))
    return form.value


def _block_product(a: Any, b: Any) -> Any:
    return sp.ImmutableMatrix(
        a.rows, b.cols, lambda i, j: sp.Add(*(a[i, k] * b[k, j] for k in range(a.cols)))
    )


class Algebra:
    """It knows the atoms, and the scalars (loops, traces, determinants) that stand as symbols."""

    def __init__(self) -> None:
        self.atoms: dict[Symbol, Atom] = {}
        self.scalars: dict[Any, Symbol] = {}
        self.shown: dict[Symbol, ScalarForm] = {}
        self.reciprocals: dict[Expr, Symbol] = {}

    def without_divisors(self, value: Any) -> Any:
        """The tracer would state a divisor such as det A in terms of its private symbol."""
        for power in value.atoms(sp.Pow):
            if power.exp.is_negative and power.free_symbols & self.shown.keys():
                self.reciprocals.setdefault(power, Symbol(f"reciprocal__{len(self.reciprocals)}"))
        return value.xreplace(self.reciprocals)

    def scalar(self, key: Any, shown: Form) -> Symbol:
        if key not in self.scalars:
            form = ScalarForm(bracketed(shown))
            self.scalars[key], self.shown[form.value] = form.value, form
        return self.scalars[key]

    def word(self, atoms: Iterable[Atom], c: Expr = sp.S.One) -> Poly:
        kept: list[Atom] = []
        for atom in atoms:
            if kept and kept[-1] == atom.inverse:
                kept.pop()
                continue
            kept.append(atom)
            starts = [n for n, earlier in enumerate(kept) if earlier.rows == 1]
            if atom.cols == 1 and starts:
                loop, kept = tuple(kept[starts[-1] :]), kept[: starts[-1]]
                shown = forms.multiply(a.form for a in loop)
                c *= self.scalar(min(loop, flipped(loop)), Group(shown) if loop[1:] else shown)
        return {tuple(kept): c}

    def times(self, *polys: Poly) -> Poly:
        def pair(a: Poly, b: Poly) -> Poly:
            return total(self.word(u + v, c * d) for u, c in a.items() for v, d in b.items())

        return reduce(pair, polys)

    def transposed(self, poly: Poly) -> Poly:
        return {flipped(word): c for word, c in poly.items()}

    def scalar_form(self, value: Expr) -> Form:
        if not value.free_symbols & self.shown.keys():
            return hold(value)
        if value.is_Symbol:
            return self.shown[value]
        if value.is_Add:
            return forms.add(map(self.scalar_form, sorted(value.args, key=sp.count_ops)))
        top, bottom = sp.fraction(value)
        if bottom != 1:
            return forms.over(self.scalar_form(top), self.scalar_form(bottom))
        if value.is_Pow:
            return forms.Power(Group(self.scalar_form(value.base)), hold(value.exp))
        if not value.is_Mul:
            raise NoProof
        return forms.multiply(map(self.scalar_form, value.args))

    def form(self, poly: Poly, scalar: bool = False) -> Form:
        terms = []
        for word, c in poly.items():
            self.atoms |= {atom.symbol: atom for atom in word}
            factors: list[Form] = list(map(AtomForm, word))
            factors = factors or ([] if scalar else [Letter("I", sp.S.One)])
            negative = c.could_extract_minus_sign() and bool(factors)
            term = forms.multiply([self.scalar_form(-c if negative else c), *factors])
            terms.append(-term if negative else term)
        return forms.add(terms)

    def grid_form(self, grid: Grid) -> Form:
        if len(grid) == len(grid[0]) == 1:
            return self.form(grid[0][0])
        return arrays.array([[self.form(entry) for entry in row] for row in grid])

    def read(self, value: Expr) -> Poly:
        """The polynomial that the value of a printed form stands for."""
        if value.is_commutative:
            return constant(value)
        if value.is_Symbol:
            return self.word([self.atoms[value]])
        if value.is_Pow:
            return self.times(*[self.read(value.base)] * int(value.exp))
        parts = [self.read(part) for part in value.args]
        return total(parts) if value.is_Add else self.times(*parts)

    def equality(self, vanishing: Expr = sp.S.Zero) -> Relation:
        """= for sides that differ by exactly `vanishing`, a sum of multiples of known zeros."""

        def holds(left: Any, right: Any) -> bool:
            whole = (left - right).xreplace({x: power for power, x in self.reciprocals.items()})
            whole = whole - vanishing if vanishing != 0 else whole
            gaps = whole.flat() if is_matrix(whole) else [whole]
            return all(is_zero(c) for gap in gaps for c in self.read(gap).values())

        return Relation(boxes.RELATIONS["="], holds)
