"""The answer that the last line of a working gives."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from typing import Any

from sympy import Integer, Symbol

from symctl.exact.facts import current
from symctl.inputs.kinds.inequalities import Inequalities
from symctl.notation.forms.basic import Letter, Listed
from symctl.notation.parse.cases import Cases, Span
from symctl.trace.relations import equal
from symctl.verdicts.attempts import CannotJudgeError, attempt
from symctl.verdicts.working.carried_errors import CarriedErrors
from symctl.verdicts.working.checking import Checker
from symctl.verdicts.working.reading import Known, read_side, values_in
from symctl.verdicts.working.scope import key
from symctl.verdicts.working.spectra import EIGENVALUE, EIGENVECTOR
from symctl.verdicts.working.statements import Statement, head_of

_SAMPLE = re.compile(r"([A-Za-z]\w*)\s*[(\[]\s*(-?\d+)\s*[)\]]")


@dataclass
class Ending:
    checker: Checker
    carried: CarriedErrors
    stated: dict[str, str] = field(default_factory=dict)
    """The latest text that each name was set equal to."""
    pieces: list[tuple[str, str, Span]] = field(default_factory=list)
    """What signals were said to be on a range or at a sample: the name, the formula and where."""

    def remember(self, statement: Statement) -> None:
        heads = [head_of(side)[0] for side in statement.sides[:-1]]
        self.stated |= {name: statement.sides[-1] for name in heads if name}
        is_sequence = any(map(current().is_index, current().roles))
        if is_sequence and (sample := _SAMPLE.fullmatch(statement.sides[0])):
            self.pieces.append((key(sample[1]), statement.sides[-1], Span.at(Integer(sample[2]))))
        self.pieces += [(heads[0] or "", statement.sides[-1], span) for span in statement.spans]

    def _by_cases(self, name: str) -> Cases:
        """The last word on each stretch of the signal. Where nothing was said, it is zero."""
        found = Cases()
        for other, text, span in reversed(self.pieces):
            if other == name and all(span.is_apart_from(taken) for _, taken in found):
                found.append((self._written(text), span))
        return Cases(reversed(found))

    def _first_result(self) -> str | None:
        declared = self.checker.scope.posed.operation.results
        return next((name for name in declared if name in self.checker.results), None)

    def as_result(self, statement: Statement, alone: bool) -> Statement:
        """A last line that is a bare value, or names the result in its own way, as y(t) for f."""
        scope, first = self.checker.scope, self._first_result()
        if first is None:
            return statement
        if not statement.relations:

            def is_value() -> bool:
                form = read_side(statement.sides[0], scope)
                return isinstance(form, Listed) or not scope.strangers(form.value)

            named = Statement((first, *statement.sides), ("=",))
            return named if alone and attempt(is_value, lambda _: False) else statement
        name, variable = head_of(statement.sides[0])
        own = scope.arguments.get(key(first))
        if name and variable and name not in scope.names and own == Symbol(variable):
            return replace(statement, sides=(f"{first}({variable})", *statement.sides[1:]))
        return statement

    def answer(self, statement: Statement) -> dict[str, Any]:
        """The result that a statement gives, if it gives one."""
        checker, (name, variable) = self.checker, head_of(statement.sides[0])
        if not statement.is_equation:
            return {}
        if not name:
            return self._described(statement)
        posed = checker.scope.posed
        usual = {key(shown): letter for letter, shown in posed.style.renames.items()}
        name = usual.get(name, name)
        result = checker.result_named(name + (variable or "")) or checker.result_named(name)
        if result is None and name in posed.context.functions:
            result = checker.result_named("solution")
        if result is None and name == "F" and posed.operation.name == "partial-fractions":
            result = "expansion"
        if result is None:
            return self._collected(name) or self._described(statement)
        if statement.condition:
            return (
                {result: self._by_cases(head_of(statement.sides[0])[0] or "")}
                if statement.spans
                else {}
            )
        return {result: self._written(statement.sides[-1])}

    def _written(self, text: str) -> Any:
        """A side as an answer. It may lean only on values that the writer has given."""
        scope = self.carried.refresh()
        if (form := attempt(lambda: read_side(text, scope), lambda _: None)) is None:
            return text
        results = {key(name) for name in self.checker.results} | scope.arguments.keys()
        borrowed = (results - self.carried.names.keys()) | scope.posed.givens.keys()
        for part in (part for part in form.walk() if isinstance(part, Known)):
            if not isinstance(part.name, Letter) or part.subject in borrowed:
                raise CannotJudgeError("it is not worked out")
        used = set().union(*(value.value.free_symbols for value in values_in(form)))
        if used & scope.unknowns.keys() - self.carried.values.keys():
            raise CannotJudgeError("it holds unknowns")
        return replace(self.checker, scope=scope).raw(text)

    def _described(self, statement: Statement) -> dict[str, Any]:
        """The first result, if the left side is a formula for it, such as det(A) or e^(At)."""
        checker = self.checker
        if (first := self._first_result()) is None:
            return {}
        left = read_side(statement.sides[0], checker.scope)
        if not isinstance(left, Letter) and equal(
            checker.scope.settled(left.value), checker.results[first]
        ):
            return {first: self._written(statement.sides[-1])}
        return {}

    def _collected(self, name: str) -> dict[str, Any]:
        """Eigenvalues or eigenvectors that were given one at a time, if they are all there."""
        checker, is_value = self.checker, EIGENVALUE.fullmatch(name)
        pattern, result = (EIGENVALUE, "eigenvalues") if is_value else (EIGENVECTOR, "eigenvectors")
        if not pattern.fullmatch(name) or result not in checker.results:
            return {}
        texts = [text for other, text in self.stated.items() if pattern.fullmatch(other)]
        if is_value:
            texts = [self.stated[name]] if name == "lambda" else texts
            count = sum(len(values_in(read_side(text, checker.scope))) for text in texts)
            return {result: ", ".join(texts)} if count == len(checker.results[result]) else {}
        if len(texts) != checker.results[result].cols:
            return {}
        return {result: self._written("[" + ", ".join(texts) + "]")}

    def region_given(self, parts: list[list[Statement]]) -> str | None:
        """The result that a line of inequalities gives, such as the range of a gain."""
        kinds = self.checker.scope.posed.operation.results
        if not parts or any(one.is_equation or not one.relations for p in parts for one in p):
            return None
        return next((n for n in self.checker.results if isinstance(kinds[n], Inequalities)), None)
