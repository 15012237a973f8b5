"""What is known about the symbols of the problem being worked.

Symbols are plain SymPy symbols. What they mean (a real parameter, the index of a sequence)
and what is assumed of them lives here, in scope for one problem.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from enum import Enum
from functools import wraps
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
    """The user's assumptions, the conditions that a solution added, and the roles of symbols."""

    def __init__(self, assumed: Iterable[Condition] = ()) -> None:
        self.assumed = list(assumed)
        self.conditions: list[Condition] = []
        self.implied: list[Condition] = []  # theorems that the sign test cannot see; never shown
        self.roles: dict[Symbol, Role] = {}
        self.cache: dict[Any, Any] = {}

    @property
    def known(self) -> list[Condition]:
        return self.assumed + self.conditions + self.implied

    def record(self, condition: Condition) -> None:
        if condition not in self.known:
            self.conditions.append(condition)
            self.cache.clear()

    def declare(self, symbol: Symbol, role: Role) -> None:
        if self.roles.get(symbol) is not role:
            self.roles[symbol] = role
            self.cache.clear()

    def is_index(self, symbol: Symbol) -> bool:
        return self.roles.get(symbol) in (Role.INDEX, Role.TWO_SIDED_INDEX)

    def copy(self) -> Facts:
        twin = Facts(self.assumed)
        twin.conditions = list(self.conditions)
        twin.implied = list(self.implied)
        twin.roles = dict(self.roles)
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
