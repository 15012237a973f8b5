"""A claim as a tree of operations with sizes. Each I and 0 takes the size that it needs."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from typing import Any

import sympy as sp

from symctl import limits
from symctl.errors import InputError, UnsupportedError
from symctl.identities.reading import Shapes, mentions
from symctl.notation.forms import arrays
from symctl.notation.forms import basic as forms
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import Form
from symctl.notation.forms.functions import Call

ONE = sp.S.One
_HIGHEST_POWER = 12  # a limit on cost


@dataclass(frozen=True)
class Sized:
    """A size is a name, a number, a Dummy while it is unknown, or a tuple of those for blocks."""

    op: str
    rows: Any
    cols: Any
    parts: tuple[Sized, ...] = ()
    data: Any = None

    @property
    def is_scalar(self) -> bool:
        return bool(self.rows == 1 and self.cols == 1)

    def walk(self) -> Iterator[Sized]:
        yield self
        for part in self.parts:
            yield from part.walk()


def strips(size: Any) -> tuple[Any, ...]:
    return size if isinstance(size, tuple) else (size,)


def _written(size: Any) -> str:
    text = " + ".join("?" if isinstance(d, sp.Dummy) else str(d) for d in strips(size))
    return f"({text})" if isinstance(size, tuple) else text


def sized_sides(left: Form, right: Form, shapes: Shapes) -> tuple[Sized, Sized]:
    sizer = _Sizer(shapes)
    first, second = sizer.term(left), sizer.term(right)
    sizer.match(first, second, "equate")
    return sizer.settled(first), sizer.settled(second)


class _Sizer:
    def __init__(self, shapes: Shapes) -> None:
        self.shapes = shapes
        self.known: dict[Any, Any] = {}

    def size(self, size: Any) -> Any:
        if isinstance(size, tuple):
            return tuple(map(self.size, size))
        return self.size(self.known[size]) if size in self.known else size

    def unify(self, a: Any, b: Any) -> bool:
        a, b = self.size(a), self.size(b)
        if isinstance(a, tuple) and isinstance(b, tuple):
            return len(a) == len(b) and all(map(self.unify, a, b))
        for unknown, other in ((a, b), (b, a)):
            if isinstance(unknown, sp.Dummy) and unknown not in strips(other):
                self.known[unknown] = other
                return True
        return bool(a == b)

    def shape(self, term: Sized) -> str:
        return f"{_written(self.size(term.rows))} × {_written(self.size(term.cols))}"

    def is_scalar(self, term: Sized) -> bool:
        return bool(self.size(term.rows) == 1 and self.size(term.cols) == 1)

    def match(self, a: Sized, b: Sized, verb: str) -> None:
        if not (self.unify(a.rows, b.rows) and self.unify(a.cols, b.cols)):
            raise InputError(f"cannot {verb} {self.shape(a)} and {self.shape(b)}")

    def settled(self, term: Sized) -> Sized:
        rows, cols = self.size(term.rows), self.size(term.cols)
        for size in (*strips(rows), *strips(cols)):
            if isinstance(size, tuple):
                raise UnsupportedError("a block cannot itself be written in blocks")
            if isinstance(size, sp.Dummy):
                raise InputError("the size of an I or a 0 does not follow; write eye(n) for I")
        return Sized(term.op, rows, cols, tuple(map(self.settled, term.parts)), term.data)

    def term(self, form: Form) -> Sized:
        if isinstance(form, forms.Group):
            return self.term(form.body)
        if isinstance(form, arrays.Array):
            block = self.block([[self.term(entry) for entry in row] for row in form.rows])
            return self.function("det", block) if form.bars else block
        if not mentions(form, frozenset(self.shapes)) and not is_matrix(form.value):
            if form.value == 0:
                return Sized("zero", sp.Dummy(), sp.Dummy())
            return Sized("scalar", ONE, ONE, data=form.value)
        match form:
            case forms.Letter(name="I"):
                return Sized("eye", size := sp.Dummy(), size)
            case forms.Letter(name=name):
                return Sized("letter", *self.shapes[name], data=name)
            case forms.Negative(body=body):
                return self.times(Sized("scalar", ONE, ONE, data=-ONE), self.term(body))
            case forms.Sum(terms=terms):
                parts = tuple(map(self.term, terms))
                for part in parts[1:]:
                    self.match(parts[0], part, "add")
                return Sized("add", parts[0].rows, parts[0].cols, parts)
            case forms.Product(factors=factors):
                return self.product(list(map(self.term, factors)))
            case forms.Quotient(top=top, bottom=bottom):
                below = self.term(bottom)
                if not self.is_scalar(below):
                    raise InputError("only a scalar can divide; write inv(A) for a matrix")
                return self.times(self.function("inv", below), self.term(top))
            case forms.Transpose(body=body):
                return self.function("transpose", self.term(body))
            case forms.Power(base=base, exponent=exponent):
                return self.power(base, exponent)
            case Call(name="eye", arguments=(count,)):
                if count.value not in {d for shape in self.shapes.values() for d in shape}:
                    raise InputError("the size in eye must be one of the sizes under matrices")
                return Sized("eye", count.value, count.value)
            case Call(name="diag", arguments=blocks) if blocks[1:]:
                span = range(len(blocks))
                grid = [[blocks[i] if i == j else forms.ZERO for j in span] for i in span]
                return self.term(arrays.array(grid))
            case Call(name=name, arguments=(argument,)):
                return self.function(name, self.term(argument))
        raise UnsupportedError(
            "abstract matrices go with sums, products, whole powers, blocks, transposes, inv, det, "
            "tr, adj, rank and exp, but not with matrices under let"
        )

    def product(self, factors: list[Sized]) -> Sized:
        """A factor that is 1 × 1 is a scalar, wherever it stands."""
        return reduce(self.times, factors)

    def times(self, a: Sized, b: Sized) -> Sized:
        for zero, other in ((a, b), (b, a)):
            if (
                zero.op == "zero"
                and not self.is_scalar(other)
                and not isinstance(other.rows, tuple)
            ):
                self.unify(zero.rows, zero.cols)  # as a factor, 0 is the number
        if self.is_scalar(a) or self.is_scalar(b):
            scalar, other = (a, b) if self.is_scalar(a) else (b, a)
            return Sized("scale", other.rows, other.cols, (scalar, other))
        if not self.unify(a.cols, b.rows):
            raise InputError(f"cannot multiply {self.shape(a)} by {self.shape(b)}")
        return Sized("times", a.rows, b.cols, (a, b))

    def power(self, base: Form, exponent: Form) -> Sized:
        if base == forms.Letter("e", sp.E):
            return self.function("exp", self.term(exponent))
        inner = self.term(base)
        while isinstance(exponent, forms.Group):
            exponent = exponent.body
        if exponent == forms.Negative(forms.Letter("T", sp.Symbol("T"))):
            return self.function("inv", self.function("transpose", inner))
        n = None if mentions(exponent, frozenset(self.shapes)) else exponent.value
        if n is not None and not n.is_Integer and self.is_scalar(inner):
            return Sized("power", ONE, ONE, (inner,), n)
        if n is None or not n.is_Integer:
            raise UnsupportedError("the power of an abstract matrix must be a whole number")
        limits.enforce("the power of an abstract matrix", min(abs(n), 10**9), _HIGHEST_POWER)
        self.square(inner, "a power")
        factor = self.function("inv", inner) if n < 0 else inner
        return self.product([factor] * abs(n)) if n else Sized("eye", inner.rows, inner.rows)

    def square(self, term: Sized, purpose: str) -> None:
        if not self.unify(term.rows, term.cols):
            raise InputError(f"{purpose} needs a square matrix, not {self.shape(term)}")

    def function(self, name: str, inner: Sized) -> Sized:
        if name == "transpose":
            if any(part.op == "scalar" and part.data.has(sp.I) for part in inner.walk()):
                raise UnsupportedError("abstract matrices are real: take j out of the transpose")
            return Sized(name, inner.cols, inner.rows, (inner,))
        if name not in ("inv", "det", "tr", "adj", "rank", "exp"):
            raise UnsupportedError(
                f"{name} of an abstract matrix is not read; inv, det, tr, adj, rank and exp are"
            )
        if name != "rank":
            self.square(inner, name)
        size = ONE if name in ("det", "tr", "rank") else inner.rows
        return Sized(name, size, size, (inner,))

    def block(self, grid: list[list[Sized]]) -> Sized:
        if len({len(row) for row in grid}) != 1:
            raise InputError(
                "each row of a block matrix needs the same number of blocks; "
                "a space parts two blocks, so write a product as A*B"
            )
        for row in grid:
            for above, entry in zip(grid[0], row, strict=True):
                if not (self.unify(entry.rows, row[0].rows) and self.unify(entry.cols, above.cols)):
                    raise InputError(f"a block of size {self.shape(entry)} does not fit its place")
        if len(grid) == len(grid[0]):  # an I beside zeros is settled by the diagonal being square
            for n, row in enumerate(grid):
                if row[n].op == "zero" and isinstance(self.size(row[n].rows), sp.Dummy):
                    self.unify(row[n].rows, row[n].cols)
        sizes = tuple(row[0].rows for row in grid), tuple(entry.cols for entry in grid[0])
        rows, cols = (size if len(size) > 1 else size[0] for size in sizes)
        return Sized("block", rows, cols, tuple(e for row in grid for e in row), len(grid[0]))
