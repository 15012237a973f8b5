"""Reading a claim, and the sizes of the abstract matrices in it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.errors import InputError, UnsupportedError
from symctl.inputs.kinds.basic import Kind, Variable
from symctl.inputs.kinds.expressions import Expression
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import Form, Letter, Transpose, Words
from symctl.notation.forms.functions import Call
from symctl.notation.forms.statements import Chain
from symctl.notation.parse import any_input, guards
from symctl.notation.parse.grammar import Parser
from symctl.notation.parse.reading import read_scalar
from symctl.notation.text.context import Context
from symctl.notation.text.pasted import cleaned
from symctl.notation.text.tokens import Token

Shapes = Mapping[str, tuple[Expr, Expr]]
_DECLARATION = re.compile(r"(?:^|[,;\n])\s*([^\s,;=:]+)\s*[=:]")
_BY = re.compile(r"\s*(?:[×*]|\\times|\bby\b)\s*|\s+[xX]\s+")


@dataclass(frozen=True)
class Typed(Words):
    """A claim as text. It can be read only when the abstract matrices are known."""

    context: Any = None


@dataclass(frozen=True)
class Equation(Expression):
    noun = "equation"
    takes_label = False

    def read(self, raw: Any, context: Context) -> Form:
        return Typed(any_input.statement_text(raw), context=context)

    def convert(self, form: Form, variable: Symbol | None) -> Any:
        return form


@dataclass(frozen=True)
class Declared(Words):
    shapes: Any = None


@dataclass(frozen=True)
class Sizes(Kind):
    """Names with their numbers of rows and columns."""

    noun = "map of sizes"
    takes_label = False

    def read(self, raw: Any, context: Context) -> Form:
        shapes = {}
        for key, size in _declarations(raw):
            name = Variable().read(key, context).value.name
            if name == "I" or name in shapes or name in context.values:
                raise InputError(f"{name} already has a meaning")
            shapes[name] = _shape(name, size)
        if clash := [
            n for n in shapes if any(d.has(Symbol(n)) for s in shapes.values() for d in s)
        ]:
            raise InputError(f"{clash[0]} is both a matrix and a size")
        text = ", ".join(f"{name}: {rows} x {cols}" for name, (rows, cols) in shapes.items())
        return Declared(text, shapes=shapes)

    def convert(self, form: Form, variable: Symbol | None) -> Any:
        return form.shapes if isinstance(form, Declared) else None


def _declarations(raw: Any) -> list[tuple[Any, Any]]:
    if isinstance(raw, Mapping):
        return list(raw.items())
    before, *parts = _DECLARATION.split(cleaned(str(raw)).strip().strip("{}"))
    if before.strip():
        raise InputError("it must give each name a size, as in 'A: n x n, B: n x m'")
    return list(zip(parts[::2], parts[1::2], strict=True))


def _shape(name: str, raw: Any) -> tuple[Expr, Expr]:
    parts = raw if isinstance(raw, (list, tuple)) else _BY.split(str(raw).strip())
    parts = re.split("x", str(parts[0])) if len(parts) == 1 else parts
    if len(parts) != 2 or not all(re.fullmatch(r"\w+", str(part).strip()) for part in parts):
        raise InputError(f"the size of {name} must be two names or numbers, as in 'n x m'")
    words = [str(part).strip() for part in parts]
    rows, cols = (read_scalar(word, Context(whole=frozenset(words))).value for word in words)
    if not all(d.is_Symbol or (d.is_Integer and 0 < d <= 12) for d in (rows, cols)):
        raise InputError(f"each size of {name} must be a name, or a whole number from 1 to 12")
    return rows, cols


class _AbstractParser(Parser):
    """The grammar without evaluation, for an abstract matrix has no value."""

    names: frozenset[str] = frozenset()

    def made(self, form: Form, token: Token) -> Form:
        self._check_extent(form)
        if mentions(form, self.names):
            return form
        form = super().made(form, token)
        if not self.plus_minus:
            guards.check_after(form.value)  # any scalar may be a finished one
        return form

    def _takes_transpose(self, base: Form) -> bool:
        if mentions(base, self.names):
            return self._meets_transpose()
        return super()._takes_transpose(base)

    def _postfixed(self, form: Form) -> Form:
        is_abstract = self.peek().kind == "'" and mentions(form, self.names)
        while is_abstract and self.accept("'"):
            self._check_extent(form := Transpose(form))
        return super()._postfixed(form)


def mentions(form: Form, names: frozenset[str]) -> bool:
    """Whether the form holds one of the names, or an identity matrix."""
    return any(
        (isinstance(part, Letter) and part.name in names | {"I"})
        or (isinstance(part, Call) and part.name == "eye")
        for part in form.walk()
    )


def _has_matrix(claim: Typed) -> bool:
    """Among scalars alone, I is an ordinary symbol."""
    named = any(is_matrix(form.value) for form in claim.context.values.values())
    return named or bool(re.search(r"\[|\\begin|eye|diag", claim.text))


def read_claim(claim: Typed, shapes: Shapes) -> tuple[Form, Form]:
    """The two sides. Names of matrices may be run together: AB is A times B."""
    context = claim.context
    letters = [name for name in (*shapes, *context.values) if len(name) == 1 or name in shapes]
    context = replace(
        context,
        matrices=True,
        identity=not shapes and _has_matrix(claim),
        variables=(*context.variables, *letters),
        whole=context.whole | set(shapes),
        spellings={name.replace("_", ""): name for name in shapes} | context.spellings,
    )
    parser = (_AbstractParser if shapes else Parser)(claim.text.strip(), context)
    if isinstance(parser, _AbstractParser):
        parser.names = frozenset(shapes)
    chain = parser.chain()
    if parser.peek().kind != "end":
        raise parser.unexpected()
    if not isinstance(chain, Chain):
        raise InputError("an equation is needed here, such as (A B)' = B' A'")
    if chain.relations != ("=",) or parser.plus_minus:
        raise UnsupportedError("an identity is one equation with two sides, and without ±")
    if any(getattr(part, "meaning", None) is sp.oo for part in chain.walk()):
        raise InputError("it must be finite")
    if not shapes:
        guards.check_after(tuple(side.value for side in chain.sides))
    return chain.sides[0], chain.sides[1]
