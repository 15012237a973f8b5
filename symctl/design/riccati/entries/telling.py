"""Writing out the search: each move towards P, and why each of its rivals fails."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.design.riccati import formulas
from symctl.design.riccati.entries.search import Case, Move, Search
from symctl.exact.atoms import Named, Root
from symctl.exact.polynomials import Polynomial
from symctl.exact.tidy import size, tidy
from symctl.exact.zero import is_zero
from symctl.notation.approximate import Rounded
from symctl.notation.forms import Chain, Form, Label, PlusMinus, Words, hold, multiply, raised
from symctl.trace.relations import EQUAL
from symctl.trace.steps import Claim
from symctl.trace.sentences import Sentence, listed, sentence
from symctl.trace.tracer import Tracer

_LONG = 45  # the size from which a rejected value is given in decimals
_NAMED = 60  # and from which an entry of P keeps its letter
_MOST_RIVALS = 4


class Teller:
    """An equation is shown in its unknowns, and checked at the solution."""

    def __init__(self, t: Tracer, search: Search, equations: dict[int, Expr], kept: Case | None):
        self.t, self.search, self.equations = t, search, equations
        self.values = dict(zip(search.P, kept.P, strict=True)) if kept else {}
        self.settled: set[Symbol] = set()

    def at_solution(self, shown: Expr | Matrix | Form) -> Label:
        return Label(hold(shown), hold(hold(shown).value.xreplace(self.values)))

    def state(self, left: Expr | Form, number: int | None = None) -> None:
        """Display `left = 0`. Without a solution there is nothing at which to check it."""
        tag = Words(f"({number})") if number else None
        if self.values:
            self.t.equal(self.at_solution(left), 0, qualifier=tag)
        else:
            self.t.show(Claim((hold(left), hold(0)), (EQUAL,), "definition", tag))

    def follow(self, kept: Case, cases: Sequence[Case], definite: bool) -> None:
        for depth, move in enumerate(kept.moves):
            siblings = [c for c in cases if c.moves[:depth] == kept.moves[:depth]]
            rivals = [c for c in siblings if c.moves[depth : depth + 1] != (move,)]
            if move.unknown is None:
                self._split(move)
                self.reject(rivals, depth, definite)
                self.t.say("So take")
                self.state(move.value)
            elif not move.options:
                self.t.say("Solve equation ({n}) for {x}.", n=move.number, x=move.unknown)
                self.t.equal(self.at_solution(move.unknown), self.at_solution(move.value))
            elif len(move.pieces) == 1 and sp.degree(move.equation, move.unknown) == 1:
                self._linear(move)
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
                value, formula.xreplace(self.values), key=lambda v: size(v) + 8 * (v != value)
            )
        middle = [] if formula is None or formula == value else [self.at_solution(formula)]
        decimals = bool(value.has(Root, Named)) or size(value) > _LONG
        if middle:
            self.t.equal(self.at_solution(unknown), *middle, value, decimals=decimals)
        else:
            self.t.let(hold(unknown), value, decimals=decimals)
        in_divisor = self.search.problem.discrete and value.free_symbols and _has_radical(value)
        if size(value) > _NAMED or (in_divisor and unknown in self.search.divisor.free_symbols):
            value = self.t.names.constant(unknown.name, value)
        self.values[unknown] = value
        self.settled.add(unknown)

    def _linear(self, move: Move) -> None:
        x, original = move.unknown, self.equations.get(move.number, move.equation)
        slope = original.diff(x)
        usable = not slope.has(x) and not is_zero(slope.xreplace(self.values))
        formula = tidy(-original.xreplace({x: 0}) / slope) if usable else None
        self.t.say("Equation ({n}) gives", n=move.number)
        if formula is not None and formula.free_symbols & self.search.unknowns <= self.settled:
            self._settle(x, formula)
        else:
            self.state(move.equation)
            self._settle(x)

    def _opening(self, move: Move) -> None:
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
        move.note_implied()
        for value in move.needs:
            self.t.require(value, ">")
        options = move.options
        for root in (value for value in options if isinstance(value, Root)):
            self.t.names.root(root, "r", move.unknown)
        if len(options) == 2 and not options[0].has(Root) and len(move.pieces) == 1:
            centre, spread = (tidy((options[0] + side * options[1]) / 2) for side in (1, -1))
            both = (
                PlusMinus(hold(spread)) if centre == 0 else hold(centre) + PlusMinus(hold(spread))
            )
            self.t.say("Its roots are {roots}.", roots=Chain((hold(move.unknown), both), ("=",)))
        elif len(options) > 1:
            self.t.say("Its real roots are {roots}.", roots=[_brief(v) for v in options])
        else:
            self.t.say("It has one real root.")

    def _split(self, move: Move) -> None:
        if move.pieces:
            self.t.say("Equation ({n}) factors, so one factor is zero:", n=move.number)
            self.state(_product(move))
        else:
            self.t.say("In equation ({n}), try dividing by {c}.", n=move.number, c=move.value)

    def reject(self, rivals: Sequence[Case], depth: int, definite: bool) -> None:
        failed = [case for case in rivals if case.outcome not in ("stuck", "undecided", "stable")]
        shown = failed if not self.values else failed[:_MOST_RIVALS]
        for case in shown:
            choices = [m for m in case.moves[depth + 1 :] if len(m.options) > 1 or not m.unknown]
            taken = [_choice(move) for move in (*case.moves[depth : depth + 1], *choices)]
            lead = sentence("With {taken},", taken=listed(taken)) if taken else sentence("Here")
            self.t.say(lead + self._reason(case, definite, depth))
        if len(shown) < len(rivals):
            self.t.say(
                "At most one solution is stabilising, so no other case matters once one is found."
            )

    def _reason(self, case: Case, definite: bool, depth: int) -> Sentence:
        evidence = case.evidence
        if case.outcome == "negative":
            kind = "definite" if definite else "semidefinite"
            direct = len(case.moves) > depth and case.moves[depth].unknown == evidence[0]
            entry = hold(evidence[0]) if direct else _equation(*evidence)
            text = "the diagonal entry {entry} is negative, so $P$ is not positive {kind}."
            return sentence(text, entry=entry, kind=kind)
        if case.outcome in ("complex", "false"):
            ending = "has no real root" if case.outcome == "complex" else "is false"
            shown = _balanced(evidence[1], self.search.unknowns)
            text = "equation ({n}) becomes {shown}, which {ending}."
            return sentence(text, n=int(evidence[0]), shown=shown, ending=ending)
        if case.outcome == "singular":
            return sentence("a divisor is zero.")
        x = formulas.frequency(self.t, self.search.problem)
        if len(evidence) == 1:
            pole = _brief(tidy(-evidence[0]))
            return sentence("the closed-loop pole {pole} is not stable.", pole=pole)
        polynomial = _brief(Polynomial((sp.S.One, *evidence), x).expr, {x})
        return sentence("the closed-loop polynomial {p} is not stable.", p=polynomial)


def _has_radical(value: Expr) -> bool:
    return any(not power.exp.is_Integer for power in value.atoms(sp.Pow))


def _product(move: Move) -> Form:
    return multiply(raised(piece, count) for piece, count in move.pieces)


def _is_long(value: Expr, variables: set[Symbol] | frozenset[Symbol] = frozenset()) -> bool:
    return value.free_symbols <= variables and (size(value) > _LONG or bool(value.has(Root)))


def _brief(value: Expr, variables: set[Symbol] | frozenset[Symbol] = frozenset()) -> Form:
    return Rounded(hold(value)) if _is_long(value, variables) else hold(value)


def _equation(unknown: Expr, value: Expr) -> Form:
    return Chain((hold(unknown), _brief(value)), ("~=" if _is_long(value) else "=",))


def _choice(move: Move) -> Form:
    if move.unknown is None:
        return Chain((hold(move.value), hold(0)), ("=",))
    return _equation(move.unknown, move.value)


def _balanced(equation: Expr, unknowns: frozenset[Symbol]) -> Form:
    """p² = -1 for a pure square; otherwise the equation as it stands."""
    for x in equation.free_symbols & unknowns:
        p = Polynomial.of(equation, x).monic()
        if p.degree == 2 and p.coefficient(1) == 0:
            return _equation(x**2, tidy(-p.coefficient(0)))
    return Chain((_brief(equation, unknowns), hold(0)), ("=",))
