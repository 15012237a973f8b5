"""A value that came from a CSV file: its faults are told with the file and the line."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from symctl.errors import InputError
from symctl.names import shortened
from symctl.notation.parse.reading import read_scalar
from symctl.notation.text.context import Context
from symctl.problem import Table


@contextmanager
def from_table(raw: Any, context: Context) -> Iterator[None]:
    """Surround the reading of a value. For any value but a table this does nothing."""
    if not isinstance(raw, Table):
        yield
        return
    raw.require_rows()
    try:
        yield
    except InputError as error:
        _read_each_cell(raw, context)
        size = f"{len(raw)} × {len(raw[0])}"
        raise InputError(f"{error} ('{raw.name}' is a table of {size})") from None


def _read_each_cell(table: Table, context: Context) -> None:
    for line, row in zip(table.lines, table, strict=True):
        for cell in row:
            try:
                read_scalar(cell, context)
            except InputError as error:
                cause = f"the cell '{shortened(cell)}' cannot be read: {error}"
                raise InputError(table.place(line) + cause) from None
