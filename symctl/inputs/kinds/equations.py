"""The kinds for equations in unknown signals, their initial values, and their solutions."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import sympy as sp
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

from symctl.errors import InputError
from symctl.exact.arithmetic.tidy import tidy
from symctl.inputs.kinds.basic import Kind, Signal
from symctl.notation.forms import functions
from symctl.notation.forms.basic import Form, Letter, Listed
from symctl.notation.forms.statements import Chain, Joined
from symctl.notation.parse import any_input
from symctl.notation.parse.names import STEPS
from symctl.notation.parse.reading import read_statements
from symctl.notation.print.plain import to_plain
from symctl.notation.text.brackets import at_commas
from symctl.notation.text.context import Context
from symctl.notation.text.pasted import upright
from symctl.notation.text.scanning import tokenise
from symctl.notation.text.tokens import Token

_OPENING, _CLOSING = ("(", "[", "{"), (")", "]", "}")
_NEVER_SIGNALS = ("delta", "pi", "j")
_NAME = r"(?P<name>\\?[A-Za-zα-ω]+(?:_?[0-9]+|_\{\w+\}|_[A-Za-z]\b)?)"
_ORDER = r"(?:\^\{?(?P<order>[0-9])\}?)?"
_SAME_ORDER = r"(?(order)\^\{?(?P=order)\}?|(?!\^))"
_OF_T = r"(?:\s*(?:\\left)?[(\[]\s*t\s*(?:\\right)?[)\]])?"
_AT = r"(?P<at>\(0[-+^{}]*\))?"
_DERIVATIVES = [
    re.compile(pattern)
    for pattern in (
        rf"(?<![A-Za-z])d{_ORDER} ?{_NAME}{_OF_T}{_AT} ?/ ?dt{_SAME_ORDER}",
        rf"\\[dt]?frac\{{\s*d{_ORDER}\s*{_NAME}{_OF_T}{_AT}\s*\}}\{{\s*d\s*t{_SAME_ORDER}\s*\}}",
        rf"\\[dt]?frac\{{\s*d{_ORDER}\s*\}}\{{\s*d\s*t{_SAME_ORDER}\s*\}}\s*{_NAME}{_AT}",
        rf"(?<![A-Za-z])d{_ORDER} ?/ ?dt{_SAME_ORDER} ?{_NAME}{_AT}",
        rf"{_NAME}\^[({{]\((?P<order>[0-9]{{1,2}})\)[)}}]{_AT}",
        # SymPy, MATLAB, Maple, Maxima, Sage and Mathematica
        rf"'?\b(?:diff|Derivative|D)[(\[]{_NAME}{_OF_T}"
        rf"(?:,\s*[({{]?t(?:\s*[,$]\s*(?P<order>[0-9]))?(?:(?<=[0-9])[)}}](?=[)\]]))?"
        rf"(?P<again>(?:,\s*t)*))?[)\]]{_AT}",
        rf"\(D@@(?P<order>[0-9])\)\({_NAME}\){_AT}",
    )
]
_UPRIGHT_D = re.compile(r"(?:\\,\s*)?\\(?:mathrm|text|operatorname)\{d\}\s*")
_AT_A_POINT = re.compile(
    r"(?:\\left\s*\.|\[)?\s*(?<![\w{}])(?P<signal>(?:\\d+ot\s*)?[\\{}\w]+'*)(?:\(t\))?\s*"
    r"(?:(?:\\(?:right|[bB]igg?r?)\s*)?(?:\||\\r?vert\b|\])\s*_?|\bat\b)\s*"
    r"(?:[{(]\s*t\s*=(?P<braced>(?:[^{}()]|\{-\})*)[})]|t\s*=\s*(?P<bare>[\d.]+))"
)
_SYSTEM = re.compile(
    r"(?:\\left\s*\\\{\s*)?\\(?:begin|end)\{(?:cases|array)\}(?:\{[lcr]+\})?(?:\s*\\right\s*\.)?"
)
_SYMPY_EQUATION = re.compile(r"\bEq(\(.*\))")
_FROM_ZERO = re.compile(
    r"(?:,|\\q?quad|\bfor\b)(?:\s|\\q?quad|\\[,; ])*[tkn]\s*(?:>=?|≥|\\geq?)\s*0(?![\d.])"
)
_SMALL_ORDER = re.compile(r"(?:(?<=\b[d𝑑])|(?<=\b[d𝑑][t𝑡]))[²³⁴-⁹]")
_ITALIC_DERIVATIVE = re.compile(r"[d𝑑][\w^() ]{1,9}/ ?[d𝑑][t𝑡]")
_DOT_THEN_INDEX = re.compile(r"(\\d+ot\{\\?[A-Za-z]+)\}(_(?:\{\w+\}|\w))")
_SHIFTED_INDEX = re.compile(r"_\{\s*([kn]\s*[-+]\s*[0-9]+)\s*\}")


def _spelled(raw: Any) -> Any:
    """SymPy's equations with each unknown function written as the grammar reads it."""
    if isinstance(raw, (list, tuple)):
        return list(map(_spelled, raw))
    if not isinstance(raw, sp.Eq):
        return raw
    parts = raw.atoms(AppliedUndef, sp.Derivative, sp.Subs)
    names = {part: Symbol(to_plain(part)) for part in parts if _is_signal(part)}
    return sp.Eq(raw.lhs.xreplace(names), raw.rhs.xreplace(names), evaluate=False)


