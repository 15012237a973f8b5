"""Whether a chain of equations or inequalities holds, and what a false one should read."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from sympy import Symbol

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import unfold
from symctl.exact.facts import Role, current
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.arrays import Array
from symctl.notation.forms.basic import Form, Quotient, Sum, hold
from symctl.notation.forms.functions import Call
from symctl.notation.forms.statements import Chain
from symctl.trace.relations import BY_SYMBOL, MismatchError, equal
from symctl.trace.sentences import sentence
from symctl.verdicts.attempts import CannotJudgeError
from symctl.verdicts.findings import decimals_in
from symctl.verdicts.rounding import Tolerance
from symctl.verdicts.working import spectra
from symctl.verdicts.working.comparing import RIGHT, Outcome, compare, residuals, worst
from symctl.verdicts.working.reading import Known, values_in
from symctl.verdicts.working.scope import (
    Scope,
    plain,
    shape_of,
    variables_in,
)
from symctl.verdicts.working.unknowns import solve_for


def _stands_in_entries(form: Form, unknowns: list[Symbol]) -> bool:
    """Whether the unknowns are entries of a written matrix, or weights such as a0 and a1."""
    written = any(isinstance(part, Array) and part.value.has(*unknowns) for part in form.walk())
    return written or all(re.fullmatch(r"[a-d]\d*|alpha\d*|beta\d*", x.name) for x in unknowns)


@dataclass(frozen=True)
class Chains:
    scope: Scope
    results: Mapping[str, Any]
    tolerance: Tolerance

    def check(self, sides: list[Form], relations: tuple[str, ...]) -> Outcome:
        found = []
        for (left, right), relation in zip(pairwise(sides), relations, strict=True):
            if len(values_in(left)) > 1 or len(values_in(right)) > 1:
                raise CannotJudgeError("a side of it has more than one value")
            link = (
                self._link(left, right) if relation == "=" else self._order(left, relation, right)
            )
            if link.status == "wrong":
                if self.uses_inexact([left, right]):
                    raise CannotJudgeError("it is false as typed, but rests on rounded values")
                if relation == "=" and link.corrected is None:
                    link = replace(link, corrected=self._corrected(sides[0], right))
                return link
            found.append(link)
        return worst(found)

    def uses_inexact(self, forms: list[Form]) -> bool:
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
            if plain(a) in free and not scope.open_symbols(b) and not variables_in(b):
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
        shapes = {shape_of(side.value) for side in (left, right)}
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
        if value in scope.signals:
            return Chain((head, scope.signals[value]), ("=",))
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
