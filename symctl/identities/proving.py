"""A proof for all sizes: both sides are multiplied out, and their difference is rewritten to 0."""

from __future__ import annotations

from collections.abc import Iterable

import sympy as sp
from sympy import Expr

from symctl.exact.decisions.zero import is_zero
from symctl.identities.algebra import (
    Atom,
    Grid,
    NoProof,
    Poly,
    Word,
    constant,
    flipped,
    minus,
    total,
)
from symctl.identities.determinants import Determinants
from symctl.identities.proof import Proof
from symctl.identities.rewriting import reduce_to_zero
from symctl.identities.sizing import Sized, strips
from symctl.notation.forms.basic import Form, Product, hold, multiply
from symctl.notation.forms.functions import call


class Prover(Proof):
    def __init__(self, taken: Iterable[str]) -> None:
        super().__init__(taken)
        self.determinants = Determinants(self)

    def _trace(self, word: Word, size: Expr) -> Expr:
        while len(word) > 1 and word[0] == word[-1].inverse:
            word = word[1:-1]
        if not word:
            return size
        turns = [word[n:] + word[:n] for n in range(len(word))]
        if loop := next((turn for turn in turns if turn[0].rows == 1), None):
            return self.algebra.word(loop)[()]
        least = min([*turns, *map(flipped, turns)], key=lambda w: (sum(a.transposed for a in w), w))
        return self.algebra.scalar(("tr", least), call("tr", multiply(a.form for a in least)))

    def _product(self, a: Grid, b: Grid) -> Grid:
        columns = list(zip(*b, strict=True))
        return [[total(map(self.algebra.times, row, column)) for column in columns] for row in a]

    def _determinant(self, term: Sized) -> Expr:
        if term.op == "times" and term.parts[0].rows == term.parts[0].cols:
            if any(part.op in ("add", "block") for part in term.walk()):
                self.step("identity.product", "The determinant of a product is the product.")
                return sp.Mul(*map(self._determinant, term.parts))
        return self.determinants.of_blocks(self.expanded(term), strips(term.rows))

    def expanded(self, term: Sized) -> Grid:
        algebra, rows, cols = self.algebra, strips(term.rows), strips(term.cols)
        if term.op == "det":
            return [[constant(self._determinant(term.parts[0]))]]
        parts = [self.expanded(part) for part in term.parts]
        span = [[(i, j) for j in range(len(cols))] for i in range(len(rows))]
        match term.op:
            case "letter":
                return [[algebra.word([Atom(term.data, rows=term.rows, cols=term.cols)])]]
            case "scalar":
                self.divides_by(sp.denom(sp.together(term.data)))
                return [[constant(term.data)]]
            case "eye" | "zero":
                return [[constant(int(i == j and term.op == "eye")) for i, j in r] for r in span]
            case "add":
                return [[total(part[i][j] for part in parts) for i, j in r] for r in span]
            case "scale":
                return [[algebra.times(parts[0][0][0], e) for e in row] for row in parts[1]]
            case "times":
                return self._product(*parts)
            case "transpose":
                return [[algebra.transposed(parts[0][j][i]) for i, j in r] for r in span]
            case "block" if all(len(part) == len(part[0]) == 1 for part in parts):
                return [[parts[i * len(cols) + j][0][0] for i, j in r] for r in span]
            case "inv" if len(rows) == 1:
                return [[self.inverse(parts[0][0][0], term.rows)]]
            case "inv" if len(rows) == 2:
                return self._block_inverse(parts[0], term)
            case "tr":
                sizes = strips(term.parts[0].rows)
                terms = [(w, c, n) for k, n in enumerate(sizes) for w, c in parts[0][k][k].items()]
                return [[total(constant(c * self._trace(w, n)) for w, c, n in terms)]]
        raise NoProof

    def prove(self, sides: tuple[Sized, Sized], written: tuple[Form, Form]) -> None:
        """Raises NoProof if the algebra does not settle it."""
        terms = [term for side in sides for term in side.walk()]
        for inner in (term.parts[0] for term in terms if term.op == "inv"):
            inner = inner.parts[0] if inner.op == "transpose" else inner
            if inner.op == "letter" and not inner.is_scalar:
                self.invertible[inner.data] = Atom(inner.data).form
        for term in terms:  # so that a determinant finds the pivots that the claim inverts
            if term.op == "inv" and not term.is_scalar:
                if not any(part.op in ("det", "block") for part in term.walk()):
                    self.expanded(term)
        for inverse, other in (sides, sides[::-1]):
            if inverse.op == "inv" and isinstance(inverse.rows, tuple):
                return self._prove_inverse(inverse.parts[0], other)
        left, right = map(self.expanded, sides)
        if sides[0].is_scalar and any(term.op == "det" for term in terms):
            self.step("identity.expand", "Put the determinants into each side.")
        else:
            self.step("identity.expand", "Multiply out each side, keeping the factors in order.")
        self._recall(terms)
        for side, grid in zip(written, (left, right), strict=True):
            shown = self.algebra.form(grid[0][0], True) if sides[0].is_scalar else None
            self.deduce(side, shown or self.algebra.grid_form(grid))
        return self._compare(left, right, sides[0])

    def _recall(self, terms: list[Sized]) -> None:
        ops = {term.op for term in terms}
        of_products = {t.op for t in terms if t.parts and t.parts[0].op in ("times", "inv")}
        if "transpose" in of_products:
            self.say("Transposing reverses a product, and commutes with inverting.")
        if "inv" in of_products:
            self.say("Inverting reverses a product of square matrices, as multiplying back shows.")
        if "tr" in ops:
            self.say(
                "The trace is linear, and a transpose does not change it. Nor does moving the last "
                "factor to the front: either way it adds the same products of entries."
            )
        if any(key[0] not in ("det", "tr") for key in self.algebra.scalars):
            self.say("A product that is 1 × 1 is a scalar, and commutes with everything.")

    def _block_inverse(self, M: Grid, shape: Sized) -> Grid:
        """By elimination with a diagonal block; the result is then multiplied back."""
        k = int(self.is_invertible(M[1][1]) and not self.is_invertible(M[0][0]))
        times, other = self.algebra.times, 1 - k
        pivot = self.inverse(M[k][k], shape.rows[k])
        up, down = times(pivot, M[k][other]), times(M[other][k], pivot)
        S = self.inverse(minus(M[other][other], times(down, M[k][other])), shape.rows[other])
        R = [[total([pivot, times(up, S, down)]), minus({}, times(up, S))]]
        R += [[minus({}, times(S, down)), S]]
        R = [row[::-1] for row in R[::-1]] if k else R
        self._multiply_back(M, R, shape)
        return R

    def _prove_inverse(self, matrix: Sized, other: Sized) -> None:
        self._multiply_back(self.expanded(matrix), self.expanded(other), matrix)

    def _multiply_back(self, M: Grid, R: Grid, matrix: Sized) -> None:
        product, form = self._product(M, R), self.algebra.grid_form
        self.step("identity.multiply", "Multiply the block matrix by its proposed inverse.")
        self.say("The matrix is square, so it is enough that the product is $I$.")
        self.equal(Product((form(M), form(R))), form(product))
        self._compare(product, self.expanded(Sized("eye", matrix.rows, matrix.rows)), matrix)

    def _compare(self, left: Grid, right: Grid, shape: Sized) -> None:
        if left == right:
            self.say("The two sides agree.")
        for i, rows in enumerate(strips(shape.rows)):
            for j, cols in enumerate(strips(shape.cols)):
                if left[i][j] == right[i][j]:
                    continue
                place = f" in block ({i + 1}, {j + 1})" * (len(left) * len(left[0]) > 1)
                a, b = (self.algebra.form(x[i][j], rows == cols == 1) for x in (left, right))
                gap = minus(left[i][j], right[i][j])
                self.step("identity.subtract", "Reduce the difference{place} to 0.", place=place)
                if all(is_zero(c) for c in gap.values()):
                    self.equal(a - b, hold(0))
                else:
                    if right[i][j]:
                        self.equal(a - b, self.algebra.form(gap))
                    self._rewrite(gap, (rows, cols))

    def _rewrite(self, gap: Poly, shape: tuple[Expr, Expr]) -> None:
        form = self.algebra.form
        found = reduce_to_zero(self.algebra, gap, shape, self.sums)
        if found.left or found.right:
            for side, factor in (("left", found.left), ("right", found.right)):
                if factor:
                    self.say("Multiply on the {side} by {P}.", side=side, P=form(factor))
            self.say("An invertible factor does not change whether the difference is 0.")
            factors = tuple(form(p) for p in (found.left, gap, found.right) if p)
            self.equal(Product(factors), form(found.start))
        before = found.start
        for done in found.passes:
            self.say(
                "Since ${product} = I$, replace {word} by {rest}:",
                product=Product(tuple(map(form, done.rule.factors))),
                word=form({done.rule.word: sp.S.One}),
                rest=form(done.rule.replacement),
            )
            self.equal(form(before), form(done.result), done.vanishing(self.algebra))
            before = done.result
