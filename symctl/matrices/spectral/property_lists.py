"""Reading and comparing a list of the properties of a matrix."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from sympy import ImmutableMatrix as Matrix

from symctl.errors import InputError, suggestion
from symctl.exact.fields.rewrite import is_real
from symctl.exact.submatrices import is_null
from symctl.inputs.kinds.basic import Kind
from symctl.matrices.spectral.properties import PROPERTIES, triangular_patterns
from symctl.notation.forms.arithmetic import transposed
from symctl.notation.forms.basic import Form, hold
from symctl.notation.text.context import Context
from symctl.trace.relations import MismatchError

# Words that an answer may use besides, each with the listed property that it covers.
_FINER = {
    "upper triangular": "triangular",
    "lower triangular": "triangular",
    "diagonal": "triangular",
    "skew-Hermitian": "",
    "diagonalisable": "",
}
_SPELLINGS = {
    **{word.lower().replace("-", " "): word for word in (*PROPERTIES, *_FINER)},
    "skew symmetric": "skew",
    "antisymmetric": "skew",
    "diagonalizable": "diagonalisable",
}


@dataclass(frozen=True)
class Properties(Kind):
    """Words in any order."""

    noun = "list of words"

    def read(self, raw: Any, context: Context) -> Form:
        text = ",".join(map(str, raw)) if isinstance(raw, (list, tuple, set)) else str(raw)
        words = []
        for item in re.split(r"[,;\n]|\band\b", text.lower()):
            word = re.sub(r"[\s_-]+", " ", item.strip("[]\"' \t\\"))
            word = word.removeprefix("a ").removesuffix(" matrix")
            if word not in (*_SPELLINGS, "", "none"):
                raise InputError(f"'{word}' is not a property; {suggestion(word, PROPERTIES)}")
            words += [_SPELLINGS[word]] if word in _SPELLINGS else []
        return hold(tuple(dict.fromkeys(words)))

    def pairs(self, theirs: Any, ours: Any) -> Iterable[tuple[str, Any, Any]]:
        if false := [word for word in theirs if word not in ours]:
            raise MismatchError(f"the matrix is not {' or '.join(false)}")
        if missing := [word for word in ours if word not in theirs]:
            raise MismatchError(f"the matrix is also {' and '.join(missing)}")
        return [("", word, word) for word in theirs]


def true_of(theirs: tuple[str, ...], results: dict[str, Any], A: Matrix) -> tuple[str, ...]:
    """The right list in the words of an answer."""
    holding = results["properties"]
    upper, lower = map(is_null, triangular_patterns(A).values())
    finer = {
        "upper triangular": upper,
        "lower triangular": lower,
        "diagonal": upper and lower,
        "skew-Hermitian": is_null(A + transposed(A, True)),
        "diagonalisable": "defective" not in holding,
    }
    true = [*holding, *(word for word in theirs if finer.get(word))]
    covered = {_FINER.get(word) for word in theirs}
    if all(map(is_real, A)):
        for twins in ({"symmetric", "Hermitian"}, {"orthogonal", "unitary"}):
            covered |= twins if twins & set(theirs) else set()
    return tuple(word for word in true if word in theirs or word not in covered)
