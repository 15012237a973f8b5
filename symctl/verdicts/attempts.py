"""Computing with a user's values, which need not make sense."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from sympy import ShapeError

from symctl.errors import InputError, LimitError, UnsupportedError
from symctl.exact.fields.generators import NotRationalError
from symctl.notation.forms.basic import NoValueError
from symctl.trace.relations import MismatchError

_Value = TypeVar("_Value")


class CannotJudgeError(Exception):
    """A statement is neither right nor wrong as far as can be told. The message says why."""


_EXPLAINED = (CannotJudgeError, InputError, LimitError, UnsupportedError)
_CAUSES: dict[type[Exception], str] = {
    MismatchError: "the sizes in it do not fit",
    ShapeError: "the sizes in it do not fit",
    NoValueError: "it has two values where one is needed",
    NotRationalError: "a part of it is not a ratio of polynomials",
    ZeroDivisionError: "it divides by zero",
}
ILL_POSED: tuple[type[Exception], ...] = (*_EXPLAINED, *_CAUSES)
"""The errors that such values cause. Any other is a fault in symctl."""


def attempt(work: Callable[[], _Value], otherwise: Callable[[str], _Value]) -> _Value:
    """The value of `work`, or else of `otherwise` with the reason why it makes no sense."""
    try:
        return work()
    except _EXPLAINED as error:
        return otherwise(str(error).partition("\n")[0])
    except ILL_POSED as error:
        return otherwise(next(why for kind, why in _CAUSES.items() if isinstance(error, kind)))
