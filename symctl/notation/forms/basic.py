"""Forms: mathematics as it is written, which can both be laid out and evaluated.

SymPy turns 2(s + 1) into 2s + 2 at once. A form keeps what was written, so the line that a
reader sees and the value that the checker tests are the same object. Python's operators on a
form build a larger form.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property, reduce
from typing import Any, ClassVar

import sympy as sp

from symctl.exact.atoms import Named
from symctl.exact.substitution import product_of
from symctl.notation import boxes
from symctl.notation.boxes import Box
from symctl.notation.forms import arithmetic
from symctl.notation.joining import between, superscripted
from symctl.notation.style import Style


class Precedence(IntEnum):
    RELATION = 0
    SUM = 1
    PRODUCT = 2
    FRACTION = 3
    POWER = 4
    ATOM = 5


class NoValueError(Exception):
    """The form is notation only, such as a bare letter in a cited formula."""


@dataclass(frozen=True)
class Form:
    """Subclasses are frozen dataclasses that define `evaluate` and `layout`."""

    precedence: ClassVar[Precedence] = Precedence.ATOM

    def evaluate(self) -> Any:
        raise NoValueError(type(self).__name__)

    def layout(self, style: Style) -> Box:
        return self.shape(style).layout(style)

    def shape(self, style: Style) -> Form:
        """The form that stands in for this one on the page; most stand for themselves."""
        return self

    def split_sign(self, style: Style) -> tuple[bool, Form]:
        """Whether it is written with a leading minus sign, and the form without that."""
        shape = self.shape(style)
        return (False, self) if shape is self else shape.split_sign(style)

    @cached_property
    def value(self) -> Any:
        """A SymPy expression or matrix, or a tuple of them; not simplified."""
        return self.evaluate()

    @property
    def is_name(self) -> bool:
        """Whether it says nothing about its value, so that it may stand for any: K, x(k), v_1."""
        return False

    def children(self) -> Iterator[Form]:
        found: list[Form] = []
        _collect([getattr(self, name) for name in _field_names(self)], found)
        return iter(found)

    def walk(self) -> Iterator[Form]:
        waiting = [self]
        while waiting:
            form = waiting.pop()
            yield form
            waiting += reversed(list(form.children()))

    def map(self, change: Callable[[Form], Form | None]) -> Form:
        """A copy in which each outermost form for which `change` has an answer is replaced."""
        changed = change(self)
        if changed is not None:
            return changed
        if next(self.children(), None) is None:
            return self
        return type(self)(*[_mapped(getattr(self, name), change) for name in _field_names(self)])

    def filled(self) -> Form:
        """The same formula with the numbers put in for its labels."""
        return self.map(lambda form: form.content if isinstance(form, Label) else None)

    def __add__(self, other: Any) -> Form:
        return Sum((*self._parts(Sum), hold(other)))

    def __radd__(self, other: Any) -> Form:
        return hold(other) + self

    def __sub__(self, other: Any) -> Form:
        return self + Negative(hold(other))

    def __rsub__(self, other: Any) -> Form:
        return hold(other) - self

    def __neg__(self) -> Form:
        return Negative(self)

    def __mul__(self, other: Any) -> Form:
        return Product((*self._parts(Product), hold(other)))

    def __rmul__(self, other: Any) -> Form:
        return hold(other) * self

    def __truediv__(self, other: Any) -> Form:
        return Quotient(self, hold(other))

    def __rtruediv__(self, other: Any) -> Form:
        return Quotient(hold(other), self)

    def __pow__(self, other: Any) -> Form:
        return Power(self, hold(other))

    def __rpow__(self, other: Any) -> Form:
        return Power(hold(other), self)

    @property
    def T(self) -> Form:
        return Transpose(self)

    def _parts(self, kind: type) -> tuple[Form, ...]:
        return tuple(self.children()) if type(self) is kind else (self,)

    _op_priority = 1000.0  # SymPy hands `expression * form` over to the form


def _field_names(form: Any) -> tuple[str, ...]:
    return tuple(form.__match_args__)  # `dataclasses.fields` works them out anew each time


def _collect(items: Iterable[Any], found: list[Form]) -> None:
    for item in items:
        if isinstance(item, Form):
            found.append(item)
        elif type(item) is tuple:
            _collect(item, found)


def _mapped(item: Any, change: Callable[[Form], Form | None]) -> Any:
    if isinstance(item, Form):
        return item.map(change)
    return tuple(_mapped(part, change) for part in item) if type(item) is tuple else item


def hold(value: Any) -> Form:
    """A form for any value: an expression, a matrix, an integer, a list, a truth value, a word."""
    if isinstance(value, Form):
        return value
    if isinstance(value, (list, tuple)):
        return Listed(tuple(map(hold, value)))
    if isinstance(value, (bool, str)):
        return Words(str(value).lower() if isinstance(value, bool) else value, value)
    if isinstance(value, int):
        return Value(sp.Integer(value))
    if isinstance(value, sp.MatrixBase):
        return Value(value if isinstance(value, sp.ImmutableMatrix) else value.as_immutable())
    if isinstance(value, sp.Basic):
        return Value(value)
    if hasattr(value, "expr"):  # a polynomial or a rational function
        return Value(value.expr)
    raise TypeError(f"no exact form for {value!r}")


def add(terms: Iterable[Any]) -> Form:
    """The sum of the terms in the order given, without those that are plain zeros."""
    kept = tuple(term for term in map(hold, terms) if term != ZERO)
    return Sum(kept) if len(kept) > 1 else kept[0] if kept else ZERO


def multiply(factors: Iterable[Any]) -> Form:
    """The product of the factors in the order given, without those that are plain ones."""
    kept = tuple(factor for factor in map(hold, factors) if factor != ONE)
    if len(kept) > 1 and kept[0] == Value(sp.S.NegativeOne):
        return Negative(multiply(kept[1:]))
    return Product(kept) if len(kept) > 1 else kept[0] if kept else ONE


def over(top: Any, bottom: Any) -> Form:
    """A fraction, or just its numerator if the denominator is a plain one."""
    return hold(top) if hold(bottom) == ONE else Quotient(hold(top), hold(bottom))


def raised(base: Any, exponent: Any) -> Form:
    """A power, unless the exponent is a plain zero or one."""
    power = hold(exponent)
    return ONE if power == ZERO else hold(base) if power == ONE else Power(hold(base), power)


def value_if_any(form: Form) -> Any:
    """None for a form that is notation only."""
    try:
        return form.value
    except NoValueError:
        return None


def _is_notation(form: Form) -> bool:
    """A name with no value of its own, so that a/b in two parameters is still a formula."""
    has_value = isinstance(form, Value) or (isinstance(form, Letter) and form.meaning is not None)
    return form.is_name and not has_value


def fenced(form: Form, style: Style, precedence: Precedence) -> Box:
    """The layout of a form, in parentheses unless it binds at least as tightly as asked."""
    shape = form.shape(style)
    if isinstance(shape, Product) and precedence <= Precedence.PRODUCT:
        if shape.split_sign(style)[0]:  # A - (-1)I
            shape = Product((Group(shape.factors[0]), *shape.factors[1:]))
    box = shape.layout(style)
    if shape.precedence >= precedence and boxes.first(box) != boxes.NEGATIVE:
        return box
    return boxes.parenthesised(box)


@dataclass(frozen=True)
class Value(Form):
    """A SymPy expression or matrix, written as a textbook would write it."""

    held: Any

    @property
    def is_name(self) -> bool:
        return isinstance(self.held, (sp.Symbol, Named))

    def evaluate(self) -> Any:
        return self.held

    def children(self) -> Iterator[Form]:
        return iter(())

    def shape(self, style: Style) -> Form:
        if (known := style.spelled.get(self.held)) is not None:
            return known
        from symctl.notation.forms.spelling import spell  # spelling builds on every form here

        return spell(self.held, style)


ZERO, ONE = Value(sp.S.Zero), Value(sp.S.One)


@dataclass(frozen=True)
class Numeral(Form):
    """A number in digits. `places` is the power of ten of a decimal's last digit."""

    text: str
    number: Any
    places: int | None = None

    def evaluate(self) -> Any:
        return self.number

    def layout(self, style: Style) -> Box:
        shape = self.shape(style)
        return boxes.number(self.text) if shape is self else shape.layout(style)

    def shape(self, style: Style) -> Form:
        digits, _, exponent = self.text.lower().partition("e")
        if not exponent:
            return self
        ten = Power(Numeral("10", sp.Integer(10)), Value(sp.Integer(int(exponent))))
        return Product((Numeral(digits, self.number / ten.value), ten))


