"""The one grammar, from tokens to forms.

It is written by hand because so much depends on context: a space parts the entries of a matrix,
`|` both opens and closes, and `1/s(s+1)` must be refused with both of its readings.

    chain    = sum (relation sum)*
    sum      = product (("+" | "-" | "±") product)*
    product  = signed (("*" | "/") signed | power)*
    signed   = ("+" | "-" | "±")* power
    power    = primary ("!" | "'" | "°")* ("^" signed)?
    primary  = number | name | function argument | "(" sum ")" | "|" sum "|" | matrix | command
"""

from __future__ import annotations

from dataclasses import replace

import sympy as sp
from flint import fmpz

from symctl.errors import InputError, LimitError
from symctl.notation import boxes, guards, rows
from symctl.notation.alphabet import INVERSES
from symctl.notation.arithmetic import is_matrix
from symctl.notation.cursor import Cursor
from symctl.notation.forms import (
    Chain,
    Form,
    Group,
    Label,
    Letter,
    Listed,
    Mark,
    Negative,
    NoValueError,
    Numeral,
    PlusMinus,
    Power,
    Product,
    Quotient,
    Sum,
    Transpose,
    branches,
    hold,
)
from symctl.notation.functions import Accented, Call, Signal, Subscript, primed
from symctl.notation.identity import marked_if_singular, sized
from symctl.notation.tokens import NotationError, Token

_CONSTANTS = {"pi": sp.pi, "e": sp.E, "j": sp.I, "i": sp.I}
_STARTS = {"number", "name", "function", "command", "slot", "begin", "(", "[", "{", "|"}
_ORDERS = {"dot": 1, "ddot": 2, "dddot": 3}


class Slot(Letter):
    """A `{name}` in a sentence or a label, to be replaced by a value."""


def numeral(text: str) -> Numeral:
    """A decimal is the rational that it spells: 0.1 is 1/10."""
    digits, _, exponent = text.lower().partition("e")
    guards.check_numeral(digits, exponent)
    whole, _, fraction = digits.partition(".")
    place = int(exponent or 0) - len(fraction)
    number = sp.Integer(int(fmpz(whole + fraction))) * sp.Integer(10) ** place
    return Numeral(text.rstrip("."), number, place if fraction or exponent else None)


