"""Finding the CSV files that a problem names, and putting their rows in place of the names."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path, PureWindowsPath
from typing import Any

from symctl.errors import InputError, SymctlError
from symctl.files.cells import Doubt, read_cells
from symctl.files.decoding import read_text
from symctl.files.values import names_table
from symctl.names import folded, shortened
from symctl.problem import DETAILS, SETTINGS, Problem, Table

_MAPS = ("answer", "let")
_NEVER = {*SETTINGS, *DETAILS} - {"answer"}
_COLUMNS = ("b", "x0", "final", "poles")  # the inputs that are most often one column


class Folder:
    """Where a problem file may find CSV files. Each is read once, however often it is named."""

    def __init__(self, path: str | None) -> None:
        self.path = path
        self._read: dict[str, tuple[Table, list[Doubt]]] = {}

    def locate(self, name: str) -> str:
        if self.path is None:
            raise InputError(
                f"'{name}' cannot be found, since standard input or a pipe has no folder; "
                "give the problem file by its name"
            )
        written = PureWindowsPath(name)  # it knows both kinds of separator, and drives
        if not written.anchor and ".." not in written.parts:
            path = os.path.realpath(os.path.join(self.path, *written.parts))
            if Path(path).is_relative_to(os.path.realpath(self.path)):
                return path
        raise InputError(
            f"'{name}' must lie inside the folder of the problem file, and be named from there "
            "without '..' or a link that leads out"
        )

    def table(self, name: str) -> tuple[Table, list[Doubt]]:
        try:
            if not name.replace("\u00a0", " ").isprintable() or len(name) > 1000:
                raise InputError(f"{shortened(name)!r} is not the name of a file")
            path = self.locate(name)
        except InputError as error:
            return _failed(Table(name), error), []
        if path not in self._read:
            self._read[path] = _read(Table(name, path), path)
        return self._read[path]


class _Anywhere(Folder):
    """A name on the command line is the user's own, and may lead wherever they like."""

    def locate(self, name: str) -> str:
        return os.path.realpath(name)


def _read(table: Table, path: str) -> tuple[Table, list[Doubt]]:
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # opening a pipe would wait
            raise InputError(f"'{table.name}' is not a regular file")
        return table, read_cells(read_text(path, table.name), table)
    except SymctlError as error:
        return _failed(table, error), []


def _failed(table: Table, error: SymctlError) -> Table:
    failed = Table(table.name, table.path)
    failed.fault = type(error)(str(error))
    return failed


def with_tables(problem: Problem, folder: Folder | None = None) -> Problem:
    """The problem with the rows of each CSV file in place. With no folder, any path will do."""
    folder = folder or _Anywhere(None)

    def resolved(key: str, value: Any) -> Any:
        if not isinstance(value, str) or not names_table(value):
            return value
        table, doubts = folder.table(value.strip())
        for doubt in doubts:
            if _stands(doubt, key, problem):
                return _failed(table, InputError(doubt.message))
        return table

    entries = dict(problem.entries)
    for key, value in problem.entries.items():
        if folded(key) in _MAPS and isinstance(value, Mapping):
            entries[key] = {name: resolved(name, inner) for name, inner in value.items()}
        elif folded(key) not in _NEVER:
            entries[key] = resolved(key, value)
    return replace(problem, entries=entries)


def _stands(doubt: Doubt, key: str, problem: Problem) -> bool:
    """Whether the problem leaves open what the file alone does not settle."""
    if not doubt.labels:
        return folded(key) in _COLUMNS
    declared = " ".join(str(problem.get(setting) or "") for setting in ("symbols", "let", "assume"))
    return not doubt.labels <= set(re.findall(r"\w+", declared))
