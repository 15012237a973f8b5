"""The part of the grammar that joins operands: relations, sums, products and powers.

chain    = sum (relation sum)*
sum      = product (("+" | "-" | "±") product)*
product  = signed (("*" | "/") signed | power)*
signed   = ("+" | "-" | "±")* power
power    = primary ("!" | "'" | "°")* ("^" signed)?
"""

from __future__ import annotations

from abc import ABC, abstractmethod

import sympy as sp

from symctl import limits
from symctl.notation import boxes
from symctl.notation.arithmetic import is_matrix
from symctl.notation.building import Builder
from symctl.notation.forms import (
    Form,
    Letter,
    Mark,
    Negative,
    Numeral,
    PlusMinus,
    Power,
    Product,
    Quotient,
    Sum,
    Transpose,
    hold,
)
from symctl.notation.functions import Call, Subscript, primed
from symctl.notation.statements import Chain
from symctl.notation.tokens import Token

STARTS = {"number", "name", "function", "command", "slot", "begin", "(", "[", "{", "|"}


class OperatorParser(Builder, ABC):
    @abstractmethod
    def _primary(self) -> Form: ...

    @abstractmethod
    def _argument(self) -> Form: ...

    def chain(self) -> Form:
        sides, relations = [self.sum()], []
        while token := self.accept(*boxes.RELATIONS):
            relations.append(token.kind)
            sides.append(self.sum())
        return Chain(tuple(sides), tuple(relations)) if relations else sides[0]

    def sum(self) -> Form:
        start = self.peek()
        terms = [self._product()]
        while self.peek().kind in ("+", "-", "±") and not self._starts_next_entry():
            sign = self.take()
            terms.append(self._with_sign(sign, self._product()))
        return self.made(Sum(tuple(terms)), start) if len(terms) > 1 else terms[0]

    def _starts_next_entry(self) -> bool:
        """MATLAB's rule: [1 -2] has two entries, [1 - 2] and [1-2] have one."""
        return self.in_row and self.peek().spaced and not self.peek(1).spaced

    def _with_sign(self, sign: Token, form: Form) -> Form:
        if sign.kind == "±":
            self.plus_minus = True
            return PlusMinus(form)
        return Negative(form) if sign.kind == "-" else form

    def _starts_factor(self) -> bool:
        token = self.peek()
        if token.kind not in STARTS or (self.in_row and token.spaced):
            return False
        if token.kind == "name" and token.text in ("and", "or"):
            return False
        return token.kind != "|" or self.inside[-1:] != ["|"]

    def _product(self) -> Form:
        if sign := self.accept("+", "-", "±"):
            with self.under("sign"):
                return self._with_sign(sign, self._product())
        start = self.peek()
        factors = [self._power()]
        while True:
            if self.accept("*"):
                factors.append(self._signed())
            elif slash := self.accept("/"):
                top = self._joined(factors, start)
                factors = [self.made(Quotient(top, self._divisor(start, slash)), slash)]
            elif self._starts_factor():
                self._refuse_stray_number()
                factors.append(self._power())
            else:
                return self._joined(factors, start)

    def _joined(self, factors: list[Form], start: Token) -> Form:
        return self.made(Product(tuple(factors)), start) if len(factors) > 1 else factors[0]

    def _refuse_stray_number(self) -> None:
        before = self.tokens[self.index - 1]
        if self.peek().kind == "number" and before.kind == "number" and before.end > before.start:
            raise self.error("an operator is missing between two numbers")

    def _divisor(self, start: Token, slash: Token) -> Form:
        first = self.peek()
        divisor = self._signed()
        if self.context.notation or not self._starts_factor():
            return divisor
        if self.context.matrices and self.peek().kind in ("[", "begin") and not self.in_row:
            return divisor  # 1/3 [1 2; 3 4] has only one reading
        top, bottom, rest = (
            self.text[start.start : slash.start].strip(),
            self.source(first),
            self.peek(),
        )
        self._refuse_stray_number()
        while self._starts_factor():
            self._power()
        after = self.source(rest)
        raise self.ambiguity(f"{top}/({self.source(first)})", f"({top}/{bottom})*{after}", rest)

    def _signed(self) -> Form:
        if sign := self.accept("+", "-", "±"):
            with self.under("sign"):
                return self._with_sign(sign, self._signed())
        return self._power()

    def _power(self) -> Form:
        start = self.peek()
        base = self._postfixed(self._primary())
        caret = self.accept("^")
        if caret is None:
            return base
        if self._takes_transpose(base):
            return self._postfixed(self.made(Transpose(base, self.take().text == "H"), caret))
        first = self.peek()
        with self.under("exponent"):
            exponent = self._exponent()
        self._refuse_open_exponent(base, start, first)
        return self._postfixed(self.made(Power(base, exponent), caret))

    def _exponent(self) -> Form:
        if self.peek().kind != "{":
            return self._signed()
        return self._argument()  # braces end an exponent: x^{2}' is not x^(2')

    def _takes_transpose(self, base: Form) -> bool:
        has_value = not (self.context.notation or self.context.trusted or self.plus_minus)
        return has_value and is_matrix(base.value) and self._meets_transpose()

    def _meets_transpose(self) -> bool:
        """Whether T or H follows, from which any brackets are then taken away."""
        if [self.peek(n).text for n in range(3)] in (["{", "T", "}"], ["(", "T", ")"]):
            del self.tokens[self.index + 2], self.tokens[self.index]
        return self.peek().kind == "name" and self.peek().text in ("T", "H")

    def _refuse_open_exponent(self, base: Form, start: Token, first: Token) -> None:
        """s^2t is s^2 t to everyone, but e^-2t and a^kT could mean either."""
        last, after = self.tokens[self.index - 1], self.peek()
        if self.context.notation or after.spaced or after.kind != "name" or last.kind in ")}]":
            return
        if last.kind == "name" or isinstance(base, Numeral) or base == Letter("e", sp.E):
            head, exponent = self.text[start.start : first.start], self.source(first)
            while self.peek().kind == "name" and not self.peek().spaced:
                self.take()
            rest = self.source(after)
            raise self.ambiguity(f"{head}({exponent}{rest})", f"({head}{exponent})*{rest}", after)

    def _postfixed(self, form: Form) -> Form:
        marks = 0
        while token := self.accept("!", "'", "°", *(["_"] if self.context.notation else [])):
            limits.enforce("the depth of nesting", marks := marks + 1, limits.NESTING)
            if token.kind == "!":
                form = self.made(Call("factorial", (form,)), token)
            elif token.kind == "°":
                form = self.made(Product((form, Quotient(hold(sp.pi), hold(180)))), token)
            elif token.kind == "_":
                form = Subscript(form, self._primary())
            elif self.context.notation:
                form = Product((form, Mark(primed(boxes.row(), 1))))
            elif self.context.matrices and not self.plus_minus and is_matrix(form.value):
                form = self.made(Transpose(form, form.value.has(sp.I)), token)
            else:
                raise self.error("a prime can only follow a matrix or an unknown signal", token)
        return form
