"""From the bytes of a file to its text."""

from __future__ import annotations

import codecs
import re
import sys

from symctl import limits
from symctl.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Any bytes decode as Windows-1252, so look for signs of another code page or of damaged UTF-8.
_NOT_WESTERN = re.compile(rb"[\xa1-\xff]{4}|[\xc2\xc3\xce\xcf][\x80-\xbf]|\xe2[\x80-\xbf]{2}")


def read_text(path: str) -> str:
    """The text of a file, or of standard input for "-", with plain line ends."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
        else:
            with open(path, "rb") as stream:
                data = stream.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read '{path}': {error.strerror}") from None
    if len(data) > limits.FILE_BYTES:
        limits.enforce(f"the size of '{path}' in bytes", 10**12, limits.FILE_BYTES)
    try:
        return _decoded(data).replace("\r\n", "\n").replace("\r", "\n")
    except UnicodeDecodeError:
        raise InputError(
            f"'{path}' is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8"
        ) from None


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
