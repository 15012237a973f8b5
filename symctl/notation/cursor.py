"""A position in a list of tokens, and the errors that point at it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from symctl import limits
from symctl.notation.context import Context
from symctl.notation.tokens import NotationError, Token, tokenise

CLOSERS = {"(": ")", "[": "]", "{": "}", "|": "|"}


class Cursor:
    def __init__(self, text: str, context: Context) -> None:
        limits.enforce("the length of the text", len(text), limits.INPUT_CHARACTERS)
        self.text, self.context = text, context
        self.tokens = tokenise(text, context)
        self.index = 0
        self.inside: list[str] = []  # the open brackets; "row" where spaces part entries

    @property
    def in_row(self) -> bool:
        return bool(self.inside) and self.inside[-1] == "row"

    def peek(self, ahead: int = 0) -> Token:
        if not self.in_row and set(self.inside) != {"lines"}:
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

    @contextmanager
    def within(self, bracket: str) -> Iterator[None]:
        self.inside.append(bracket)
        try:
            limits.enforce("the depth of nesting", len(self.inside), limits.NESTING)
            yield
        finally:
            self.inside.pop()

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
        if token.kind == "end" or token.kind == "newline":
            return self.error("the formula ends where a value should follow")
        if token.kind in ")]}" and not self.inside:
            return self.error(f"this '{shown}' closes nothing")
        if token.kind in (",", ";") and not self.context.matrices:
            return self.error(f"'{shown}' is not expected: a single value is needed here")
        return self.error(f"'{shown}' is not expected here")
