"""The few kinds of value that symctl adds to SymPy's expressions."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import sympy as sp
from sympy import Expr
from sympy.core.symbol import Str

from symctl.exact import recursion


class Root(Expr):
    """Root number `index` of a monic, square-free polynomial.

    Real roots come first, in ascending order; the others follow by real part, then by
    imaginary part. With parameters in the coefficients the index is only a label.
    """

    is_commutative = True
    is_number = False  # keeps SymPy from evaluating it numerically at every product

    @classmethod
    def of(cls, coefficients: Sequence[Expr], index: int) -> Root:
        return cls(sp.Integer(index), *coefficients)

    @property
    def index(self) -> int:
        return int(self.args[0])

    @property
    def coefficients(self) -> tuple[Expr, ...]:
        """In descending powers, starting with 1."""
        return tuple(self.args[1:])

    @property
    def degree(self) -> int:
        return len(self.args) - 2

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return set(symbols_in(self))

    def polynomial(self, x: Expr) -> Expr:
        return sp.Add(*(c * x**n for n, c in enumerate(reversed(self.coefficients))))

    def _eval_evalf(self, prec: int) -> Expr | None:
        return None if self.free_symbols else recursion.to_float(self, prec)


class Named(Expr):
    """A value that is shown by a short name. Arithmetic leaves it whole."""

    is_commutative = True
    is_number = False

    def __new__(cls, name: str | Str, value: Expr) -> Named:
        return Expr.__new__(cls, Str(str(name)), value)

    @property
    def name(self) -> str:
        return str(self.args[0].name)

    @property
    def value(self) -> Expr:
        return self.args[1]

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return set(symbols_in(self))

    def sort_key(self, order: Any = None) -> Any:
        """By name, since the value may be long. The key has the shape of any other."""
        inner = (self.args[0].sort_key(order),)
        return self.class_key(), (2, inner), sp.S.One.sort_key(), sp.S.One

    def _eval_derivative(self, x: sp.Symbol) -> Expr:
        return self.value.diff(x)

    def _eval_evalf(self, prec: int) -> Expr | None:
        return self.value._eval_evalf(prec)


class Step(sp.Function):
    """The unit step, with step(0) = 1."""

    @classmethod
    def eval(cls, x: Expr) -> Expr | None:
        if x.is_number and x.is_extended_real:
            return sp.S.Zero if x.is_negative else sp.S.One if x.is_nonnegative else None
        return None


class Delta(sp.Function):
    """The unit pulse of a sequence: 1 at 0, and 0 at every other integer."""

    @classmethod
    def eval(cls, x: Expr) -> Expr | None:
        if x.is_Rational:
            return sp.S.One if x == 0 else sp.S.Zero
        return None


class Impulse(sp.Function):
    """`Impulse(t, n)` is the n-th derivative of Dirac's impulse."""

    nargs = 2

    @classmethod
    def eval(cls, x: Expr, order: Expr) -> Expr | None:
        return sp.S.Zero if x.is_Rational and x != 0 else None


@lru_cache(maxsize=8192)
def symbols_in(value: sp.Basic) -> frozenset[sp.Symbol]:
    """`value.free_symbols`, without going through a shared part more than once."""
    if value.is_Add or value.is_Mul or value.is_Pow or isinstance(value, (Root, Named)):
        return frozenset().union(*(symbols_in(a) for a in value.args if a.args or a.is_Symbol))
    return frozenset(value.free_symbols)


@lru_cache(maxsize=8192)
def roots_in(value: sp.Basic) -> frozenset[Root]:
    """`value.atoms(Root)`, without going through a shared part more than once."""
    inner = frozenset().union(*(roots_in(part) for part in value.args if part.args))
    return inner | {value} if isinstance(value, Root) else inner


def unfold(value: Any) -> Any:
    """Replace every name by the value it stands for."""
    return value.applyfunc(_unfolded) if isinstance(value, sp.MatrixBase) else _unfolded(value)


@lru_cache(maxsize=8192)
def _unfolded(value: Any) -> Any:
    if isinstance(value, Named):
        return _unfolded(value.value)
    args = tuple(map(_unfolded, value.args))
    if args == value.args:
        return value
    if isinstance(value, (sp.re, sp.im)) and value.has(Root):
        return value.func(*args, evaluate=False)  # SymPy would multiply the parts out
    return value.func(*args)


def ordered(values: Any) -> list[Any]:
    """A set of expressions in an order that is the same on every run."""
    found = list(values)
    if all(type(value) is sp.Symbol for value in found):  # the same order, found sooner
        return sorted(found, key=lambda symbol: symbol.name)
    return sorted(found, key=sp.default_sort_key) if len(found) > 1 else found