def _is_signal(part: Expr) -> bool:
    if isinstance(part, (sp.Subs, sp.Derivative)):
        return _is_signal(part.expr)
    return isinstance(part, AppliedUndef) and len(part.args) == 1


def equation_text(raw: Any) -> str:
    """The equations with primes for dy/dt, d^2y/dt^2 and y^{(4)}, and y(k+1) for y_{k+1}."""
    text = any_input.statement_text(_spelled(raw))
    text = _SMALL_ORDER.sub(lambda match: f"^{int(unicodedata.digit(match[0]))}", text)
    text = _ITALIC_DERIVATIVE.sub(lambda match: upright(match.group()), text)
    text = _DOT_THEN_INDEX.sub(r"\1\2}", _FROM_ZERO.sub("", _UPRIGHT_D.sub("d", text)))
    if text.lstrip("$ ").startswith(("\\begin", "\\left")):
        text = _SYSTEM.sub("$", text)
    text = _SYMPY_EQUATION.sub(lambda m: " = ".join(at_commas(m[1][1:-1])), text)
    if shifted := _SHIFTED_INDEX.search(text):
        k = shifted[1][0]
        text = re.sub(rf"_(\{{{k}\}}|{k}\b)", f"({k})", _SHIFTED_INDEX.sub(r"(\1)", text))
    for pattern in _DERIVATIVES:
        text = pattern.sub(_primed, text)
    return _AT_A_POINT.sub(lambda m: f" {m['signal']}({m['braced'] or m['bare']})", text)


def _primed(match: re.Match[str]) -> str:
    order = int(match["order"] or 1) + (match.groupdict().get("again") or "").count("t")
    return match["name"] + "'" * order + (match["at"] or "")


@dataclass(frozen=True)
class Equations(Kind):
    """Equations in unknown signals, which the operation receives as a tuple of chains.

    A signal is a name with primes or dots, or with the variable in brackets after it. The variable
    of these equations is that of every other signal in the problem.
    """

    noun = "equations"
    takes_label = False
    is_signal = True

    def survey(
        self,
        raw: Any,
        context: Context,
        listed: Collection[str],
        others: Mapping[str, Any] | None = None,
    ) -> tuple[str, frozenset[str]]:
        """The variable and the signals. Names in `listed` are constants.

        `others` are all the problem's raw inputs, for a kind whose signals they may name.
        """
        variable, names = self._marked(raw, context, listed)
        return variable, _without_coefficients(names)

    def _marked(self, raw: Any, context: Context, listed: Collection[str]) -> tuple[str, set[str]]:
        """The variable, and the names that are written as signals."""
        text = equation_text(raw)
        candidates = [v for v in self.variables if v not in listed] or list(self.variables)
        for variable in candidates:
            tokens = tokenise(text, replace(context, variables=(variable,), surveying=True))
            names = set(_signal_names(tokens, variable)) - {*listed, *_NEVER_SIGNALS, variable}
            if names:
                return variable, names
        examples = ["y', y'' or y^{(4)}" if v == "t" else f"y({v} + 1)" for v in self.variables]
        raise InputError(f"it holds no unknown signal, such as {' or '.join(examples)}")

    def read(self, raw: Any, context: Context) -> Form:
        # A run of letters that holds a signal is a product, as in my'' + cy' + ky.
        letters = sorted(name for name in context.functions if len(name) == 1)
        splitting = replace(context, variables=(*context.variables, *letters))
        return Joined("and", read_equations(raw, splitting))

    def convert(self, form: Form, variable: Symbol | None) -> Any:
        return tuple(form.children())


def read_equations(raw: Any, context: Context) -> tuple[Chain, ...]:
    text = equation_text(raw)
    if not re.search(r"[=<>]", text) and text.strip():
        raise InputError("an equation is needed here; if this is its left side, add = 0")
    chains = tuple(read_statements(text, context))
    if any(relation != "=" for chain in chains for relation in chain.relations):
        raise InputError("an equation is needed here, not an inequality")
    return chains


