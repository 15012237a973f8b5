"""What the names in a user's working stand for."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

from sympy import Expr, Symbol

from symctl import catalogue
from symctl.errors import LimitError
from symctl.exact.atoms import ordered, unfold
from symctl.exact.facts import Role, assuming, current
from symctl.inputs.kinds.basic import ROLES
from symctl.inputs.posing import Posed
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import Form
from symctl.trace.steps import Claim, Derivation
from symctl.trace.tracer import NoSolution, Tracer
from symctl.verdicts.attempts import CannotJudgeError

_VARIABLES = ("s", "z", "lambda", "k", "n", "t")


def key(name: str) -> str:
    """x1, x_1 and x_{1} are one name."""
    return name.translate(dict.fromkeys(map(ord, "_{}\\ ")))


def is_value(value: Any) -> bool:
    return isinstance(value, Expr) or is_matrix(value)


def variables_in(value: Any) -> list[Symbol]:
    return [x for x in ordered(value.free_symbols) if x in current().roles]


@dataclass
class Scope:
    """One view of the working: what is true, or what its writer believes."""

    posed: Posed
    names: dict[str, Any] = field(default_factory=dict)
    """Values by name. They may hold unknowns, as K does after K = [k1 k2]."""
    arguments: dict[str, Symbol] = field(default_factory=dict)
    """The variable of each name that is a function."""
    unknowns: dict[Symbol, Expr] = field(default_factory=dict)
    """The value of each coefficient that a line has introduced; itself while it is free."""
    reserved: set[str] = field(default_factory=set)
    """Results with many right values, which mean nothing until a line chooses one."""
    inexact: set[str] = field(default_factory=set)
    """Names of which only rounded values are known."""
    signals: dict[Expr, Form] = field(default_factory=dict)
    """How the solution writes each result that is a signal: 2(1/2)^k, and not 2·2^-k."""

    def copy(self) -> Scope:
        return replace(
            self,
            names=dict(self.names),
            arguments=dict(self.arguments),
            unknowns=dict(self.unknowns),
        )

    def settled(self, value: Any) -> Any:
        """The value with the unknowns put in."""
        return value.xreplace(self.unknowns)

    def learn(self, found: dict[Symbol, Expr]) -> None:
        self.unknowns = {x: value.xreplace(found) for x, value in self.unknowns.items()} | found

    def strangers(self, value: Any) -> list[Symbol]:
        """The symbols that neither the problem nor an earlier line has introduced."""
        known = {*map(Symbol, self.posed.symbols), *current().roles, *self.unknowns}
        return ordered(value.free_symbols - known)

    def open_symbols(self, value: Any) -> list[Symbol]:
        """The strangers and the unknowns that the value holds."""
        return [*self.strangers(value), *(value.free_symbols & self.unknowns.keys())]

    def run(self, operation: str, result: str, **inputs: Any) -> Any:
        """One result of an operation, worked aside."""
        declared, facts = catalogue.load(operation), current().copy()
        # The 1 of Z{1} is a function of k, which the problem itself need not have.
        for name in next(iter(declared.inputs.values())).variables[:1]:
            if Symbol(name) not in facts.roles and name not in self.posed.symbols:
                facts.declare(Symbol(name), ROLES.get(name, Role.VARIABLE))
        t = Tracer(facts, self.posed.givens, self.posed.names(), self.posed.style)
        t.step("aside", "")
        try:
            with assuming(facts), t.substeps():
                return unfold(declared(t, **inputs)[result])
        except NoSolution:
            raise CannotJudgeError(f"{operation} has no solution for a part of it") from None
        except LimitError as error:  # it is the work that is too large, and not the line
            raise CannotJudgeError(str(error)) from None

    def take_results(self, results: dict[str, Any]) -> None:
        for name, value in results.items():
            kind = self.posed.operation.results[name]
            if name in self.posed.givens or key(name) in self.reserved or not is_value(value):
                continue
            value = unfold(value)
            usual = [Symbol(x) for x in kind.variables] or [
                x for x, role in current().roles.items() if kind.is_signal and role != Role.VARIABLE
            ]
            signals = self.posed.context.functions if name == "solution" else ()
            aliases = [x for x in signals if key(x) not in self.posed.givens]
            for alias in (key(name), *aliases[: len(aliases) == 1]):
                self.names[alias] = value
                if variable := next(iter(variables_in(value) + usual), None):
                    self.arguments[alias] = variable


def opening_scope(posed: Posed, derivation: Derivation) -> Scope:
    """The problem's inputs and results by name. Declares the variables that working may use."""
    roles = current().roles
    for x in [x for x in roles if x not in posed.facts.roles and x.name not in _VARIABLES]:
        current().undeclare(x)  # the solution's own unknowns, such as p11
    for name in ("s", "z", "lambda"):
        if name not in posed.symbols:
            current().declare(Symbol(name), Role.VARIABLE)
    scope = Scope(replace(posed, style=replace(posed.style, renames=derivation.style.renames)))
    scope.names = {key(name.name): unfold(name.value) for name in derivation.names if name.variable}
    scope.names |= {key(name): form.value for name, form in posed.context.values.items()}
    for name, given in posed.givens.items():
        if is_value(given.value) and name not in posed.symbols:
            scope.names[key(name)] = given.value
            if given.variable is not None:
                scope.arguments[key(name)] = given.variable
    scope.reserved = {
        key(name) for name in posed.operation.results if _has_many_values(name, posed, derivation)
    } - scope.names.keys()
    scope.take_results({n: v for n, v in derivation.values.items() if n not in posed.symbols})
    for name, result in derivation.results.items() if not derivation.names else ():
        if posed.operation.results[name].is_signal and isinstance(result.shown, Claim):
            scope.signals[unfold(result.value)] = result.shown.sides[-1]
    for usual, shown in derivation.style.renames.items():
        if usual in scope.names and key(shown) not in scope.names:
            scope.names[key(shown)] = scope.names[usual]
            if usual in scope.arguments:
                scope.arguments[key(shown)] = scope.arguments[usual]
    return scope


def _has_many_values(name: str, posed: Posed, derivation: Derivation) -> bool:
    kind = posed.operation.results[name]
    if posed.operation.name == "lyapunov" and name == "P":
        return derivation.values.get("stable") is not True
    if posed.operation.name in ("place", "observer"):  # one input or output leaves no choice
        return min(posed.givens["B" if name == "K" else "C"].value.shape) > 1
    return not kind.unique or (kind.reference is not None and not kind.variables)


def plain(value: Any) -> Any:
    """A 1 × 1 matrix as its entry."""
    return value[0] if is_matrix(value) and value.shape == (1, 1) else value


def shape_of(value: Any) -> tuple[int, int] | None:
    """The size of a matrix; None for a scalar, which a 1 × 1 matrix is too."""
    return getattr(plain(value), "shape", None)
