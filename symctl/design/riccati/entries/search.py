"""Following every case of the scalar equations to a stabilising P or to a reason against it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import sympy as sp
from sympy import Expr, S, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.design.riccati import formulas
from symctl.design.riccati.certificate import loop_coefficients, stability_tests
from symctl.design.riccati.entries.radicals import RealRoot, real_roots, two_quadratics
from symctl.design.riccati.problem import Problem
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import Root
from symctl.exact.conditions import parameters, require
from symctl.exact.decisions.signs import signs
from symctl.exact.decisions.zero import is_zero
from symctl.exact.derivatives import differentiate
from symctl.exact.entries import entries_of, rows_of
from symctl.exact.facts import Condition, assuming, current
from symctl.exact.fields.normal_form import expanded, factors
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.submatrices import diagonal, mapped
from symctl.notation.formulas import label

_LONGEST, _HIGHEST = 900, 8  # the size and the degree of an equation that is still handwork


@dataclass(frozen=True)
class Move:
    """Equation `number` reads `equation = 0`, and gives `unknown = value`.

    Without an unknown, `value` is the factor of the equation that is taken to be zero.
    """

    number: int
    equation: Expr
    unknown: Symbol | None
    value: Expr
    options: tuple[Expr, ...] = ()
    """Every real root, when the equation has one unknown."""
    pieces: tuple[tuple[Expr, int], ...] = ()
    """The factors that those roots come from."""
    needs: tuple[Expr, ...] = ()
    implied: tuple[Condition, ...] = ()
    divided_by: tuple[int, Symbol] | None = None
    """If `value` is a remainder: the equation that was divided by, and in which unknown."""

    @property
    def is_choice(self) -> bool:
        return len(self.options) > 1 or not (self.unknown or self.divided_by)

    def assume(self) -> None:
        """Take on what makes the value real."""
        current().imply(*self.implied)
        for value in self.needs:
            require(value, ">")


@dataclass(frozen=True)
class Case:
    """How far one line of work has come. A finished case has an `outcome`."""

    equations: dict[int, Expr]
    P: Matrix
    divisors: tuple[Expr, ...]
    moves: tuple[Move, ...] = ()
    outcome: str = ""
    """stable, undecided or stuck; or negative, constant, complex, false, singular or unstable."""
    evidence: tuple[Expr, ...] = ()


@dataclass
class Search:
    """With `plain` it keeps to what reads well: no quartics and no named roots."""

    problem: Problem
    P: Matrix
    semidefinite: bool
    plain: bool
    unknowns: frozenset[Symbol] = field(init=False)

    def __post_init__(self) -> None:
        self.unknowns = frozenset(self.P.free_symbols)
        self.P_label = label("P", self.P)
        self.divisor = linear.determinant(formulas.input_weight(self.problem, self.P_label).value)

    @cached_property
    def constant_term(self) -> Expr:
        """Of the closed-loop polynomial. In a companion problem the first entry settles it."""
        K = formulas.gain(self.problem, self.P_label).value
        return linear.determinant(tidy(self.problem.B * K - self.problem.A))

    @cached_property
    def equations(self) -> dict[int, Expr]:
        """The entries on and above the diagonal, cleared of the unknowns in their denominators."""
        return {number: self._cleared(entry) for number, entry in enumerate(self.entries, 1)}

    @cached_property
    def entries(self) -> list[Expr]:
        rows = rows_of(formulas.residual(self.problem, self.P_label).value)
        return [entry for i, row in enumerate(rows) for entry in row[i:]]

    def cases(self) -> list[Case]:
        return list(self._follow(Case(self.equations, self.P, (self.divisor,))))

    def _values(self, case: Case) -> dict[Expr, Expr]:
        return dict(zip(entries_of(self.P), entries_of(case.P), strict=True))

    def _open(self, value: Expr) -> set[Symbol]:
        return set(value.free_symbols & self.unknowns)

    def _divides(self, value: Expr) -> bool:
        return any(p.exp.is_negative and self._open(p.base) for p in value.atoms(sp.Pow))

    def denominator(self, value: Expr) -> Expr:
        """The part of it that holds unknowns."""
        if not self._divides(value) or not self._divides(value := tidy(value)):
            return S.One
        return sp.Mul(*(piece**-n for piece, n in factors(value)[1] if n < 0 and self._open(piece)))

    def _cleared(self, value: Expr) -> Expr:
        return expanded(value * self.denominator(value))

    def _follow(self, case: Case) -> Iterator[Case]:
        if ended := self._ended(case):
            yield ended
            return
        left = {n: e for n, e in case.equations.items() if self._open(e)}
        single = [n for n, e in left.items() if len(self._open(e)) == 1]
        if any(size(e) > _LONGEST for e in left.values()):
            yield replace(case, outcome="stuck")
        elif single:
            yield from self._by_roots(
                case, min(single, key=lambda n: degree_in(left[n], *self._open(left[n])))
            )
        elif move := self._isolation(case, left, constant=True):
            yield from self._after(case, move)
        elif moves := self._split(case, left):
            for move in moves:
                yield from self._after(case, move)
        elif move := self._isolation(case, left, constant=False):
            yield from self._by_division(case, move)
        elif move := self._remainder(left):
            yield from self._after(case, move)
        else:
            yield replace(case, outcome="stuck")

    def _ended(self, case: Case) -> Case | None:
        """The case with its outcome, if what is known so far settles it."""
        if any(not self._open(d) and is_zero(d) for d in case.divisors) or 0 in case.divisors:
            return replace(case, outcome="singular")
        entries = list(zip(diagonal(self.P), diagonal(case.P), strict=True))
        latest = case.moves[-1].unknown if case.moves else None
        for unknown, value in sorted(entries, key=lambda pair: pair[0] != latest):
            if self.semidefinite and not self._open(value) and signs(value) == {-1}:
                return replace(case, outcome="negative", evidence=(unknown, value))
        if self.problem.states > 2 and not self.problem.discrete and self._open(case.P):
            constant = tidy(self.constant_term.xreplace(self._values(case)))
            if not self._open(constant) and 1 not in signs(constant):
                return replace(case, outcome="constant", evidence=(constant,))
        for number, equation in case.equations.items():
            if not self._open(equation) and not is_zero(equation):
                return replace(case, outcome="false", evidence=(S(number), equation))
        return None if self._open(case.P) else self._judged(case)

    def _judged(self, case: Case) -> Case:
        if any(move.divided_by for move in case.moves):  # a remainder can have roots of its own
            values = self._values(case)
            for number, equation in self.equations.items():
                if not is_zero(left := equation.xreplace(values)):
                    return replace(case, outcome="false", evidence=(S(number), left))
        K = formulas.evaluated(formulas.gain, self.problem, case.P).value
        coefficients = loop_coefficients(self.problem, K)
        tests = stability_tests(self.problem, coefficients)
        found = [signs(v if formulas.is_heavy(coefficients) else tidy(v)) for v in tests]
        if any(1 not in possible for possible in found):
            return replace(case, outcome="unstable", evidence=tuple(coefficients))
        certain = all(possible == {1} for possible in found)
        return replace(case, outcome="stable" if certain else "undecided", evidence=tuple(tests))

    def _after(self, case: Case, move: Move) -> list[Case]:
        moves = (*case.moves, move)
        if move.unknown is None:
            equations = case.equations | {move.number: move.value}
            return list(self._follow(replace(case, equations=equations, moves=moves)))
        with assuming(current().copy() if move.needs or move.implied else current()):
            move.assume()
            swap = {move.unknown: move.value}
            try:
                divisors = tuple(tidy(d.xreplace(swap)) for d in case.divisors)
                if 0 in divisors:
                    return [replace(case, moves=moves, outcome="singular")]
                P = mapped(lambda entry: tidy(entry.xreplace(swap)), case.P)
            except ZeroDivisionError:
                return [replace(case, moves=moves, outcome="singular")]
            rest = {n: e for n, e in case.equations.items() if n != move.number}
            equations = {n: self._cleared(e.xreplace(swap)) for n, e in rest.items()}
            return list(self._follow(Case(equations, P, divisors, moves)))

    def _by_roots(self, case: Case, number: int) -> Iterator[Case]:
        equation = case.equations[number]
        (x,) = self._open(equation)
        solved = self._roots(Polynomial.of(equation, x))
        if solved is None:
            yield replace(case, outcome="stuck")
            return
        pieces, roots = solved
        if not roots:
            yield replace(case, outcome="complex", evidence=(S(number), equation))
        options = tuple(root.value for root in roots)
        for root in roots:
            move = Move(number, equation, x, root.value, options, pieces, root.needs, root.implied)
            yield from self._after(case, move)

    def _roots(self, p: Polynomial) -> tuple[tuple[tuple[Expr, int], ...], list[RealRoot]] | None:
        if p.degree > 3 * _HIGHEST or (p.degree > 1 and p.expr.has(Root)):
            return None
        # The formula keeps the larger root first whatever the parameters are; factors do not.
        whole = [(p.monic(), 1)] if p.degree <= 2 else p.factor()
        if any(piece.degree > _HIGHEST for piece, _ in whole):
            return None
        pieces = []
        for piece, count in whole:
            # Radicals in e or pi are longer than the quartic, whose root can simply be named.
            radical = bool(parameters(piece.expr)) or not piece.expr.has(sp.exp, sp.E, sp.pi)
            splits = piece.degree == 4 and radical and not self.plain
            halves = two_quadratics(piece) if splits else None
            pieces += [(half, count) for half in halves or [piece]]
        found = [real_roots(piece, named=not self.plain) for piece, _ in pieces]
        if None in found:
            return None
        roots = [root for group in found for root in group or ()]
        return tuple((piece.expr, count) for piece, count in pieces), roots

    def _isolation(self, case: Case, left: dict[int, Expr], constant: bool) -> Move | None:
        """An equation that is linear in one unknown: the one that disturbs the others least."""
        found = []
        for number, equation in left.items():
            for x in sorted(self._open(equation), key=str):
                if degree_in(equation, x) > 1:
                    continue
                slope = sp.Add(*(term / x for term in sp.Add.make_args(equation) if term.has(x)))
                if constant and self._open(slope):
                    continue
                disturbance = sum(degree_in(e, x) for e in left.values())
                cost = (len(self._open(equation)), disturbance, size(equation))
                found.append((cost, number, x, slope))
        if not found:
            return None
        _, number, x, slope = min(found, key=lambda option: option[0])
        return Move(number, left[number], x, tidy(-left[number].xreplace({x: 0}) / slope))

    def _split(self, case: Case, left: dict[int, Expr]) -> list[Move]:
        for number, equation in left.items():
            pieces = tuple((p, n) for p, n in factors(equation)[1] if n > 0 and self._open(p))
            if sum(count for _, count in pieces) > 1:
                simplest = sorted((p for p, _ in pieces), key=size)
                return [Move(number, equation, None, p, pieces=pieces) for p in simplest]
        return []

    def _remainder(self, left: dict[int, Expr]) -> Move | None:
        """With two unknowns left, one step of Euclid's algorithm lowers the degree in one."""
        unknowns = set().union(*map(self._open, left.values()))
        if self.plain or len(unknowns) != 2 or len(left) != 2:
            return None
        x = min(
            sorted(unknowns, key=str), key=lambda u: sum(degree_in(e, u) for e in left.values())
        )
        low, high = sorted(left, key=lambda n: (degree_in(left[n], x), size(left[n])))
        rest = Polynomial.of(left[high], x) % Polynomial.of(left[low], x)
        return Move(high, left[high], None, self._cleared(rest.expr), divided_by=(low, x))

    def _by_division(self, case: Case, move: Move) -> Iterator[Case]:
        """Divide by a coefficient that holds unknowns; if that leads nowhere, it was zero."""
        slope = expanded(differentiate(move.equation, move.unknown))
        found = self._after(replace(case, divisors=(*case.divisors, slope)), move)
        yield from found
        if not any(other.outcome in ("stable", "undecided") for other in found):
            rest = expanded(move.equation.xreplace({move.unknown: 0}))
            other = replace(case, equations=case.equations | {max(case.equations) + 1: rest})
            yield from self._after(other, Move(move.number, move.equation, None, slope))


def degree_in(equation: Expr, x: Symbol) -> int:
    """Of an expanded equation."""
    return max(int(term.as_powers_dict().get(x, 0)) for term in sp.Add.make_args(equation))
