"""The one grammar, from tokens to forms. `operators` joins operands, and `naming` reads names.

It is written by hand because so much depends on context: a space parts the entries of a matrix,
`|` both opens and closes, and `1/s(s+1)` must be refused with both of its readings.

    primary  = number | name | function argument | "(" sum ")" | "|" sum "|" | matrix | command
"""

from __future__ import annotations

import re
from dataclasses import replace

from symctl.notation.alphabet import INVERSES, MATRIX_FUNCTIONS
from symctl.notation.forms.basic import (
    Form,
    Group,
    Letter,
    Listed,
    Negative,
    Numeral,
    Power,
    Quotient,
    branches,
    hold,
)
from symctl.notation.forms.functions import Accented, Call
from symctl.notation.parse import rows
from symctl.notation.parse.building import numeral
from symctl.notation.parse.calls import called, is_sampled
from symctl.notation.parse.names import SIGNAL_NAMES, NameParser
from symctl.notation.parse.operators import STARTS
from symctl.notation.text.tokens import Token

_ORDERS = {"dot": 1, "ddot": 2, "dddot": 3}


class Slot(Letter):
    """A `{name}` in a sentence or a label, to be replaced by a value."""


class Parser(NameParser):
    def _primary(self) -> Form:
        if self.peek().kind not in STARTS:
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
        if self.context.notation:
            return not token.spaced and before in ("name", "number", ")", "/", "^")
        follows = before in ("name", "number", ")", "}", "/", "^") and not (
            token.spaced and self.spaces_part
        )
        return follows and ("row" in self.inside or "cells" in self.inside) and not self._has_rows()

    def _has_rows(self) -> bool:
        """Whether the bracket just taken holds a semicolon, as a block such as 2[1; 0] does."""
        self.index -= 1
        inner, self.index = self.bracketed() or (), self.index + 1
        return any(token.kind == ";" for token in inner)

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
        inner = self.bracketed() if token.text == "1" and self.context.signal else None
        if inner and self.has_variable(inner) and (self.is_latex or not self.peek().spaced):
            return self._call("step", token)
        self._doubt_number(token)
        with self.blaming(token):
            return numeral(token.text)

    def _doubt_number(self, token: Token) -> None:
        """3e-2t may be 3e^(-2t) with its power lost, and 1,000 may be one number."""
        before, after = self.tokens[self.index - 2], self.peek()
        if re.match("0[0-9]", token.text) and before.kind == "," and not token.spaced:
            self.index -= 2
            raise self.unexpected()
        digits, _, exponent = token.text.partition("e")
        if not exponent or after.spaced or not self.has_variable([after]):
            return
        if self.is_under("call", "exponent"):
            return
        power, x = f"{digits}e^({exponent}{after.text})", after.text
        if self.context.signal and digits.isdigit() and digits != "1":
            raise self.ambiguity(power, f"({token.text})*{x}", token)
        self.remarks.append(f"{token.text}{x} is read as a number times {x}, not as {power}.")

    def _arguments(self) -> tuple[Form, ...]:
        opener = self.accept("(", "[", "{")
        if opener is None:
            raise self.error("an argument in parentheses should follow")
        with self.within(opener.kind), self.under("call"):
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
        if name == "dirac":
            return self._impulse(token, 0)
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
            values = [] if self.context.notation else [b.value for b in branches(power)]
            if values == [-1] and name in INVERSES:
                name, power = INVERSES[name], None
        opener = self.peek()
        is_scalar = name not in MATRIX_FUNCTIONS.values() and name not in ("re", "im", "conj")
        is_square = not self.context.matrices or (is_scalar and not self.context.notation)
        if opener.kind in ("(", "{") or (
            opener.kind == "[" and (is_square or self._is_named(token))
        ):
            arguments = self._arguments()
        else:
            arguments = (self._bare_argument(token),)
        form = self._applied_function(name, arguments, token)
        return form if power is None else self.made(Power(form, power), token)

    def _is_named(self, function: Token) -> bool:
        """Mathematica's functions have capitals, and take square brackets."""
        return self.text[function.start].isupper() and not self.context.notation

    def _applied_function(self, name: str, arguments: tuple[Form, ...], token: Token) -> Form:
        if self.context.notation or self.context.trusted or self.plus_minus:
            return self.made(Call(name, arguments), token)
        typed, before = self.text[token.start : token.end], self.text[: token.start]
        if typed in ("unit_step", "hstep", "HeavisideTheta") and is_sampled(arguments[0]):
            self.remarks.append(f"{typed} is read as 1 where its argument is 0.")
        if typed.endswith("log") and re.search(r"\b[12]0\W*$", before[-9:]):
            self.remarks.append("log is read as the natural logarithm; for base 10 write log10.")
        with self.blaming(token):
            return self.made(called(name, arguments), token)

    def _exponent_of_function(self) -> Form:
        negative = self.accept("-")
        with self.under("exponent"):
            exponent = self._primary()
        return Negative(exponent) if negative else exponent

    def _bare_argument(self, function: Token) -> Form:
        """The argument in `sin 2t`: the numbers and names that follow."""
        start = self.peek()
        if start.kind not in STARTS:
            raise self.error(f"{self.source(function)} needs an argument", function)
        with self.under("argument"):
            factors = [self._primary() if function.text == "sqrt" else self._power()]
            while function.text != "sqrt" and self._continues_argument(function, start):
                self._refuse_stray_number()
                factors.append(self._power())
        sign = self.peek().kind
        is_open = sign == "/" or (sign == "*" and self._lacks_variable(function, start))
        if is_open and function.text != "sqrt" and not self.context.notation:
            name, inner = self.text[function.start : function.end], self.source(start)
            raise self.ambiguity(f"{name}({inner}{sign}...)", f"{name}({inner}){sign}...")
        return self._joined(factors, start)

    def _lacks_variable(self, function: Token, start: Token) -> bool:
        """Whether a wave has only a constant for its argument so far, as in sin 2(t - 1)."""
        is_wave = function.text in (*INVERSES, "exp") and not self.context.notation
        return is_wave and self.context.signal and not self.has_variable(self.since(start))

    def _continues_argument(self, function: Token, start: Token) -> bool:
        token, after = self.peek(), self.peek(1).kind
        if not self._starts_factor():
            return False
        if token.kind in ("name", "number", "slot"):
            is_applied = after in ("(", "[") and token.text in SIGNAL_NAMES
            is_applied = is_applied and (token.text in ("u", "delta") or self.context.signal)
            is_early = token.text in ("theta", "sigma", "r") and self._lacks_variable(
                function, start
            )
            return not (is_applied and not is_early) and (token.text, after) != ("e", "^")
        if not self._lacks_variable(function, start):
            return False
        return token.text in ("sqrt", "frac") or self.has_variable(self.bracketed() or ())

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
        with self.under("argument"):
            form = self._primary()
        return form.body if isinstance(form, Group) and token.kind == "{" else form

    def _command(self, token: Token) -> Form:
        if token.text in ("frac", "binom"):
            follows_number = self.index > 1 and self.tokens[self.index - 2].kind == "number"
            first, second = self._argument(), self._argument()
            if follows_number and isinstance(first, Numeral) and isinstance(second, Numeral):
                self.remarks.append("A number before a fraction is read as a factor of it.")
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
        is_impulse = name.text == "delta" and self.context.signal
        if token.text not in _ORDERS or not (name.text in self.context.functions or is_impulse):
            raise self.error("an accent can only mark the derivative of an unknown signal", token)
        if opener:
            self.close(opener)
        if name.text not in self.context.functions:
            return self._impulse(token, _ORDERS[token.text])
        return self._signal(name.text, token, _ORDERS[token.text])
