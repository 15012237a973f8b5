"""The part of the grammar that reads a name: a value, a constant, a signal or a parameter.

A name before a bracket is a call or a product. Which one is decided here, and never by default.
"""

from __future__ import annotations

import re
from abc import abstractmethod
from functools import cached_property

import sympy as sp

from symctl.notation import boxes
from symctl.notation.alphabet import GREEK
from symctl.notation.forms.basic import Form, Label, Letter, Mark, hold
from symctl.notation.forms.functions import Signal
from symctl.notation.parse.calls import called
from symctl.notation.parse.operators import OperatorParser
from symctl.notation.text import words
from symctl.notation.text.lookalikes import constants_of, lost_power
from symctl.notation.text.tokens import Token

_CONSTANTS = {"pi": sp.pi, "e": sp.E, "j": sp.I, "i": sp.I}
_FOREIGN = {"E": ("e", "Euler's number"), "I": ("j", "the imaginary unit")}
_LIKE_A_CONSTANT = {
    "E": re.compile(r"\bE\s*(\^|\*\*)|/E\b|\*\*|exp\("),
    "I": re.compile(r"[\d)]\*?I\b|\*\*|sqrt\(|exp\("),
}
STEPS = ("u", "u_s", "u_m1")
# These are parameters just as often, so they are signals only where nothing else fits as well.
_LETTER_SIGNALS = {
    **dict.fromkeys(("H", "U", "theta", "sigma", "epsilon"), ("step", "the unit step")),
    "r": ("ramp", "the unit ramp"),
    "Pi": ("rect", "the pulse of width 1 about 0"),
    "Lambda": ("tri", "the triangle from -1 to 1"),
}
SIGNAL_NAMES = {*STEPS, *_LETTER_SIGNALS, "delta"}
_SIGNAL_WORDS = ("impulse", "dirac", "ramp", "pulse", "rect", "parabola", "unit")
_ARGUMENTS = {"s", "z", "t", "k", "n", "x", "omega", "lambda", "tau"}
_FUNCTION_LETTERS = {*"fghuvwxyFGHUXY", "Gamma"}
_SHIFTED = re.compile(r"-?(N\*?)?V([-+/][-+*/NP]+)?|[NP]-V")


