"""The part of the grammar that reads matrices: MATLAB's rows, Python's nested lists and LaTeX."""

from __future__ import annotations

from symctl.notation.forms.arrays import Array
from symctl.notation.forms.basic import Form, Group, Negative, Numeral, Quotient, branches
from symctl.notation.parse.operators import OperatorParser
from symctl.notation.text.tokens import Token

_ENVIRONMENTS = {"bmatrix", "pmatrix", "matrix", "Bmatrix", "smallmatrix", "array", "vmatrix"}
_ENDS = (";", "newline", "]", ")", "}", "end")


def bracketed(parser: OperatorParser, opener: Token) -> Form:
    with parser.within("row"):
        rows = _rows(parser)
        parser.close(opener)
    return _assembled(rows)


def unbracketed(parser: OperatorParser) -> Form:
    """Rows on lines of their own, or a list such as `-1, -2`."""
    with parser.within("row"):
        return _assembled(_rows(parser))


def _rows(parser: OperatorParser) -> list[list[Form]]:
    rows: list[list[Form]] = [[]]
    marks = [""]  # what follows each entry of each row
    while parser.peek().kind not in ("]", ")", "}", "end"):
        if parser.accept(";", "newline"):
            rows.append([])
            marks.append("")
            continue
        entry = parser.sum()
        rows[-1] += branches(entry) if parser.plus_minus else [entry]
        if (comma := parser.accept(",")) and parser.peek().kind not in _ENDS:
            marks[-1] += "," if parser.peek().spaced else "."
        elif not comma and parser.peek().kind not in _ENDS:
            if not parser.peek().spaced or not parser.spaces_part:
                raise parser.unexpected()
            marks[-1] += " "
    parser.mixed_rows |= any(map(_is_mixed, rows, marks))
    return [row for row in rows if row]


def _is_mixed(row: list[Form], marks: str) -> bool:
    """Whether both commas and spaces part the entries, in a way that could mean something else.

    In [1 2, 3] they cannot. In [0,5 1] they may be decimal commas, and in [1 2, 3 4] end a row.
    """
    if " " not in marks or not marks.strip():
        return False
    parts = (part for entry in row for part in entry.walk())
    is_plain = all(isinstance(part, (Numeral, Negative, Quotient, Array)) for part in parts)
    return not is_plain or "." in marks or len(set(marks.split(","))) == 1


def _assembled(rows: list[list[Form]]) -> Form:
    entries = [entry for row in rows for entry in row]
    lists = [e.rows[0] for e in entries if isinstance(e, Array) and len(e.rows) == 1]
    if len(lists) == len(entries) and (len(rows) == 1 or len(rows) == len(entries)):
        return Array(tuple(lists))  # [[1, 2], [3, 4]]
    if len(entries) == 1 and isinstance(only := _ungrouped(entries[0]), Array):
        return only
    return Array(tuple(map(tuple, rows)))


def _ungrouped(form: Form) -> Form:
    return form.body if isinstance(form, Group) else form


def environment(parser: OperatorParser, begin: Token) -> Form:
    if begin.text not in _ENVIRONMENTS:
        raise parser.error(f"the LaTeX environment '{begin.text}' is not a matrix", begin)
    rows: list[list[Form]] = [[]]
    with parser.within("cells"):
        while parser.peek().kind != "finish":
            if parser.peek().kind == "end":
                raise parser.error(f"this \\begin{{{begin.text}}} is never ended", begin)
            if parser.accept("\\\\"):
                rows.append([])
                continue
            rows[-1].append(parser.sum())
            if not parser.accept("&") and parser.peek().kind not in ("\\\\", "finish", "end"):
                raise parser.unexpected()
        if parser.peek().text != begin.text:
            raise parser.error(f"this does not end the \\begin{{{begin.text}}} before it")
        parser.take()
    return Array(tuple(tuple(row) for row in rows if row), bars=begin.text == "vmatrix")
