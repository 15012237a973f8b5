"""Finding operations by name without importing them, so that each run loads only what it needs.

The operation `inverse-z` is the object `inverse_z` in `<family>/operations/inverse_z.py`.
"""

from __future__ import annotations

import os
from functools import cache, lru_cache
from importlib import import_module
from typing import Any

from symctl.errors import InputError, suggestion
from symctl.names import folded, match, shortened

FAMILIES = {
    "transforms": "Transforms",
    "matrices": "Matrices",
    "matrix_functions": "Functions of a matrix",
    "systems": "Systems",
    "design": "Design",
    "identities": "Verification",
}


@cache
def families() -> dict[str, str]:
    """The package of each operation, by the operation's name."""
    found = {}
    for family in FAMILIES:
        for file in sorted(
            os.listdir(os.path.join(os.path.dirname(__file__), family, "operations"))
        ):
            if file.endswith(".py") and not file.startswith("_"):
                found[file.removesuffix(".py").replace("_", "-")] = family
    return found


def normalised(name: str) -> str:
    """The usual spelling of an operation's name. Any other word comes back folded."""
    return name if name in families() else match(name, families()) or folded(name)


@lru_cache(maxsize=256)
def complaint(name: str) -> str | None:
    """Why this is not the name of an operation, or None if it is one."""
    if normalised(name) in families():
        return None
    shown = shortened(name)
    return f"'{shown}' is not an operation; {suggestion(shown, families())}"


def load(name: str) -> Any:
    """The Operation of this name, however it is spelled."""
    if message := complaint(name):
        raise InputError(message)
    known = normalised(name)
    stem = known.replace("-", "_")
    return getattr(import_module(f"symctl.{families()[known]}.operations.{stem}"), stem)
