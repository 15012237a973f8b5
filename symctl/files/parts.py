"""Parsing a file that YAML refuses one problem at a time, so that a slip costs only its problem."""

from __future__ import annotations

import re
from itertools import pairwise

from symctl import limits
from symctl.files.yaml_text import Composer, LocatedError, Node
from symctl.names import folded
from symctl.problem import FILE_KEYS

_KEY = re.compile(r" *[\"']?([^\W\d]{2,20})[\"']? *:(?: |$)")
_ITEM = re.compile(r" *-(?: |$)")
_ID = re.compile(r"\bid: *[\"']?([\w.-]+)", re.IGNORECASE)


def enforce_count(problems: int) -> None:
    limits.enforce("the number of problems", problems, limits.PROBLEMS)


def parse(lines: list[str]) -> Node | None:
    """The tree of a file. A problem that cannot be parsed is a node with a fault."""
    length = sum(map(len, lines))
    try:
        return Composer(lines, length).compose(0, len(lines))
    except LocatedError:
        bounds = _bounds(lines)
        if len(bounds) < 2:
            raise
    enforce_count(len(bounds) - 1)
    first, end = bounds[0], bounds[-1]
    stub = " " * _indent(lines[first]) + "-"
    working = [*lines[:first], stub, *[""] * (end - first - 1), *lines[end:]]
    composer = Composer(working, length)
    root = composer.compose(0, len(working))
    working[:] = lines
    entries = root.content.values() if root and isinstance(root.content, dict) else ()
    for _, listed in entries:
        if listed.line == first + 1 and isinstance(listed.content, list):
            listed.content = [_problem(composer, lines, *pair) for pair in pairwise(bounds)]
    return root


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip(" "))


def _bounds(lines: list[str]) -> list[int]:
    """The line on which each problem starts, and then the end of the last."""
    starts: list[int] = []
    outer, inner = None, 0
    for number, line in enumerate(lines):
        if not line or line.lstrip(" ")[:1] in ("", "#"):
            continue
        if outer is None:
            if (key := _KEY.match(line)) and folded(key[1]) == "problems":
                outer = _indent(line)
        elif _ITEM.match(line):
            if not starts or _indent(line) == inner:
                starts.append(number)
                inner = _indent(line)
        elif not starts:
            return []
        elif _indent(line) <= outer and _is_of_the_file(line):
            return [*starts, number]
    return [*starts, len(lines)]


def _is_of_the_file(line: str) -> bool:
    """Any other key at the margin is a problem's own, which has lost its indentation."""
    return folded(line.partition(":")[0].strip(" \"'")) in FILE_KEYS


def _problem(composer: Composer, lines: list[str], first: int, end: int) -> Node:
    try:
        listed = composer.compose(first, end)
        if listed and isinstance(listed.content, list) and len(listed.content) == 1:
            return listed.content[0]
        raise LocatedError("this is not valid YAML; check the indentation", first + 1)
    except LocatedError as error:
        found = _ID.search("\n".join(lines[first:end]))
        entries = {"id": (first + 1, Node(first + 1, found[1]))} if found else {}
        fault = type(error)(str(error), error.line)  # a copy, to let go of the parser
        return Node(first + 1, entries, fault=fault)
