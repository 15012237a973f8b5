"""What is known about the symbols of the problem being worked.

Symbols are plain SymPy symbols. What they mean (a real parameter, the index of a sequence)
and what is assumed of them lives here, in scope for one problem.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from enum import Enum
from functools import wraps
from types import MappingProxyType
from typing import Any, TypeVar, cast

from sympy import Expr, Symbol

SIGNS_OF = {
    "=": frozenset({0}),
    "!=": frozenset({-1, 1}),
    "<": frozenset({-1}),
    "<=": frozenset({-1, 0}),
    ">": frozenset({1}),
    ">=": frozenset({0, 1}),
}


@dataclass(frozen=True)
class Condition:
    """`left relation right`, where the relation is a key of SIGNS_OF."""

    left: Expr
    relation: str
    right: Expr

    @property
    def difference(self) -> Expr:
        return self.left - self.right

    @property
    def signs(self) -> frozenset[int]:
        """The signs that the difference may have."""
        return SIGNS_OF[self.relation]


class Role(Enum):
    """What a symbol is when it is not a real parameter."""

    VARIABLE = "variable"  # of a polynomial or a transform: s, z, lambda
    TIME = "time"  # real, from 0 on
    INDEX = "index"  # an integer, from 0 on
    TWO_SIDED_INDEX = "two-sided index"  # any integer


class Facts:
    """The user's assumptions, the conditions that a solution added, and the roles of symbols.

    They change only through the methods, each of which forgets what was worked out from the old.
    """

    def __init__(
        self, assumed: Iterable[Condition] = (), roles: Mapping[Symbol, Role] | None = None
    ) -> None:
        self._assumed = tuple(assumed)
        self._conditions: tuple[Condition, ...] = ()
        self._implied: tuple[Condition, ...] = ()
        self._roles = dict(roles or {})
        self.cache: dict[Any, Any] = {}

    @property
    def assumed(self) -> tuple[Condition, ...]:
        return self._assumed

    @property
    def conditions(self) -> tuple[Condition, ...]:
        return self._conditions

    @property
    def known(self) -> tuple[Condition, ...]:
        return self._assumed + self._conditions + self._implied

    @property
    def roles(self) -> Mapping[Symbol, Role]:
        return MappingProxyType(self._roles)

    def assume(self, condition: Condition) -> None:
        if condition not in self._assumed:
            self._assumed += (condition,)
            self.cache.clear()

    def record(self, condition: Condition) -> None:
        if condition not in self.known:
            self._conditions += (condition,)
            self.cache.clear()

    def imply(self, *theorems: Condition) -> None:
        """Add what follows from the rest, though the sign test cannot see it. It is never shown."""
        if theorems:
            self._implied += theorems
            self.cache.clear()

    def withdraw(self, *conditions: Condition) -> None:
        self._keep(tuple(c for c in self._conditions if c not in conditions))

    def _keep(self, conditions: tuple[Condition, ...]) -> None:
        if conditions != self._conditions:
            self._conditions = conditions
            self.cache.clear()

    def since(self, before: Collection[Condition]) -> list[Condition]:
        """The conditions that have been added to these."""
        return [condition for condition in self._conditions if condition not in before]

    @contextmanager
    def provisional(self) -> Iterator[list[Condition]]:
        """Conditions recorded inside are withdrawn at the end, and left in the list."""
        before = self._conditions
        withdrawn: list[Condition] = []
        try:
            yield withdrawn
        finally:
            withdrawn += self.since(before)
            self._keep(before)

    def declare(self, symbol: Symbol, role: Role) -> None:
        if self._roles.get(symbol) is not role:
            self._roles[symbol] = role
            self.cache.clear()

    def undeclare(self, symbol: Symbol) -> None:
        del self._roles[symbol]
        self.cache.clear()

    def is_index(self, symbol: Symbol) -> bool:
        return self._roles.get(symbol) in (Role.INDEX, Role.TWO_SIDED_INDEX)

    def copy(self) -> Facts:
        twin = Facts(self._assumed, self._roles)
        twin._conditions, twin._implied = self._conditions, self._implied
        return twin


_ACTIVE: ContextVar[Facts | None] = ContextVar("symctl facts", default=None)
_Function = TypeVar("_Function", bound=Callable[..., Any])


def current() -> Facts:
    """The facts in scope; outside any problem, nothing is known."""
    return _ACTIVE.get() or Facts()


@contextmanager
def assuming(facts: Facts) -> Iterator[Facts]:
    token = _ACTIVE.set(facts)
    try:
        yield facts
    finally:
        _ACTIVE.reset(token)


def remembered(function: _Function) -> _Function:
    """Cache a function of hashable arguments for as long as the facts stay the same."""

    @wraps(function)
    def cached(*args: Any) -> Any:
        cache = current().cache
        key = (function, *args)
        if key not in cache:
            result = cache[key] = function(*args)
            return result
        return cache[key]

    return cast(_Function, cached)
