"""The kinds of input and result: how each is read from text or from a Python value."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, ClassVar

import sympy as sp
from sympy import Expr, Symbol

from symctl import limits
from symctl.errors import InputError, UnsupportedError, suggestion
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Delta, Impulse, Step
from symctl.exact.enclosures.balls import enclose
from symctl.exact.enclosures.sample_points import generic_point
from symctl.exact.facts import Role
from symctl.exact.fields.generators import NotRationalError
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.inputs.kinds.tabulated import from_table
from symctl.names import folded, match
from symctl.notation.forms.arithmetic import size_of
from symctl.notation.forms.basic import Form, Letter, Words, hold
from symctl.notation.forms.statements import Joined
from symctl.notation.forms.units import Measured, Unit, split_unit
from symctl.notation.parse import any_input
from symctl.notation.parse.cases import Cases, cases_in, read_cases
from symctl.notation.parse.labels import Heading
from symctl.notation.parse.reading import read_scalar, read_statements
from symctl.notation.print.plain import to_plain
from symctl.notation.text.context import Context
from symctl.notation.text.dialects import normalised, without_ending
from symctl.notation.text.pasted import cleaned
from symctl.trace.relations import entry_pairs

ROLES = {"k": Role.INDEX, "n": Role.INDEX, "t": Role.TIME}


@dataclass(frozen=True)
class Kind:
    """What an input or a result is. Subclasses say how it is read and how two are compared."""

    help: str = ""
    _: KW_ONLY
    optional: bool = False
    default: Any = None
    """Read like any other value when the input is left out."""
    variables: tuple[str, ...] = ()
    """The variables that it may be a function of, the usual one first."""
    unique: bool = True
    """False for a result with many right values, which only the certificate can judge."""
    reference: Callable[..., Any] | None = None
    """`reference(theirs, results, **inputs)`: the right value nearest to a user's."""
    written: Callable[..., str | None] | None = None
    """`written(t, form, **inputs)`: why a right value is not in the form asked for, or None."""
    quantity: str | None = None
    """What it measures, such as an angle or a time, if it may be given with a unit."""
    also: tuple[str, ...] = ()
    """Other names under which books give this result."""
    endless: bool = False
    """Whether an answer may end in dots, as a series does."""
    at: str | None = None
    """The result that may follow this one after the word at, as its frequency follows a margin."""
    seconds: Callable[..., int] | None = None
    """`seconds(**inputs)`: the power of T that gives it in real time, if its quantity does not."""

    noun: ClassVar[str] = "value"
    is_signal: ClassVar[bool] = False
    takes_label: ClassVar[bool] = True
    """False where = is part of the value."""

    @property
    def required(self) -> bool:
        return not self.optional and self.default is None

    def read(self, raw: Any, context: Context) -> Form:
        return any_input.scalar_form(raw, context)

    def is_label(self, heading: Heading, rest: str) -> bool:
        """Whether what stands before = only names the rest."""
        return True

    def take(self, raw: Any, context: Context) -> Form:
        """Read a user's value, which may have been pasted, or have come from a CSV file."""
        if isinstance(raw, Cases):
            return read_cases(raw, context, lambda formula: self.read(formula, context))
        if not isinstance(raw, str):
            with from_table(raw, context):
                return self.read(raw, context)
        text = without_ending(normalised(raw))
        if self.is_signal and self.takes_label and (cases := cases_in(text)):
            return self.take(Cases(cases), context)
        amount, unit = split_unit(text) if self.quantity else (text, None)
        if unit is None:
            return self.read(text, context)
        if unit.quantity != self.quantity:
            raise InputError(f"{unit.plain} is not a unit of {self.quantity}")
        return self.measured(self.read(amount, context), unit, context)

    def measured(self, amount: Form, unit: Unit, context: Context) -> Form:
        """An answer keeps its unit, to be judged in it. An input is converted."""
        if context.answer:
            return Measured.of(amount, unit)
        return amount if unit.scale == 1 else hold(unit.to_base(amount.value))

    def convert(self, form: Form, variable: Symbol | None) -> Any:
        """The value that the operation receives. Raises InputError if it is not acceptable."""
        return form.value

    def pairs(self, theirs: Any, ours: Any) -> Iterable[tuple[str, Any, Any]]:
        """The scalars that must agree for an answer to be right, each with its place."""
        return entry_pairs(theirs, ours)

    def arranged(self, theirs: Any, ours: Any) -> Any:
        """Our value in the user's order, where the order is free."""
        return ours


def _finite(value: Any) -> Any:
    if any(part.has(sp.oo, -sp.oo) for part in (value if isinstance(value, tuple) else (value,))):
        raise InputError("it must be finite")
    return value


@dataclass(frozen=True)
class Scalar(Kind):
    """A number, or an expression in the parameters."""

    noun = "number"

    def convert(self, form: Form, variable: Symbol | None) -> Any:
        return tidy(_finite(form.value))


@dataclass(frozen=True)
class Function(Kind):
    """An expression in one of `variables`. With `rational`, a ratio of polynomials in it."""

    rational: bool = False
    noun = "function"

    def convert(self, form: Form, variable: Symbol | None) -> Any:
        if self.rational:
            rational_function(_finite(form.value), variable)
        return _finite(form.value)


