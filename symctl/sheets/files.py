"""Problem files, format 1."""

from __future__ import annotations

from dataclasses import dataclass, replace

from yaml import MappingNode, Node, ScalarNode, SequenceNode

from symctl.errors import InputError, LimitError
from symctl.problem import Problem, match_key
from symctl.sheets.decoding import read_text
from symctl.sheets.yaml_text import LocatedError, Source, line_of

FORMAT = "1"
HEADING = ("title", "author", "course", "date")


@dataclass(frozen=True)
class Sheet:
    heading: dict[str, str]
    problems: tuple[Problem, ...]


def load_sheet(path: str) -> Sheet:
    return read_sheet(read_text(path), "standard input" if path == "-" else path)


def read_sheet(text: str, name: str) -> Sheet:
    """A fault in one problem is kept with that problem; a fault in the file is raised."""
    try:
        return _sheet(Source(text), name)
    except LocatedError as error:
        raise InputError(f"{name}, line {error.line}: {error}") from None
    except LimitError as error:
        raise LimitError(f"{name}: {error}") from None


def _sheet(source: Source, name: str) -> Sheet:
    if not isinstance(source.root, MappingNode):
        raise LocatedError("a problem file needs the key 'problems', with a list under it", 1)
    top: dict[str, Node] = {}
    for key, line, node in source.entries(source.root):
        try:
            known = match_key(key, ("format", *HEADING, "problems"), "a key of a problem file")
        except InputError as error:
            raise LocatedError(str(error), line) from None
        if known in top:
            raise LocatedError(f"the key '{known}' is repeated", line)
        top[known] = node
    if "format" in top and _text(source, top["format"]) not in (FORMAT, FORMAT + ".0"):
        raise LocatedError(f"this symctl reads format {FORMAT} only", line_of(top["format"]))
    listed = top.get("problems")
    if not isinstance(listed, SequenceNode):
        raise LocatedError(
            "a problem file needs the key 'problems', with a list under it",
            line_of(listed) if listed else 1,
        )
    nodes = [node for node in listed.value if not isinstance(node, ScalarNode) or node.value]
    if not nodes:
        raise LocatedError("the list of problems is empty", line_of(listed))
    heading = {key: text for key in HEADING if key in top and (text := _text(source, top[key]))}
    return Sheet(heading, tuple(_problem(source, node, n, name) for n, node in enumerate(nodes, 1)))


def _text(source: Source, node: Node) -> str:
    value = source.value(node)
    if isinstance(value, dict):
        raise LocatedError("text is needed here; put it in quotes", line_of(node))
    return " ".join(
        (", ".join(map(str, value)) if isinstance(value, list) else value or "").split()
    )


def _problem(source: Source, node: Node, position: int, name: str) -> Problem:
    problem = Problem("", {}, str(position), name, line_of(node))
    try:
        if not isinstance(node, MappingNode):
            raise LocatedError("a problem is a set of keys, such as 'solve: jordan'", line_of(node))
        ids = [
            v.value
            for k, v in node.value
            if str(k.value).lower() == "id" and isinstance(v, ScalarNode)
        ]
        problem = replace(problem, id=" ".join(ids[0].split()) if ids and ids[0] else problem.id)
        if line_of(node) in source.faults:
            raise source.faults[line_of(node)]
        entries = source.entries(node)
        values = {key: source.value(value) for key, _, value in entries}
        problem = replace(problem, entries=values, lines={key: line for key, line, _ in entries})
        if not isinstance(problem.get("solve"), str):
            raise LocatedError("the key 'solve' must name an operation", line_of(node))
    except LocatedError as error:
        return replace(problem, line=error.line, fault=InputError(str(error)))
    return replace(problem, operation=problem.get("solve"))
