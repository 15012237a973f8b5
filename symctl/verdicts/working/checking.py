"""Whether one statement is true, and what it adds to the names that later lines may use."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from sympy import Symbol

from symctl.exact.facts import Role, current
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import Form, Letter, hold
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import formula
from symctl.verdicts.attempts import ILL_POSED, CannotJudgeError
from symctl.verdicts.findings import Finding, decimals_in
from symctl.verdicts.rounding import Tolerance
from symctl.verdicts.working import spectra
from symctl.verdicts.working.chains import Chains
from symctl.verdicts.working.comparing import Outcome, best, compare, worst
from symctl.verdicts.working.ranges import is_before_zero, on_its_range
from symctl.verdicts.working.reading import Known, read_side, values_in
from symctl.verdicts.working.scope import (
    Scope,
    is_value,
    key,
    plain,
    variables_in,
)
from symctl.verdicts.working.statements import Statement, head_of


@dataclass
class Checker:
    scope: Scope
    results: Mapping[str, Any]
    judge: Callable[[Any], Finding]
    tolerance: Tolerance
    chosen: dict[str, Any] = field(default_factory=dict)
    """The right results stated so far, of those that could have been otherwise."""
    sides: list[Form] = field(default_factory=list)
    """The sides of the latest statement, as far as they were read."""

    @property
    def chains(self) -> Chains:
        return Chains(self.scope, self.results, self.tolerance)

    def check(self, statement: Statement) -> Outcome:
        self.sides = []
        if not statement.relations:
            raise CannotJudgeError("it is not an equation or an inequality")
        if statement.condition is not None:
            return self._on_a_range(statement)
        name, variable = head_of(statement.sides[0])
        if name and statement.is_equation:
            if (result := self.result_named(name)) and self._needs_judge(result):
                return self._as_input(statement, result) or self._result(result, statement)
            if not variable and (found := self._spectral(name, statement)):
                return found
            if self._is_new(name, variable, statement):
                return self._definition(name, variable, statement)
        self.sides = [read_side(side, self.scope) for side in statement.sides]
        if len(self.sides) == 2 and len(options := values_in(self.sides[1])) > 1:
            return best(
                self.chains.check([self.sides[0], one], statement.relations) for one in options
            )
        return self.chains.check(self.sides, statement.relations)

    def _on_a_range(self, statement: Statement) -> Outcome:
        self.sides = [read_side(side, self.scope) for side in statement.sides]
        put = on_its_range(statement, self.scope)
        if any(self.scope.strangers(side.value) for side in self.sides):
            raise CannotJudgeError("it holds a name that nothing before it gives")
        if is_before_zero(statement) and self.sides[-1].value != 0:
            raise CannotJudgeError("the signal is known only from 0 on")
        return worst(compare(a, b, put, self.tolerance) for a, b in pairwise(self.sides))

    def result_named(self, name: str) -> str | None:
        return next((r for r in self.scope.posed.operation.results if key(r) == name), None)

    def _needs_judge(self, result: str) -> bool:
        """Lists, words, sets and results with many right values are judged as answers are."""
        scope, name = self.scope, key(result)
        if result in scope.posed.symbols:
            return False
        special = name in scope.reserved or result in scope.posed.givens or len(name) > 2
        return special or (name not in scope.names and not self.results)

    def _as_input(self, statement: Statement, name: str) -> Outcome | None:
        """Where an input and a result share a name, the line may only restate the input."""
        if name not in self.scope.posed.givens:
            return None
        self.sides = [read_side(side, self.scope) for side in statement.sides]
        found = self.chains.check(self.sides, statement.relations)
        return found if found.holds else None

    def raw(self, text: str) -> Any:
        """A side as `judge` takes it: its text, unless it uses names of the working."""
        try:
            form = read_side(text, self.scope)
        except ILL_POSED:
            return text
        if not any(isinstance(p, Known) or self._is_unknown(p) for p in form.walk()):
            return text
        values = [self.scope.settled(value.value) for value in values_in(form)]
        return values if len(values) > 1 else values[0]

    def _is_unknown(self, form: Form) -> bool:
        return isinstance(form, Letter) and form.meaning in self.scope.unknowns

    def _result(self, result: str, statement: Statement) -> Outcome:
        scope, name = self.scope, key(result)
        shown = Letter(name) if len(name) < 3 else hold(result.replace("_", " "))
        try:
            self.sides = [shown, *(read_side(side, scope) for side in statement.sides[1:])]
        except ILL_POSED:
            self.sides = []
        last = self.sides[-1] if self.sides else None
        value = last.value if last and len(values_in(last)) == 1 else None
        if is_matrix(value) and any(scope.settled(x) == x for x in scope.open_symbols(value)):
            scope.learn({x: x for x in scope.strangers(value)})
            scope.names[name] = value
            raise CannotJudgeError(f"it only names the entries of {name}, which are not unique")
        raws = [self.raw(side) for side in statement.sides[1:]]
        found = worst(Outcome.of(self.judge({**self.chosen, result: raw})) for raw in raws)
        if found.status == "wrong" and self.chains.uses_inexact(self.sides[1:]):
            raise CannotJudgeError("it rests on rounded values")
        right = self.results.get(result)
        if found.holds and name in scope.reserved and is_matrix(value):
            self.chosen[result], scope.names[name] = raws[-1], value
            if found.status != "right":
                scope.inexact.add(name)
        elif found.status == "wrong" and (is_value(right) or isinstance(right, (tuple, bool, str))):
            if name in scope.reserved and is_matrix(value):
                scope.names[name] = value
            return replace(found, corrected=Chain((shown, hold(right)), ("=",)))
        return found

    def _spectral(self, name: str, statement: Statement) -> Outcome | None:
        scope = self.scope
        is_variable = current().roles.get(Symbol(name)) is Role.VARIABLE
        if spectra.is_spectral(scope) and name not in scope.posed.symbols:
            if spectra.EIGENVALUE.fullmatch(name):
                return self._eigenvalues(statement)
            if spectra.EIGENVECTOR.fullmatch(name) and Symbol(name) not in scope.unknowns:
                self.sides = [Letter(name), *(read_side(s, scope) for s in statement.sides[1:])]
                if is_matrix(self.sides[-1].value):
                    return self._eigenvector(name)
        if is_variable and len(statement.sides) == 2:
            self.sides = [Letter(name), read_side(statement.sides[1], scope)]
            values = values_in(self.sides[1])
            return spectra.check_pole(Symbol(name), values, scope, self.tolerance)
        return None

    def _eigenvalues(self, statement: Statement) -> Outcome:
        """lambda1 = 2, lambda1 = lambda2 = 2, lambda = 2, 3 or lambda12 = 1 ± j."""
        scope, found = self.scope, []
        heads = [head_of(side)[0] or "" for side in statement.sides[:-1]]
        names = [name for name in heads if spectra.EIGENVALUE.fullmatch(name)]
        forms = [read_side(side, scope) for side in statement.sides[len(names) :]]
        self.sides, values = [*map(Letter, names), *forms], values_in(forms[-1])
        if any(
            is_matrix(v.value) or scope.open_symbols(v.value) or variables_in(v.value)
            for v in values
        ):
            raise CannotJudgeError("an eigenvalue is given in terms of something unknown")
        polynomial = spectra.polynomials(scope, spectra.LAMBDA)[0]
        for name in names:
            roots = spectra.roots_left(polynomial, scope, name)
            for form in forms:
                outcome, right = spectra.check_roots(
                    Letter(name), values_in(form), roots, self.tolerance
                )
                found.append(outcome)
            if name != "lambda" and len(right) == 1:
                scope.names[name] = right[0]
        return worst(found)

    def _eigenvector(self, name: str) -> Outcome:
        found = spectra.check_vector(name, self.sides[-1], self.scope, self.tolerance)
        vector = self.sides[-1].value  # right or not, it is the one that later lines mean
        self.scope.names[name] = vector if vector.cols == 1 else vector.T
        if found.status in ("rounded", "close"):
            self.scope.inexact.add(name)
        return worst([found, self.chains.check(self.sides[1:], ("=",) * (len(self.sides) - 2))])

    def _is_new(self, name: str, variable: str | None, statement: Statement) -> bool:
        if variable is None and Symbol(name) in (*self.scope.unknowns, *current().roles):
            return False
        try:
            form = read_side(statement.sides[0], self.scope)
        except CannotJudgeError:
            return name not in self.scope.names
        return isinstance(form, Letter) and bool(self.scope.strangers(form.value))

    def _definition(self, name: str, variable: str | None, statement: Statement) -> Outcome:
        scope, forms = self.scope, [read_side(side, self.scope) for side in statement.sides[1:]]
        self.sides = [formula(f"{name}({variable})") if variable else Letter(name), *forms]
        if len(values_in(forms[0])) > 1:
            raise CannotJudgeError(f"{name} is not known")
        found = self.chains.check(forms, statement.relations[1:])
        if scope.strangers(forms[0].value):
            raise CannotJudgeError(f"{name} is not known")
        scope.names[name] = plain(forms[0].value)
        if variable:
            scope.arguments[name] = Symbol(variable)
        if decimals_in(forms[0]):
            scope.inexact.add(name)
        if len(forms) == 1:
            raise CannotJudgeError(f"{name} is not known, so this is taken as its definition")
        return found
