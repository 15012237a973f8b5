"""Reading one side of a statement: the usual grammar, with X(z), x(0), Z{...} and |sI - A|."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.errors import LimitError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions import signals
from symctl.exact.decisions.zero import is_zero
from symctl.exact.facts import Role, current
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.inputs.transform_signs import TRANSFORMS
from symctl.matrices.spectral.eigen_checks import polynomial_at
from symctl.notation.alphabet import FUNCTIONS, GREEK, MATRIX_FUNCTIONS
from symctl.notation.forms.arithmetic import is_matrix, square
from symctl.notation.forms.arrays import Array
from symctl.notation.forms.basic import Form, Group, Label, Letter, Listed, Power, branches, hold
from symctl.notation.forms.functions import Applied, Call, Subscript
from symctl.notation.forms.statements import Chain
from symctl.notation.parse import guards
from symctl.notation.parse.grammar import Parser
from symctl.notation.parse.importing import check_operations
from symctl.notation.style import Style
from symctl.notation.text.context import Context
from symctl.notation.text.tokens import Token
from symctl.verdicts.attempts import CannotJudgeError
from symctl.verdicts.findings import entries
from symctl.verdicts.working.scope import Scope, key, plain, variables_in

_DERIVATIVE = re.compile(r"\bd[\w^()]*\s*(?:/\s*\(?|\}\{)d[a-z]")
_AT = re.compile(r"(?P<body>.+?)(?:\\(?:right|[bB]igg?))?\|_[{(](?P<x>[sz])\s*=(?P<at>.+)[})]")
_LIMIT = re.compile(r"\\?lim_?[{(](?P<x>[sz])\s*(?:->|→|\\to)(?P<at>[^})]+)[})](?P<body>.+)")
_SHORT_WORDS = {"is", "if", "of", "to", "we", "in", "on", "it", "no"}


class OversizedError(Exception):
    """A side is over a limit as it is written. Unlike its other faults, that ends the working."""


@dataclass(frozen=True)
class Known(Label):
    """Something whose value comes from the problem or from an earlier line."""

    subject: str | None = None
    """Its key, if it is a name or a function of its own variable."""
    operand: Any = None
    """What is transformed, if it is a transform such as Z{k}."""


def read_side(text: str, scope: Scope) -> Form:
    """A side as a form. Values parted by commas make a list."""
    try:
        return _side(text, scope)
    except LimitError as error:
        raise OversizedError(str(error)) from None


def _side(text: str, scope: Scope) -> Form:
    if _DERIVATIVE.search(text):
        raise CannotJudgeError("derivatives are not read")
    if match := _AT.fullmatch(text) or _LIMIT.fullmatch(text):
        return _at_point(read_side(match["body"], scope), match["x"], read_side(match["at"], scope))
    text = re.sub(r"\[([^\[\]]*)\]", _with_products, text)
    parser = _Reader(re.sub(r"\\math(?:cal|scr)\s*\{?([ZL])(?:\}|\b)", r"\1", text), scope)
    parser.refuse_words()
    items = [parser.sum()]
    while parser.accept(","):
        items.append(parser.sum())
    if parser.peek().kind != "end":
        raise parser.unexpected()
    for branch in (branch for item in items for branch in branches(item)):
        guards.check_after(branch.value)
    return items[0] if len(items) == 1 else Listed(tuple(items))


def values_in(form: Form) -> list[Form]:
    """Each value of a list, and both values of a ±."""
    items = form.items if isinstance(form, Listed) else (form,)
    return [branch for item in items for branch in branches(item)]


def _with_products(match: re.Match[str]) -> str:
    """Where commas part the entries of every row, a space within an entry is a product."""
    counts = {row.count(",") for row in match[1].split(";")}
    if len(counts) > 1 or counts == {0} or "\\" in match[1]:
        return match[0]
    return re.sub(r"(?<=[\w)])\s+(?=[A-Za-z(])", "*", match[0])


def _single(value: Any) -> Expr:
    if is_matrix(plain(value)) or isinstance(value, tuple):
        raise CannotJudgeError("it has a matrix or a list where a single value is needed")
    return plain(value)


def _at_point(body: Form, x: str, at: Form) -> Form:
    """The cover-up rule: cancel, then put the point in."""
    value, point = _single(body.value), _single(at.value)
    if not value.is_rational_function(Symbol(x)) or point.is_infinite:
        raise CannotJudgeError("only a ratio of polynomials is evaluated, at a finite point")
    ratio = RationalFunction.of(value, Symbol(x))
    if is_zero(below := ratio.denominator(point)) is not False:
        raise CannotJudgeError("it has no value at that point")
    shown = Subscript(Group(body, "[]"), Chain((Letter(x), at), ("=",)))
    return Known(shown, hold(ratio.numerator(point) / below))


def _context(scope: Scope) -> Context:
    names = {*scope.names, *scope.reserved} - {*FUNCTIONS, *MATRIX_FUNCTIONS}
    names |= {x.name for x in scope.unknowns} | (scope.posed.symbols - {"u", "delta"})
    matrices = {name: value for name, value in scope.names.items() if is_matrix(value)}
    identity = bool(matrices) and "I" not in names
    short = {name for name in names if re.fullmatch(r"[A-Za-z]\d*", name)} - {"u"}
    roles = [x.name for x in current().roles]
    return Context(
        variables=(*roles, *sorted(short), *"I" * identity, *"n" * ("k" in roles)),
        whole=scope.posed.context.whole | names,
        values={name: value for name, value in matrices.items() if name in names},
        signal=any(role is not Role.VARIABLE for role in current().roles.values()),
        matrices=True,
        identity=identity,
    )


class _Reader(Parser):
    def __init__(self, text: str, scope: Scope) -> None:
        self.scope = scope
        super().__init__(text, _context(scope))

    def refuse_words(self) -> None:
        """Any word can be read as a product of letters, which is not what it means."""
        known = {*self.context.whole, *self.context.variables, *GREEK, "e", "j", "pi", "inf"}
        for run in re.finditer(r"(?<![\\_{A-Za-z])[A-Za-z][a-z]+", self.text):
            inside = [t for t in self.tokens if run.start() <= t.start < run.end()]
            strange = any(t.kind == "name" and key(t.text) not in known for t in inside)
            apart = self.text[run.start() - 1 : run.end() + 1] in (" at ", " as ")
            if strange and (len(run.group()) > 2 or run.group().lower() in _SHORT_WORDS or apart):
                raise CannotJudgeError(f"'{run.group()}' is neither a name here nor a formula")

    def made(self, form: Form, token: Token) -> Form:
        if isinstance(form, Array) and not any(form.rows):
            raise CannotJudgeError("it has an empty matrix")
        if isinstance(form, Call) and form.name == "abs" and not self.plus_minus:
            if is_matrix(value := form.arguments[0].value) and value.rows == value.cols > 1:
                form = replace(form, name="det")
        if not self.plus_minus and (value := self._matrix_function(form)) is not None:
            return Known(form, hold(value))
        return super().made(form, token)

    def _matrix_function(self, form: Form) -> Any:
        """The value of e^(At) or A^k, or None for any other form."""
        power = form.shape(Style()) if isinstance(form, Call) and form.name == "exp" else form
        if not isinstance(power, Power):
            return None
        base, exponent = plain(power.base.value), plain(power.exponent.value)
        if base == sp.E and is_matrix(exponent):
            if not (A := tidy(exponent / Symbol("t"))).has(Symbol("t")):
                return self.scope.run("matrix-exp", "exp", A=square(A, "an exponential"))
        if is_matrix(base) and exponent == Symbol("k"):
            return self.scope.run("matrix-power", "power", A=square(base, "a power"))
        return None

    def _name(self, token: Token) -> Form:
        name, scope = key(token.text), self.scope
        if name in ("Z", "L") and name not in self.context.whole and self._opens_transform():
            return self._transform(name)
        applied = self.peek().kind in ("(", "[") and not self.peek().spaced
        if applied and (function := self._function_named(name)):
            return self._applied(token, *function)
        if name in scope.names:
            return Known(Letter(token.text), hold(scope.names[name]), name)
        if name in scope.reserved:
            raise CannotJudgeError(f"no line before it says which {name} is meant")
        if Symbol(name) in scope.unknowns or name not in self.context.whole:
            if applied and self._lone_variable() and name not in ("u", "delta"):
                raise CannotJudgeError(f"{name}({self.peek(1).text}) is not known")
            if name in ("k", "n") and (index := self._index()):
                return Letter(name, index)
        form = super()._name(token)
        is_new = isinstance(form, Letter) and form.value.is_Symbol
        if is_new and token.text not in scope.posed.symbols:
            spelled = next((x for x in scope.posed.symbols if key(x) == name), name)
            return Letter(token.text, Symbol(spelled))
        return form

    def _index(self) -> Symbol | None:
        return next((x for x in current().roles if current().is_index(x)), None)

    def _lone_variable(self) -> str | None:
        inner, alone = self.peek(1).text, self.peek(2).kind in (")", "]")
        return (
            inner if alone and (Symbol(inner) in current().roles or inner in ("k", "n")) else None
        )

    def _function_named(self, name: str) -> tuple[str, Any, Symbol] | None:
        """Its key, value and variable. G(z) is the result Gz, and Y(z) the transform of y(k)."""
        scope, inner = self.scope, self._lone_variable()
        for known in (name + (inner or ""), name):
            if known in scope.arguments:
                return known, scope.names[known], scope.arguments[known]
        signal = name.lower()
        if inner in ("s", "z") and name not in scope.names and signal in scope.arguments:
            role = current().roles.get(scope.arguments[signal])
            if role is (Role.TIME if inner == "s" else Role.INDEX):
                value = self._transformed("L" if inner == "s" else "Z", False, scope.names[signal])
                scope.names[name], scope.arguments[name] = value, Symbol(inner)
                return name, value, Symbol(inner)
        return None

    def _applied(self, token: Token, name: str, value: Any, x: Symbol) -> Form:
        argument, *others = self._arguments()
        at = plain(argument.value)
        role = current().roles.get(x)
        shown = Applied(Letter(token.text).layout(Style()), (argument,))
        if is_matrix(at):
            return Known(
                shown, hold(polynomial_at(Polynomial.of(_single(value), x), square(at, name)))
            )
        if others or (at != x and at in current().roles):
            raise CannotJudgeError(f"{token.text} is known only as a function of {x}")
        if role in (Role.INDEX, Role.TIME) and at.xreplace({x: sp.S.Zero}).is_negative:
            raise CannotJudgeError(f"{token.text} is known only from {x} = 0 on")
        if at.is_Integer and current().is_index(x) and isinstance(value, Expr):
            guards.check_before(Power(hold(2), argument))
            value = signals.sample(self.scope.settled(value), x, int(at))
        elif at != x:
            for entry in entries(value):
                check_operations(entry, {x: at})
            value = (tidy(value) if role is Role.VARIABLE else value).xreplace({x: at})
        if value.has(sp.nan, sp.zoo) or at.is_infinite:
            raise CannotJudgeError(f"{token.text} has no value there")
        return Known(shown, hold(value), name if at == x else None)

    def _opens_transform(self) -> bool:
        return self.peek().kind in ("{", "(", "[", "^")

    def _transform(self, letter: str) -> Form:
        inverse = bool(self.accept("^"))
        if inverse and self._exponent_of_function().value != -1:
            raise CannotJudgeError(f"{letter} is not known")
        arguments = self._arguments()
        if len(arguments) > 1:
            raise CannotJudgeError(f"{letter} takes one function")
        value = self._transformed(letter, inverse, plain(arguments[0].value))
        name = Power(Letter(letter), hold(-1)) if inverse else Letter(letter)
        shown = Applied(name.layout(Style()), arguments, None, "[]")
        return Known(shown, hold(value), operand=plain(arguments[0].value))

    def _transformed(self, letter: str, inverse: bool, value: Any) -> Any:
        if is_matrix(value):
            return value.applyfunc(lambda entry: self._transformed(letter, inverse, entry))
        operation, source, result = TRANSFORMS[letter, inverse]
        value = self.scope.settled(value)
        wanted = {"Z": ("z",) if inverse else ("k", "n", "t"), "L": ("s" if inverse else "t",)}
        found = [x.name for x in variables_in(value)]
        is_foreign = len(found) > 1 or set(found) - set(wanted[letter])
        if is_foreign or self.scope.strangers(value) or value.has(sp.oo, -sp.oo):
            raise CannotJudgeError(f"the argument of {letter} is not a function that it applies to")
        inputs = {source: value}
        if letter == "Z":
            given = self.scope.posed.inputs
            inputs |= {"T": given.get("T") if "t" in found else None, "roc": given.get("roc")}
        return self.scope.run(operation, result, **inputs)