@dataclass(frozen=True)
class Letter(Form):
    """A name. Without a `meaning` it is notation, which the user's `names` may rename."""

    name: str
    meaning: Any = None

    @property
    def is_name(self) -> bool:
        return self.meaning is None or Value(self.meaning).is_name

    def evaluate(self) -> Any:
        if self.meaning is None:
            raise NoValueError(self.name)
        return self.meaning

    def layout(self, style: Style) -> Box:
        return boxes.name(self.name if self.meaning is not None else self.shown(style))

    def shown(self, style: Style) -> str:
        return style.renames.get(self.name, self.name)


@dataclass(frozen=True)
class Mark(Form):
    """A ready-made layout, such as an infinity sign."""

    box: Box
    meaning: Any = None

    def evaluate(self) -> Any:
        return Letter("mark", self.meaning).evaluate()

    def layout(self, style: Style) -> Box:
        return self.box


@dataclass(frozen=True)
class Words(Form):
    text: str
    meaning: Any = None

    @property
    def is_name(self) -> bool:
        return True

    def evaluate(self) -> Any:
        return self.text if self.meaning is None else self.meaning

    def layout(self, style: Style) -> Box:
        return boxes.word(self.text)


@dataclass(frozen=True)
class Label(Form):
    """A name such as X(z) that is shown in place of the form it stands for.

    Where the name is a formula, such as det A, the checker tests that it has that value.
    """

    name: Form
    content: Form

    @cached_property
    def is_formula(self) -> bool:
        return not self.name.is_name

    def evaluate(self) -> Any:
        return self.content.value

    def shape(self, style: Style) -> Form:
        return self.name.shape(style)

    def children(self) -> Iterator[Form]:
        yield self.name

    def map(self, change: Callable[[Form], Form | None]) -> Form:
        changed = change(self)
        return self if changed is None else changed


