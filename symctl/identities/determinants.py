"""Determinants of abstract matrices, from det(PQ) = det P det Q and block triangular factors."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr

from symctl.identities.algebra import (
    Atom,
    Grid,
    Poly,
    Word,
    bracketed,
    constant,
    minus,
    total,
)
from symctl.identities.proof import Proof
from symctl.notation.forms.basic import Form, Product, multiply
from symctl.notation.forms.functions import call

_DEPTH, _MOST_FORMS = 4, 400  # limits on cost


@dataclass(frozen=True)
class Move:
    """A way from one determinant to that of `result`, which is `size` × `size`."""

    kind: str
    result: Poly
    size: Expr
    data: Any = None


def _key(poly: Poly, size: Expr) -> tuple[Any, ...]:
    """Equal for equal matrices, and least for the simplest."""
    words = sorted((word, str(c)) for word, c in poly.items())
    atoms = [atom for word in poly for atom in word]
    marks = sum(atom.transposed for atom in atoms)
    return size != 1, len(atoms), marks, str(size), tuple(words)


class Determinants:
    def __init__(self, proof: Proof) -> None:
        self.proof, self.algebra = proof, proof.algebra
        self.seen: dict[Any, tuple[Poly, Expr]] = {}
        self.values: dict[Any, Expr] = {}

    def _det(self, poly: Poly, size: Expr) -> Form:
        return (
            self.algebra.form(poly, True)
            if size == 1
            else bracketed(call("det", self.algebra.form(poly)))
        )

    def _conclude(self, left: Form, *factors: Any) -> None:
        forms = [
            f if isinstance(f, Form) else self.algebra.scalar_form(f) for f in factors if f != 1
        ]
        self.proof.deduce(left, bracketed(multiply(forms)))

    def of_blocks(self, grid: Grid, sizes: tuple[Expr, ...]) -> Expr:
        if len(grid) == 1:
            return self.of(grid[0][0], sizes[0])
        algebra, proof, count = self.algebra, self.proof, len(grid)
        whole = call("det", algebra.grid_form(grid))

        def is_alone(k: int) -> bool:
            others = [n for n in range(count) if n != k]
            return not any(grid[k][n] for n in others) or not any(grid[n][k] for n in others)

        k = min(range(count), key=lambda k: (not is_alone(k), not proof.is_invertible(grid[k][k])))
        others = [n for n in range(count) if n != k]
        proof.step("identity.schur", "Take the determinant block by block.")
        if is_alone(k):
            proof.say("The matrix is block triangular.")
        else:
            grid = self._eliminated(grid, k, sizes[k])
        rest = [[grid[i][j] for j in others] for i in others]
        self._conclude(whole, self._det(grid[k][k], sizes[k]), call("det", algebra.grid_form(rest)))
        return self.of(grid[k][k], sizes[k]) * self.of_blocks(rest, tuple(sizes[n] for n in others))

    def _eliminated(self, grid: Grid, k: int, size: Expr) -> Grid:
        algebra, span = self.algebra, range(len(grid))
        inverse = self.proof.inverse(grid[k][k], size)
        steps = [algebra.times(grid[i][k], inverse) if i != k else {} for i in span]
        upper = [
            [minus(grid[i][j], algebra.times(steps[i], grid[k][j])) for j in span] for i in span
        ]
        vanishing = sp.zeros(len(grid))
        for i in (i for i in span if i != k):
            unit = algebra.form(inverse).value * algebra.form(grid[k][k]).value
            upper[i][k], vanishing[i, k] = {}, algebra.form(grid[i][k]).value * (1 - unit)
        lower = [
            [constant(1) if i == j else steps[i] if j == k else {} for j in span] for i in span
        ]
        self.proof.say(
            "Eliminate with the block {P}. Both factors are block triangular, and the first has "
            "determinant 1.",
            P=algebra.form(grid[k][k]),
        )
        self._factored(grid, lower, upper, sp.ImmutableMatrix(vanishing))
        return upper

    def _factored(self, grid: Grid, first: Grid, second: Grid, vanishing: Any = sp.S.Zero) -> None:
        form = self.algebra.grid_form
        self.proof.equal(form(grid), Product((form(first), form(second))), vanishing)

    def of(self, poly: Poly, size: Expr) -> Expr:
        key = _key(poly, size)
        if key not in self.values:
            self.values[key] = self._worked(poly, size)
        return self.values[key]

    def _worked(self, poly: Poly, size: Expr) -> Expr:
        if not poly or set(poly) == {()}:
            return poly.get((), sp.S.Zero) ** size if poly else sp.S.Zero
        if len(poly) == 1:
            ((word, c),) = poly.items()
            if all(atom.rows == atom.cols for atom in word):
                value = c**size * sp.Mul(*map(self._of_atom, word))
                if len(word) > 1 or c != 1 or word[0].inverted or word[0].transposed:
                    self.proof.step("identity.product", "Split the determinant of a product.")
                    self._explain_product(word, c)
                    self._conclude(self._det(poly, size), value)
                return value
        factor = sp.S.One
        for move in self._path(poly, size):
            factor *= self._shown(poly, size, move)
            poly, size = move.result, move.size
        if set(poly) <= {()} or (len(poly) == 1 and all(a.rows == a.cols for a in min(poly))):
            return factor * self.of(poly, size)
        self.seen[_key(poly, size)] = poly, size
        return factor * self.algebra.scalar(("det", _key(poly, size)), self._det(poly, size))

    def _explain_product(self, word: Word, c: Expr) -> None:
        say, unit = self.proof.say, constant(1)
        if len(word) == 2:
            P, Q = (self.algebra.word([atom]) for atom in word)
            cleared = [[{}, self.algebra.times(P, Q)], [constant(-1), Q]]
            self._factored(cleared, [[unit, P], [{}, unit]], [[P, {}], [constant(-1), Q]])
            say(
                "The first factor only adds multiples of rows to other rows, and the second is "
                "block triangular. On the left, exchanging the block rows makes the matrix block "
                "triangular, and its sign cancels that of $det(-I)$. So determinants multiply."
            )
        elif len(word) > 2 or word[0].inverted:
            say("Determinants multiply, so that of an inverse is the reciprocal.")
        if any(atom.transposed for atom in word):
            say("A transpose has the same determinant, by expansion along columns for rows.")
        if c != 1:
            say("A scalar factor comes out of each row.")

    def _of_atom(self, atom: Atom) -> Expr:
        plain = Atom(atom.name, rows=atom.rows, cols=atom.cols)
        if plain in self.proof.sums:
            value = 1 / self.of(self.proof.sums[plain], atom.rows)
        else:
            value = self.algebra.scalar(("det", plain), call("det", plain.form))
        return 1 / value if atom.inverted else value

    def _path(self, poly: Poly, size: Expr) -> list[Move]:
        """The moves to a determinant that was met before, or else to the simplest in reach."""
        routes = [self._route(poly, size, divide) for divide in (False, True)]
        return min(routes, key=lambda route: route[0])[1]

    def _route(self, poly: Poly, size: Expr, divide: bool) -> tuple[Any, list[Move]]:
        """How simple the end is, and the way there. To `divide` by a scalar adds a condition."""
        paths: dict[Any, list[Move]] = {_key(poly, size): []}
        frontier = [(poly, size)]
        for _ in range(_DEPTH):
            reached = []
            for here in frontier[:_MOST_FORMS]:
                for move in self._moves(*here):
                    if move.kind == "swap" and not divide and here[0][()].free_symbols:
                        continue
                    if (key := _key(move.result, move.size)) not in paths:
                        paths[key] = [*paths[_key(*here)], move]
                        reached.append((move.result, move.size))
            frontier = reached
        met = [key for key in paths if key in self.seen]
        if met:
            return (), paths[met[0]]
        best = min(paths)
        return best[:2], paths[best] if best[:2] < _key(poly, size)[:2] else []

    def _moves(self, poly: Poly, size: Expr) -> Iterator[Move]:
        algebra, words = self.algebra, [word for word in poly if word]
        if not words:
            return
        for side, end in (("left", 0), ("right", -1)):
            for atom in dict.fromkeys(word[end] for word in words):
                common = all(word and word[end] == atom for word in poly)
                if atom.rows != atom.cols or atom in self.proof.sums:
                    continue
                if common or self.proof.is_invertible({(atom,): sp.S.One}):
                    pair: list[Poly] = [{(atom.inverse,): sp.S.One}, poly]
                    yield Move(side, algebra.times(*(pair[::-1] if end else pair)), size, atom)
        yield from self._clearings(poly, size)
        if () in poly:
            yield from self._swaps(poly)
        yield Move("transpose", algebra.transposed(poly), size)
        if all(c.is_Rational for c in poly.values()) and (c := poly[min(poly)]) != 1:
            yield Move("scale", algebra.times(constant(1 / c), poly), size, c)

    def _clearings(self, poly: Poly, size: Expr) -> Iterator[Move]:
        """cI + XQ is X(cP + Q), where X is the inverse of the sum P."""
        for X, P in self.proof.sums.items():
            if all(word[0] == X for word in poly if word):
                Q = {word[1:]: c for word, c in poly.items() if word}
                scaled = self.algebra.times(constant(poly.get((), 0)), P)
                yield Move("clear", total([scaled, Q]), size, X)

    def _swaps(self, poly: Poly) -> Iterator[Move]:
        """cI + UV to cI + VU, for each way to take a common word U or V out of the other terms."""
        rest = {word: c for word, c in poly.items() if word}
        first = min(rest, key=len)
        for n in range(1, len(first) + (len(rest) > 1)):
            pairs = []
            if all(word[:n] == first[:n] for word in rest):
                V = {word[n:]: c for word, c in rest.items()}
                pairs.append(({first[:n]: sp.S.One}, V, first[n - 1].cols))
            if all(word[-n:] == first[-n:] for word in rest):
                U = {word[:-n]: c for word, c in rest.items()}
                pairs.append((U, {first[-n:]: sp.S.One}, first[-n].rows))
            for U, V, inner in pairs:
                result = minus(constant(poly[()]), self.algebra.times(constant(-1), V, U))
                yield Move("swap", result, inner, (U, V))

    def _shown(self, poly: Poly, size: Expr, move: Move) -> Expr:
        """Write a move down, and return the factor that it takes out."""
        proof, form = self.proof, self.algebra.form
        factor = sp.S.One
        if move.kind == "swap":
            factor = self._swap(poly, size, move)
        elif move.kind == "transpose":
            proof.step("identity.transpose", "A transpose has the same determinant.")
        else:
            scaled = move.kind == "scale"
            taken: Poly = constant(move.data) if scaled else {(move.data,): sp.S.One}
            factor = move.data**size if scaled else self._of_atom(move.data)
            pair = (form(taken), form(move.result))
            proof.step("identity.factor", "Take out a factor.")
            vanishing = sp.S.Zero
            if move.kind == "clear":
                unit = pair[0].value * form(proof.sums[move.data]).value
                vanishing = poly.get((), 0) * (1 - unit)
            product = Product(pair[::-1] if move.kind == "right" else pair)
            proof.equal(form(poly), product, vanishing)
        self._conclude(self._det(poly, size), factor, self._det(move.result, move.size))
        return factor

    def _swap(self, poly: Poly, size: Expr, move: Move) -> Expr:
        (U, V), c, times = move.data, poly[()], self.algebra.times
        unit, cI, negative = constant(1), constant(c), times(constant(-1), U)
        self.proof.step("identity.swap", "Factor one block matrix in two ways.")
        self.proof.divides_by(c)
        M = [[cI, negative], [V, unit]]
        self._factored(M, [[unit, negative], [{}, unit]], [[poly, {}], [V, unit]])
        small = constant(1 / c)
        lower, corner = [[unit, {}], [times(small, V), unit]], times(small, move.result)
        self._factored(M, lower, [[cI, negative], [{}, corner]])
        self.proof.say(
            "Each factor is block triangular, so its determinant is the product of those of its "
            "diagonal blocks. Both lines give the same determinant:"
        )
        return c ** (size - move.size)
