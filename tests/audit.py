"""Reading a finished solution for anything on its page that escaped the checker.

conftest.py puts every solution that any test makes through `faults`.
"""

import sympy as sp

from symctl.display.abridging import Abridged
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Named, unfold
from symctl.exact.facts import assuming
from symctl.exact.ranges.regions import Region
from symctl.notation.forms.basic import (
    Group,
    Label,
    Letter,
    PlusMinus,
    Power,
    Product,
    Supplied,
    Value,
    branches,
    hold,
    value_if_any,
)
from symctl.notation.forms.calculus import Substituted
from symctl.notation.forms.functions import Signal
from symctl.notation.print.terminal import to_line
from symctl.trace.rules import RULES
from symctl.trace.steps import Claim, Step, Table, forms_in


def faults(derivation):
    """Each fault, as the rule of its step, its kind, and the form at fault."""
    style = derivation.style
    with assuming(derivation.facts):
        tested, functions = _tested_values(derivation), _functions(derivation)
        for rule, item in _items(derivation):
            for kind, form in _faults_of(item, tested, functions):
                yield rule, kind, to_line(form.layout(style))[:70]
    yield from ((s.rule, "unlisted rule", "") for s in derivation.walk() if s.rule not in RULES)


def _items(derivation):
    for step in derivation.walk():
        yield from ((step.rule, i) for i in (step.title, *step.body) if not isinstance(i, Step))
    closing = [result.shown for result in derivation.results.values()]
    closing += [derivation.no_solution, *derivation.notes]
    yield from ((f"answer of {derivation.operation}", i) for i in closing if i is not None)


def _faults_of(item, tested, functions):
    forms = list(forms_in(item))
    for part in (part for form in forms for part in form.walk()):
        if isinstance(part, Label) and _is_function_at_a_point(part, functions):
            yield "function's value given by hand", part
    if isinstance(item, Table):
        for cell in (c for row in item.rows for c in row[1:] if not isinstance(c, Claim)):
            yield from (("bare cell", f) for f in forms_in(cell) if isinstance(f, Value))
    is_tested = isinstance(item, Claim) and item.check in ("exact", "numerical")
    for form in () if is_tested else forms:
        yield from (("untested value", part) for part in _untested(form, tested))


def _applied(named):
    """G and its argument, for a label such as G(s) or G(j2)."""
    name = named.name
    if isinstance(name, Product) and len(name.factors) == 2:
        head, argument = name.factors
        if isinstance(head, Letter) and isinstance(argument, Group):
            return head.name, argument.body
    is_signal = isinstance(name, Signal) and name.argument is not None
    return (name.name, name.argument) if is_signal else (None, None)


def _functions(derivation):
    """The letters that the working has given a formula in some variable."""
    parts = (part for claim in derivation.tested for s in claim.sides for part in s.walk())
    pairs = ((part, *_applied(part)) for part in parts if isinstance(part, Label))
    return {
        letter
        for named, letter, argument in pairs
        if isinstance(argument, Value)
        and argument.held.is_Symbol
        and argument.held in getattr(named.value, "free_symbols", ())
    }


def _is_function_at_a_point(named, functions):
    letter, argument = _applied(named)
    if letter not in functions or isinstance(named, Abridged):
        return False
    point = value_if_any(argument)
    return isinstance(point, sp.Expr) and not point.is_Symbol and not point.is_Matrix


def _tested_values(derivation):
    """Whatever the problem gives, or stands in a claim that was tested."""
    found, seen = set(), set()
    waiting = [*forms_in(derivation.problem), *(s for c in derivation.tested for s in c.sides)]
    waiting += _supplied(derivation)
    for condition in derivation.facts.known:
        found |= {condition.left, condition.right}
    while waiting:
        form = waiting.pop()
        if id(form) not in seen:
            seen.add(id(form))
            if "value" in vars(form) or isinstance(form, Value):
                found.update(_pieces(form.value), _names_in(form.value))
            waiting += [form.content] if isinstance(form, Label) else []
            waiting += form.children()
            waiting += [hold(v) for _, v in form.values] if isinstance(form, Substituted) else []
    return found


def _supplied(derivation):
    """The formulas that test_supplied.py evaluates."""
    forms = (form for _, item in _items(derivation) for form in forms_in(item))
    return [part for form in forms for part in form.walk() if isinstance(part, Supplied)]


def _pieces(value):
    if isinstance(value, (tuple, sp.MatrixBase)):
        for item in value:
            yield from _pieces(item)
    elif isinstance(value, Named):
        yield from (value, value.value)
    elif isinstance(value, (sp.Basic, Region)):
        yield value


def _names_in(value):
    """A name is tested with any value that holds it, since the checker puts in what it names."""
    for name in value.atoms(Named) if isinstance(value, sp.Expr) else ():
        yield from _pieces(name)


def _untested(form, tested):
    if isinstance(form, Value):
        if not all(_is_plain(piece) or _is_among(piece, tested) for piece in _pieces(form.held)):
            yield form
    elif any(isinstance(part, PlusMinus) for part in getattr(form, "terms", [form])):
        values = [value_if_any(branch) for branch in branches(form)]
        if None not in values and not all(_is_either(v, tested) for v in values):
            yield form
    elif not _is_among(vars(form).get("value"), tested):
        is_count = isinstance(form, Power) and isinstance(value_if_any(form.exponent), sp.Integer)
        for child in [form.base] if is_count else form.children():
            yield from _untested(child, tested)


def _is_either(value, tested):
    return _is_among(value, tested) or _is_among(tidy(value), tested)


def _is_among(value, tested):
    if not isinstance(value, (sp.Basic, Region)) or isinstance(value, sp.MatrixBase):
        return False
    return value in tested or (isinstance(value, sp.Expr) and unfold(value) in tested)


def _is_plain(value):
    """A letter or an index, which nobody has computed: s, 1, k - 1, z^2."""
    if not isinstance(value, sp.Expr):
        return False
    if value.is_Pow or value.is_Add:
        letters = [part for part in value.args if not part.is_Integer]
        return len(letters) == 1 and letters[0].is_Symbol
    return value.is_Symbol or isinstance(value, Named) or value in (0, 1, -1, sp.oo, sp.I)
