"""How an answer is stated, and what follows it. Pages print this, and the judge reads it back."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby, permutations
from typing import Any

from symctl.display.decimals import Rounded, is_hard_to_read, near
from symctl.display.letters import Name, names_in
from symctl.display.room import has_long_polynomial, is_too_long
from symctl.exact.atoms import Root, ordered, roots_in
from symctl.exact.facts import Condition
from symctl.exact.fields.number_field import field_holding
from symctl.notation import boxes
from symctl.notation.boxes import Box
from symctl.notation.forms.basic import Form, Label, Letter, hold
from symctl.notation.forms.statements import Chain, condition_form
from symctl.notation.style import Style
from symctl.trace.relations import EQUAL
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.steps import Claim, Derivation


def claim_box(claim: Claim, style: Style) -> Box:
    """The claim as one row. A side that reads the same as the one before it is left out."""
    sides = [side.layout(style) for side in claim.sides]
    items = [sides[0]]
    for relation, before, side in zip(claim.relations, sides, sides[1:], strict=False):
        if side != before or relation is not EQUAL or len(sides) == 2:
            items += [relation.symbol, side]
    if claim.decimals and is_hard_to_read(claim.sides[-1].value):
        decimals = Rounded(claim.sides[-1]).layout(style)
        items += [boxes.RELATIONS["~="], decimals] if decimals != sides[-1] else []
    if claim.check == "numerical":
        items += [boxes.QUAD, boxes.word("(checked numerically)")]
    if claim.qualifier is not None:
        items += [boxes.Glyph("mark", ","), boxes.QUAD, claim.qualifier.layout(style)]
    return boxes.row(*items)


def definition_style(name: Name, style: Style) -> Style:
    """The style in which a name's own value is written out."""
    return replace(style, names={v: n for v, n in style.names.items() if n != name.name})


def definition_box(name: Name, style: Style) -> Box:
    written = Label(Letter(name.name, name.value), hold(name.value))
    claim = Claim((written, written.content), (EQUAL,), "definition", decimals=True)
    return claim_box(claim, definition_style(name, style))


def explanations(derivation: Derivation, values: Iterable[Any]) -> list[Sentence | Name]:
    """What follows these results: the names in them, the conditions, and the notes."""
    body = _where(names_in(values, derivation.names))
    if derivation.conditions:
        body.append(sentence("This holds for {these}.", these=chained(derivation.conditions)))
    return [*body, *derivation.notes]


def _where(names: Sequence[Name]) -> list[Sentence | Name]:
    body: list[Sentence | Name] = []
    roots = [name for name in names if isinstance(name.value, Root)]
    for _, family in groupby(roots, lambda name: name.value.coefficients):
        members = list(family)
        values = [name.value for name in members]
        verb = "is a root" if len(values) == 1 else "are roots"
        verb = "are the roots" if len(values) == values[0].degree else verb
        body.append(
            sentence(
                "Here {roots} {verb} of {f}.",
                verb=verb,
                f=_polynomial_of(values[0], members[0].variable),
                roots=values if values[0].free_symbols else [near(value) for value in values],
            )
        )
    others = [name for name in names if name not in roots]
    if long := _too_long(others):
        body.append(_in_decimals_only(long))
    if definitions := [name for name in others if name not in long]:
        body += [sentence("The other names stand for" if roots else "where"), *definitions]
    return body


def chained(conditions: Sequence[Condition]) -> list[Form]:
    """Each condition, with two bounds on one quantity joined: 0 < a < 1."""
    rising = [
        Condition(c.right, c.relation.replace(">", "<"), c.left) if ">" in c.relation else c
        for c in conditions
    ]
    forms: dict[int, Form] = {n: condition_form(c) for n, c in enumerate(conditions)}
    free = {n for n, c in enumerate(rising) if "<" in c.relation}
    for n, m in permutations(sorted(free), 2):
        low, high = rising[n], rising[m]
        if {n, m} <= free and low.right == high.left and low.right.free_symbols:
            sides = tuple(map(hold, (low.left, low.right, high.right)))
            forms[min(n, m)] = Chain(sides, (low.relation, high.relation))
            del forms[max(n, m)]
            free -= {n, m}
    return list(forms.values())


def _polynomial_of(root: Root, variable: Any) -> Any:
    if root.free_symbols or not has_long_polynomial(root):
        return root.polynomial(variable)
    return f"a polynomial of degree {root.degree}, which the JSON output gives in full"


def _too_long(names: Sequence[Name]) -> list[Name]:
    """The polynomials in one root, if together they would fill pages."""
    found = [name for name in names if name.value.is_Add and field_holding([name.value])]
    values = [name.value for name in found]
    return found if is_too_long(values) and field_holding(values) else []


def _in_decimals_only(names: Sequence[Name]) -> Sentence:
    return sentence(
        "Each of {names} is an exact polynomial in {root} with rational coefficients, too long to "
        "print here. The JSON output and the Python result hold them in full.",
        names=[Letter(name.name, name.value) for name in names],
        root=ordered(roots_in(names[0].value)),
    )
