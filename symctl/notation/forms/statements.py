"""Forms that state something and have no value: equations, inequalities, and lists of them."""

from __future__ import annotations

from dataclasses import dataclass

from symctl.exact.facts import Condition
from symctl.notation import boxes
from symctl.notation.boxes import Box
from symctl.notation.forms.basic import Form, Precedence, hold
from symctl.notation.style import Style


@dataclass(frozen=True)
class Chain(Form):
    """Sides joined by relations, as in 0 < K < 6. The relations are keys of boxes.RELATIONS."""

    sides: tuple[Form, ...]
    relations: tuple[str, ...]
    precedence = Precedence.RELATION

    def layout(self, style: Style) -> Box:
        items = [self.sides[0].layout(style)]
        for relation, side in zip(self.relations, self.sides[1:], strict=True):
            items += [boxes.RELATIONS[relation], side.layout(style)]
        return boxes.row(*items)


@dataclass(frozen=True)
class Joined(Form):
    """Statements joined by "and" or by "or"."""

    word: str
    items: tuple[Form, ...]
    precedence = Precedence.RELATION

    def layout(self, style: Style) -> Box:
        return boxes.joined(boxes.word(f" {self.word} "), [i.layout(style) for i in self.items])


def condition_form(condition: Condition) -> Form:
    return Chain((hold(condition.left), hold(condition.right)), (condition.relation,))
