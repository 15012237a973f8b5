"""Writing to standard output and standard error, whatever characters they can show."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from typing import IO, Any

from symctl.errors import InputError
from symctl.notation.print.spelled_out import readable


def encoding_of(stream: IO[str]) -> str:
    return getattr(stream, "encoding", None) or "utf-8"


def columns(stream: IO[str]) -> int:
    try:
        return os.get_terminal_size(stream.fileno()).columns or 80
    except (OSError, ValueError):
        return 80


def show(text: str) -> None:
    """Text for a reader, on standard output."""
    _write(sys.stdout, readable(text, encoding_of(sys.stdout)))


def send(content: str | bytes) -> None:
    """A document on standard output. It is UTF-8 whatever the console is."""
    if isinstance(content, str) and not hasattr(sys.stdout, "buffer"):
        _write(sys.stdout, content)
    else:
        data = content.encode(errors="replace") if isinstance(content, str) else content
        _write(sys.stdout.buffer, data)


def _write(stream: IO[Any], content: str | bytes) -> None:
    try:
        stream.write(content)
        stream.flush()
    except OSError as error:
        silence(stream.fileno())  # or Python would try again as it exits
        if not isinstance(error, BrokenPipeError):  # which means that head, say, has had enough
            raise InputError(f"cannot write to standard output: {error.strerror}") from None


def note(text: str) -> None:
    """Text on standard error. That nobody is listening there is no reason to stop."""
    try:
        sys.stderr.write(readable(text, encoding_of(sys.stderr)))
        sys.stderr.flush()
    except OSError:
        with suppress(OSError):
            silence(sys.stderr.fileno())


def complain(message: object) -> None:
    note(f"symctl: {message}\n")


def silence(descriptor: int) -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)


def typed(word: str) -> str:
    """An argument as it was meant, where an ASCII locale could not decode its ω or its ±."""
    if any("\udc80" <= character <= "\udcff" for character in word):
        with suppress(UnicodeError):
            return os.fsencode(word).decode()
    return word
