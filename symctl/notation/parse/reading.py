"""Reading text as a scalar, a matrix, a list or a set of statements. No text is run as code."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from symctl import limits
from symctl.errors import InputError
from symctl.names import shortened
from symctl.notation.forms.arithmetic import is_matrix, scalar, size_of
from symctl.notation.forms.arrays import Array
from symctl.notation.forms.basic import Form, Group, Listed, NoValueError, PlusMinus, hold
from symctl.notation.forms.statements import Chain, Joined
from symctl.notation.parse import guards, rows
from symctl.notation.parse.grammar import Parser
from symctl.notation.print.plain import to_plain
from symctl.notation.text.brackets import at_commas
from symctl.notation.text.context import Context
from symctl.notation.text.dialects import as_rows, normalised, without_fonts
from symctl.notation.text.lookalikes import derivative_in, refuse_damage, transform_in
from symctl.notation.text.pasted import cleaned
from symctl.notation.text.tokens import NotationError

_MATRIX_MAKERS = ("eye", "diag", "zeros", "ones")

# Each level of nesting is a dozen calls deep here, and more again inside SymPy.
sys.setrecursionlimit(max(sys.getrecursionlimit(), 60 * limits.NESTING))
# SymPy prints numbers even to sort them, and a result may be far longer than any input.
if sys.get_int_max_str_digits():
    sys.set_int_max_str_digits(max(sys.get_int_max_str_digits(), 100 * limits.DIGITS))


def read_with(text: str, context: Context, rule: Callable[[Parser], Form]) -> Form:
    parser, form = _parsed(text, context, rule)
    context.remarks.extend(parser.remarks)
    return form


def _parsed(text: str, context: Context, rule: Callable[[Parser], Form]) -> tuple[Parser, Form]:
    if not cleaned(text).replace("$", "").strip():
        raise InputError("it is empty")
    parser = Parser(text, context)
    if not context.notation and (place := derivative_in(parser.text)) is not None:
        cause = "a derivative can only stand in an equation in t, as dy/dt or d^2y/dt^2"
        raise NotationError(cause, parser.text, place)
    if not context.notation and (place := transform_in(parser.text)) is not None:
        cause = "the sign of a transform can only stand round the whole input of its own operation"
        raise NotationError(cause, parser.text, place)
    form = rule(parser)
    while parser.accept(";", "newline"):  # MATLAB's closing semicolon
        if parser.peek().kind not in (";", "newline", "end"):
            parser.index -= 1
            break
    if parser.peek().kind != "end":
        raise parser.unexpected()
    return parser, form


def _read_rows(text: str, context: Context, rule: Callable[[Parser], Form]) -> Form:
    """A space parts two entries, as in MATLAB. Beside commas it may also be a product."""
    text, context = as_rows(normalised(text)), replace(context, matrices=True)
    if "," not in text and context.shape is None:
        return _checked(read_with(text, context, rule))
    try:
        parser, form = _parsed(text, context, rule)
    except InputError:
        if (found := _with_products(text, context, rule)) is None:
            raise
        return found
    fits = context.shape in (None, getattr(form.value, "shape", None))
    other = _with_products(text, context, rule) if parser.mixed_rows or not fits else None
    if other is not None and context.shape and _has_size(other, context.shape):
        return other
    if parser.mixed_rows and not (context.shape and fits):
        raise InputError(_mixed_rows(form, other))
    context.remarks.extend(parser.remarks)
    return _checked(form)


def _has_size(form: Form, shape: tuple[int, int]) -> bool:
    return getattr(form.value, "shape", None) in (shape, shape[::-1])


def _with_products(text: str, context: Context, rule: Callable[[Parser], Form]) -> Form | None:
    try:
        return _checked(read_with(text, replace(context, spaces_multiply=True), rule))
    except InputError:
        return None


def _mixed_rows(by_spaces: Form, by_commas: Form | None) -> str:
    cause = "both commas and spaces part the entries of a row, so it has two readings: "
    if by_commas is None:
        return (
            f"{cause}{shortened(to_plain(by_spaces))}, or one in which a comma is a decimal mark "
            "or ends a row; write a decimal with a point, and end a row with ;"
        )
    first, second = (shortened(to_plain(form)) for form in (by_spaces, by_commas))
    return f"{cause}{first} or {second}; write * for a product, or a comma after every entry"


def _checked(form: Form) -> Form:
    try:
        guards.check_after(form.value)
    except NoValueError:
        raise InputError("± stands for two values, but one is needed here") from None
    return form


def read_scalar(text: str, context: Context | None = None) -> Form:
    """One value. Square brackets serve as parentheses."""
    context = context or Context()
    refuse_damage(cleaned(text), next(iter(context.variables), ""))
    form = _checked(read_with(text, context, Parser.sum))
    scalar(form.value)
    return form


def read_trusted(text: str, context: Context) -> Form:
    """One value from symctl's own text, such as a table, left to be evaluated when it is needed."""
    return read_with(text, replace(context, trusted=True), Parser.sum)