class NameParser(OperatorParser):
    @abstractmethod
    def _arguments(self) -> tuple[Form, ...]: ...

    def _name(self, token: Token) -> Form:
        context, name = self.context, token.text
        if name in words.INFINITY:
            return Mark(boxes.INFINITY, sp.oo)
        if context.notation:
            return Mark(boxes.LOW_DOTS) if name == "..." else Letter(name)
        if name in ("and", "or") and not words.is_given(name, context):
            raise self.error(f"'{name}' is not expected here", token)
        name = context.spellings.setdefault(name.replace("_", ""), name)
        if name in context.functions:
            return self._signal(name, token, 0)
        if name in context.values:
            return self._value(name, token)
        if name in context.whole or name in context.variables:
            return self._declared(name, token)
        if form := self._standard_signal(token.text, token):
            return form
        if cause := lost_power(self.text, token, self.tokens, self.index, context):
            raise self.error(cause, token)
        if name not in ("pi", "j"):
            self._refuse_call(token)
        self._doubt_parameter(name)
        name = self._constant(name)
        if name in _CONSTANTS:
            return Letter("j" if name == "i" else name, _CONSTANTS[name])
        return Letter(name, sp.Symbol(name))

    def _doubt_parameter(self, name: str) -> None:
        """Δy is a difference or a deviation, and the x of y' + y = x may be a signal."""
        context, after = self.context, self.peek()
        if name == "Delta" and (self.is_latex or not after.spaced):
            if after.text in context.functions:
                raise self.ambiguity(f"a change in {after.text}", f"Delta*{after.text}")
            self.remarks += ["Δt is read as Δ times t."] * (after.text == "t")
        elif name in ("x", "f") and context.functions and context.signal:
            self.remarks.append(f"{name} is read as a constant.")

    def _constant(self, name: str) -> str:
        """E and I are constants to SymPy and Mathematica, and parameters to an engineer."""
        if name not in _FOREIGN or (self.context.identity and name == "I"):
            return name
        letter, meaning = _FOREIGN[name]
        if name in self.context.constants | self._constants:
            self.remarks.append(f"{name} is read as {meaning}.")
            return letter
        if _LIKE_A_CONSTANT[name].search(self.text):
            self.remarks.append(f"{name} is read as a real parameter; {meaning} is {letter}.")
        return name

    @cached_property
    def _constants(self) -> frozenset[str]:
        return constants_of(self.text)

    def _declared(self, name: str, token: Token) -> Form:
        """Where x1 is a variable of a function, x1(t) is that variable."""
        letter = self._lone_letter()
        is_state = name in self.context.whole and name in self.context.variables
        if is_state and letter in ("t", "k", "n") and letter not in self.context.variables:
            self._arguments()
            self.remarks.append(f"{self.source(token)} is read as the variable {name}.")
        return Letter(name, sp.Symbol(name))

    def _value(self, name: str, token: Token) -> Form:
        """With G under let, G(s) is G."""
        form, letter = hold(self.context.values[name]), self._lone_letter()
        held = {x.name for x in getattr(form.value, "free_symbols", ())}
        if letter in held or (letter in ("s", "z") and name[0].isupper() and not held & {"s", "z"}):
            self._arguments()
        elif letter in ("s", "z", "t", "k", "n") and not self.context.matrices:
            raise self.ambiguity(f"{name} as a function of {letter}", f"{name}*{letter}", token)
        elif held & set(self.context.variables[:1]) and self.bracketed():
            self._remark_product(token)
        return Label(Letter(name), form)

    def _lone_letter(self) -> str | None:
        inner = self.bracketed() or ()
        return inner[0].text if len(inner) == 1 and inner[0].kind == "name" else None

    def _standard_signal(self, name: str, token: Token) -> Form | None:
        if not self.context.signal or not self.context.variables:
            return None
        if name == "delta" and (self.peek().kind in ("(", "[", "'") or self._order_follows()):
            return self._impulse(token, 0)
        stem, _, index = name.partition("_")
        if index in ("k", "n") and index == self.context.variables[0]:
            if stem in ("u", "delta"):
                return called("step" if stem == "u" else "dirac", [Letter(index, sp.Symbol(index))])
            self.remarks += [f"{name} is read as a constant."] * (stem not in ("omega", "w"))
        if name in _SIGNAL_WORDS:
            raise self.error(f"{name} needs an argument, as in delta(t), u(t) or ramp(t)", token)
        if (inner := self.bracketed()) is None:
            return None
        if name in STEPS:
            if not self.has_variable(inner) and not self.context.trusted:
                x = self.context.variables[0]
                raise self.error(f"a step here is a function of {x}, as in u({x} - 1)", token)
            return self._call("step", token)
        if name not in _LETTER_SIGNALS or not self._is_only_signal(token, inner):
            return None
        function, meaning = _LETTER_SIGNALS[name]
        if self._is_factor(function, token):
            self._remark_product(token)
            return Letter(name, sp.Symbol(name))
        form = self._call(function, token)
        self.remarks.append(f"{name} is read as {meaning}; list it under symbols if it is not.")
        return form

    def _is_only_signal(self, token: Token, inner: list[Token]) -> bool:
        """H(t - 2) is a step, but not in an exponent, in H(1 - t/T), or beside a plain H."""
        kinds = {"number": "N", "name": "P"}
        shape = "".join("V" if self.has_variable([t]) else kinds.get(t.kind, t.kind) for t in inner)
        uses = [n for n, other in enumerate(self.tokens) if other.text == token.text]
        return (
            bool(_SHIFTED.fullmatch(shape))
            and not self.is_under("call", "exponent")
            and all(self.tokens[n + 1].kind in ("(", "[") for n in uses)
        )

    def _is_factor(self, function: str, token: Token) -> bool:
        """H is a number in H (t - 1), as algebra systems print it, and in H(t - 1)u(t - 1)."""
        for n, use in enumerate(self.tokens):
            if use.text != token.text:
                continue
            after = "".join(other.text for other in self.tokens[n + 1 :])
            is_switched = function == "step" and re.match(r"(\([^()]+\))\*?u\1", after)
            is_apart = self.tokens[n + 1].spaced and not self.is_latex
            if re.match(r"[(\[]\w[)\]]", after) or not (is_switched or is_apart):
                return False
        return True

    def _call(self, function: str, token: Token) -> Form:
        arguments = self._arguments()
        with self.blaming(token):
            return self.made(called(function, arguments), token)

    def _refuse_call(self, token: Token) -> None:
        """Nobody writes a product as g(t), x[n - 1] or y(0)."""
        if not (inner := self.bracketed()) or self.context.trusted:
            return
        name, variables = token.text, self.context.variables
        typed = self.text[token.start : self.peek(len(inner) + 1).end]
        texts, is_lettered = [t.text for t in inner], name in _FUNCTION_LETTERS
        is_shift = self.has_variable(inner[:1]) and [t.kind for t in inner[2:]] == ["number"]
        is_power = self.peek(len(inner) + 2).kind == "^"
        is_point = [t.kind for t in inner] == ["number"] and not is_power
        if (
            self._lone_letter() in (*variables, *(() if is_power else _ARGUMENTS))
            or (texts in (["j", "omega"], ["j", "w"], ["k", "T"], ["n", "T"]) and not is_power)
            or (is_shift and texts[1] in "+-" and self.peek().kind == "[")
            or (is_point and (is_lettered or name == "S" or texts == ["0"]))
        ):
            raise self.error(self._unknown_call(name, typed), token)
        is_lettered = is_lettered and not self.is_under("call", "exponent", "argument")
        if (is_lettered and self.has_variable(inner)) or re.fullmatch("[a-z]{3,}", name):
            if name not in GREEK or is_lettered:
                self._remark_product(token)

    def _unknown_call(self, name: str, typed: str) -> str:
        if re.fullmatch(r"u_?\w+", name):
            hint = "the unit step is u(t), and one at t = c is u(t - c)"
        elif self.context.signal:
            hint = "the nearest known names are u, delta, ramp and rect"
        else:
            hint = "give it a formula with let"
        return (
            f"{typed} is a call, but {name} is not one of the functions that symctl reads; "
            f"{hint}. For a product, write * after {name}"
        )

    def _remark_product(self, token: Token) -> None:
        end = self.peek(len(self.bracketed() or ()) + 1).end
        self.remarks.append(f"{self.text[token.start : end]} is read as a product, not a call.")

    def _primes(self) -> int:
        count = 0
        while self.accept("'"):
            count += 1
        return count

    def _order_follows(self) -> bool:
        """As in delta^{(3)}(t)."""
        kinds = "".join(self.peek(n).kind[0] for n in range(7))
        return bool(re.match(r"\^(\{\(n\)\}|\(\(n\)\)|\(n\))[(\[]", kinds))

    def _impulse(self, token: Token, order: int) -> Form:
        if self._order_follows() and self.take():
            order += int(self._argument().value)
        order += self._primes()
        arguments = self._arguments()
        if order and len(arguments) == 1:
            arguments = (*arguments, hold(order))
        with self.blaming(token):
            return self.made(called("dirac", arguments), token)

    def _signal(self, name: str, token: Token, order: int) -> Form:
        order += self._primes()
        variable = sp.Symbol(self.context.variables[0] if self.context.variables else "t")
        inner = self.bracketed()
        # In t, y (t + 1) may be y with a coefficient. Nothing else after a space is.
        is_apart = self.peek().spaced and not self.is_latex
        if inner and is_apart and len(inner) > 1:
            is_shift = inner[0].text == variable.name and len(inner) == 3 and inner[1].kind in "+-"
            if is_shift and variable.name == "t":
                self._remark_product(token)
            inner = inner if is_shift and variable.name != "t" else None
        arguments = (None,) if inner is None else self._arguments()
        if len(arguments) != 1:
            raise self.error(f"{name} takes one argument", token)
        return self.made(Signal(name, arguments[0], variable, order), token)
