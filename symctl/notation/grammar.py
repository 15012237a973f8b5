"""The one grammar, from tokens to forms. `operators` joins the operands that are read here.

It is written by hand because so much depends on context: a space parts the entries of a matrix,
`|` both opens and closes, and `1/s(s+1)` must be refused with both of its readings.

    primary  = number | name | function argument | "(" sum ")" | "|" sum "|" | matrix | command
"""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from symctl.notation import boxes, rows
from symctl.notation.alphabet import INVERSES
from symctl.notation.building import numeral
from symctl.notation.forms import (
    Form,
    Group,
    Label,
    Letter,
    Listed,
    Mark,
    Negative,
    Power,
    Quotient,
    branches,
    hold,
)
from symctl.notation.functions import Accented, Call, Signal
from symctl.notation.operators import STARTS, OperatorParser
from symctl.notation.tokens import Token

_CONSTANTS = {"pi": sp.pi, "e": sp.E, "j": sp.I, "i": sp.I}
_ORDERS = {"dot": 1, "ddot": 2, "dddot": 3}


class Slot(Letter):
    """A `{name}` in a sentence or a label, to be replaced by a value."""


class Parser(OperatorParser):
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
        with self.blaming(token):
            return numeral(token.text)

    def _is_applied_to_variable(self) -> bool:
        """Whether a bracket follows at once, with the signal's variable in it."""
        if not self.context.signal or self.peek().kind not in ("(", "[") or self._stands_apart():
            return False
        depth = 0
        for token in map(self.tokens.__getitem__, range(self.index, len(self.tokens))):
            depth += (token.kind in ("(", "[")) - (token.kind in (")", "]"))
            if token.kind == "name" and token.text in self.context.variables:
                return True
            if depth == 0:
                break
        return False

    def _stands_apart(self) -> bool:
        """Whether a space comes next that means something, as outside a row none in LaTeX does."""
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
        applied = self.peek().kind in ("(", "[") and not self._stands_apart()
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
            values = [] if self.context.notation else [b.value for b in branches(power)]
            if values == [-1] and name in INVERSES:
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
            while function.text != "sqrt" and self._continues_argument():
                self._refuse_stray_number()
                factors.append(self._power())
        if self.peek().kind == "/" and function.text != "sqrt" and not self.context.notation:
            name, inner = self.text[function.start : function.end], self.source(start)
            raise self.ambiguity(f"{name}({inner}/...)", f"{name}({inner})/...")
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
        with self.under("argument"):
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
