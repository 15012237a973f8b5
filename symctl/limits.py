"""Sizes above which a problem is refused before any work is done on it."""

from symctl.errors import LimitError

DEGREE = 200
MATRIX_SIZE = 50
NESTING = 100
DIGITS = 10_000
SAMPLES = 10_000
EXPANDED_TERMS = 100_000
INPUT_CHARACTERS = 200_000
FILE_BYTES = 5_000_000


def enforce(what: str, size: float, limit: int) -> None:
    """Refuse `what` (a noun such as "the degree") when its size is over the limit."""
    if size > limit:
        shown = f"is {int(size):,}," if size < 10**12 else "is far"
        raise LimitError(f"{what} {shown} over the limit of {limit:,}")
