"""Short names for roots and long constants, which never clash with the problem's symbols."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import count
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.atoms import Named, Root, ordered, roots_in
from symctl.trace.steps import Name


class Names:
    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = {name.replace("_", "") for name in taken}
        self.defined: list[Name] = []
        self.table: dict[Expr, str] = {}
        """For values that print by name without being wrapped: roots, and their parts."""
        self.coefficient_stem: str | None = None
        """Set where capitals would be taken for matrices: coefficients are then numbered."""

    def is_free(self, name: str) -> bool:
        return name.replace("_", "") not in self._taken

    def reserve(self, name: str) -> str:
        self._taken.add(name.replace("_", ""))
        return name

    def numbered(self, stem: str) -> str:
        """The first free one of stem1, stem2, ..."""
        return self.reserve(next(f"{stem}{n}" for n in count(1) if self.is_free(f"{stem}{n}")))

    def first_free(self, *choices: str) -> str:
        """The first of the choices that is free, or else the first with a number."""
        free = [name for name in choices if self.is_free(name)]
        return self.reserve(free[0]) if free else self.numbered(choices[0])

    def capitals(self, how_many: int) -> list[str]:
        """A, B, C, ... for unknown coefficients, or A1, A2, ... when there are many."""
        free = [letter for letter in "ABCDEHKLM" if self.is_free(letter)]
        if how_many <= len(free) and self.coefficient_stem is None:
            return free[:how_many]
        stem = self.coefficient_stem or "A"
        numbered = (f"{stem}{n}" for n in count(1) if self.is_free(f"{stem}{n}"))
        return [next(numbered) for _ in range(how_many)]

    def root(self, root: Root, stem: str, variable: Symbol, alone: bool = False) -> None:
        """Call a root stem1, stem2, ..., or just stem if it is `alone`."""
        if root not in self.table:
            self.table[root] = self.first_free(stem) if alone else self.numbered(stem)
            self.defined.append(Name(self.table[root], root, variable))

    def part(self, stem: str, value: Expr) -> Expr:
        """Name the real part, imaginary part, size or angle of a named root."""
        if value not in self.table:
            self.table[value] = self.first_free(stem)
            self.defined.append(Name(self.table[value], value))
        return value

    def constant(self, name: str, value: Expr) -> Named:
        """Wrap a long value, so that it is written by a name. Take the name from this object."""
        self.defined.append(Name(self.reserve(name), value))
        return Named(name, value)

    def adopt(self, value: Any) -> None:
        """Give a name to any root in the value that has none."""
        for root in ordered(roots_in(value) - self.table.keys()):
            for coefficient in root.coefficients:
                self.adopt(coefficient)
            self.root(root, "r", Symbol("x"))


def names_in(values: Iterable[Any], names: Iterable[Name]) -> list[Name]:
    """The names that these values use, directly or through other names, in order of definition."""
    by_value = {
        key: name
        for name in names
        for key in (name.value, Named(name.name, name.value))
        if isinstance(key, (Named, Root, sp.re, sp.im, sp.Abs, sp.arg))
    }
    seen: set[Any] = set()
    used = {by_value[p] for value in values for p in _parts(value, seen) if p in by_value}
    return [name for name in names if name in used]


def _parts(value: Any, seen: set[Any]) -> Iterator[Any]:
    if isinstance(value, (tuple, sp.MatrixBase)):
        for item in value:
            yield from _parts(item, seen)
    elif isinstance(value, sp.Basic) and value not in seen:
        seen.add(value)
        yield value
        yield from _parts(value.args, seen)