def _signal_names(tokens: Sequence[Token], variable: str) -> Iterator[str]:
    for n, token in enumerate(tokens[:-1]):
        if token.kind != "name":
            continue
        before = [other for other in tokens[max(n - 2, 0) : n] if other.kind != "{"][-1:]
        dotted = any(b.kind == "command" and b.text.endswith("dot") for b in before)
        after = tokens[n + 1]
        applied = after.kind in _OPENING[:2] and _is_argument(tokens[n + 1 :], variable)
        if applied or (variable == "t" and (dotted or after.kind == "'")):
            yield token.text


def _is_argument(tokens: Sequence[Token], variable: str) -> bool:
    """Whether the bracket holds the variable, and no call as in a(y(k) + 1)."""
    depth, found = 1, False
    for before, token in pairwise(tokens):
        is_call = token.kind in _OPENING and before.kind in ("name", "function")
        if is_call or token.kind in ("'", "^"):
            return False
        depth += (token.kind in _OPENING) - (token.kind in _CLOSING)
        if depth == 0:
            break
        found = found or token.text == variable
    return found


def _without_coefficients(names: set[str]) -> frozenset[str]:
    """ay(k) beside y(k + 1) or by(k + 1) is a times y(k)."""
    short = [name for name in names if len(name) <= 2 and name.isalpha()]
    endings = Counter(name[-1] for name in short)
    return frozenset(n[-1] if n in short and endings[n[-1]] > 1 else n for n in names)


def signals_in(form: Form) -> list[functions.Signal]:
    """The unknown signals of a form, in the order in which they are written."""
    return [part for part in form.walk() if isinstance(part, functions.Signal)]


@dataclass(frozen=True)
class Known:
    """A derivative of a signal at one point, and its value there."""

    name: str
    order: int
    point: Expr
    value: Expr


@dataclass(frozen=True)
class InitialValues(Kind):
    """Values of the unknown signals, as in y(0) = y'(0) = 1: a tuple of `Known`."""

    noun = "equations"
    takes_label = False

    def read(self, raw: Any, context: Context) -> Form:
        text = equation_text(raw)
        for left_limit in ("0^-", "0^{-}", "0⁻", "0-"):
            text = text.replace(f"({left_limit})", "(0)")
        return Listed(read_equations(text, context))

    def convert(self, form: Form, variable: Symbol | None) -> Any:
        return tuple(known for chain in form.children() for known in _known(chain))


def _known(chain: Form) -> Iterator[Known]:
    sides = list(chain.children())
    named = [side for side in sides if isinstance(side, functions.Signal)]
    values = [side for side in sides if not signals_in(side)]
    if not named or len(values) != 1 or len(named) != len(sides) - 1:
        raise InputError("each must give one value of the equation's unknown, as in y(0) = 1")
    value = tidy(values[0].value)
    for signal in named:
        if signal.argument is None or signals_in(signal.argument):
            raise InputError(f"say where {signal.name} has its value, as in {signal.name}(0) = 1")
        point = tidy(signal.argument.value)
        if (point + value).has(sp.oo, -sp.oo, sp.nan):
            raise InputError("it must be finite")
        if point.has(signal.variable) or value.has(signal.variable):
            raise InputError(f"an initial value cannot depend on {to_plain(signal.variable)}")
        yield Known(signal.name, signal.order, point, value)


def free_name(signal: str, number: int) -> str:
    """The name of an initial value that is not given: y0, y1, or y_m1 for y(-1)."""
    if number < 0:
        return f"{signal}_m{-number}"
    return f"{signal}{number}" if signal.isalpha() else f"{signal}_{number}"


@dataclass(frozen=True)
class Solution(Signal):
    """A signal in which y(0) or y'(0) may stand for an initial value that was not given."""

    def read(self, raw: Any, context: Context) -> Form:
        names = [free_name(name, n) for name in context.functions for n in range(-20, 20)]
        spellings = {name.replace("_", ""): name for name in names} | context.spellings
        return any_input.scalar_form(raw, replace(context, spellings=spellings)).map(_constant)


def _constant(form: Form) -> Form | None:
    if not isinstance(form, functions.Signal):
        return None
    point = None if form.argument is None else form.argument.value
    if point is not None and point.is_Integer and (point == 0 or not form.order):
        name = free_name(form.name, int(point) + form.order)
        return Letter(name, Symbol(name))
    if form.name in STEPS and point is not None and not form.order:
        return functions.call("step", form.argument)
    raise InputError(f"a solution cannot hold {form.name} itself")
