"""From the bytes of a file to its text."""

from __future__ import annotations

import codecs
import re
import sys
from contextlib import AbstractContextManager, nullcontext
from typing import BinaryIO

from symctl import limits
from symctl.errors import InputError, LimitError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Any bytes decode as Windows-1252, so look for signs of another code page or of damaged UTF-8.
_NOT_WESTERN = re.compile(rb"[\xa1-\xff]{4}|[\xc2\xc3\xce\xcf][\x80-\xbf]|\xe2[\x80-\xbf]{2}")
_OFFICE = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF-", b"{\\rtf")
# A byte-order mark, the form feed between the pages of a PDF, and the end-of-file mark of DOS.
_PAGE_MARKS = re.compile("[\ufeff\f\x1a]")
_LINE_END = re.compile("\r\r?\n|[\r\v\x85\u2028\u2029]")


def read_text(path: str, name: str) -> str:
    """The text of a file, or of standard input for "-". Messages call it `name`."""
    try:
        with _opened(path) as stream:
            data = stream.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read '{name}': {error.strerror}") from None
    if len(data) > limits.FILE_BYTES:
        raise LimitError(f"the size of '{name}' is over the limit of {limits.FILE_BYTES:,} bytes")
    return decode(data, name)


def _opened(path: str) -> AbstractContextManager[BinaryIO]:
    if path != "-":
        return open(path, "rb")
    if sys.stdin is None:
        raise InputError("standard input is closed")
    return nullcontext(sys.stdin.buffer)


def decode(data: bytes, name: str) -> str:
    """The text, with plain line ends and no byte-order mark, even where two files were joined."""
    if data.startswith(_OFFICE):
        raise InputError(f"'{name}' is not plain text; save it from its program as text or CSV")
    try:
        text = _decoded(data)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"'{name}' is not text in UTF-8, UTF-16 or Windows-1252 (see line {line}); "
            "save it as UTF-8"
        ) from None
    return _LINE_END.sub("\n", _PAGE_MARKS.sub("", text))


def _decoded(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    if b"\0" in data[:2]:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        if _NOT_WESTERN.search(data):
            raise
        return data.decode("cp1252")
