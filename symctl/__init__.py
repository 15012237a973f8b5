"""symctl works control-theory and linear-algebra problems exactly, and shows every step.

Each operation is a function here, such as `symctl.inverse_z`. The public names are those in
`__all__`; the subpackages are private.
"""

from __future__ import annotations

from importlib import import_module as _import_module

from symctl.errors import CheckError as CheckError
from symctl.errors import InputError as InputError
from symctl.errors import LimitError as LimitError
from symctl.errors import SymctlError as SymctlError
from symctl.errors import UnsupportedError as UnsupportedError

# Until this module is imported the command line cannot handle Ctrl-C, so even typing has to wait.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__version__ = "0.1.0"

_ERRORS = ("CheckError", "InputError", "LimitError", "SymctlError", "UnsupportedError")
# Imported on first use, so that the command line starts without SymPy.
_LAZY = {
    "Solution": "symctl.api.solution",
    "StateSpace": "symctl.api.systems",
    "TransferFunction": "symctl.api.systems",
    "Tracer": "symctl.api.tracer",
    "Verdict": "symctl.api.verdict",
    "verify": "symctl.api.verdict",
}


def _operations() -> list[str]:
    return [name.replace("-", "_") for name in _import_module("symctl.catalogue").families()]


def __getattr__(name: str) -> Any:
    if name == "__all__":
        return [*_ERRORS, *_LAZY, *_operations()]
    if name in _LAZY:
        return getattr(_import_module(_LAZY[name]), name)
    if name in _operations():
        return _import_module("symctl.api.functions").function_for(name)
    raise AttributeError(f"module 'symctl' has no attribute '{name}'")


def __dir__() -> list[str]:
    return sorted(__getattr__("__all__"))
