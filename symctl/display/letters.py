"""Every letter that a solution introduces, chosen so that none is one of the problem's own."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, count
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.display.room import Room
from symctl.exact.atoms import Named, Root, ordered, roots_in
from symctl.notation.forms.basic import Letter, hold

_SPARE: dict[str, tuple[str, ...]] = {
    "a": ("p", "q", "c", "alpha"),
    "b": ("beta", "nu"),
    "omega": ("beta", "nu"),
    "theta": ("phi", "psi"),
    "r": ("rho", "gamma"),
    "m": ("l", "mu"),
    "phi": ("chi", "psi"),
    "T": ("T_c",),
    "n": ("d", "l", "mu"),
}


class Names:
    def __init__(self, taken: Iterable[str] = (), labels: Iterable[str] = ()) -> None:
        """`taken` are the problem's symbols, and `labels` the names of its inputs and results."""
        self._taken = {name.replace("_", "") for name in taken}
        self._labels = frozenset(labels)
        self.defined: list[Name] = []
        self.table: dict[Expr, str] = {}
        """For values that print by name without being wrapped: roots, and their parts."""

    def copy(self) -> Names:
        return Names(self._taken, self._labels)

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

    def for_formula(self, *uses: Mapping[str, Any]) -> dict[str, Letter]:
        """Spare letters for those of a formula that would be set to another value: a = 2a."""
        return {
            name: Letter(self.usual(name))
            for use in uses
            for name, value in use.items()
            if name in _SPARE and not self.is_free(name) and hold(value).value != Symbol(name)
        }

    def usual(self, name: str) -> str:
        """For a cited formula: its usual letter, or a spare one if that is taken. Not reserved."""
        choices = chain([name], _SPARE.get(name, ()), (f"{name}{n}" for n in count()))
        return next(filter(self.is_free, choices))

    def stem(self, stems: Sequence[str], places: Collection[str]) -> str:
        """The first stem that is free with each of these subscripts, as p is for p11, p12, p22."""
        choices = chain(stems, (f"{stems[0]}{n}" for n in count(1)))
        return next(stem for stem in choices if all(self.is_free(stem + p) for p in places))

    def in_place_of(self, name: str, others: Collection[str]) -> str:
        """For a textbook's letter that the problem has as a parameter: K_0, K_p0."""
        choices = (f"{name}{'' if '_' in name else '_'}{n}" for n in count())
        unused = {other.replace("_", "") for other in others}.isdisjoint
        return self.reserve(
            next(c for c in choices if self.is_free(c) and unused([c.replace("_", "")]))
        )

    def capitals(self, how_many: int) -> list[str]:
        """A, B, C, ... for unknown coefficients. Many are numbered; so are any beside an A."""
        free = [c for c in "ABCDEHKLM" if self.is_free(c) and c not in self._labels]
        if how_many <= len(free) and "A" not in self._labels:
            return free[:how_many]
        stem = "c" if "A" in self._labels else "A"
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

    def numbered_constant(self, stem: str, value: Expr) -> Named:
        """The value as stem1, stem2, ..."""
        return self.constant(self.numbered(stem), value)

    def shortened(self, stem: str, value: Expr, room: Room = Room.PHRASE) -> Expr:
        """The value if it fits the room, and otherwise a numbered name for it."""
        return value if room.holds(value) else self.numbered_constant(stem, value)

    def known(self, value: Expr) -> Named | None:
        """The value under the name that it has been given before."""
        return next((Named(n.name, value) for n in self.defined if n.value == value), None)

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


@dataclass(frozen=True)
class Name:
    """A short name in a solution, and its value. A root keeps the variable of its polynomial."""

    name: str
    value: Expr
    variable: Symbol | None = None
