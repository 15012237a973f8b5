"""Writing out the search: each move towards P, and why each of its rivals fails."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.design.riccati import formulas
from symctl.design.riccati.certificate import stability_tests
from symctl.design.riccati.entries.search import Case, Move, Search, degree_in
from symctl.display.decimals import Rounded
from symctl.display.room import Room, Run
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import Named, Root
from symctl.exact.decisions.signs import signs
from symctl.exact.decisions.zero import is_zero
from symctl.exact.derivatives import differentiate
from symctl.exact.facts import Condition, assuming, current
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation.forms.basic import (
    Form,
    Letter,
    PlusMinus,
    Words,
    add,
    hold,
    multiply,
    raised,
)
from symctl.notation.forms.calculus import at, where
from symctl.notation.forms.functions import call
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import eye, label
from symctl.trace.relations import EQUAL
from symctl.trace.sentences import Sentence, listed, sentence
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer

_FAILURES = {"negative": "<", "constant": "<=", "false": "!="}  # how the evidence compares with 0
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth")


class WriteUp:
    """An equation is shown in its unknowns, and checked at the solution."""

    def __init__(self, t: Tracer, search: Search, kept: Case | None) -> None:
        self.t, self.search, self.equations = t, search, search.equations
        self.needed: dict[Move, list[Condition]] = {}
        self.values = dict(zip(search.P, kept.P, strict=True)) if kept else {}
        self.settled: set[Symbol] = set()
        self.solved: Claim | None = None  # the last equation that was checked at the solution

    def assume(self, kept: Case, forced: bool) -> None:
        """Take on what makes the solution real, before any line is checked at it.

        If it is `forced`, a solution exists and can be no other, so that is no condition.
        """
        facts = self.t.facts
        for move in kept.moves:
            before = facts.conditions
            move.assume()
            added = facts.since(before)
            if forced:
                facts.withdraw(*added)
                facts.imply(*added)
            else:
                self.needed[move] = added

    def at_solution(self, shown: Expr | Matrix | Form) -> Form:
        return where(shown, self.values)

    def state(self, left: Expr | Form, number: int | None = None) -> None:
        """Display `left = 0`. Without a solution there is nothing at which to check it."""
        tag = Words(f"({number})") if number else None
        if self.values:
            self.solved = self.t.claim([self.at_solution(left), 0], qualifier=tag)
            self.t.show(self.solved)
        else:
            self.t.show(Claim((hold(left), hold(0)), (EQUAL,), "definition", tag))

    def follow(self, kept: Case, cases: Sequence[Case], definite: bool) -> None:
        for depth, move in enumerate(kept.moves):
            siblings = [c for c in cases if c.moves[:depth] == kept.moves[:depth]]
            rivals = [c for c in siblings if c.moves[depth : depth + 1] != (move,)]
            if move.divided_by:
                self.t.say(
                    "Divide equation ({n}) by equation ({m}), as polynomials in {x}. The remainder "
                    "is zero too, and takes its place.",
                    n=move.number,
                    m=move.divided_by[0],
                    x=move.divided_by[1],
                )
                self.state(move.value, move.number)
            elif move.unknown is None:
                self._split(move)
                self.reject(rivals, depth, definite)
                self.t.say("Take {factor}.", factor=_choice(move))
            elif not move.options:
                self.t.say("Solve equation ({n}) for {x}.", n=move.number, x=move.unknown)
                self.t.equal(self.at_solution(move.unknown), self.at_solution(move.value))
            elif len(move.pieces) == 1 and degree_in(move.equation, move.unknown) == 1:
                self._linear(move, kept.moves[depth - 1] if depth else None)
            else:
                self._roots(move)
                self.reject(rivals, depth, definite)
                self.t.say("That leaves" if rivals else "So")
                self._settle(move.unknown)
        isolated = [move for move in kept.moves[::-1] if move.unknown and not move.options]
        if isolated:
            self.t.say("Substitute back.")
        for move in isolated:
            self._settle(move.unknown, move.value)

    def _settle(self, unknown: Symbol, formula: Expr | None = None) -> None:
        """Give an entry its value. A long one keeps its letter, so that later lines stay short."""
        value = self.values[unknown]
        if formula is not None and formula.free_symbols & self.search.unknowns <= self.settled:
            value = min(
                value,
                formula.xreplace(self.values),
                key=lambda v: size(v) + Room.ENTRY * (v != value),
            )
        lettered = value.xreplace({name: Symbol(name.name) for name in value.atoms(Named)})
        middle = [] if formula is None or formula == lettered else [self.at_solution(formula)]
        decimals = bool(value.has(Root, Named)) or not Room.PHRASE.holds(value)
        if middle:
            self.t.equal(self.at_solution(unknown), *middle, value, decimals=decimals)
        else:
            self.t.let(hold(unknown), value, decimals=decimals, by=self.solved)
        in_divisor = self.search.problem.discrete and _has_long_radical(value)
        if not Room.HALF_LINE.holds(value) or (
            in_divisor and unknown in self.search.divisor.free_symbols
        ):
            value = self.t.names.constant(unknown.name, value)
        self.values[unknown] = value
        self.settled.add(unknown)

    def _linear(self, move: Move, before: Move | None) -> None:
        if before is not None and before.unknown is None and before.value == move.unknown:
            self.settled.add(move.unknown)
            return
        x, original = move.unknown, self.equations.get(move.number, move.equation)
        slope = differentiate(original, x)
        usable = not slope.has(x) and not is_zero(slope.xreplace(self.values))
        formula = tidy(-original.xreplace({x: 0}) / slope) if usable else None
        self.t.say("Equation ({n}) gives" if len(self.values) > 1 else "It gives", n=move.number)
        if formula is not None and formula.free_symbols & self.search.unknowns <= self.settled:
            self._settle(x, formula)
        else:
            if self.search.problem.states > 1 and Room.HALF_LINE.holds(move.equation):
                self.state(move.equation)
            self._settle(x)

    def _opening(self, move: Move) -> None:
        if self.search.problem.states == 1:
            return
        if move.equation == self.equations.get(move.number):
            self.t.say("Equation ({n}) holds only {x}.", n=move.number, x=move.unknown)
        else:
            self.t.say("Equation ({n}) now holds only {x}:", n=move.number, x=move.unknown)
            self.state(move.equation)

    def _roots(self, move: Move) -> None:
        self._opening(move)
        if len(move.pieces) > 1:
            self.t.say("It factors as")
            self.state(_product(move))
        if needs := self.needed.get(move):
            self.t.say("A real root needs {these}.", these=needs)
        options = move.options
        for root in (value for value in options if isinstance(value, Root)):
            self.t.names.root(root, "r", move.unknown)
        with assuming(current().copy()):  # what a rejected root divides by is no condition
            for root in options:
                self.t.claim([at(move.equation, move.unknown, root), 0])
        wide = any(_is_wide(value) for value in options)
        plain = all(value.is_Rational for value in options) and sum(options) != 0  # not 1 ± 1
        if len(options) == 2 and len(move.pieces) == 1 and not options[0].has(Root) and not plain:
            centre, spread = (tidy((options[0] + side * options[1]) / 2) for side in (1, -1))
            both = add([centre, PlusMinus(hold(spread))])
            self.t.claim([[both], options])
            if not Room.PHRASE.holds(centre, spread):
                self.t.say("Its roots are")
                self.t.show(Claim((hold(move.unknown), both), (EQUAL,), "definition"))
            else:
                self.t.say("Its roots are ${x} = {both}$.", x=move.unknown, both=both)
        elif len(options) == 1:
            self.t.say("It has one real root.")
        elif wide:
            self.t.say("Its real roots are")
            for value in options:
                self.t.let(hold(move.unknown), value)
        else:
            self.t.say("Its real roots are {roots}.", roots=[_brief(v) for v in options])

    def _split(self, move: Move) -> None:
        if move.pieces:
            self.t.say("Equation ({n}) factors, so one factor is zero:", n=move.number)
            self.state(_product(move))
        else:
            self.t.say("In equation ({n}), try dividing by {c}.", n=move.number, c=move.value)

    def reject(self, rivals: Sequence[Case], depth: int, definite: bool) -> None:
        failed = [case for case in rivals if case.outcome not in ("stuck", "undecided", "stable")]
        shown = failed if not self.values else failed[: Run.SAMPLES]
        for case in shown:
            taken = [_choice(move) for move in _choices(case, depth)]
            lead = sentence("With {taken},", taken=listed(taken)) if taken else sentence("Here")
            with assuming(current().copy()):
                for move in case.moves:
                    move.assume()
                self._claim_failure(case)
            self.t.say(lead + self._reason(case, definite, depth))
        if len(shown) < len(rivals):
            self.t.say(
                "At most one solution is stabilising, so no other case matters once one is found."
            )

    def _claim_failure(self, case: Case) -> None:
        for move in case.moves:
            if move.unknown is not None:
                self.t.claim([at(move.equation, move.unknown, move.value), 0])
        if case.outcome in _FAILURES:
            self.t.claim([case.evidence[-1], 0], [_FAILURES[case.outcome]])
        elif case.outcome == "complex":
            self._claim_no_real_root(case.evidence[1])
        elif case.outcome == "unstable":
            self._claim_unstable(case.P, Matrix(case.evidence))

    def _claim_no_real_root(self, equation: Expr) -> None:
        """A quadratic has none if completing its square leaves nothing positive on the right."""
        (x,) = equation.free_symbols & self.search.unknowns
        if (p := Polynomial.of(equation, x)).degree == 2:
            _, b, c = p.monic().coefficients
            right = tidy(b**2 / 4 - c)
            self.t.claim([equation, hold(p.leading) * ((hold(x) + b / 2) ** 2 - right)])
            self.t.claim([right, 0], ["<="])

    def _claim_unstable(self, P: Matrix, coefficients: Matrix) -> None:
        problem = self.search.problem
        tests = stability_tests(problem, coefficients)
        if not formulas.is_heavy(coefficients):
            tests, x = list(map(tidy, tests)), formulas.frequency(self.t, problem)
            loop = formulas.closed_loop(problem, formulas.gain(problem, label("P", P)).value)
            terms = (hold(c) * x**n for n, c in enumerate([*coefficients[::-1], 1]))
            self.t.claim([call("det", hold(x) * eye(problem.states) - loop), add(terms)])
        self.t.claim([next(test for test in tests if 1 not in signs(test)), 0], ["<="])

    def _reason(self, case: Case, definite: bool, depth: int) -> Sentence:
        evidence = case.evidence
        if case.outcome == "negative":
            kind = "definite" if definite else "semidefinite"
            direct = any(move.unknown == evidence[0] for move in _choices(case, depth))
            entry = hold(evidence[0]) if direct or _is_wide(evidence[1]) else _equation(*evidence)
            text = "the diagonal entry {entry} is negative, so ${P}$ is not positive {kind}."
            return sentence(
                text, entry=entry, kind=kind, P=Letter("V" if self.search.problem.barred else "P")
            )
        if case.outcome == "constant":
            text = (
                "the closed-loop polynomial ends in {c}, which is not positive: it is not stable."
            )
            return sentence(text, c=_brief(evidence[0]))
        if case.outcome in ("complex", "false"):
            ending = "has no real root" if case.outcome == "complex" else "is false"
            if not Room.HALF_LINE.holds(evidence[1]):
                return sentence("equation ({n}) " + ending + ".", n=int(evidence[0]))
            shown = _balanced(evidence[1], self.search.unknowns)
            text = "equation ({n}) becomes {shown}, which {ending}."
            return sentence(text, n=int(evidence[0]), shown=shown, ending=ending)
        if case.outcome == "singular":
            return sentence("a divisor is zero.")
        if any(map(_is_wide, evidence)):
            return sentence("the closed loop is not stable.")
        x = formulas.frequency(self.t, self.search.problem)
        if len(evidence) == 1:
            pole = _brief(tidy(-evidence[0]))
            return sentence("the closed-loop pole {pole} is not stable.", pole=pole)
        terms = enumerate((sp.S.One, *evidence))
        polynomial = add(
            multiply([_brief(c), raised(x, len(evidence) - k)]) for k, c in terms if c != 0
        )
        return sentence("the closed-loop polynomial {p} is not stable.", p=polynomial)


def _has_long_radical(value: Expr) -> bool:
    return any(not (p.exp.is_Integer or p.base.is_Rational) for p in value.atoms(sp.Pow))


def _product(move: Move) -> Form:
    return multiply(raised(piece, count) for piece, count in move.pieces)


def _is_long(value: Expr) -> bool:
    """A constant that is better given in decimals."""
    return not value.free_symbols and (not Room.PHRASE.holds(value) or bool(value.has(Root)))


def _is_wide(value: Expr) -> bool:
    """Too long for a sentence, with no decimals to stand in for it."""
    return bool(value.free_symbols) and not Room.HALF_LINE.holds(value)


def _brief(value: Expr) -> Form:
    return Rounded(hold(Named("value", value))) if _is_long(value) else hold(value)


def _equation(unknown: Expr, value: Expr) -> Form:
    return Chain((hold(unknown), _brief(value)), ("~=" if _is_long(value) else "=",))


def _choices(case: Case, depth: int) -> list[Move]:
    """The moves that set a rival apart, which the sentence that rejects it opens with."""
    later = [move for move in case.moves[depth + 1 :] if move.is_choice]
    return [move for move in (*case.moves[depth : depth + 1], *later) if not move.divided_by]


def _choice(move: Move) -> Form | Sentence:
    if move.options and _is_wide(move.value):
        return sentence(f"the {_ORDINALS[move.options.index(move.value)]} root")
    if move.unknown is None:
        return Chain((hold(move.value), hold(0)), ("=",))
    return _equation(move.unknown, move.value)


def _balanced(equation: Expr, unknowns: frozenset[Symbol]) -> Form:
    """p² = -1 for a pure square; otherwise the equation as it stands."""
    for x in equation.free_symbols & unknowns:
        p = Polynomial.of(equation, x).monic()
        if p.degree == 2 and p.coefficient(1) == 0:
            return _equation(x**2, tidy(-p.coefficient(0)))
    return Chain((hold(equation), hold(0)), ("=",))
