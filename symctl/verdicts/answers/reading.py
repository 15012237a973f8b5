"""From an answer as it was given to a form for each result."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from sympy import Integer

from symctl.errors import InputError, suggestion
from symctl.names import shortened
from symctl.notation import brackets, sets
from symctl.notation.arithmetic import is_matrix
from symctl.notation.cases import Cases, Span, cases_in
from symctl.notation.context import Context
from symctl.notation.dialects import (
    normalised,
    refuse_lost_backslash,
    without_ending,
    without_fonts,
)
from symctl.notation.foreign import texts_in
from symctl.notation.forms import Form, Group, Label, Letter, hold
from symctl.notation.labels import EQUALS, heading_of, squeezed
from symctl.notation.reading import read_scalar
from symctl.notation.statements import Chain
from symctl.notation.unit_matrix import with_identity
from symctl.notation.units import split_unit
from symctl.problem import Several, about
from symctl.trace.inequalities import Inequalities
from symctl.trace.kinds import Choice, Kind, Matrix, Scalar, Truth, Values, Variable
from symctl.trace.posing import Posed
from symctl.trace.steps import Claim, Derivation
from symctl.verdicts.answers.context import answer_context
from symctl.verdicts.answers.labels import Labels
from symctl.verdicts.answers.phrases import predicate, read_phrase
from symctl.verdicts.answers.quoting import NO_SOLUTION, without_qualifier, without_quotations
from symctl.verdicts.answers.statements import Statement, statements_in
from symctl.verdicts.findings import decimals_in, symbols_of

_LINK = re.compile(r"≈|\\approx\b|\\simeq\b|~=|(?<![<>!=])(?<!\b[tkn] )(?<!\b[tkn])=(?![=>])")
_CONVERGENCE = re.compile(
    r"(?:(?:^|[,;]|\\q?quad|\bfor\b|\bwith\b|(?:[Ii]t )?converges|ROC:?)(?:[\s$]|\\q?quad|\\[,; ])*)+"
    r"(?:(?P<z>(?:\\left)?(?:\||\\l?vert)\s*z\s*(?:\\right)?(?:\||\\r?vert)|abs\(z\))"
    r"|(?:\\?Re|ℜ|\\(?:operatorname|mathrm|text)\{Re\})\s*(?:\\?[({\[]\s*s\s*\\?[)}\]]|s))"
    r"\s*(?:>|\\gt\b)(?P<edge>[^<>=]+)$"
)
_DOTS = re.compile(
    r"[-+,]\s*(?:\\[, ])?(?:\.\.\.|[…⋯]|\\[lc]?dots\b|O\((?:[^()]|\([^()]*\))*\))(?=[\s$]*(?:$|[≈\])]|\\approx|~=))"
)
_ANGLE = re.compile(r"∠|\\angle")
_SAMPLE = re.compile(r"\$?\s*([A-Za-z]\w*)[(\[]\s*(-?\d+)\s*[)\]]\s*=([^,;=]+)(?:[,;]|\band\b)\s*")
_AT = re.compile(
    r"(?:\bat\b|@|\\text\{\s*at\s*\})(?:\s*(?:\\?omega|ω|w)\w*(?:_\{\w+\})?\s*(?:=|≈|\\approx))?"
)


class Named(str):
    """A text that is an answer only if it says which result it gives."""


@dataclass
class Answer:
    claimed: dict[str, Form] = field(default_factory=dict)
    """Empty for the answer that there is no solution."""
    restated: list[tuple[str, Form]] = field(default_factory=list)
    """The further sides of a chain such as K = √5 ≈ 2.236, which must be right too."""
    asides: list[tuple[Any, Form, Any]] = field(default_factory=list)
    """What it says that is no result, such as a radius of convergence: of what, and the truth."""
    remarks: list[str] = field(default_factory=list)


def read_answer(raw: Any, posed: Posed, derivation: Derivation) -> Answer:
    with about("answer"):
        for text in texts_in(raw):
            refuse_lost_backslash(text)
    reader = _Reader(posed, derivation)
    if isinstance(raw, Mapping) and any(value is not None for value in raw.values()):
        for key, value in ({None: raw} if "text" in raw else raw).items():
            reader.keyed(key, value)
    elif isinstance(raw, Mapping) and raw:  # what YAML makes of a set
        reader.text("{" + ", ".join(map(str, raw)) + "}")
    elif isinstance(raw, str):
        reader.text(raw, is_named=isinstance(raw, Named))
    elif isinstance(raw, Several) or reader.are_statements(raw):
        reader.several(raw)
    elif not isinstance(raw, Mapping):
        reader.take(reader.first(raw), raw)
    if not reader.answer.claimed and not reader.denies:
        raise InputError("there is no answer to judge")
    return reader.answer


class _Reader:
    def __init__(self, posed: Posed, derivation: Derivation) -> None:
        self.posed, self.derivation, self.kinds = posed, derivation, posed.operation.results
        self.labels, self.answer, self.denies = Labels(posed, derivation), Answer(), False
        self._definitions: list[Statement] = []
        self._samples: list[tuple[str, Span]] = []

    def first(self, raw: Any) -> str:
        """A bare value is the first result that it can be."""
        names, text = self.labels.present, str(raw)
        if (unit := split_unit(text)[1] if isinstance(raw, str) else None) and not _ANGLE.search(
            text
        ):
            names = [name for name in names if self.kinds[name].quantity == unit.quantity] or names
        regions = [name for name in names if isinstance(self.kinds[name], Inequalities)]
        return (
            regions[0]
            if regions and (sets.RELATION.search(text) or sets.is_interval(text))
            else names[0]
        )

    def are_statements(self, raw: Any) -> bool:
        if not isinstance(raw, (list, tuple)) or not all(isinstance(text, str) for text in raw):
            return False
        return bool(raw) and all(self._is_statement(text) for text in raw)

    def _is_statement(self, text: str) -> bool:
        found = statements_in(normalised(text), self.labels)
        return bool(found) and bool(found[0].label or read_phrase(found[0].text, self.kinds))

    def several(self, texts: list[str]) -> None:
        with about("answer"):
            for text in (text for text in texts if not self._is_statement(text)):
                self._refuse_label(text)
                example = f"{next(iter(self.kinds))} = ..."
                raise InputError(f"with several answers, name each result once, as in '{example}'")
        self.text("\n".join(texts))

    def keyed(self, key: Any, value: Any) -> None:
        if isinstance(value, Mapping) and "text" in value:  # a result as JSON holds it
            value = value["text"]
        with about("answer"):
            name = self.first(value) if key is None else self._named(str(key))
        if not isinstance(value, str):
            return self.take(name, value)
        return self.text(value, name)

    def _named(self, label: str) -> str:
        is_function = "(" in label or "[" in label
        if name := (self.labels.result if is_function else self.labels.declared)(label):
            return name
        raise self._no_result(label)

    def _no_result(self, label: str) -> InputError:
        shown, operation = shortened(label.strip("$ ")), self.posed.operation.name
        return InputError(
            f"'{shown}' is not a result of {operation}; {suggestion(shown, self.kinds)}"
        )

    def _refuse_label(self, text: str) -> None:
        (head, *_), marks = brackets.split(text, EQUALS)
        if marks and (heading_of(head) or re.fullmatch(r"[\w -]+(\(\w+\))?", head)):
            if not re.search(r"\b(for|if|when)\b", head):
                raise self._no_result(head)

    def text(self, text: str, name: str | None = None, is_named: bool = False) -> None:
        """`name` is the result that it is given for, if a key says so."""
        with about("answer", f"answer {name}: " if name else None):
            quoted, pieces = without_quotations(normalised(text), self.derivation)
            pieces = [self._without_samples(piece) for piece in pieces]
            found = [
                statement
                for n, piece in enumerate(pieces)
                for statement in statements_in(piece, self.labels, " ".join(pieces[:n]))
            ]
        statements = [statement for statement in found if not statement.defines]
        self._definitions = [statement for statement in found if statement.defines]
        entries: dict[str, dict[int, str]] = {}
        for n, statement in enumerate(statements):
            if statement.label and (entry := self.labels.entry(statement.label)):
                entries.setdefault(entry[0], {})[entry[1]] = without_ending(statement.text)
            else:
                self._statement(statement, name, not (n or quoted or is_named), is_named)
        for result, parts in entries.items():
            self.take(result, self._assembled(result, parts))
        for result in quoted:
            if result == NO_SOLUTION:
                self.denies = True
            elif result not in self.answer.claimed:
                self.answer.claimed[result] = hold(self.derivation.values[result])
        if name and name not in self.answer.claimed:
            with about("answer", f"answer {name}: "):
                others = ", ".join(self.answer.claimed)
                raise InputError(
                    f"it gives {others} instead" if statements or quoted else "it is empty"
                )

    def _without_samples(self, text: str) -> str:
        """x(0) = 0, before a formula with a range, is a case of its own."""
        is_sequence = any(map(self.derivation.facts.is_index, self.derivation.facts.roles))
        while (
            is_sequence
            and self.kinds[self.labels.present[0]].is_signal
            and (sample := _SAMPLE.match(text))
        ):
            if not cases_in(text[sample.end() :].partition("=")[2]):
                break
            self._samples.append((sample[3], Span.at(Integer(sample[2]))))
            text = text[sample.end() :]
        return text

    def _assembled(self, name: str, parts: dict[int, str]) -> str:
        ours = self.derivation.values.get(name)
        is_column = (
            is_matrix(ours) and ours.cols == 1 and not any(map(brackets.is_list, parts.values()))
        )
        items = (
            text if brackets.is_list(text) else f"({text})" for _, text in sorted(parts.items())
        )
        return "[" + ("; " if is_column else ", ").join(items) + "]"

    def _statement(
        self, statement: Statement, key: str | None, may_be_bare: bool, is_named: bool
    ) -> None:
        label, text = statement.label, without_ending(statement.text)
        with about("answer"):
            phrase = None if label else read_phrase(text, self.kinds)
            finds = self.labels.declared if is_named else self.labels.result
            name = label and (self.labels.declared(label) or key or finds(label))
        for result, value in (phrase or {}).items():
            self.take(result, value)
        if phrase or not (text := self._without_convergence(text, name or key)).strip("$ "):
            return
        if name is None and (label or not may_be_bare):
            with about("answer"):
                self._refuse_label(label + " =" if label else text)
                raise InputError(f"'{shortened(text.strip('$ '))}' does not say which result it is")
        name = name or key or self.first(text)
        if label is None and self.kinds[name].takes_label:
            text = self._unlabelled(text, key)
        self._value(name, without_qualifier(text, name, self.derivation))

    def _unlabelled(self, text: str, key: str | None) -> str:
        """Under a key, any name may stand before the value."""
        (head, *_), marks = brackets.split(text, EQUALS)
        if key and marks and heading_of(head):
            return text[text.index(marks[0]) + len(marks[0]) :]
        with about("answer"):
            self._refuse_label(text)
        return text

    def _without_convergence(self, text: str, name: str | None) -> str:
        if (
            found := _CONVERGENCE.search(text := without_fonts(text, "ROC", "for", "with"))
        ) is None:
            return text
        edge, result = found["edge"], "radius" if found["z"] else "abscissa"
        printed = [
            r.shown.qualifier
            for r in self.derivation.results.values()
            if isinstance(r.shown, Claim)
        ]
        radii = [
            q.sides[-1].value for q in printed if isinstance(q, Chain) and q.relations == (">",)
        ]
        if result in self.kinds and (radii or result == "abscissa"):
            self.take(result, edge)
        elif radii and found["z"]:
            self.answer.asides.append(
                ("the radius of convergence", self._read("radius", Scalar(), edge), radii[0])
            )
        else:
            return text
        return text[: found.start()] + "$" * ("\\" in text)

    def _value(self, name: str, text: str) -> None:
        kind = self.kinds[name]
        text = _DOTS.sub("", text) if kind.endless else text
        if isinstance(kind, Inequalities):
            with about("answer", f"answer {name}: "):
                text = sets.as_inequalities(text, self._parameter(name))
        elif isinstance(kind, Truth) and (phrase := read_phrase(text, {name: kind})):
            return self.take(name, phrase[name])
        elif isinstance(kind, (Truth, Choice)) or "words" in kind.noun:
            text = predicate(text)
        elif kind.at and len(pair := brackets.split(text, _AT)[0]) == 2:
            self._value(name, pair[0])
            return self._value(kind.at, pair[1])
        elif name == "magnitude" and len(pair := brackets.split(text, _ANGLE)[0]) == 2:
            self._value(name, pair[0])
            return self._value(
                next(n for n, k in self.kinds.items() if k.quantity == "angle"), pair[1]
            )
        elif kind.takes_label:
            return self._chain(name, text)
        return self.take(name, text)

    def _chain(self, name: str, text: str) -> None:
        """a = b ≈ c, where a range at the end belongs to every side."""
        sides = _sides(text)
        while (
            sides[1:]
            and heading_of(sides[0])
            and "(" in sides[0]
            and self.labels.result(sides[0]) == name
        ):
            del sides[0]
        cases = cases_in(sides[-1]) if self.kinds[name].is_signal else None
        raws: list[Any] = list(sides)
        if cases and (len(cases) == 1 or self._samples):
            ranged = [[(side, cases[0][1])] for side in sides[:-1]]
            raws = [Cases([*self._samples, *own]) for own in (*ranged, cases)]
        self.take(name, raws[0])
        self.answer.restated += [
            (name, self._read(name, self.kinds[name], raw)) for raw in raws[1:]
        ]

    def _parameter(self, name: str) -> str | None:
        gain = self.posed.inputs.get("gain")
        given = self.posed.givens.values()
        held = (
            [gain]
            if gain
            else {x for g in given for x in symbols_of(g.value)}
            - self.derivation.facts.roles.keys()
        )
        return next(iter(held)).name if len(held) == 1 else None

    def take(self, name: str, raw: Any) -> None:
        if name in self.answer.claimed:
            with about("answer"):
                raise InputError(f"'{name}' is given twice")
        self.answer.claimed[name] = self._read(name, self.kinds[name], raw)

    def _with_definitions(self, text: str, context: Context) -> Context:
        """The names that this value needs stand for what the answer says that they do."""
        needed: list[tuple[str, str]] = []
        for _ in self._definitions:
            users = squeezed(text + " ".join(value for _, value in needed))
            needed = [
                (s.label, s.text)
                for s in self._definitions
                if s.label and squeezed(s.label) in users
            ]
        for label, value in needed:
            name = Variable().read(label, context).value.name
            first, *others = (read_scalar(without_ending(side), context) for side in _sides(value))
            self.answer.asides += [(Letter(name), other, first.value) for other in others]
            context = replace(
                context,
                values={**context.values, name: first},
                spellings={**context.spellings, name.replace("_", ""): name},
            )
        return context

    def _read(self, name: str, kind: Kind, raw: Any) -> Form:
        ours = self.derivation.values.get(name)
        with about("answer", f"answer {name}: "):
            context = answer_context(raw, kind, self.posed, self.derivation)
            context = replace(context, shape=ours.shape if is_matrix(ours) else None)
            context, form = self._with_definitions(str(raw), context), None
            if isinstance(raw, str) and isinstance(kind, Matrix):
                form = with_identity(raw, context, ours.rows if is_matrix(ours) else None)
            elif isinstance(raw, str) and _is_word(raw):
                raw = without_fonts(raw).strip("$ ")
                raw = [] if raw == "none" and type(kind) is Values else raw
            form = form or kind.take(raw, context)
        self.answer.remarks += context.remarks
        return self._written_out(form) if self._definitions else form

    def _written_out(self, form: Form) -> Form:
        """Decimals behind a name of the answer's own are still to be judged as decimals."""
        lets = self.posed.context.values.values()

        def opened(part: Form) -> Form | None:
            if isinstance(part, Label) and part.content not in lets and decimals_in(part.content):
                return Group(part.content)
            return None

        return form.map(opened)


def _sides(text: str) -> list[str]:
    sides = [side for side in brackets.split(text, _LINK)[0] if side.strip("$ ")] or [text]
    return [side + "$" * ("\\" in text and "\\" not in side) for side in sides]


def _is_word(text: str) -> bool:
    return bool(re.fullmatch(r"[\s$]*(\\text\{[a-z ]+\}|none)[\s$]*", text))
