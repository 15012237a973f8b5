"""The letter for a numbered run of names, such as the rows R1, R2, ..."""

from __future__ import annotations

from itertools import chain, count

from symctl.display.letters import Names


def free_stem(names: Names, length: int, *choices: str) -> str:
    """The first of the choices that is free with each number up to `length`. Not reserved."""
    stems = chain(choices, (choices[0] * n for n in count(2)))
    return next(s for s in stems if all(names.is_free(f"{s}{k + 1}") for k in range(length)))
