"""The sign with which a loop is closed."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from symctl.errors import InputError
from symctl.inputs.kinds.basic import Kind
from symctl.notation.forms.basic import Form, hold
from symctl.notation.text.context import Context

_SPELLINGS = {
    **dict.fromkeys(("-1", "-1.0", "-", "negative", "minus"), -1),
    **dict.fromkeys(("1", "+1", "1.0", "+", "positive", "plus"), 1),
}


@dataclass(frozen=True)
class Sign(Kind):
    noun = "sign"

    def read(self, raw: Any, context: Context) -> Form:
        word = "".join(str(raw).lower().replace("−", "-").split())
        if word not in _SPELLINGS:
            raise InputError(f"'{raw}' is not a sign; give -1 (negative) or +1 (positive)")
        return hold(_SPELLINGS[word])


LOOP_SIGN = Sign("-1 or negative, +1 or positive: the sign of the feedback", default="-1")
