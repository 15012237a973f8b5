"""The exceptions that symctl raises. `code` is the JSON error code of each."""

from __future__ import annotations

from collections.abc import Iterable


class SymctlError(Exception):
    """Base class of every error that symctl raises on purpose."""

    code = "internal"
    key: str | None = None
    """The entry of the problem that the error is about, if it is about one."""


class InputError(SymctlError):
    """The problem cannot be read, or does not make sense as it is posed."""

    code = "input"


class UnsupportedError(SymctlError):
    """The problem makes sense, but lies outside what the operation covers."""

    code = "unsupported"


class LimitError(SymctlError):
    """The problem is larger than one of the documented limits."""

    code = "limit"


class TimeLimitError(SymctlError):
    """The problem was not finished within the time allowed."""

    code = "timeout"


class CheckError(SymctlError):
    """A claim of a derivation is false, so the derivation is withheld."""


class WorkerError(SymctlError):
    """A worker process died, or could not be started."""


def unexpected(error: Exception) -> SymctlError:
    """What to report for an exception that nothing raised on purpose."""
    if isinstance(error, RecursionError):
        return LimitError("its expressions are nested too deeply to work with")
    return CheckError(f"{type(error).__name__}: {error}")


def suggestion(word: str, valid: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest valid one, or a short list."""
    import difflib

    names = list(valid)
    folded = {name.lower(): name for name in names}
    nearest = difflib.get_close_matches(word.lower(), folded, n=1, cutoff=0.6)
    if nearest:
        return f"did you mean '{folded[nearest[0]]}'?"
    if len(names) <= 24:
        return "valid names are " + ", ".join(names)
    return f"the nearest valid name is '{folded[difflib.get_close_matches(word, folded, 1, 0)[0]]}'"