def rational_function(value: Expr, x: Symbol) -> RationalFunction:
    """The value in lowest terms, or an error that names what is not rational in it."""
    try:
        return RationalFunction.of(value, x)
    except NotRationalError as error:
        raise UnsupportedError(
            f"it must be a ratio of polynomials in {x}, but it holds {to_plain(error.args[0])}"
        ) from None


@dataclass(frozen=True)
class Signal(Function):
    """A sequence or a function of time, in which steps and impulses may be written."""

    noun = "signal"
    is_signal = True


@dataclass(frozen=True)
class Matrix(Kind):
    square: bool = False
    size: Callable[[Mapping[str, Any]], int] | None = None
    """The size of I here, from the inputs before it. By default, the rows of the first matrix."""
    noun = "matrix"

    def read(self, raw: Any, context: Context) -> Form:
        return any_input.matrix_form(raw, context)

    def convert(self, form: Form, variable: Symbol | None) -> Any:
        matrix = _finite(form.value)
        if 0 in matrix.shape:
            raise InputError("the matrix is empty")
        limits.enforce("the size of the matrix", max(matrix.shape), limits.MATRIX_SIZE)
        if self.square and not matrix.is_square:
            raise InputError(f"it must be square, but it is {size_of(matrix)}")
        if matrix.has(Step, Delta, Impulse):
            raise UnsupportedError("a matrix cannot hold steps or impulses here")
        return tidy(matrix)


@dataclass(frozen=True)
class SignalMatrix(Matrix):
    """A result whose entries are signals."""

    is_signal = True


@dataclass(frozen=True)
class Values(Kind):
    """A list. With `unordered`, such as a list of roots, it compares in any order."""

    unordered: bool = False
    noun = "list"

    def read(self, raw: Any, context: Context) -> Form:
        return any_input.list_form(raw, context)

    def convert(self, form: Form, variable: Symbol | None) -> Any:
        return tuple(map(tidy, _finite(form.value)))

    def arranged(self, theirs: Any, ours: Any) -> Any:
        if not self.unordered or len(theirs) != len(ours):
            return ours
        return tuple(ours[n] for n in nearest_order(theirs, ours))


def nearest_order(targets: Iterable[Expr], values: Iterable[Expr]) -> list[int]:
    """For each target, the position of the value that it stands for: closest pairs first."""
    first, second = list(targets), list(values)
    point = generic_point(set().union(*(v.free_symbols for v in (*first, *second)))) or {}
    balls = {value: enclose(value, point, 256) for value in (*first, *second)}

    def distance(pair: tuple[int, int]) -> Any:
        gap = abs(balls[first[pair[0]]] - balls[second[pair[1]]])
        return (0, gap.mid()) if gap.is_finite() else (1, 0)

    chosen: dict[int, int] = {}
    for i, j in sorted(
        ((i, j) for i in range(len(first)) for j in range(len(second))), key=distance
    ):
        if i not in chosen and j not in chosen.values():
            chosen[i] = j
    return [chosen[i] for i in sorted(chosen)]


@dataclass(frozen=True)
class Count(Kind):
    """A whole number, which the operation receives as an `int`."""

    least: int = 1
    most: int = limits.SAMPLES
    noun = "whole number"

    def convert(self, form: Form, variable: Symbol | None) -> Any:
        if not form.value.is_Integer or form.value < self.least:
            raise InputError(f"it must be a whole number, at least {self.least}")
        limits.enforce("it", int(form.value), self.most)
        return int(form.value)


def _word(raw: Any) -> str:
    if not isinstance(raw, (str, int, Symbol)):
        raise InputError("a word is needed here")
    return cleaned(str(raw))


@dataclass(frozen=True)
class Choice(Kind):
    options: tuple[str, ...] = ()
    noun = "word"

    def read(self, raw: Any, context: Context) -> Form:
        if option := match(_word(raw), self.options):
            return Words(option)
        raise InputError(f"'{raw}' is not one of the choices; {suggestion(str(raw), self.options)}")


@dataclass(frozen=True)
class Truth(Kind):
    noun = "true or false"

    def read(self, raw: Any, context: Context) -> Form:
        word = folded(_word(raw))
        if word not in ("true", "yes", "false", "no"):
            raise InputError(f"'{raw}' is neither true nor false")
        return Words(word, word in ("true", "yes"))


@dataclass(frozen=True)
class Variable(Kind):
    """The name of a symbol. An input called `var` sets the variable of the other inputs."""

    noun = "name"

    def read(self, raw: Any, context: Context) -> Form:
        name = cleaned(str(raw)).strip()
        form = read_scalar(name, replace(context, whole=context.whole | {name}, values={}))
        if not isinstance(form, Letter) or not form.value.is_Symbol:
            raise InputError(f"'{raw}' is not the name of a symbol")
        return form


@dataclass(frozen=True)
class Statements(Kind):
    """Equations or inequalities, which the operation receives as a tuple of chains."""

    noun = "equations or inequalities"
    takes_label = False

    def read(self, raw: Any, context: Context) -> Form:
        return Joined("and", tuple(read_statements(any_input.statement_text(raw), context)))

    def convert(self, form: Form, variable: Symbol | None) -> Any:
        return tuple(form.children())
