"""Sizes above which a problem is refused before any work is done on it."""

from math import ceil

from symctl.errors import LimitError

DEGREE = 200
MATRIX_SIZE = 50
NESTING = 100
DIGITS = 10_000
SAMPLES = 10_000
EXPANDED_TERMS = 100_000
INPUT_CHARACTERS = 200_000
FILE_BYTES = 5_000_000
ROOT_ORDER = 1_000
FACTORED_DIGITS = 2_000
PROBLEMS = 20_000
NAMES = 1_000
EXPONENTIAL_STEPS = 1_000_000
RATE = 100_000_000

SLACK = 10
"""How many times over a limit an estimate, or a value on the way to another, may be."""


def enforce(what: str, size: float, limit: int) -> None:
    """Refuse `what` (a noun such as "the degree") when its size is over the limit."""
    if size > limit:
        shown = f"is {ceil(float(size)):,}," if size < 10**12 else "is far"
        raise LimitError(f"{what} {shown} over the limit of {limit:,}")


def enforce_roughly(what: str, estimate: float, limit: int, slack: int = SLACK) -> None:
    """Refuse only what is so far over the limit that no cancelling is likely to save it."""
    if estimate > slack * limit:
        raise LimitError(f"{what} is far over the limit of {limit:,}")
