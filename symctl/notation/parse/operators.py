"""The part of the grammar that joins operands: relations, sums, products and powers.

chain    = sum (relation sum)*
sum      = product (("+" | "-" | "±") product)*
product  = signed (("*" | "/") signed | power)* ("∠" product)?
signed   = ("+" | "-" | "±")* power
power    = primary ("!" | "'" | "°")* ("^" signed)?
"""

from __future__ import annotations

from abc import ABC, abstractmethod

import sympy as sp

from symctl import limits
from symctl.notation import boxes
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import (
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
)
from symctl.notation.forms.functions import Call, Subscript, primed
from symctl.notation.forms.statements import Chain
from symctl.notation.forms.units import DEGREE, Measured, Polar
from symctl.notation.parse.building import Builder
from symctl.notation.text.tokens import Token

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
        sign = self.peek()
        if not (self.spaces_part and sign.spaced and not self.peek(1).spaced):
            return False
        if sign.kind == "±" and not self.is_latex and not self.context.notation:
            raise self.error(
                "this ± has two readings: within one value, or before a new one; "
                "put a space after it, or a comma before it"
            )
        return sign.kind != "±"

    def _with_sign(self, sign: Token, form: Form) -> Form:
        if sign.kind == "±":
            self.plus_minus = True
            return PlusMinus(form)
        return Negative(form) if sign.kind == "-" else form

    def _starts_factor(self) -> bool:
        token = self.peek()
        if token.kind not in STARTS or (self.spaces_part and token.spaced):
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
            if star := self.accept("*"):
                factors.append(self._signed())
                self._refuse_entrywise(star, Product(tuple(factors[:-1])), factors[-1])
            elif angle := self.accept("∠"):
                return self._polar(self._joined(factors, start), angle)
            elif slash := self.accept("/"):
                top = self._joined(factors, start)
                factors = [self.made(Quotient(top, self._divisor(start, slash)), slash)]
            elif self._starts_factor():
                self._refuse_stray_number()
                factors.append(self._power())
            else:
                return self._joined(factors, start)

    def _refuse_entrywise(self, mark: Token, *operands: Form) -> None:
        """To MATLAB, .* and .^ of matrices are not * and ^."""
        if self.text[mark.start] == "." and not self.plus_minus:
            if all(is_matrix(operand.value) for operand in operands):
                raise self.error(f".{mark.kind} works entry by entry, which is not read", mark)

    def _polar(self, size: Form, mark: Token) -> Form:
        start = self.peek()
        with self.under("angle"):
            angle = self._product()
        is_bare = not any(token.text in ("°", "pi") for token in self.since(start))
        if is_bare and angle.value.is_Rational and angle.value != 0 and not self.context.answer:
            typed = self.source(start)
            raise self.error(f"this has two readings: {typed}° or e^(j{typed}) in radians", start)
        return self.made(Polar(size, angle), mark)

    def _joined(self, factors: list[Form], start: Token) -> Form:
        return self.made(Product(tuple(factors)), start) if len(factors) > 1 else factors[0]

    def _refuse_stray_number(self) -> None:
        before = self.tokens[self.index - 1]
        after = self.peek()
        if after.kind == "number" and before.kind == "number" and before.end > before.start:
            raise self.error("an operator is missing between two numbers")
        is_digit = after.text in ("2", "3", "4") and not after.spaced and self.peek(1).kind != "^"
        if is_digit and before.kind == ")" and self.context.variables[:1] in (("s",), ("z",)):
            raise self.ambiguity(f"(...)^{after.text}", f"(...)*{after.text}")

    def _divisor(self, start: Token, slash: Token) -> Form:
        first = self.peek()
        divisor = self._signed()
        if self.context.notation or not self._starts_factor():
            return divisor
        if self.context.matrices and self.peek().kind in ("[", "begin") and not self.in_row:
            return divisor  # 1/3 [1 2; 3 4] has only one reading
        if self._ends_fraction(slash):
            return divisor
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

    def _ends_fraction(self, slash: Token) -> bool:
        """Whether a space follows a fraction of numerals, as in 1/2 e^(-t)."""
        top, bar, bottom = self.tokens[max(self.index - 3, 0) : self.index]
        is_power = self.index > 3 and self.tokens[self.index - 4].kind in ("^", "/")
        after = self.peek()
        if bar is not slash or {top.kind, bottom.kind} != {"number"} or is_power:
            return False
        if after.spaced and after.kind != "function" and after.text not in ("e", "u", "delta"):
            self.remarks.append(f"What follows {top.text}/{bottom.text} is read as above the line.")
        return after.spaced and after.kind != "number"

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
        self._refuse_entrywise(caret, base)
        self._refuse_scalar_transpose(base, start)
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

    def _refuse_scalar_transpose(self, base: Form, start: Token) -> None:
        """In x^T A x, neither is T a power nor x a number."""
        context = self.context
        marks = "".join(self.peek(n).text[:1] for n in range(3))
        is_marked = marks[0:1] == "T" == self.peek().text or marks in ("{T}", "(T)")
        if not is_marked or context.notation or context.trusted or self.plus_minus:
            return
        names = {x.name for x in base.value.free_symbols}
        if "T" not in (*context.whole, *context.values, *context.parts) and any(
            name in context.whole or name[0] in "xyuvw" or name[0].isupper() for name in names
        ):
            raise self.error(
                f"^T is a transpose, but {self.source(start)[:-1].rstrip('*')} is a scalar here; "
                "give its entries with let, or list T under symbols if it is a power",
                start,
            )

    def _refuse_open_exponent(self, base: Form, start: Token, first: Token) -> None:
        """s^2t is s^2 t to everyone, but e^-2t and a^kT could mean either."""
        last, after = self.tokens[self.index - 1], self.peek()
        if self.context.notation or last.kind in ")}]":
            return
        is_cut = after.kind == "/" or not self.has_variable(self.since(first))
        if base == Letter("e", sp.E) and is_cut and self._goes_on(last):
            self.remarks.append(f"The exponent of {self.source(start)} is read as ending there.")
        is_step = after.text in ("u", "u_s", "delta") and self.bracketed(1) and self.context.signal
        if after.spaced or after.kind != "name" or (is_step and self.has_variable([last])):
            return
        if last.kind == "name" or isinstance(base, Numeral) or base == Letter("e", sp.E):
            head, exponent = self.text[start.start : first.start], self.source(first)
            while self.peek().kind == "name" and not self.peek().spaced:
                self.take()
            rest = self.source(after)
            raise self.ambiguity(f"{head}({exponent}{rest})", f"({head}{exponent})*{rest}", after)

    def _goes_on(self, last: Token) -> bool:
        """Whether more follows that could belong to an exponent: e^-t/2, or e^-2 t."""
        after, then = self.peek(), self.peek(1)
        if after.kind == "/":
            return self.has_variable([last]) and then.kind in ("name", "number")
        is_apart = after.spaced and not self.spaces_part
        return self.has_variable([then] if after.kind == "*" else [after] * is_apart)

    def _postfixed(self, form: Form) -> Form:
        marks = 0
        while token := self.accept("!", "'", "°", *(["_"] if self.context.notation else [])):
            limits.enforce("the depth of nesting", marks := marks + 1, limits.NESTING)
            if token.kind == "!":
                form = self.made(Call("factorial", (form,)), token)
            elif token.kind == "°":
                form = self.made(Measured.of(form, DEGREE), token)
            elif token.kind == "_":
                form = Subscript(form, self._primary())
            elif self.context.notation:
                form = Product((form, Mark(primed(boxes.row(), 1))))
            elif self.context.matrices and not self.plus_minus and is_matrix(form.value):
                form = self.made(Transpose(form, form.value.has(sp.I)), token)
            else:
                raise self.error("a prime can only follow a matrix or an unknown signal", token)
        return form
