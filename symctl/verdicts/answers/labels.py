"""Which result a label stands for: K, x(k), GM, or whatever the solution prints before it."""

from __future__ import annotations

import re
from functools import cached_property

from symctl.inputs.kinds.basic import Values
from symctl.inputs.posing import Posed
from symctl.inputs.transform_signs import operand
from symctl.names import match
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.parse.labels import heading_of, squeezed
from symctl.trace.steps import Claim, Derivation
from symctl.verdicts.answers.context import known_names
from symctl.verdicts.answers.quoting import spellings
from symctl.verdicts.findings import symbols_of


def label_key(text: str) -> str:
    """What the spellings of a label share. Books write w for omega."""
    return re.sub("[_{}]", "", squeezed(text)).replace("omega", "w")


class Labels:
    def __init__(self, posed: Posed, derivation: Derivation) -> None:
        self.posed, self.derivation, self.kinds = posed, derivation, posed.operation.results
        self.present = [n for n in self.kinds if n in derivation.results] or list(self.kinds)
        self.first_kind = self.kinds[self.present[0]]

    @cached_property
    def _printed(self) -> dict[str, str]:
        return {
            label_key(text): name
            for name, result in self.derivation.results.items()
            if isinstance(result.shown, Claim)
            for text in spellings(result.shown.sides[0].layout(self.derivation.style))
        }

    def declared(self, text: str) -> str | None:
        """The result that has this very name, is printed under it, or is known by it in books."""
        if text.strip() in self.kinds:
            return text.strip()
        if name := self._printed.get(key := label_key(text)):
            return name
        words = re.sub(r"(?i)^(the|its)\s+", "", text.strip("$ "))
        if name := match(words, self.kinds) or match(squeezed(words), self.kinds):
            return name
        names = {label_key(n).lower(): r for r, kind in self.kinds.items() for n in (r, *kind.also)}
        return names.get(key.lower())

    def result(self, text: str) -> str | None:
        """The same, or the result that a label of the user's own can only be."""
        if name := self.declared(text):
            return name
        if text.strip() == "ans" or operand(text, self.posed.operation.name, []) is not None:
            return self.present[0]
        if (heading := heading_of(text)) is None or self._is_constant(heading.name or ""):
            return None
        if heading.argument is None and heading.name in self.posed.context.functions:
            return self.present[0]
        if heading.argument is None:
            is_word = len(heading.name or "") > 2 and not re.search(r"[\d_]", heading.name or "")
            return self.present[0] if len(self.kinds) == 1 and not is_word else None
        letters = {"k", "n"} if heading.variable in ("k", "n") else {heading.variable}
        fitting = [name for name in (*self.present, *self.kinds) if letters & self._variables(name)]
        named = [
            name for name in fitting if name in (heading.name, f"{heading.name}{heading.variable}")
        ]
        return next(iter(named + fitting), None)

    def entry(self, text: str) -> tuple[str, int] | None:
        """The list or the matrix of which this is an item or a column: λ₁, k2 or v_1."""
        numbered = re.fullmatch(r"([A-Za-z]+)(\d)", label_key(text))
        if numbered is None or self.declared(text) or (name := self.declared(numbered[1])) is None:
            return None
        ours = self.derivation.values.get(name)
        is_many = isinstance(self.kinds[name], Values) or is_matrix(ours)
        return (name, int(numbered[2])) if is_many else None

    def is_name(self, text: str) -> bool:
        """Whether it is one of the solution's short names."""
        return any(label_key(name.name) == label_key(text) for name in self.derivation.names)

    def is_defined(self, text: str, earlier: str) -> bool:
        """Whether it is a plain name that is no result, and that the answer has used before."""
        heading = heading_of(text) if earlier.strip() else None
        if heading is None or heading.argument or not heading.name or self.declared(text):
            return False
        if self.entry(text) and not self.is_name(text):
            return False
        return not self._is_constant(heading.name) and label_key(text) in label_key(earlier)

    def _is_constant(self, name: str) -> bool:
        """A letter that has a meaning in a formula is no label of a result."""
        names = known_names(self.posed, self.derivation) - self.posed.context.functions
        return name.replace("_", "") in {other.replace("_", "") for other in names}

    def _variables(self, name: str) -> set[str]:
        kind, roles = self.kinds[name], self.derivation.facts.roles
        held = {x.name for x in symbols_of(self.derivation.values.get(name)) if x in roles}
        usual = {x.name for x in roles if (x.name in ("t", "k", "n")) == kind.is_signal}
        is_function = "function" in kind.noun or kind.is_signal
        return held | set(kind.variables) or (usual if is_function else set())
