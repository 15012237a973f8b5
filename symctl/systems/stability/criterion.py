"""What the tests of Routh and Jury share: choosing between counts and a range, and the answer."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from sympy import Expr, Symbol

from symctl.display.decimals import is_hard_to_read, near
from symctl.errors import UnsupportedError
from symctl.exact.atoms import Root
from symctl.exact.conditions import parameters
from symctl.exact.facts import assuming
from symctl.exact.polynomials.location import Counts, count
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.ranges.regions import ALWAYS, NEVER
from symctl.signals.domain import Domain
from symctl.systems.stability.certificate import certify_counts, certify_range
from symctl.systems.stability.characteristic import chosen_gain, prepare, read_polynomial, statement
from symctl.systems.stability.ranges import Range, solve_conditions
from symctl.trace.figures import Roots
from symctl.trace.sentences import Sentence, counted, sentence
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class Criterion:
    domain: Domain
    names: tuple[str, str, str]
    """That of each count among the results, in the order of Counts."""
    count: Callable[[Tracer, Polynomial], Counts | None]
    """None, with no steps, if the counts hang on the parameters."""
    conditions: Callable[[Tracer, Polynomial], list[Expr]]
    """Values that are all positive exactly when the polynomial is stable."""
    describe_ends: Callable[[Tracer, Polynomial, Symbol, Range], Sentence] | None = None

    def apply(self, t: Tracer, gain: Symbol | None) -> None:
        given = read_polynomial(t)
        chosen, (noun, shown) = chosen_gain(given, gain), statement(t)
        where = self.domain.region(-1)
        if gain is None:
            text = "Decide whether every root of this {noun} lies {where}."
            t.ask(text, shown, noun=noun, where=where)
        else:
            text = "Find the values of {gain} for which every root lies {where}."
            t.ask(text, shown, gain=gain, where=where)
        t.figure(Roots(given.expr, given.x))
        p = prepare(t, given)
        symbolic = bool(parameters(given.expr))
        if gain is None and (not symbolic or count(given, self.domain.boundary) is not None):
            with assuming(t.facts.copy()):
                counts = self.count(t, p)
            if counts is not None:
                return self._give_counts(t, counts, p.degree // given.degree)
        if not symbolic:
            raise UnsupportedError("an entry of the table is too near zero to be given a sign")
        # A zero divisor in the table means instability; it is no exception to the answer.
        with assuming(t.facts.copy()):
            values = self.conditions(t, p)
        found = solve_conditions(t, values, chosen, t.facts)
        words = _range_in_words(found, chosen)
        if self.describe_ends and chosen is not None and given.is_real:
            words += self.describe_ends(t, p, chosen, found)
        if gain is None and found.region in (ALWAYS, NEVER):
            t.keep("stable", found.region == ALWAYS)
        return t.result("range", found.region, words)

    def _give_counts(self, t: Tracer, counts: Counts, copies: int) -> None:
        if copies > 1:
            t.say("Half of each count belongs to the polynomial that was given.")
        numbers = [n // copies for n in counts]
        stable = not counts.on and not counts.outside
        parts = [f"{counted(n, 'root')} {self.domain.region(s)}" for s, n in enumerate(numbers, -1)]
        verdict = "stable" if stable else "not stable"
        text = "The polynomial is {verdict}: it has {parts}."
        parts = parts[:1] if stable else parts[::-1]
        t.result("stable", stable, sentence(text, verdict=verdict, parts=parts))
        for name, number in reversed(list(zip(self.names, numbers, strict=True))):
            t.keep(name, number)

    def certify(self, t: Tracer, answer: dict[str, Any]) -> None:
        polynomial = read_polynomial(t)
        with assuming(t.facts.copy()):
            if "range" in answer:
                certify_range(t, polynomial, self.domain, answer["range"])
                if "stable" in answer:
                    t.claim([answer["range"], ALWAYS if answer["stable"] else NEVER])
            else:
                claimed = Counts(*(answer[name] for name in self.names))
                certify_counts(t, polynomial, self.domain, claimed, answer["stable"])


def _range_in_words(found: Range, gain: Symbol | None) -> Sentence:
    subject = "the parameters" if gain is None else gain
    if found.region in (ALWAYS, NEVER):
        which = "every" if found.region == ALWAYS else "no"
        return sentence("It is stable for {which} value of {it}.", which=which, it=subject)
    words = sentence("It is stable exactly when {region}.", region=found.region)
    hard = [e for e in found.ends if e.is_number and is_hard_to_read(e) and not e.has(Root)]
    return words + sentence("In decimals, {ends}." * bool(hard), ends=[*map(near, hard)])