def _matrix(parser: Parser) -> Form:
    """An expression if it has brackets or matrix names of its own; otherwise bare rows."""
    values = parser.context.values
    for token in parser.tokens:
        named = token.kind == "name" and is_matrix(hold(values.get(token.text, 0)).value)
        if named or token.kind in ("[", "begin") or token.text in _MATRIX_MAKERS:
            form = parser.sum()
            return form.body if isinstance(form, Group) else form
    return parser.made(rows.unbracketed(parser), parser.tokens[0])


def read_matrix(text: str, context: Context | None = None) -> Form:
    """A matrix, or an expression whose value is one. A scalar serves for 1 × 1."""
    form = _read_rows(text, context or Context(), _matrix)
    return form if is_matrix(form.value) else Array(((form,),))


def read_expression(text: str, context: Context | None = None) -> Form:
    """A scalar or a matrix, whichever the text comes to."""
    rule = _matrix if "\n" in cleaned(text).strip() else Parser.sum
    return _read_rows(text, context or Context(), rule)


def read_list(text: str, context: Context) -> Listed:
    """Without brackets, spaces are products in a list with commas, and in -1 ± j sqrt(3)."""
    text = as_rows(re.sub(r",?\s+and\s+", ", ", without_fonts(normalised(text), "and")))
    is_roomy = len(at_commas(text)) > 1 or re.fullmatch(r"[^±]+(±|\\pm)\s[^-+±]+", text)
    if is_roomy and not re.search(r"[\[\n;]|\\begin", text.strip().rstrip(";")):
        with suppress(InputError):
            return as_list(read_matrix(text, replace(context, spaces_multiply=True)))
    return as_list(read_matrix(text, context))


def as_list(form: Form) -> Listed:
    if min(form.value.shape) > 1:
        raise InputError(f"a list is needed here, not a {size_of(form.value)} matrix")
    limits.enforce("the length of the list", len(form.value), limits.SAMPLES)
    if isinstance(form, Array) and sum(map(len, form.rows)) == len(form.value):
        entries = [entry for row in form.rows for entry in row]
        if not any(is_matrix(entry.value) for entry in entries):
            return Listed(tuple(entries))
    return Listed(tuple(map(hold, form.value.flat())))


def _statements(parser: Parser) -> Form:
    alternatives: list[list[Form]] = [[]]
    with parser.within("lines"):
        while parser.peek().kind != "end":
            if parser.accept(",", ";", "newline", "\\\\"):
                continue
            if parser.peek().text in ("and", "or"):
                alternatives += [[]] * (parser.take().text == "or")
                continue
            start, chain = parser.peek(), parser.chain()
            if not isinstance(chain, Chain):
                if parser.peek().kind == "," and parser.peek(1).kind == "number":
                    raise parser.unexpected()
                raise parser.error("an equation or an inequality is needed here", start)
            if any(isinstance(part, PlusMinus) for part in chain.walk()):
                raise parser.error("± stands for two values, but one is needed here", start)
            alternatives[-1].append(chain)
            if parser.peek().kind == "," and not parser.peek(1).spaced:
                if parser.tokens[parser.index - 1].kind == parser.peek(1).kind == "number":
                    raise parser.unexpected()
    return Joined("or", tuple(Joined("and", tuple(chains)) for chains in alternatives))


def read_alternatives(text: str, context: Context | None = None) -> list[list[Chain]]:
    """Equations or inequalities: alternatives parted by `or`, each a list that holds together."""
    form = read_with(text, context or Context(), _statements)
    alternatives = [
        [c for c in part.children() if isinstance(c, Chain)] for part in form.children()
    ]
    if not all(alternatives):
        raise InputError("an equation or an inequality is missing")
    for chain in (chain for chains in alternatives for chain in chains):
        for side in chain.sides:
            _checked(side)
    return alternatives


def read_statements(text: str, context: Context | None = None) -> list[Chain]:
    """Equations or inequalities that all hold, parted by commas, `and` or new lines."""
    first, *others = read_alternatives(text, context)
    if others:
        raise InputError("'or' is not supported here")
    return first
