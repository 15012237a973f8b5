"""The tracer: an operation states each step to it, and it checks each claim as it is made."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, NoReturn

import sympy as sp
from sympy import Expr, Symbol

from symctl.display.letters import Names
from symctl.exact import conditions
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.facts import Facts, Role
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import Form, Label, Letter, Quotient, Supplied, Value, hold
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import formula, label
from symctl.notation.print.terminal import to_line
from symctl.notation.style import Style
from symctl.trace import relations
from symctl.trace.checker import ClaimError, check_claim, check_formula, formulas_in
from symctl.trace.figures import Plot
from symctl.trace.relations import BY_SYMBOL, EQUAL, Relation
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.steps import Check, Claim, Derivation, Result, Step, Table, forms_in


class NoSolution(Exception):
    """Ends an operation whose steps have shown that there is no solution."""

    def __init__(self, why: Sentence) -> None:
        self.why = why


@dataclass(frozen=True)
class Given:
    """An input: as it was written, as the operation receives it, and the variable it is in."""

    form: Form
    value: Any
    variable: Symbol | None = None
    stated: Form | None = None
    """What the problem gives in its place: an equation, for a transfer function."""


@dataclass
class _Draft:
    rule: str
    title: Sentence
    routine: bool = False
    body: list[Any] = field(default_factory=list)

    def frozen(self) -> Step:
        body = tuple(item.frozen() if isinstance(item, _Draft) else item for item in self.body)
        return Step(self.rule, self.title, body, self.routine)


class Tracer:
    """Use it with its facts in scope: `with assuming(tracer.facts)`."""

    def __init__(
        self, facts: Facts, givens: Mapping[str, Given], names: Names, style: Style | None = None
    ) -> None:
        self.facts, self.names = facts, names
        self._givens = dict(givens)
        self._style = style or Style()
        self._styled_for: tuple[dict[Symbol, Role], dict[Expr, str]] | None = None
        self._problem = _Draft("problem", Sentence())
        self._root = _Draft("", Sentence())
        self._parents = [(self._root, False)]  # where new steps go, and whether they are routine
        self._open: _Draft | None = None
        self._results: dict[str, Result] = {}
        self._nested = False
        self._figures: list[Plot] = []
        self._notes: list[Sentence] = []
        self._tested: list[Claim] = []
        self._formulas: dict[int, tuple[Label, Check]] = {}  # by identity: hashing a form is slow

    def scratch(self, facts: Facts | None = None) -> Tracer:
        """A tracer for working that is thrown away, with the names that it introduces."""
        return Tracer(facts or self.facts, {}, self.names.copy())

    def aside(self) -> Tracer:
        """A tracer for working that is left out. It still checks claims and records conditions."""
        other = Tracer(self.facts, {}, self.names, self.style)
        other._tested = self._tested
        other.step("aside", "")
        return other

    @property
    def style(self) -> Style:
        """It stays the same, with all that it has spelled, until a role or a name is added."""
        roles, names = self.facts.roles, self.names.table
        if (roles, names) != self._styled_for:
            self._styled_for = dict(roles), dict(names)
            variables = frozenset(x for x in roles if roles[x] is Role.VARIABLE)
            times = frozenset(roles) - variables
            self._style = replace(self._style, variables=variables, times=times, names=names)
        return self._style

    def reads_alike(self, first: Any, second: Any) -> bool:
        """Whether two forms print the same, so that a claim between them would say nothing."""
        left, right = (to_line(hold(form).layout(self.style)) for form in (first, second))
        return left == right

    # The problem

    def given(self, name: str, shown_as: str | None = None, /, **slots: Any) -> Label:
        """An input as it was typed, under its own name or another."""
        written = Letter(name) if shown_as is None else formula(shown_as, **slots)
        return Label(written, self._givens[name].form)

    def variable_of(self, name: str) -> Symbol:
        """The variable that an input is a function of."""
        return self._givens[name].variable

    def symbol(self, role: Role, *choices: str) -> Symbol:
        """A symbol for this role: the first of the choices that is not a parameter."""
        for name in choices:
            if Symbol(name) in self.facts.roles and self.facts.roles[Symbol(name)] is role:
                return Symbol(name)
        symbol = Symbol(self.names.first_free(*choices))
        self.facts.declare(symbol, role)
        return symbol

    def ask(self, text: str | Sentence, /, *shown: Form, **slots: Any) -> None:
        """State the problem: a sentence, then the inputs. A label is shown with its content."""
        if not self._nested:
            self._problem.body.append(sentence(text, **slots))
            self._problem.body += [
                _statement(self._as_stated(form), "definition") for form in shown
            ]

    def _as_stated(self, form: Form) -> Form:
        content = form.content if isinstance(form, Label) else form
        return next(
            (g.stated for g in self._givens.values() if g.stated and g.form is content), form
        )

    # Steps

    def step(
        self, rule: str, title: str | Sentence, text: str | Sentence = "", /, **slots: Any
    ) -> None:
        """Begin a step. The title says what is done; the text says why."""
        parent, routine = self._parents[-1]
        self._open = _Draft(rule, self._checked(sentence(title, **slots)), routine)
        parent.body.append(self._open)
        self.say(text, **slots)

    @contextmanager
    def substeps(self, routine: bool = False) -> Iterator[None]:
        """Steps begun inside belong to the current one. Routine ones show only at full detail."""
        parent = self._current()
        self._parents.append((parent, routine))
        try:
            yield
        finally:
            self._parents.pop()
            self._open = parent

    def _current(self) -> _Draft:
        if self._open is None:
            raise RuntimeError("begin a step before adding to it")
        return self._open

    def say(self, text: str | Sentence, /, **slots: Any) -> None:
        """Add words to the current step."""
        if text:
            self._current().body.append(self._checked(sentence(text, **slots)))

    def _checked(self, words: Sentence) -> Sentence:
        self._check_formulas(forms_in(words))
        return words

    # Claims

    def claim(
        self,
        sides: Sequence[Any],
        links: Sequence[Relation | str] | None = None,
        *,
        qualifier: Form | None = None,
        decimals: bool = False,
        fails: str | Sentence | None = None,
    ) -> Claim:
        """A checked claim that is not printed: for `show`, or to stand behind a sentence.

        `fails` says, in a certificate, what it means for an answer if the claim is false.
        """
        forms = tuple(map(hold, sides))
        found = [
            BY_SYMBOL[r] if isinstance(r, str) else r for r in links or ["="] * (len(forms) - 1)
        ]
        claim = Claim(forms, tuple(found), "exact", qualifier, decimals)
        try:
            check = _weakest([check_claim(claim, self.style), self._check_formulas(forms)])
        except ClaimError as error:
            error.meaning = sentence(fails) if fails else None
            raise
        self._note_assumptions(claim)
        self._tested.append(claim if check == "exact" else replace(claim, check=check))
        return self._tested[-1]

    def _check_formulas(self, forms: Iterable[Form]) -> Check:
        found: list[Check] = []
        for stated in formulas_in(forms):
            if not isinstance(stated, Supplied):
                if id(stated) not in self._formulas:
                    self._formulas[id(stated)] = stated, check_formula(stated, self.style)
                found.append(self._formulas[id(stated)][1])
        return _weakest(found)

    def show(self, claim: Claim) -> None:
        self._current().body.append(claim)

    def equal(self, *sides: Any, **options: Any) -> Any:
        """Claim that the sides are all equal. Returns the value of the last."""
        claim = self.claim(sides, **options)
        self.show(claim)
        return claim.sides[-1].value

    def compare(self, *chain: Any, **options: Any) -> None:
        """Claim a chain such as `det, "=", value, "!=", 0`. A link may be any Relation."""
        self.show(self.claim(chain[::2], chain[1::2], **options))

    def work(self, *sides: Any, **options: Any) -> Any:
        """Claim that the sides are equal, and end the line with their value, which is returned."""
        return self.equal(*sides, tidy(hold(sides[-1]).value), **options)

    def let(
        self,
        name: str | Form,
        *sides: Any,
        decimals: bool = False,
        by: Claim | None = None,
        **slots: Any,
    ) -> Label:
        """Introduce a name for the last side. With one side that is a definition."""
        named = label(name, sides[-1], **slots)
        if len(sides) > 1:
            self.equal(named, *sides, decimals=decimals)
        else:
            self.show(self.definition(named, decimals, by))
        return named

    def definition(self, named: Label, decimals: bool = False, by: Claim | None = None) -> Claim:
        """`name = content`, not yet recorded.

        A value that was computed needs `by`, the claim that shows it to be right, and then counts
        as checked. So does a formula that is given its value.
        """
        check = self._check_formulas([named, named.content])
        is_tested = named.is_formula and not isinstance(named, Supplied)
        if not is_tested:
            check = _weakest([check, by.check if by else "definition"])
        claim = replace(_statement(named, check), decimals=decimals)
        self._note_assumptions(claim)
        if is_tested:
            self._tested.append(claim)
        return claim

    def cite(self, statement: str | Form, /, **slots: Any) -> None:
        """Display a known formula or a table entry. It is marked as cited, not as checked."""
        form = formula(statement, **slots) if isinstance(statement, str) else statement
        self.show(_statement(form, "cited"))

    def table(self, header: Sequence[Any], rows: Sequence[Sequence[Any]]) -> None:
        """Cells are text, sentences or claims. A bare value may only head a row or a column."""
        cells = tuple(tuple(c if isinstance(c, Claim) else _cell(c) for c in row) for row in rows)
        self._current().body.append(table := Table(tuple(map(_cell, header)), cells))
        self._check_formulas(forms_in(table))

    def cell(self, shown: Any, *sides: Any, by: Claim | None = None) -> Claim:
        """A value for a table, printed alone: it equals these sides, or is right `by` a claim."""
        if not sides and by is None:
            raise TypeError("a cell needs something to be checked against")
        return Claim((hold(shown),), (), (by or self.claim([*sides, shown])).check)

    # Conditions

    def require(self, value: Expr, relation: str) -> None:
        """Go on under the condition `value relation 0`, and say so unless it is known."""
        if relation == "!=":
            added = conditions.require_nonzero(value)
        else:
            added = [c for c in [conditions.require(value, relation)] if c]
        if added and self._open is not None:
            self.say("This needs {these}.", these=added)

    def _note_assumptions(self, claim: Claim) -> None:
        """Whatever is divided by becomes a condition, so that none can be forgotten."""
        for link, side in enumerate(claim.sides):
            for part in side.walk():
                if isinstance(part, Quotient) and not part.is_name:
                    if not is_matrix(part.bottom.value):
                        conditions.require_nonzero(part.bottom.value)
                elif isinstance(part, Value):
                    self.names.adopt(part.held)
            conditions.require_defined(side.value)
            if link and claim.relations[link - 1] is relations.UNEQUAL:
                left, right = claim.sides[link - 1].value, side.value
                if isinstance(left, Expr) and not is_matrix(left):
                    conditions.require_nonzero(left - right)

    # Results

    def result(
        self,
        name: str,
        value: Any,
        shown_as: str | Form | Sentence | None = None,
        /,
        qualifier: Form | None = None,
        **slots: Any,
    ) -> None:
        """Give a result. The answer shows `shown_as = value`, or a sentence in place of both."""
        form = hold(value)
        shown: Claim | Sentence
        if isinstance(shown_as, Sentence):
            shown = shown_as
        else:
            written = label(Letter(name) if shown_as is None else shown_as, form, **slots)
            shown = Claim((written, form), (EQUAL,), "definition", qualifier, decimals=True)
            self._note_assumptions(shown)
        self._check_formulas(forms_in(shown))
        self._results[name] = Result(form.value, shown)

    def keep(self, name: str, value: Any) -> None:
        """Give a result that programs can read but that the boxed answer leaves out."""
        self._results[name] = Result(hold(value).value, None)
        conditions.require_defined(self._results[name].value)

    def note(self, text: str | Sentence, /, **slots: Any) -> None:
        """Add words that follow the answer at every detail. A nested operation adds none."""
        if not self._nested:
            self._notes.append(self._checked(sentence(text, **slots)))

    def figure(self, *plots: Plot) -> None:
        """Say what to draw if figures are asked for. A nested operation draws nothing."""
        if not self._nested:
            self._figures += plots

    def no_solution(self, why: str | Sentence, /, **slots: Any) -> NoReturn:
        """Stop: the steps so far show that there is no solution."""
        raise NoSolution(sentence(why, **slots))

    @contextmanager
    def nested(self, givens: Mapping[str, Given]) -> Iterator[dict[str, Result]]:
        """Let another operation trace here, with inputs and results of its own."""
        saved = self._givens, self._results, self._nested
        self._givens, self._results, self._nested = dict(givens), {}, True
        try:
            yield self._results
        finally:
            self._givens, self._results, self._nested = saved

    @property
    def results(self) -> dict[str, Result]:
        return self._results

    @property
    def values(self) -> dict[str, Any]:
        return {name: result.value for name, result in self._results.items()}

    def written(self, name: str, answer: Mapping[str, Any]) -> Form:
        """For a certificate: a result as the answer writes it, or else just its value."""
        shown = self._results[name].shown if name in self._results else None
        return shown.sides[-1] if isinstance(shown, Claim) else hold(answer[name])

    def take_steps(self) -> tuple[Step, ...]:
        """The steps so far. What is traced next, such as the check, starts afresh."""
        steps, self._root.body, self._open = self._root.frozen().steps, [], None
        return steps

    def finish(
        self, operation: str, title: str, steps: tuple[Step, ...], no_solution: Sentence | None
    ) -> Derivation:
        """The derivation. Steps traced since `steps` were taken are its check."""
        for value in self.values.values():
            for part in value if isinstance(value, tuple) else (value,):
                if isinstance(part, sp.Basic):
                    self.names.adopt(part)
        return Derivation(
            operation,
            title,
            self._problem.frozen(),
            steps,
            dict(self._results),
            no_solution,
            self.take_steps(),
            tuple(self.names.defined),
            self.facts,
            self.style,
            tuple(self._figures),
            tuple(self._notes),
            tested=tuple(self._tested),
        )


def _weakest(checks: Sequence[Check]) -> Check:
    order: tuple[Check, ...] = ("definition", "numerical")
    return next((check for check in order if check in checks), "exact")


def _statement(form: Form, check: Check) -> Claim:
    if isinstance(form, Label):
        return Claim((form, form.content), (EQUAL,), check)
    if isinstance(form, Chain):
        return Claim(form.sides, tuple(map(relations.unchecked, form.relations)), check)
    return Claim((form,), (), check)


def _cell(cell: Any) -> Sentence:
    return sentence(cell) if isinstance(cell, (str, Sentence)) else Sentence((hold(cell),))
