"""symctl works control-theory and linear-algebra problems exactly, and shows every step.

Each operation is a function here, such as `symctl.inverse_z`. The public names are those in
`__all__`; the subpackages are private.
"""

from __future__ import annotations

from importlib import import_module as _import_module
from typing import Any as _Any

from symctl import catalogue as _catalogue
from symctl.errors import CheckError, InputError, LimitError, SymctlError, UnsupportedError

__version__ = "0.1.0"

# Imported on first use, so that the command line starts without SymPy.
_LAZY = {
    "Solution": "symctl.api.solution",
    "StateSpace": "symctl.api.systems",
    "TransferFunction": "symctl.api.systems",
    "Tracer": "symctl.api.tracer",
    "Verdict": "symctl.api.verdict",
    "verify": "symctl.api.verdict",
}
_OPERATIONS = [name.replace("-", "_") for name in _catalogue.families()]

__all__ = ["CheckError", "InputError", "LimitError", "SymctlError", "UnsupportedError"]
__all__ += [*_LAZY, *_OPERATIONS]


def __getattr__(name: str) -> _Any:
    if name in _LAZY:
        return getattr(_import_module(_LAZY[name]), name)
    if name in _OPERATIONS:
        return _import_module("symctl.api.functions").function_for(name)
    raise AttributeError(f"module 'symctl' has no attribute '{name}'")


def __dir__() -> list[str]:
    return sorted(__all__)
