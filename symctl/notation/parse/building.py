"""Evaluating each form as the grammar builds it, so that a fault is reported where it stands."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import sympy as sp
from flint import fmpz

from symctl import limits
from symctl.errors import InputError, LimitError
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import Form, Label, NoValueError, Numeral, Power, branches
from symctl.notation.forms.functions import Call
from symctl.notation.parse import guards
from symctl.notation.parse.cursor import Cursor
from symctl.notation.parse.identity import marked_if_singular, sized
from symctl.notation.text.context import Context
from symctl.notation.text.tokens import NotationError, Token


def numeral(text: str) -> Numeral:
    """A decimal is the rational that it spells: 0.1 is 1/10."""
    digits, _, exponent = text.lower().partition("e")
    guards.check_numeral(digits, exponent)
    whole, _, fraction = digits.partition(".")
    place = int(fmpz(exponent.lstrip("+") or 0)) - len(fraction)
    number = sp.Rational(int(fmpz(whole + fraction)) * 10 ** max(place, 0), 10 ** max(-place, 0))
    return Numeral(text.rstrip("."), number, place if fraction or exponent else None)


class Builder(Cursor):
    def __init__(self, text: str, context: Context) -> None:
        super().__init__(text, context)
        self.plus_minus = False  # whether a ± has been met, so that a form may have two values
        self.mixed_rows = False  # whether both commas and spaces have parted the entries of a row
        self._has_identity = any(token.text == "I" for token in self.tokens)
        # By id, since a hash would go through the whole form. Holding it keeps the id its own.
        self._extents: dict[int, tuple[Form, tuple[int, int]]] = {}

    def made(self, form: Form, token: Token) -> Form:
        """The form, once it is known to have a value that is within the limits."""
        if self.context.notation or self.context.trusted:
            return form
        with self.blaming(token):
            self._check_extent(form)
            if self.context.identity and not self.plus_minus:
                form = sized(form, self.context) if self._has_identity else form
                guards.check_before(form)
                form = marked_if_singular(form)
            for branch in branches(form) if self.plus_minus else [form]:
                _evaluate(branch)
        return form

    @contextmanager
    def blaming(self, token: Token) -> Iterator[None]:
        """Make any fault in the arithmetic point at a token."""
        try:
            yield
        except NotationError:
            raise
        except LimitError as error:
            raise LimitError(str(self.error(str(error), token))) from None
        except (InputError, ZeroDivisionError) as error:
            raise self.error(str(error), token) from None
        except NoValueError:
            raise self.error("± cannot stand inside another ±", token) from None
        except (ValueError, TypeError):  # SymPy declines, as in max(j, 1)
            raise self.error(f"'{self.source(token)[:60]}' is not defined", token) from None

    def _check_extent(self, form: Form) -> None:
        """a/b/c nests with no bracket to count, and names that use others twice multiply."""
        height, parts = self._extent(form)
        limits.enforce_roughly("the depth of nesting", height, limits.NESTING)
        limits.enforce("its length when written out", parts, limits.INPUT_CHARACTERS)

    def _extent(self, form: Form) -> tuple[int, int]:
        """Its height and its number of parts, with each name written out."""
        if id(form) not in self._extents:
            inner = [form.content] if isinstance(form, Label) else form.children()
            heights, counts = zip((0, 1), *map(self._extent, inner), strict=True)
            self._extents[id(form)] = form, (max(heights) + 1, sum(counts))
        return self._extents[id(form)][1]


def _evaluate(form: Form) -> None:
    guards.check_before(form)
    value = form.value
    (guards.check_after if isinstance(form, (Power, Call)) else guards.check_partial)(value)
    if not is_matrix(value) and value.has(sp.oo, -sp.oo):
        raise InputError("infinity can only stand alone, not in a calculation")
