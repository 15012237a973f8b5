"""Whether one statement is true, and what it adds to the names that later lines may use."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import pairwise
from typing import Any

from sympy import Symbol

from symctl.errors import SymctlError
from symctl.exact.atoms import unfold
from symctl.exact.facts import Role, current
from symctl.exact.polynomials import Polynomial
from symctl.exact.tidy import tidy
from symctl.notation.alphabet import GREEK
from symctl.notation.arithmetic import is_matrix
from symctl.notation.forms import Array, Chain, Form, Letter, Listed, Quotient, Sum, branches, hold
from symctl.notation.functions import Call
from symctl.notation.reading import formula
from symctl.trace.relations import BY_SYMBOL, MismatchError, equal
from symctl.trace.sentences import sentence
from symctl.verdicts.findings import Finding, decimals_in
from symctl.verdicts.working import spectra
from symctl.verdicts.working.comparing import RIGHT, Outcome, best, compare, residuals, worst
from symctl.verdicts.working.reading import Known, read_side
from symctl.verdicts.working.scope import (
    CannotJudgeError,
    Scope,
    is_value,
    key,
    plain,
    variables_in,
)
from symctl.verdicts.working.statements import Statement
from symctl.verdicts.working.unknowns import solve_for

_HEAD = re.compile(r"([A-Za-z][A-Za-z0-9]*)(?:[(\[](s|z|t|k|n|lambda)[)\]])?")
_PLAIN = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789") | {ord(c): n for n, c in GREEK.items()}


def head_of(text: str) -> tuple[str | None, str | None]:
    """The name and the variable of a side such as K or Y(z)."""
    match = None if re.search(r"\w\s+\w", text) else _HEAD.fullmatch(key(text.translate(_PLAIN)))
    return (match[1], match[2]) if match else (None, None)


def values_in(form: Form) -> list[Form]:
    """Each value of a list, and both values of a ±."""
    items = form.items if isinstance(form, Listed) else (form,)
    return [branch for item in items for branch in branches(item)]


def _stands_in_entries(form: Form, unknowns: list[Symbol]) -> bool:
    """Whether the unknowns are entries of a written matrix, or weights such as a0 and a1."""
    written = any(isinstance(part, Array) and part.value.has(*unknowns) for part in form.walk())
    return written or all(re.fullmatch(r"[a-d]\d*|alpha\d*|beta\d*", x.name) for x in unknowns)


@dataclass
class Checker:
    scope: Scope
    results: Mapping[str, Any]
    judge: Callable[[Mapping[str, Any]], Finding]
    tolerance: Fraction
    chosen: dict[str, Any] = field(default_factory=dict)
    """The right results stated so far, of those that could have been otherwise."""
    sides: list[Form] = field(default_factory=list)
    """The sides of the latest statement, as far as they were read."""

    def check(self, statement: Statement) -> Outcome:
        self.sides = []
        if not statement.relations:
            raise CannotJudgeError("it is not an equation or an inequality")
        name, variable = head_of(statement.sides[0])
        if name and statement.is_equation:
            if (result := self.result_named(name)) and self._needs_judge(result):
                if not (found := self._as_input(statement, result)):
                    found = self._result(result, statement)
                return found
            if not variable and (found := self._spectral(name, statement)):
                return found
            if self._is_new(name, variable, statement):
                return self._definition(name, variable, statement)
        self.sides = [read_side(side, self.scope) for side in statement.sides]
        if len(self.sides) == 2 and len(options := values_in(self.sides[1])) > 1:
            return best(self._chain([self.sides[0], one], statement.relations) for one in options)
        return self._chain(self.sides, statement.relations)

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
        found = self._chain(self.sides, statement.relations)
        return found if found.holds else None

    def raw(self, text: str) -> Any:
        """A side as `judge` takes it: its text, unless it uses names of the working."""
        try:
            form = read_side(text, self.scope)
        except (SymctlError, CannotJudgeError):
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
        except (SymctlError, CannotJudgeError):
            self.sides = []
        last = self.sides[-1] if self.sides else None
        value = last.value if last and len(values_in(last)) == 1 else None
        if is_matrix(value) and any(scope.settled(x) == x for x in self._open(value)):
            scope.learn({x: x for x in scope.strangers(value)})
            scope.names[name] = value
            raise CannotJudgeError(f"it only names the entries of {name}, which are not unique")
        raws = [self.raw(side) for side in statement.sides[1:]]
        found = worst(Outcome.of(self.judge({**self.chosen, result: raw})) for raw in raws)
        if found.status == "wrong" and self._uses_inexact(self.sides[1:]):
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

    def _open(self, value: Any) -> list[Symbol]:
        return [*self.scope.strangers(value), *(value.free_symbols & self.scope.unknowns.keys())]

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
        if any(is_matrix(v.value) or self._open(v.value) or variables_in(v.value) for v in values):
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
        return worst([found, self._chain(self.sides[1:], ("=",) * (len(self.sides) - 2))])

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
        found = self._chain(forms, statement.relations[1:])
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

    def _chain(self, sides: list[Form], relations: tuple[str, ...]) -> Outcome:
        found = []
        for (left, right), relation in zip(pairwise(sides), relations, strict=True):
            if len(values_in(left)) > 1 or len(values_in(right)) > 1:
                raise CannotJudgeError("a side of it has more than one value")
            link = (
                self._link(left, right) if relation == "=" else self._order(left, relation, right)
            )
            if link.status == "wrong":
                if self._uses_inexact([left, right]):
                    raise CannotJudgeError("it is false as typed, but rests on rounded values")
                if relation == "=" and link.corrected is None:
                    link = replace(link, corrected=self._corrected(sides[0], right))
                return link
            found.append(link)
        return worst(found)

    def _uses_inexact(self, forms: list[Form]) -> bool:
        parts = (part for form in forms for part in form.walk())
        return any(isinstance(p, Known) and p.subject in self.scope.inexact for p in parts)

    def _link(self, left: Form, right: Form) -> Outcome:
        scope = self.scope
        a, b = scope.settled(left.value), scope.settled(right.value)
        if equal(plain(a), plain(b)) and not scope.strangers(a) and not scope.strangers(b):
            return RIGHT
        if new := list(dict.fromkeys(scope.strangers(a) + scope.strangers(b))):
            return self._trial(left, right, new)
        if free := [x for x in scope.unknowns if a.has(x) or b.has(x)]:
            if isinstance(left, (Known, Quotient)) and variables_in(a) and not a.has(*free):
                return self._trial(left, right, free)  # a second attempt, with the same letters
            if plain(a) in free and not self._open(b) and not variables_in(b):
                scope.learn({plain(a): plain(b)})
            raise CannotJudgeError(f"it is a condition on {free[0]}, which is free so far")
        roles = [current().roles[x] for x in variables_in(a)]
        unnamed = not any(isinstance(part, Known) for part in left.walk())
        to_solve = right.value == 0 or (unnamed and not b.free_symbols)
        if to_solve and roles == [Role.VARIABLE] and not is_matrix(plain(a)):
            side = left if right.value == 0 else left - right
            return spectra.check_equation(side, scope, self.tolerance)
        has_unknowns = left.value.free_symbols & scope.unknowns.keys()
        if to_solve and (roles or (unnamed and a.free_symbols and not has_unknowns)):
            raise CannotJudgeError("it is an equation to be solved, not an identity")
        return compare(left, right, scope.settled, self.tolerance)

    def _trial(self, left: Form, right: Form, new: list[Symbol]) -> Outcome:
        """A form with new coefficients is right if they have values that make it true."""
        scope, names = self.scope, ", ".join(x.name for x in new)
        given, trial = (right, left) if scope.strangers(left.value) else (left, right)
        anchored = any(isinstance(p, Known) for p in given.walk()) or variables_in(trial.value)
        shapes = {getattr(plain(side.value), "shape", None) for side in (left, right)}
        # An unknown is a scalar, so it cannot stand for a whole vector.
        vectors = len(shapes) > 1 or (shapes != {None} and not _stands_in_entries(trial, new))
        if scope.strangers(given.value) or not anchored or vectors:
            raise CannotJudgeError(f"nothing before it says what {names} stands for")
        try:
            gaps = residuals(scope.settled(left.value), scope.settled(right.value))
        except MismatchError:
            raise CannotJudgeError(f"nothing before it says what {names} stands for") from None
        if (found := solve_for(gaps, new)) is None:
            scope.learn({x: x for x in new})
            if any(d.number.q > 10 for d in decimals_in(left) + decimals_in(right)):
                raise CannotJudgeError("no coefficients fit it exactly, but it may be rounded")
            return Outcome("wrong", sentence("No values of {x} make it true.", x=new))
        scope.learn(found)
        if isinstance(given, Known) and given.subject and is_matrix(trial.value):
            scope.names[given.subject] = trial.value
        values = [Chain((hold(x), hold(v)), ("=",)) for x, v in found.items() if x != v]
        return Outcome("right", sentence("It holds with {v}.", v=values)) if values else RIGHT

    def _order(self, left: Form, relation: str, right: Form) -> Outcome:
        a, b = (plain(self.scope.settled(side.value)) for side in (left, right))
        if isinstance(left, Call) and left.name == "abs" and relation == ">":
            if left.arguments[0].value == Symbol("z") and "radius" in self.results:
                return compare(hold(self.results["radius"]), right, unfold, self.tolerance)
        if is_matrix(a) or is_matrix(b):
            raise CannotJudgeError("inequalities between matrices are not tested")
        holds = BY_SYMBOL[relation].holds(a, b)
        if holds is None or (not holds and (a - b).free_symbols):
            raise CannotJudgeError("the inequality could be neither proved nor refuted")
        why = sentence("Its sides are {a} and {b}.", a=tidy(a), b=tidy(b))
        return RIGHT if holds else Outcome("wrong", why)

    def _corrected(self, head: Form, wrong: Form) -> Form:
        """The first side with its right value, in the manner of the wrong side where possible."""
        scope, value = self.scope, plain(head.value)
        in_unknowns = value.free_symbols & wrong.value.free_symbols & scope.unknowns.keys()
        value = value if in_unknowns else scope.settled(value)
        moving = variables_in(value)
        if not moving or is_matrix(value):
            value = tidy(value)
        elif current().roles[x := moving[0]] is Role.VARIABLE and value.is_rational_function(x):
            parts = wrong.terms if isinstance(wrong, Sum) else ()
            if value.is_polynomial(x):
                value = Polynomial.of(value, x).expr
            elif any(isinstance(p, Quotient) for term in parts for p in term.walk()):
                over = x if x.name == "z" and isinstance(head, Known) else 1
                terms = scope.run("partial-fractions", "expansion", F=value / over, var=x)
                value = terms.func(*(over * term for term in terms.args)) if terms.is_Add else value
        return Chain((head, hold(value)), ("=",))
