"""The public tracer, for a derivation of the user's own."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from sympy import Symbol

from symctl.api.solution import Solution
from symctl.display.letters import Names
from symctl.errors import InputError, suggestion
from symctl.exact.facts import Facts, Role, assuming
from symctl.inputs import settings
from symctl.inputs.kinds.basic import ROLES
from symctl.notation.forms.basic import Form, Letter
from symctl.notation.formulas import formula, label
from symctl.notation.parse import any_input
from symctl.notation.text.context import Context
from symctl.problem import Problem
from symctl.trace import tracer
from symctl.trace.relations import BY_SYMBOL
from symctl.trace.sentences import Sentence

_MATHEMATICS = re.compile(r"\$([^$]+)\$")


class Tracer:
    """Write a derivation of your own, and have each claim checked as you make it.

    Values are text, SymPy objects, numbers or nested lists. A false claim raises CheckError and
    is not recorded. In a sentence, notation between dollar signs is typeset.

    `variables` are the symbols that are not parameters: k and n count samples from 0, t is time
    from 0, and any other is a complex variable. `assume` and `symbols` are as in a problem file.
    """

    def __init__(
        self,
        title: str = "Derivation",
        *,
        variables: str | Iterable[Any] = "s, z, t, k",
        assume: Any = None,
        symbols: Any = None,
    ) -> None:
        self._problem = Problem(
            "derivation", {"title": title, "assume": assume, "symbols": symbols}
        )
        whole = settings.listed_symbols(self._problem)
        listed = variables if isinstance(variables, str) else " ".join(map(str, variables))
        names = tuple(name for name in re.findall(r"\w+", listed) if name not in whole)
        self._context = Context(names, frozenset(whole), signal=True)
        facts = Facts()
        for name in names:
            facts.declare(Symbol(name), ROLES.get(name, Role.VARIABLE))
        with assuming(facts):
            settings.assume(self._problem, self._context, facts, {})
        self._t = tracer.Tracer(facts, {}, Names(whole))
        self._has_step = False

    def _read(self, raw: Any) -> Form:
        originals = {Symbol(x.name): x for x in any_input.users_symbols(raw)}
        settings.assume(Problem("derivation", {}), self._context, self._t.facts, originals)
        return any_input.any_form(raw, self._context)

    @contextmanager
    def _in_a_step(self) -> Iterator[None]:
        if not self._has_step:
            raise InputError("begin a step first, with step(title)")
        with assuming(self._t.facts):
            yield

    def problem(self, text: str) -> None:
        """State the problem."""
        self._t.ask(_words(text))

    def step(self, title: str, text: str = "", *, rule: str = "user") -> None:
        """Begin a step. `rule` is its id in JSON."""
        self._t.step(rule, _words(title), _words(text))
        self._has_step = True

    @contextmanager
    def substeps(self, *, routine: bool = False) -> Iterator[None]:
        """Steps begun inside belong to the current one. Routine ones show only at full detail."""
        with self._in_a_step(), self._t.substeps(routine):
            yield

    def say(self, text: str) -> None:
        """Add words to the current step."""
        with self._in_a_step():
            self._t.say(_words(text))

    def define(self, name: str, value: Any) -> None:
        """Give a value a name that later lines can use. A definition is not counted as checked."""
        with self._in_a_step():
            symbol = settings.symbol_name(name, self._context)
            form = self._read(value)
            self._t.show(self._t.definition(label(Letter(symbol), form)))
            self._context = replace(self._context, values={**self._context.values, symbol: form})

    def equal(self, first: Any, second: Any, *more: Any) -> None:
        """Claim that all the sides are equal."""
        with self._in_a_step():
            self._t.equal(*map(self._read, (first, second, *more)))

    def compare(self, left: Any, relation: str, right: Any) -> None:
        """Claim one of =, !=, <, <=, > and >=."""
        if relation not in BY_SYMBOL:
            raise InputError(
                f"'{relation}' is not a relation; {suggestion(str(relation), BY_SYMBOL)}"
            )
        with self._in_a_step():
            self._t.compare(self._read(left), relation, self._read(right))

    def cite(self, statement: str) -> None:
        """Display a known formula. It is marked as cited, not as checked."""
        with self._in_a_step():
            self._t.cite(_notation(str(statement)))

    def result(self, name: str, value: Any) -> None:
        """Give a result, which the answer boxes."""
        with assuming(self._t.facts):
            self._t.result(str(name), self._read(value))

    def finish(self) -> Solution:
        """The derivation, ready to be shown or saved."""
        with assuming(self._t.facts):
            self._has_step = False
            derivation = self._t.finish("derivation", "Derivation", self._t.take_steps(), None)
        return Solution(self._problem, derivation)


def _notation(text: str) -> Form:
    # Braces are LaTeX's here, not slots; a space inside keeps them from being read as one.
    return formula(text.replace("{", "{ "))


def _words(text: str) -> Sentence:
    pieces = _MATHEMATICS.split(str(text))
    return Sentence(tuple(_notation(p) if n % 2 else p for n, p in enumerate(pieces) if p))
