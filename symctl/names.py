"""Matching a name as people type or paste it: in any case, with any dash, space or ligature."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

DASHES = "\u2010\u2011\u2012\u2013\u2014\u2015\u2212\ufe58\ufe63\uff0d"
"""What word processors and PDFs put in place of the hyphen-minus."""
ZERO_WIDTH = "\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\ufeff"
SOFT_HYPHEN = "\u00ad"

_INVISIBLE = re.compile(f"[{ZERO_WIDTH}{SOFT_HYPHEN}]")
_SEPARATORS = re.compile(rf"(?<=[^\W_])[\s_{DASHES}-]+(?=[^\W_])")


def _joined(name: str) -> str:
    if name.isascii() and name.isalnum():
        return name
    return _SEPARATORS.sub("", unicodedata.normalize("NFKC", _INVISIBLE.sub("", name)).strip())


def folded(name: str) -> str:
    """What all spellings of a name share: `Final_Value` and `ﬁnal–value` give `finalvalue`."""
    return _joined(name).lower()


def _parted(name: str, known: str) -> bool:
    """Words that are run together are a misspelling. In a PDF the hyphen may be a soft one."""
    return not (name.isalnum() and _SEPARATORS.search(known))


def shortened(text: str) -> str:
    """As much of a user's text as a message needs."""
    return text if len(text) <= 60 else text[:60] + "..."


def match(name: str, valid: Iterable[str]) -> str | None:
    """The valid name that is meant. Letter case decides only where two differ in nothing else."""
    wanted = folded(name)
    found = [known for known in valid if folded(known) == wanted and _parted(name, known)]
    if len(found) > 1:
        found = [known for known in found if _joined(known) == _joined(name)]
    return found[0] if len(found) == 1 else None