@dataclass(frozen=True)
class Supplied(Label):
    """A formula whose value is supplied for speed. The tests evaluate it; a solution does not."""


@dataclass(frozen=True)
class Group(Form):
    """Brackets that are written whether or not they are needed."""

    body: Form
    brackets: str = "()"

    def evaluate(self) -> Any:
        return self.body.value

    def layout(self, style: Style) -> Box:
        return boxes.Fence(self.brackets[0], self.body.layout(style), self.brackets[1])


def bare(form: Form) -> Form:
    """Above or below a fraction bar, and in an exponent, brackets have done their job."""
    return bare(form.body) if isinstance(form, Group) else form


@dataclass(frozen=True)
class Negative(Form):
    body: Form
    precedence = Precedence.PRODUCT

    def evaluate(self) -> Any:
        return -self.body.value

    def layout(self, style: Style) -> Box:
        return boxes.row(boxes.NEGATIVE, fenced(self.body, style, Precedence.PRODUCT))

    def split_sign(self, style: Style) -> tuple[bool, Form]:
        return True, self.body


@dataclass(frozen=True)
class PlusMinus(Form):
    """Both signs of a term. It has no single value: see `branches`."""

    body: Form
    precedence = Precedence.PRODUCT

    def layout(self, style: Style) -> Box:
        sign = boxes.Glyph("sign", "±", r"\pm")
        return boxes.row(sign, fenced(self.body, style, Precedence.PRODUCT))


def branches(form: Form) -> list[Form]:
    """The form with each ± read as + and then as -; just the form if it has none."""
    if not any(isinstance(part, PlusMinus) for part in form.walk()):
        return [form]
    return [
        form.map(lambda part: part.body if isinstance(part, PlusMinus) else None),
        form.map(lambda part: Negative(part.body) if isinstance(part, PlusMinus) else None),
    ]


