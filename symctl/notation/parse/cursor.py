"""A position in a list of tokens, and the errors that point at it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import takewhile

from symctl import limits
from symctl.notation.text.context import Context
from symctl.notation.text.pasted import is_latex, upright
from symctl.notation.text.scanning import scanned, tokenise
from symctl.notation.text.tokens import NotationError, Token

CLOSERS = {"(": ")", "[": "]", "{": "}", "|": "|"}


class Cursor:
    def __init__(self, text: str, context: Context) -> None:
        self.tokens = tokenise(text, context)
        self.text, self.context = upright(scanned(text, context)), context
        self.remarks = [token.remark for token in self.tokens if token.remark]
        self.is_latex = is_latex(self.text)
        self.index = 0
        self.inside: list[str] = []  # the open brackets; "row" where spaces part entries
        self._open: Counter[str] = Counter()

    @property
    def in_row(self) -> bool:
        return bool(self.inside) and self.inside[-1] == "row"

    @property
    def spaces_part(self) -> bool:
        """Whether a space here would end an entry."""
        return self.in_row and not self.context.spaces_multiply

    def bracketed(self, ahead: int = 0) -> list[Token] | None:
        """The tokens within the round or square bracket that comes next, if one does."""
        opener = self.peek(ahead)
        if opener.kind not in ("(", "[") or (opener.spaced and self.spaces_part):
            return None
        start, depth = self.index + ahead, 0
        for end in range(start, len(self.tokens)):
            kind = self.tokens[end].kind
            if not (depth := depth + (kind in ("(", "[")) - (kind in (")", "]"))):
                return self.tokens[start + 1 : end]
        return self.tokens[start + 1 : -1]

    def has_variable(self, tokens: Iterable[Token]) -> bool:
        return any(t.kind == "name" and t.text in self.context.variables for t in tokens)

    def since(self, start: Token) -> list[Token]:
        """The tokens taken, from this one on."""
        taken = takewhile(lambda token: token.start >= start.start, self._backwards())
        return list(taken)[::-1]

    def _backwards(self) -> Iterator[Token]:
        return map(self.tokens.__getitem__, range(self.index - 1, -1, -1))

    def peek(self, ahead: int = 0) -> Token:
        at_break = self.tokens[self.index].kind == "newline"
        if at_break and not self.in_row and self.inside != ["lines"]:
            while self.tokens[self.index].kind == "newline":
                self.index += 1
        return self.tokens[min(self.index + ahead, len(self.tokens) - 1)]

    def take(self) -> Token:
        token = self.peek()
        self.index += token.kind != "end"
        return token

    def accept(self, *kinds: str) -> Token | None:
        return self.take() if self.peek().kind in kinds else None

    def source(self, start: Token) -> str:
        """The text from a token up to the last one taken."""
        return self.text[start.start : self.tokens[self.index - 1].end].strip()

    def error(self, cause: str, token: Token | None = None) -> NotationError:
        return NotationError(cause, self.text, (token or self.peek()).start)

    def ambiguity(self, first: str, second: str, token: Token | None = None) -> NotationError:
        cause = f"this has two readings: {first} or {second}; add parentheses to say which"
        return self.error(cause, token)

    @contextmanager
    def within(self, bracket: str) -> Iterator[None]:
        self.inside.append(bracket)
        try:
            outermost = self.inside[0] in ("lines", "row", "cells")  # these are not nesting
            limits.enforce("the depth of nesting", len(self.inside) - outermost, limits.NESTING)
            yield
        finally:
            self.inside.pop()

    @contextmanager
    def under(self, operator: str) -> Iterator[None]:
        """Signs, exponents and arguments nest without brackets. Each is counted by itself."""
        self._open[operator] += 1
        try:
            limits.enforce("the depth of nesting", self._open[operator], limits.NESTING)
            yield
        finally:
            self._open[operator] -= 1

    def is_under(self, *operators: str) -> bool:
        return any(self._open[operator] for operator in operators)

    def close(self, opener: Token) -> None:
        """Take the bracket that closes `opener`."""
        if self.accept(CLOSERS[opener.kind]):
            return
        if self.peek().kind == "end":
            raise self.error(f"this '{opener.kind}' is never closed", opener)
        if self.peek().kind in ")]}":
            raise self.error(f"'{self.peek().kind}' does not close the '{opener.kind}' before it")
        raise self.unexpected()

    def unexpected(self) -> NotationError:
        token = self.peek()
        shown = self.text[token.start : token.end]
        before, after = self.tokens[self.index - 1], self.peek(1)
        if token.kind == "," and before.kind == after.kind == "number" and not after.spaced:
            return self.error(
                f"'{before.text},{after.text}' has two readings: the decimal "
                f"{before.text}.{after.text}, or the two values {before.text} and {after.text}; "
                "write a decimal with a point"
            )
        if token.kind == "," and self.in_row and before.kind in (",", ";", "[", "newline", "end"):
            return self.error("an entry is missing before this ','")
        if token.kind in ("end", "newline"):
            return self.error("the formula ends where a value should follow")
        if token.kind in ")]}" and not self.inside:
            return self.error(f"this '{shown}' closes nothing")
        if token.kind == "=" and not self.inside:
            return self.error("'=' is not expected: only a name such as G(s) may stand before it")
        if token.kind in (",", ";") and not self.context.matrices:
            return self.error(f"'{shown}' is not expected: a single value is needed here")
        return self.error(f"'{shown}' is not expected here")
