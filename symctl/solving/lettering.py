"""Settling the letters of a finished solution against those of the problem."""

from __future__ import annotations

from dataclasses import replace

from sympy import Symbol

from symctl.display.letters import Names
from symctl.inputs.kinds.basic import Function, Matrix
from symctl.inputs.posing import Posed
from symctl.notation.forms.basic import Label, Letter, Product, Value, hold, value_if_any
from symctl.notation.forms.functions import Subscript
from symctl.notation.print.terminal import to_line
from symctl.trace.relations import EQUAL
from symctl.trace.sentences import sentence
from symctl.trace.steps import Claim, Derivation, forms_in


def with_labels(derivation: Derivation, posed: Posed) -> Derivation:
    """Use each label as its input's name, unless that letter means something else here."""
    body, renames = list(derivation.problem.body), dict(derivation.style.renames)
    printed = (part for form in derivation.forms() for part in form.walk())
    remarks, taken = [], {part.name for part in printed if isinstance(part, Letter)}
    taken |= {*posed.symbols, *renames.values()}
    taken |= {name.name for name in derivation.names}
    for name, heading in posed.headings.items():
        form = posed.givens[name].form
        stated = (n for n, c in enumerate(body) if isinstance(c, Claim) and c.sides[-1] is form)
        n = next(stated, None)
        if n is None or not isinstance(posed.operation.inputs[name], (Function, Matrix)):
            continue
        claim, new = body[n], heading.name
        assert isinstance(claim, Claim)
        parts = list(claim.sides[0].walk())
        usual = next((part.name for part in parts if isinstance(part, Letter)), None)
        if usual is None or usual in renames or new in (usual, name) or len(claim.sides) != 2:
            continue
        pairs = {usual: new or ""}
        if usual.swapcase() in posed.operation.results and new:  # c(t) has the transform C(s)
            pairs[usual.swapcase()] = new[0].swapcase() + new[1:]
        if new is None or any(isinstance(part, Subscript) for part in parts):
            sides = (claim.sides[0], Label(heading.form, form), form)
            body[n] = replace(claim, sides=sides, relations=(EQUAL, EQUAL))
        elif taken.isdisjoint(pairs.values()):
            renames |= pairs
            taken |= set(pairs.values())
        else:
            text = "{label} is written {usual} here."
            shown = to_line(heading.form.layout(derivation.style))
            remarks.append(sentence(text, label=shown, usual=claim.sides[0]))
    return replace(
        derivation,
        problem=replace(derivation.problem, body=tuple(body)),
        style=replace(derivation.style, renames=renames),
        readings=(*derivation.readings, *remarks),
    )


def without_clashes(derivation: Derivation, posed: Posed, names: Names) -> Derivation:
    """Give another letter to whatever the solution calls by the name of a parameter."""
    parameters = {name.replace("_", ""): name for name in _parameters(derivation, posed)}
    if not parameters:
        return derivation
    renames, remarks = dict(derivation.style.renames), []
    parts = [part for form in derivation.forms() for part in form.walk()]
    used = {*renames.values(), *(part.name for part in parts if isinstance(part, Letter))}
    values = {id(form) for form in posed.context.values.values()}
    for part in parts:
        letter = _head(part) if isinstance(part, Label) and id(part.content) not in values else None
        if letter is None:
            continue
        shown = renames.get(letter.name, letter.name)
        own = parameters.get(shown.replace("_", ""))
        if own and value_if_any(part) != hold(posed.context.values.get(own, Symbol(own))).value:
            renames[letter.name] = names.in_place_of(shown, used)
            text = "Since {old} is a parameter here, what is usually called {old} is written {new}."
            remarks.append(sentence(text, old=Symbol(shown), new=letter))
    return replace(
        derivation,
        style=replace(derivation.style, renames=renames),
        readings=(*derivation.readings, *remarks),
    )


def _head(named: Label) -> Letter | None:
    """The K of K, and the x of x(k)."""
    name = named.name
    head = name.factors[0] if isinstance(name, Product) and name.is_name else name
    return head if isinstance(head, Letter) and head.meaning is None else None


def _parameters(derivation: Derivation, posed: Posed) -> set[str]:
    """The letters that stand for values in the problem. A label may stand for one, as T does."""
    parts = (part for form in forms_in(derivation.problem) for part in form.walk())
    values = (value_if_any(part) for part in parts if isinstance(part, (Letter, Value)))
    symbols = {x for value in values for x in getattr(value, "free_symbols", ())}
    return {*posed.context.values, *(x.name for x in symbols - derivation.facts.roles.keys())}