@dataclass(frozen=True)
class Sum(Form):
    terms: tuple[Form, ...]
    precedence = Precedence.SUM

    def evaluate(self) -> Any:
        return arithmetic.total([term.value for term in self.terms])

    def layout(self, style: Style) -> Box:
        items = [self.terms[0].layout(style)]
        for term in self.terms[1:]:
            shape = term.shape(style)
            if isinstance(shape, PlusMinus):
                items += [boxes.PLUS_MINUS, fenced(shape.body, style, Precedence.PRODUCT)]
            else:
                negative, body = shape.split_sign(style)
                items += [boxes.MINUS if negative else boxes.PLUS]
                items += [fenced(body, style, Precedence.PRODUCT)]
        return boxes.row(*items)


@dataclass(frozen=True)
class Product(Form):
    factors: tuple[Form, ...]
    precedence = Precedence.PRODUCT

    @property
    def is_name(self) -> bool:
        """x(k) and GH(z) are read as products."""
        *letters, last = self.factors
        return isinstance(last, Group) and all(map(_is_notation, letters))

    def evaluate(self) -> Any:
        values = [factor.value for factor in self.factors]
        if not any(map(arithmetic.is_matrix, values)):
            return product_of(list(map(arithmetic.scalar, values)))
        return reduce(arithmetic.times, values)

    def split_sign(self, style: Style) -> tuple[bool, Form]:
        negative, body = self.factors[0].split_sign(style)
        return (True, Product((body, *self.factors[1:]))) if negative else (False, self)

    def layout(self, style: Style) -> Box:
        negative, body = self.split_sign(style)
        if negative:
            return Negative(body).layout(style)
        items: list[Box] = []
        for factor in self.factors:
            box = fenced(factor, style, Precedence.PRODUCT)
            items += [*between(items[-1], box), box] if items else [box]
        return boxes.row(*items)


@dataclass(frozen=True)
class Quotient(Form):
    top: Form
    bottom: Form
    precedence = Precedence.FRACTION

    @property
    def is_name(self) -> bool:
        return _is_notation(self.top) and _is_notation(self.bottom)  # Y(s)/R(s)

    def evaluate(self) -> Any:
        top, bottom = self.top.value, bare(self.bottom)
        if isinstance(bottom, Product):  # keep 5(s + 1) from becoming 5s + 5
            below = [factor.value for factor in bottom.factors]
            if (
                all(isinstance(value, sp.Expr) and not value.is_Matrix for value in (top, *below))
                and 0 not in below
            ):
                return sp.Mul(top, *(sp.Pow(factor, -1) for factor in below))
        return arithmetic.divided(top, bottom.value)

    def split_sign(self, style: Style) -> tuple[bool, Form]:
        negative, body = bare(self.top).split_sign(style)
        return (True, Quotient(body, self.bottom)) if negative else (False, self)

    def layout(self, style: Style) -> Box:
        negative, body = self.split_sign(style)
        if negative:
            return Negative(body).layout(style)
        return boxes.Stack(bare(self.top).layout(style), bare(self.bottom).layout(style))


@dataclass(frozen=True)
class Power(Form):
    base: Form
    exponent: Form
    precedence = Precedence.POWER

    @property
    def is_name(self) -> bool:
        return _is_notation(self.base) and isinstance(self.exponent, Mark)  # A⁺

    def evaluate(self) -> Any:
        return arithmetic.power(self.base.value, self.exponent.value)

    def layout(self, style: Style) -> Box:
        return superscripted(
            fenced(self.base, style, Precedence.ATOM), bare(self.exponent).layout(style)
        )


@dataclass(frozen=True)
class Transpose(Form):
    body: Form
    conjugated: bool = False
    precedence = Precedence.POWER

    def evaluate(self) -> Any:
        return arithmetic.transposed(self.body.value, self.conjugated)

    def layout(self, style: Style) -> Box:
        mark = boxes.name("H" if self.conjugated else "T")
        return superscripted(fenced(self.body, style, Precedence.ATOM), mark)


@dataclass(frozen=True)
class Listed(Form):
    items: tuple[Form, ...]
    precedence = Precedence.RELATION

    @property
    def is_name(self) -> bool:
        return all(isinstance(item, Mark) or _is_notation(item) for item in self.items)

    def evaluate(self) -> Any:
        return tuple(branch.value for item in self.items for branch in branches(item))

    def layout(self, style: Style) -> Box:
        if not self.items:
            return boxes.word("none")
        return boxes.joined(boxes.COMMA, [item.layout(style) for item in self.items])
