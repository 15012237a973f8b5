"""Problem files, format 1."""

from __future__ import annotations

import os
from dataclasses import dataclass, replace

from symctl import catalogue
from symctl.errors import InputError, LimitError
from symctl.files import layout, parts
from symctl.files.decoding import read_text
from symctl.files.tables import Folder, with_tables
from symctl.files.values import value_of
from symctl.files.yaml_text import LocatedError, Node, unlocated
from symctl.names import folded
from symctl.problem import FILE_KEYS, HEADING, PROSE, Problem, match_key

FORMAT = "1"
_NO_PROBLEMS = "a problem file needs the key 'problems', with a list under it"
_TAB_WIDTH = "tabs and spaces are mixed, so the meaning depends on the width of a tab; use spaces"


@dataclass(frozen=True)
class Sheet:
    heading: dict[str, str]
    problems: tuple[Problem, ...]


def load_sheet(path: str) -> Sheet:
    name = "standard input" if path == "-" else path
    text = read_text(path, name)
    has_folder = path != "-" and os.path.isfile(path)
    return read_sheet(text, name, os.path.dirname(path) or os.curdir if has_folder else None)


def read_sheet(text: str, name: str, folder: str | None = None) -> Sheet:
    """A fault in one problem is kept with that problem; a fault in the file is raised.

    The CSV files that it names are looked for in `folder`.
    """
    try:
        sheet = _best_reading(layout.readings(text), name)
    except LocatedError as error:
        raise unlocated(error, f"{name}, line {error.line}: ") from None
    except LimitError as error:
        raise LimitError(f"{name}: {error}") from None
    tables = Folder(folder)
    return replace(sheet, problems=tuple(with_tables(each, tables) for each in sheet.problems))


def _best_reading(readings: list[list[str]], name: str) -> Sheet:
    """The width of tab at which most problems make sense. Where widths tie, they must agree."""
    sheets, errors = [], []
    for lines in readings:
        try:
            sheets.append(_sheet(lines, name))
        except LocatedError as error:
            errors.append(error)
    if not sheets:
        raise max(errors, key=lambda error: error.line)
    scores = [sum(not problem.fault for problem in sheet.problems) for sheet in sheets]
    best = sheets[scores.index(max(scores))]
    alike = [
        (sheet.problems, score)
        for sheet, score in zip(sheets, scores, strict=True)
        if len(sheet.problems) == len(best.problems)
    ]
    problems = [
        _agreed([(each[n], score) for each, score in alike]) for n in range(len(best.problems))
    ]
    return replace(best, problems=tuple(problems))


def _agreed(readings: list[tuple[Problem, int]]) -> Problem:
    """Of the readings of a problem, each with the score of its file, the best that makes sense."""
    sound = [(problem, score) for problem, score in readings if not problem.fault] or readings
    most = max(score for _, score in sound)
    first, *others = (problem for problem, score in sound if score == most)
    if first.fault or all(_unspaced(other) == _unspaced(first) for other in others):
        return first
    return replace(first, fault=InputError(_TAB_WIDTH))


def _unspaced(problem: Problem) -> str:
    return repr(problem.entries).replace(" ", "")


def _sheet(lines: list[str], name: str) -> Sheet:
    top = _top(parts.parse(lines))
    if "format" in top and _text(top["format"], lines, False) not in (FORMAT, FORMAT + ".0"):
        raise LocatedError(f"this symctl reads format {FORMAT} only", top["format"].line)
    listed = top.get("problems", Node(1, ""))
    if not isinstance(listed.content, list) and listed.content != "[]":
        raise listed.fault or LocatedError(_NO_PROBLEMS, listed.line)
    items = listed.content if isinstance(listed.content, list) else []
    nodes = [node for node in items if node.fault or not (node.is_null or node.content == "")]
    if not nodes:
        raise LocatedError("the list of problems is empty", listed.line)
    parts.enforce_count(len(nodes))
    heading = {key: text for key in HEADING if key in top and (text := _text(top[key], lines))}
    return Sheet(heading, tuple(_problem(node, lines, n, name) for n, node in enumerate(nodes, 1)))


def _top(root: Node | None) -> dict[str, Node]:
    if root is None or not isinstance(root.content, dict):
        raise LocatedError(_NO_PROBLEMS, 1)
    top: dict[str, Node] = {}
    for key, (line, node) in root.content.items():
        try:
            known = match_key(key, FILE_KEYS, "a key of a problem file")
        except InputError as error:
            raise LocatedError(str(error), line) from None
        if known in top:
            raise LocatedError(f"the key '{known}' is repeated", line)
        top[known] = node
    if root.fault and not isinstance(root.fault, LimitError):  # depth is a fault of one problem
        raise root.fault
    return top


def _text(node: Node, lines: list[str], is_prose: bool = True) -> str:
    value = value_of(node, lines, is_prose)
    if isinstance(value, dict):
        raise LocatedError("text is needed here; put it in quotes", node.line)
    text = ", ".join(map(str, value)) if isinstance(value, list) else value or ""
    return " ".join(text.split())


def _problem(node: Node, lines: list[str], position: int, name: str) -> Problem:
    problem = Problem("", {}, _id(node) or str(position), name, node.line)
    try:
        if node.fault:
            raise node.fault
        if not isinstance(node.content, dict):
            raise LocatedError("a problem is a set of keys, such as 'solve: jordan'", node.line)
        entries = {
            key: value_of(value, lines, folded(key) in (*PROSE, "id"))
            for key, (_, value) in node.content.items()
        }
        key_lines = {key: line for key, (line, _) in node.content.items()}
        problem = replace(problem, entries=entries, lines=key_lines)
        operation = problem.get("solve")
        if not isinstance(operation, str):
            raise LocatedError("the key 'solve' must name an operation", node.line)
        problem = replace(problem, operation=operation)
        if complaint := catalogue.complaint(operation):  # found here, it takes no worker's time
            raise LocatedError(complaint, problem.line_of("solve") or node.line)
    except LocatedError as error:
        return replace(problem, line=error.line, fault=unlocated(error))
    return problem


def _id(node: Node) -> str:
    """It is found even in a problem with a fault, to name that problem in the message."""
    for key, (_, value) in node.content.items() if isinstance(node.content, dict) else ():
        if folded(key) == "id" and isinstance(value.content, str) and value.style != "[":
            return " ".join(value.content.split())
    return ""
