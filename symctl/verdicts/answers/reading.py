"""Finding which results an answer gives, however it is keyed, listed or labelled."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from symctl.errors import InputError, suggestion
from symctl.inputs.kinds.inequalities import Inequalities
from symctl.inputs.posing import Posed
from symctl.names import shortened
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import hold
from symctl.notation.forms.units import split_unit
from symctl.notation.parse.any_input import texts_in
from symctl.notation.parse.labels import EQUALS, heading_of
from symctl.notation.text import brackets, sets
from symctl.notation.text.dialects import normalised, refuse_lost_backslash, without_ending
from symctl.notation.text.tokens import NotationError
from symctl.problem import Several, about
from symctl.trace.steps import Derivation
from symctl.verdicts.answers.labels import Labels
from symctl.verdicts.answers.phrases import read_phrase
from symctl.verdicts.answers.quoting import NO_SOLUTION, without_qualifier, without_quotations
from symctl.verdicts.answers.statements import Statement, statements_in
from symctl.verdicts.answers.values import ANGLE, Answer, ValueReader


class Named(str):
    """A text that is an answer only if it says which result it gives."""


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
        reader.values.take(reader.first(raw), raw)
    if not reader.answer.claimed and not reader.denies:
        raise InputError("there is no answer to judge")
    return reader.answer


class _Reader:
    def __init__(self, posed: Posed, derivation: Derivation) -> None:
        self.posed, self.derivation, self.kinds = posed, derivation, posed.operation.results
        self.labels, self.denies = Labels(posed, derivation), False
        self.values = ValueReader(self.labels)
        self.answer = self.values.answer

    def first(self, raw: Any) -> str:
        """A bare value is the first result that it can be."""
        names, text = self.labels.present, str(raw)
        if isinstance(raw, str) and not ANGLE.search(text) and (unit := split_unit(text)[1]):
            names = [name for name in names if self.kinds[name].quantity == unit.quantity] or names
        if sets.RELATION.search(text) or sets.is_interval(text):
            names = [name for name in names if isinstance(self.kinds[name], Inequalities)] or names
        return names[0]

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
            return self.values.take(name, value)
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
            pieces = [self.values.without_samples(piece) for piece in pieces]
            found = [
                statement
                for n, piece in enumerate(pieces)
                for statement in statements_in(piece, self.labels, " ".join(pieces[:n]))
            ]
        statements = [statement for statement in found if not statement.defines]
        self.values.definitions = [statement for statement in found if statement.defines]
        entries: dict[str, dict[int, str]] = {}
        for n, statement in enumerate(statements):
            if statement.label and (entry := self.labels.entry(statement.label)):
                entries.setdefault(entry[0], {})[entry[1]] = without_ending(statement.text)
            else:
                self._statement(statement, name, not (n or quoted or is_named), is_named)
        for result, parts in entries.items():
            self.values.take(result, self._assembled(result, parts))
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

    def _assembled(self, name: str, parts: dict[int, str]) -> str:
        """A list or a matrix from its numbered entries or columns."""
        ours: Any = self.derivation.values.get(name)
        texts = [text for _, text in sorted(parts.items())]
        is_column = is_matrix(ours) and ours.cols == 1 and not any(map(brackets.is_list, texts))
        items = (text if brackets.is_list(text) else f"({text})" for text in texts)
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
            self.values.take(result, value)
        if phrase or not (text := self.values.without_convergence(text)).strip("$ "):
            return
        if name is None and (label or not may_be_bare):
            with about("answer"):
                self._refuse_label(label + " =" if label else text)
                raise InputError(f"'{shortened(text.strip('$ '))}' does not say which result it is")
        name = name or key or self.first(text)
        if label is None and self.kinds[name].takes_label:
            text = self._unlabelled(text, key)
        if "%" in (label or "") and not split_unit(text)[1]:  # %OS = 16.3
            text += "%"
        try:
            self.values.take_text(name, without_qualifier(text, name, self.derivation))
        except NotationError:
            with about("answer"):
                for piece in brackets.at_commas(text)[1:] if not self.kinds[name].is_signal else ():
                    self._refuse_label(piece)
            raise

    def _unlabelled(self, text: str, key: str | None) -> str:
        """Under a key, any name may stand before the value."""
        (head, *_), marks = brackets.split(text, EQUALS)
        if key and marks and heading_of(head):
            return text[text.index(marks[0]) + len(marks[0]) :]
        with about("answer"):
            self._refuse_label(text)
        return text