class Parser(Cursor):
    plus_minus = False  # whether a ± has been met, so that a form may have two values

    def made(self, form: Form, token: Token) -> Form:
        """Evaluate a form as it is built, so that a fault is reported where it stands."""
        if self.context.notation:
            return form
        try:
            if self.context.identity and not self.plus_minus:
                form = marked_if_singular(sized(form, self.context))
            for branch in branches(form) if self.plus_minus else [form]:
                guards.check_before(branch)
                value = branch.value
                if not is_matrix(value) and value.has(sp.oo, -sp.oo):
                    raise InputError("infinity can only stand alone, not in a calculation")
                if isinstance(form, (Power, Call)):
                    guards.check_after(value)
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
        return form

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
        if token.kind not in _STARTS or (self.in_row and token.spaced):
            return False
        if token.kind == "name" and token.text in ("and", "or"):
            return False
        return token.kind != "|" or self.inside[-1:] != ["|"]

    def _product(self) -> Form:
        if sign := self.accept("+", "-", "±"):
            with self.within(self.inside[-1] if self.inside else "sign"):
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
        raise self.error(
            f"this has two readings: {top}/({self.source(first)}) or ({top}/{bottom})*{after}; "
            "add parentheses to say which",
            rest,
        )

    def _signed(self) -> Form:
        if sign := self.accept("+", "-", "±"):
            with self.within(self.inside[-1] if self.inside else "sign"):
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
        with self.within(self.inside[-1] if self.inside else "exponent"):
            exponent = self._exponent()
        self._refuse_open_exponent(base, start, first)
        return self._postfixed(self.made(Power(base, exponent), caret))

    def _exponent(self) -> Form:
        if self.peek().kind != "{":
            return self._signed()
        return self._argument()  # braces end an exponent: x^{2}' is not x^(2')

    def _takes_transpose(self, base: Form) -> bool:
        if self.context.notation or self.plus_minus or not is_matrix(base.value):
            return False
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
            raise self.error(
                f"this has two readings: {head}({exponent}{rest}) or ({head}{exponent})*{rest}; "
                "add parentheses to say which",
                after,
            )

    def _postfixed(self, form: Form) -> Form:
        while token := self.accept("!", "'", "°", *(["_"] if self.context.notation else [])):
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

    def _primary(self) -> Form:
        if self.peek().kind not in _STARTS:
            raise self.unexpected()
        token = self.take()
        match token.kind:
            case "number":
                return self._number(token)
            case "name":
                return self._name(token)
            case "function":
                return self._function(token)
            case "command":
                return self._command(token)
            case "slot":
                return Slot(token.text)
            case "begin":
                return self.made(rows.environment(self, token), token)
            case "[" if self.context.matrices and not self._follows_factor(token):
                return self.made(rows.bracketed(self, token), token)
        return self._group(token)

    def _follows_factor(self, token: Token) -> bool:
        """In an entry, s[(s+1)^2 + 1] uses the brackets as parentheses."""
        before = self.tokens[self.index - 2].kind if self.index > 1 else ""
        touching = not token.spaced and before in ("name", "number", ")", "/", "^")
        return touching and ("row" in self.inside or self.context.notation)

    def _group(self, opener: Token) -> Form:
        with self.within(opener.kind):
            items = [self.chain() if self.context.notation else self.sum()]
            while self.context.notation and self.accept(","):
                items.append(self.chain())
            self.close(opener)
        body = items[0] if len(items) == 1 else Listed(tuple(items))
        if opener.kind == "|":
            return self.made(Call("abs", (body,)), opener)
        return Group(body, "[]" if opener.kind == "[" else "()")

    def _number(self, token: Token) -> Form:
        if token.text == "1" and self._is_applied_to_variable():
            return self.made(Call("step", self._arguments()), token)
        try:
            return numeral(token.text)
        except LimitError as error:
            raise LimitError(str(self.error(str(error), token))) from None

    def _is_applied_to_variable(self) -> bool:
        """Whether a bracket follows at once, with the signal's variable in it."""
        if not self.context.signal or self.peek().kind not in ("(", "[") or self._touches_none():
            return False
        depth = 0
        for token in self.tokens[self.index :]:
            depth += (token.kind in ("(", "[")) - (token.kind in (")", "]"))
            if token.kind == "name" and token.text in self.context.variables:
                return True
            if depth == 0:
                break
        return False

    def _touches_none(self) -> bool:
        return self.peek().spaced and (self.in_row or "\\" not in self.text)

    def _name(self, token: Token) -> Form:
        context, name = self.context, token.text
        if name in ("inf", "oo"):
            return Mark(boxes.INFINITY, sp.oo)
        if context.notation:
            return Mark(boxes.LOW_DOTS) if name == "..." else Letter(name)
        name = context.spellings.setdefault(name.replace("_", ""), name)
        if name in context.functions:
            return self._signal(name, token, 0)
        if name in context.values:
            return Label(Letter(name), hold(context.values[name]))
        if name not in context.whole and name not in context.variables:
            if name in _CONSTANTS:
                return Letter("j" if name == "i" else name, _CONSTANTS[name])
            if name == "u" and self._is_applied_to_variable():
                return self.made(Call("step", self._arguments()), token)
            if name == "delta" and context.signal and self.peek().kind in ("(", "[", "'"):
                return self._delta(token)
        return Letter(name, sp.Symbol(name))

    def _primes(self) -> int:
        count = 0
        while self.accept("'"):
            count += 1
        return count

    def _delta(self, token: Token) -> Form:
        order, arguments = self._primes(), self._arguments()
        continuous = any(sp.Symbol("t") in b.value.free_symbols for b in branches(arguments[0]))
        if order and len(arguments) == 1:
            arguments = (*arguments, hold(order))
        return self.made(Call("impulse" if continuous else "delta", arguments), token)

    def _signal(self, name: str, token: Token, order: int) -> Form:
        order += self._primes()
        applied = self.peek().kind in ("(", "[") and not self._touches_none()
        arguments = self._arguments() if applied else (None,)
        if len(arguments) != 1:
            raise self.error(f"{name} takes one argument", token)
        variable = sp.Symbol(self.context.variables[0] if self.context.variables else "t")
        return self.made(Signal(name, arguments[0], variable, order), token)

    def _arguments(self) -> tuple[Form, ...]:
        opener = self.accept("(", "[", "{")
        if opener is None:
            raise self.error("an argument in parentheses should follow")
        with self.within(opener.kind):
            arguments = [self.sum()]
            while self.peek().kind == ",":
                if self.tokens[self.index - 1].text == "0" and not self.peek(1).spaced:
                    if self.peek(1).kind == "number" and self.peek(2).kind != ")":
                        raise self.unexpected()
                self.take()
                arguments.append(self.sum())
            self.close(opener)
        return tuple(arguments)

    def _function(self, token: Token) -> Form:
        name, power = token.text, None
        if name == "sqrt" and self.text.startswith("\\sqrt", token.start):
            index = self._group(self.take()) if self.peek().kind == "[" else None
            root = self._argument()
            if isinstance(index, Group):
                return self.made(
                    Power(root, self.made(Quotient(hold(1), index.body), token)), token
                )
            return self.made(Call("sqrt", (root,)), token)
        if self.accept("^"):
            power = self._exponent_of_function()
            if not self.context.notation and power.value == -1 and name in INVERSES:
                name, power = INVERSES[name], None
        if self.peek().kind in ("(", "{") or (
            self.peek().kind == "[" and not self.context.matrices
        ):
            arguments = self._arguments()
        else:
            arguments = (self._bare_argument(token),)
        form = self.made(Call(name, arguments), token)
        return form if power is None else self.made(Power(form, power), token)

    def _exponent_of_function(self) -> Form:
        negative = self.accept("-")
        with self.within("exponent"):
            exponent = self._primary()
        return Negative(exponent) if negative else exponent

    def _bare_argument(self, function: Token) -> Form:
        """The argument in `sin 2t`: the numbers and names that follow."""
        start = self.peek()
        if start.kind not in _STARTS:
            raise self.error(f"{self.source(function)} needs an argument", function)
        with self.within(self.inside[-1] if self.inside else "argument"):
            factors = [self._primary() if function.text == "sqrt" else self._power()]
            while function.text != "sqrt" and self._continues_argument():
                self._refuse_stray_number()
                factors.append(self._power())
        if self.peek().kind == "/" and function.text != "sqrt" and not self.context.notation:
            name, inner = self.text[function.start : function.end], self.source(start)
            raise self.error(
                f"this has two readings: {name}({inner}/...) or {name}({inner})/...; "
                "add parentheses to say which"
            )
        return self._joined(factors, start)

    def _continues_argument(self) -> bool:
        token = self.peek()
        ends = token.text in ("e", "u", "delta") and self.peek(1).kind in ("^", "(", "[")
        return self._starts_factor() and token.kind in ("name", "number", "slot") and not ends

    def _argument(self) -> Form:
        """The argument of a LaTeX command: a group in braces, or one digit or letter."""
        token = self.peek()
        if token.kind == "number" and len(token.text) > 1:
            rest = replace(token, text=token.text[1:], start=token.start + 1, spaced=False)
            if not token.text[:2].isdigit():
                raise self.error("this argument needs braces")
            self.tokens[self.index] = rest
            return numeral(token.text[0])
        if token.kind == "number":
            self.tokens[self.index] = replace(token, end=token.start)  # a number may follow it
            return numeral(self.take().text)
        with self.within(self.inside[-1] if self.inside else "argument"):
            form = self._primary()
        return form.body if isinstance(form, Group) and token.kind == "{" else form

    def _command(self, token: Token) -> Form:
        if token.text in ("frac", "binom"):
            first, second = self._argument(), self._argument()
            pair = (
                Quotient(first, second)
                if token.text == "frac"
                else Call("binomial", (first, second))
            )
            return self.made(pair, token)
        if self.context.notation:
            return Accented(token.text, self._argument())
        opener = self.accept("{")
        name = self.take()
        if token.text not in _ORDERS or name.text not in self.context.functions:
            raise self.error("an accent can only mark the derivative of an unknown signal", token)
        if opener:
            self.close(opener)
        return self._signal(name.text, token, _ORDERS[token.text])
