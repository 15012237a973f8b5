"""Reading what an answer gives for one result: a value, a chain, a pair or a word."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from typing import Any

from sympy import Integer

from symctl.errors import InputError
from symctl.inputs.kinds.basic import Choice, Kind, Matrix, Scalar, Truth, Values, Variable
from symctl.inputs.kinds.inequalities import Inequalities
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import Form, Group, Label, Letter
from symctl.notation.forms.statements import Chain
from symctl.notation.parse.cases import Cases, Span, cases_in
from symctl.notation.parse.reading import read_scalar
from symctl.notation.parse.unit_matrix import with_identity
from symctl.notation.text import brackets, sets
from symctl.notation.text.context import Context
from symctl.notation.text.dialects import without_ending, without_fonts
from symctl.notation.text.pasted import as_in
from symctl.problem import about
from symctl.trace.steps import Claim
from symctl.verdicts.answers.context import answer_context
from symctl.verdicts.answers.labels import Labels, label_key
from symctl.verdicts.answers.phrases import predicate, read_phrase
from symctl.verdicts.answers.statements import Statement
from symctl.verdicts.findings import decimals_in, symbols_of

ANGLE = re.compile(r"∠|\\angle")
_LINK = re.compile(r"≈|\\approx\b|\\simeq\b|~=|(?<![<>!=])(?<!\b[tkn] )(?<!\b[tkn])=(?![=>])")
_CONVERGENCE = re.compile(
    r"(?:(?:^|[,;]|\\q?quad|\bfor\b|\bwith\b|(?:[Ii]t )?converges|ROC:?)"
    r"(?:[\s$]|\\q?quad|\\[,; ])*)+"
    r"(?:(?P<z>(?:\\left)?(?:\||\\l?vert)\s*z\s*(?:\\right)?(?:\||\\r?vert)|abs\(z\))"
    r"|(?:\\?Re|ℜ|\\(?:operatorname|mathrm|text)\{Re\})\s*(?:\\?[({\[]\s*s\s*\\?[)}\]]|s))"
    r"\s*(?:>|\\gt\b)(?P<edge>[^<>=]+)$"
)
_DOTS = re.compile(
    r"[-+,]\s*(?:\\[, ])?(?:\.\.\.|[…⋯]|\\[lc]?dots\b|O\((?:[^()]|\([^()]*\))*\))"
    r"(?=[\s$]*(?:$|[≈\])]|\\approx|~=))"
)
_SAMPLE = re.compile(r"\$?\s*([A-Za-z]\w*)[(\[]\s*(-?\d+)\s*[)\]]\s*=([^,;=]+)(?:[,;]|\band\b)\s*")
_AT = re.compile(
    r"(?:\bat\b|@|\\text\{\s*at\s*\})(?:\s*(?:\\?omega|ω|w)\w*(?:_\{\w+\})?\s*(?:=|≈|\\approx))?"
)


@dataclass
class Answer:
    claimed: dict[str, Form] = field(default_factory=dict)
    """Empty for the answer that there is no solution."""
    restated: list[tuple[str, Form]] = field(default_factory=list)
    """The further sides of a chain such as K = √5 ≈ 2.236, which must be right too."""
    asides: list[tuple[Any, Form, Any]] = field(default_factory=list)
    """What it says that is no result, such as a radius of convergence: of what, and the truth."""
    remarks: list[str] = field(default_factory=list)


class ValueReader:
    def __init__(self, labels: Labels) -> None:
        self.labels, self.posed, self.derivation = labels, labels.posed, labels.derivation
        self.kinds, self.answer = labels.kinds, Answer()
        self.definitions: list[Statement] = []
        self._samples: list[tuple[str, Span]] = []

    def take(self, name: str, raw: Any) -> None:
        """One value, with nothing round it."""
        if name in self.answer.claimed:
            with about("answer"):
                raise InputError(f"'{name}' is given twice")
        self.answer.claimed[name] = self._read(name, self.kinds[name], raw)

    def take_text(self, name: str, text: str) -> None:
        """All that stands after the label of this result."""
        kind = self.kinds[name]
        text = _DOTS.sub("", text) if kind.endless else text
        if isinstance(kind, Inequalities):
            with about("answer", f"answer {name}: "):
                text = sets.as_inequalities(text, self._parameter())
        elif isinstance(kind, Truth) and (phrase := read_phrase(text, {name: kind})):
            return self.take(name, phrase[name])
        elif isinstance(kind, (Truth, Choice)) or "words" in kind.noun:
            text = predicate(text)
        elif pair := self._pair(name, text):
            for result, part in pair.items():
                self.take_text(result, part)
            return None
        elif kind.takes_label:
            return self._chain(name, text)
        return self.take(name, text)

    def _pair(self, name: str, text: str) -> dict[str, str]:
        """Two results in one: 25.4° at 1.23 rad/s, or 2∠30°."""
        other, link = self.kinds[name].at, _AT
        if name == "magnitude":
            other, link = next(n for n, k in self.kinds.items() if k.quantity == "angle"), ANGLE
        parts = brackets.split(re.sub(r"\((at\b.*)\)", r"\1", text), link)[0]
        return {name: parts[0], other: parts[1]} if other and len(parts) == 2 else {}

    def _chain(self, name: str, text: str) -> None:
        """a = b ≈ c, where a range at the end belongs to every side."""
        sides = _sides(text)
        while sides[1:] and re.search(r"[({\[]", sides[0]) and self.labels.result(sides[0]) == name:
            del sides[0]
        cases = cases_in(sides[-1]) if self.kinds[name].is_signal else None
        raws: list[Any] = list(sides)
        if cases and (len(cases) == 1 or self._samples):
            ranged = [[(side, cases[0][1])] for side in sides[:-1]]
            raws = [Cases([*self._samples, *own]) for own in (*ranged, cases)]
        self.take(name, raws[0])
        kind = self.kinds[name]
        self.answer.restated += [(name, self._read(name, kind, raw)) for raw in raws[1:]]

    def without_samples(self, text: str) -> str:
        """x(0) = 0, before a formula for x with a range, is a case of its own."""
        facts = self.derivation.facts
        if not (any(map(facts.is_index, facts.roles)) and self.labels.first_kind.is_signal):
            return text
        while sample := _SAMPLE.match(text):
            head, _, formula = (rest := text[sample.end() :]).partition("=")
            if not re.match(rf"[\s$]*{sample[1]}[(\[]", head) or not cases_in(formula):
                break
            self._samples.append((sample[3], Span.at(Integer(sample[2]))))
            text = rest
        return text

    def without_convergence(self, text: str) -> str:
        """Takes the region of convergence that follows a transform, and returns the rest."""
        text = without_fonts(text, "ROC", "for", "with")
        if (found := _CONVERGENCE.search(text)) is None:
            return text
        edge, result = found["edge"], "radius" if found["z"] else "abscissa"
        radius = self._printed_radius()
        if result in self.kinds and (radius is not None or not found["z"]):
            self.take(result, edge)
        elif radius is not None and found["z"]:
            theirs = self._read("radius", Scalar(), edge)
            self.answer.asides.append(("the radius of convergence", theirs, radius))
        else:
            return text
        return as_in(text, text[: found.start()])

    def _printed_radius(self) -> Any:
        for result in self.derivation.results.values():
            qualifier = result.shown.qualifier if isinstance(result.shown, Claim) else None
            if isinstance(qualifier, Chain) and qualifier.relations == (">",):
                return qualifier.sides[-1].value
        return None

    def _parameter(self) -> str | None:
        """The one that an interval with no name before it can be about."""
        if gain := self.posed.inputs.get("gain"):
            return gain.name
        held = {x for given in self.posed.givens.values() for x in symbols_of(given.value)}
        held -= self.derivation.facts.roles.keys()
        return held.pop().name if len(held) == 1 else None

    def _read(self, name: str, kind: Kind, raw: Any) -> Form:
        ours: Any = self.derivation.values.get(name)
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
        return self._written_out(form) if self.definitions else form

    def _with_definitions(self, text: str, context: Context) -> Context:
        """The names that this value needs stand for what the answer says that they do."""
        needed: list[tuple[str, str]] = []
        for _ in self.definitions:
            users = label_key(text + " ".join(value for _, value in needed))
            needed = [
                (s.label, s.text)
                for s in self.definitions
                if s.label and label_key(s.label) in users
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
    return [as_in(text, side) for side in sides]


def _is_word(text: str) -> bool:
    return bool(re.fullmatch(r"[\s$]*(\\text\{[a-z ]+\}|none)[\s$]*", text))
