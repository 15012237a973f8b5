"""What the writer takes to be true, so that a carried error is told from a new one."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from sympy import Add, Dummy, Expr, Symbol

from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.zero import is_zero
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation.forms.arithmetic import as_matrix, is_matrix
from symctl.notation.forms.basic import Form, hold
from symctl.solving.solve import solve
from symctl.trace.relations import equal
from symctl.trace.tracer import Given
from symctl.verdicts.attempts import CannotJudgeError
from symctl.verdicts.rounding import Tolerance
from symctl.verdicts.working import spectra
from symctl.verdicts.working.comparing import compare, residuals
from symctl.verdicts.working.ranges import on_its_range
from symctl.verdicts.working.reading import Known, read_side, values_in
from symctl.verdicts.working.scope import Scope, plain, shape_of, variables_in
from symctl.verdicts.working.statements import Statement, head_of
from symctl.verdicts.working.unknowns import equations, solve_for


@dataclass
class CarriedErrors:
    scope: Scope
    truth: Scope
    tolerance: Tolerance
    names: dict[str, Any] = field(default_factory=dict)
    values: dict[Symbol, Expr] = field(default_factory=dict)
    false: set[str] = field(default_factory=set)
    """The names whose stated values are false."""
    slips: list[Expr] = field(default_factory=list)
    """What the false lines take to be zero."""
    laws: list[Expr] = field(default_factory=list)
    """What the true equations between unknowns show to be zero."""
    swaps: list[tuple[Expr, Expr]] = field(default_factory=list)
    """Each coefficient of a polynomial that was expanded wrongly: as it is, and as it was given."""
    pairs: dict[Expr, Expr] = field(default_factory=dict)
    """The error in each false transform pair, by what was transformed."""

    _range: Statement = field(default_factory=lambda: Statement((), ()))
    """The statement being explained, for the range on which it is claimed."""

    def refresh(self) -> Scope:
        """The truth, with what the writer has stated laid over it."""
        self.scope = self.truth.copy()
        self.scope.names |= self.names
        self.scope.unknowns |= self.values
        return self.scope

    def explain(self, statement: Statement) -> bool:
        """Whether a false statement is true of what the lines before it say."""
        if not statement.is_equation:
            return False
        name = head_of(statement.sides[0])[0] or ""
        scope, self._range = self.refresh(), statement
        last = read_side(statement.sides[-1], scope)
        if spectra.EIGENVALUE.fullmatch(name):
            roots = [(slip, variables_in(slip)) for slip in self.slips]
            return any(
                all(is_zero(slip.xreplace({xs[0]: v.value})) for v in values_in(last))
                for slip, xs in roots
                if xs
            )
        if spectra.is_spectral(scope) and spectra.EIGENVECTOR.fullmatch(name):
            A, root = spectra.matrix_of(scope), self.names.get("lambda" + name[1:])
            image = None if root is None else (A - root * linear.identity(A.rows)) * last.value
            return image is not None and not equal(last.value, 0) and bool(equal(image, 0))
        if name in scope.reserved:
            return is_matrix(last.value) and self._is_assembled(scope.settled(last.value))
        sides = [read_side(side, scope) for side in statement.sides[:-1]]
        return all(self._explained([*sides, one], name) for one in values_in(last))

    def _is_assembled(self, matrix: Any) -> bool:
        """Whether it is made of the writer's own vectors or eigenvalues, a false one included."""
        if matrix.is_diagonal():
            parts, pattern = matrix.diagonal().flat(), spectra.EIGENVALUE
        else:
            parts, pattern = [matrix[:, n] for n in range(matrix.cols)], spectra.EIGENVECTOR
        own = {name: value for name, value in self.names.items() if pattern.fullmatch(name)}
        used = [next((n for n, value in own.items() if equal(part, value)), None) for part in parts]
        return all(used) and not self.false.isdisjoint(used)

    def _explained(self, sides: list[Form], name: str) -> bool:
        if self._hold(sides):
            return True
        if self._follows_slip(sides) and self._hold(sides[1:]):
            return True
        if name not in self.scope.posed.operation.results and name not in self.scope.arguments:
            return False
        self._rework()
        head = self.scope.names.get(name)
        if name.upper() in self.names.keys() - self.scope.posed.givens.keys() - {name}:
            head = self._inverted(name.upper())
        if self.pairs and isinstance(head, Expr) and name not in self.scope.posed.givens:
            head += self._misread()
        whole = isinstance(sides[0], Known) and sides[0].subject == name
        return whole and self._hold([hold(head), *sides[1:]])

    def _hold(self, sides: list[Form]) -> bool:
        put = on_its_range(self._range, self.scope)
        return all(compare(a, b, put, self.tolerance).holds for a, b in pairwise(sides))

    def _follows_slip(self, sides: list[Form]) -> bool:
        """Whether it is a multiple of a false equation, or gives a value that solves one."""
        first, last = plain(sides[0].value), plain(sides[-1].value)
        if is_matrix(first) or is_matrix(last):
            return False
        if first.has(*self.scope.unknowns) and (self.truth.settled(first), last) in self.swaps:
            return True
        false = [x for x, value in self.values.items() if not equal(value, self.truth.settled(x))]
        for slip in (*self.slips, *(law for law in self.laws if law.has(*false))):
            ratio = tidy((first - last) / slip)
            if ratio != 0 and not ratio.free_symbols:
                return True
            if first in self.scope.unknowns and slip.has(first):
                if is_zero(self.scope.settled(slip.xreplace({first: last}))):
                    return True
        return False

    def _inverted(self, name: str) -> Expr:
        """The signal of a transform that the working brought in, such as Y(s) for an ODE."""
        value = self.scope.settled(self.names[name])
        if is_matrix(value) or name not in self.scope.arguments:
            raise CannotJudgeError(f"{name} is not a transform")
        if self.scope.arguments[name].name == "z":
            return self.scope.run("inverse-z", "x", X=value)
        return self.scope.run("inverse-laplace", "f", F=value)

    def _misread(self) -> Expr:
        """What false transform pairs add to the result, by linearity."""
        source = self.scope.settled(self.scope.names[next(iter(self.scope.posed.givens))])
        weights = [
            (tidy(term / operand), error)
            for operand, error in self.pairs.items()
            for term in Add.make_args(source)
        ]
        return Add(*(weight * error for weight, error in weights if not variables_in(weight)))

    def _rework(self) -> None:
        """Solve the problem again, with its inputs as the writer has come to have them."""
        posed, givens = self.scope.posed, {}
        for name, given in posed.givens.items():
            value = self.scope.settled(self.names[name]) if name in self.names else given.value
            if name in self.names and not equal(value, given.value):
                givens[name] = _in_place_of(given, value)
        if givens:
            again = solve(replace(posed, givens={**posed.givens, **givens}, method=None))
            self.scope.take_results(again.values)

    def adopt(self, statement: Statement, false: bool) -> None:
        """Take the statement at its word."""
        if not statement.is_equation or statement.condition:
            return
        scope, name = self.refresh(), head_of(statement.sides[0])[0]
        last = read_side(statement.sides[-1], scope)
        if len(values_in(last)) > 1:
            return
        value = plain(last.value)
        if name and Symbol(name) in scope.unknowns:
            self.values[Symbol(name)] = scope.settled(value)
            return
        first = read_side(statement.sides[0], scope)
        if isinstance(first, Known) and first.subject and len(statement.sides) == 2:
            if any(isinstance(p, Known) and p.subject == first.subject for p in last.walk()):
                return  # x = x gives x no value
        if name and name in scope.names and name != "charpoly":
            self.names[name] = value
            self.false = self.false | {name} if false else self.false - {name}
        elif shape_of(first.value) != shape_of(value) and value != 0:
            return  # it is false by its sizes, and nothing follows from that
        elif (
            false
            and isinstance(first, Known)
            and isinstance(first.operand, Expr)
            and not is_matrix(first.value)
        ):
            self.pairs[first.operand] = value - first.value
        elif self._isolate(first, value):
            return
        elif false:
            self._record(plain(first.value), value)
        else:
            gaps = (gap for gap in residuals(first.value, value) if gap.has(*scope.unknowns))
            self.laws += [e for gap in gaps for e in equations(gap, 0) if not is_zero(e)]

    def _isolate(self, side: Form, value: Any) -> bool:
        """From X(z)/z = value, what X(z) is taken to be."""
        parts = [p for p in side.walk() if isinstance(p, Known)]
        if len(parts) != 1 or parts[0].subject not in self.scope.arguments or is_matrix(value):
            return False
        if parts[0].subject == "charpoly":
            return False
        hole = Dummy()
        written = plain(side.map(lambda p: hold(hole) if p is parts[0] else None).value)
        if (slope := written.diff(hole)).has(hole):
            return False
        self.names[parts[0].subject or ""] = (value - written.xreplace({hole: 0})) / slope
        return True

    def _record(self, first: Any, last: Any) -> None:
        unknowns = self.scope.unknowns.keys()
        if not (first.free_symbols | last.free_symbols) & unknowns:
            if is_matrix(first):
                return
            self.slips += [side for side in (first if last == 0 else last,) if variables_in(side)]
            if (xs := variables_in(last)) and all(p.is_polynomial(xs[0]) for p in (first, last)):
                p, q = Polynomial.of(first, xs[0]), Polynomial.of(last, xs[0])
                self.swaps += [(p.coefficient(n), q.coefficient(n)) for n in range(q.degree + 1)]
            return
        # In det(sI - A + BK) = ..., the left side stands for the wanted polynomial.
        aim = self.truth.settled(first) if last.free_symbols & unknowns else first
        found = [e for gap in residuals(aim, last) for e in equations(gap, len(unknowns))]
        self.slips += [e for e in found if not is_zero(e)]
        involved = [x for x in unknowns if x not in self.values and any(e.has(x) for e in found)]
        with suppress(CannotJudgeError):
            solved = solve_for(found, involved) or {}
            self.values |= {x: v for x, v in solved.items() if not v.free_symbols & unknowns}


def _in_place_of(given: Given, value: Any) -> Given:
    """The input with the writer's value, if the problem can be posed with that."""
    strays = set(variables_in(value)) - {given.variable}
    if strays or shape_of(value) != shape_of(given.value):
        raise CannotJudgeError("the problem cannot be posed with that value")
    value = as_matrix(value) if is_matrix(given.value) else plain(value)
    return replace(given, form=hold(value), value=value)
