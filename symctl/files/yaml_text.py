"""YAML read as the text that was typed: 0.10 and `no` are never retyped, and [1 2; 3 4] is cut
from the source as it stands.

The tree is built here from the parser's events, without recursion, so that its depth and what its
aliases repeat are known before anything is expanded.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import yaml

from symctl import limits
from symctl.errors import InputError, LimitError, SymctlError

_QUOTE = "if the value is mathematics such as |z| > 1 or [1 2]', put it in double quotes"
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_COMMENT = re.compile(r"(?<=\s)#.*")
_PROBLEM_DEPTH = 3  # the document, its keys, and the list of problems
_NODE_SIZE = 8  # what a node counts for, beside its text
# libyaml is 20 times as fast as the parser in Python, but refuses a little that the other reads,
# such as {A:[1]} and JSON's surrogate pairs. This many characters may have that second chance.
_SECOND_CHANCE = 200_000


class LocatedError(InputError):
    def __init__(self, message: str, line: int) -> None:
        super().__init__(message)
        self.line = line


class LocatedLimitError(LocatedError, LimitError):
    code = LimitError.code


def unlocated(error: LocatedError, prefix: str = "") -> SymctlError:
    return (LimitError if isinstance(error, LimitError) else InputError)(prefix + str(error))


@dataclass(slots=True)
class Node:
    line: int
    content: str | list[Node] | dict[str, tuple[int, Node]]
    """Text, items, or the line and the value of each key."""
    style: str = ""
    """As in YAML: a quote, | or >, [ for brackets, and nothing for plain text or a block."""
    size: int = _NODE_SIZE
    height: int = 0
    fault: LocatedError | None = None
    """What is wrong with it. It is kept, so that it costs only the problem that it is in."""
    last_line: int = 0

    @property
    def is_null(self) -> bool:
        return not self.style and not self.fault and self.content in ("", "~", "null")


@dataclass(slots=True)
class _Open:
    """A list or a map whose end has not come yet."""

    start: Any
    children: list[Node]
    has_alias: bool = False


class Composer:
    """Builds the tree of a file, or of one part after another: anchors carry over."""

    def __init__(self, lines: list[str], length: int) -> None:
        self._lines, self._first = lines, 0
        self._anchors: dict[str, Node] = {}
        self._repeatable = limits.FILE_BYTES + 2 * length
        self._second_chance = _SECOND_CHANCE

    def compose(self, first: int, end: int) -> Node | None:
        """The tree of the lines from `first`, counted from 0, up to `end`."""
        self._first, text = first, "\n".join(self._lines[first:end])
        text += "\n" * (end < len(self._lines))
        if found := _CONTROL.search(text):
            hint = "; is part of the file in UTF-16? Save it as UTF-8" * (found[0] == "\0")
            raise LocatedError(
                f"the control character U+{ord(found[0]):04X} is not text{hint}",
                first + text.count("\n", 0, found.start()) + 1,
            )
        try:
            return self._tree(yaml.parse(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader)))
        except (yaml.YAMLError, ValueError, OverflowError) as error:
            if len(text) > self._second_chance:
                raise self._located(error) from None
        self._second_chance -= len(text)
        try:
            return self._tree(yaml.parse(text, yaml.BaseLoader))
        except (yaml.YAMLError, ValueError, OverflowError) as error:  # the last two from "\U..."
            raise self._located(error) from None

    def _located(self, error: Exception) -> LocatedError:
        context = getattr(error, "context", None) or ""
        problem = getattr(error, "problem", None) or "an escape is not a character"
        opened = any(word in context for word in ("flow", "quoted", "simple key"))
        mark = getattr(error, "context_mark" if opened else "problem_mark", None)
        line = min(self._line(mark) if mark else self._first + 1, len(self._lines))
        if "nesting depth" in problem:  # libyaml reads ahead, and has a limit of its own
            return _too_deep(line)
        hint = _QUOTE
        if "escape" in problem:
            hint = "put LaTeX in single quotes, or in none"
        elif re.match(r"[ -]*\w+:\S", self._lines[line - 1]):
            hint = "put a space after the colon"
        elif "flow" in context and re.search(r"[\[{,]\s*,", self._lines[line - 1]):
            hint = "an item is missing before a comma; write it, or remove the comma"
        elif re.search("block (map|coll)|mapping values|document start", context + problem):
            hint = f"check the indentation, and use spaces for it, not tabs; {_QUOTE}"
        return LocatedError(f"this is not valid YAML ({problem}); {hint}", line)

    def _line(self, mark: Any) -> int:
        return self._first + int(mark.line) + 1

    def _tree(self, events: Iterator[Any]) -> Node | None:
        stack, nested = [_Open(None, [])], 0
        for event in events:
            kind = type(event)
            if kind is yaml.ScalarEvent:
                node, anchor = self._scalar(event), event.anchor
            elif kind is yaml.SequenceStartEvent or kind is yaml.MappingStartEvent:
                stack.append(_Open(event, []))
                if len(stack) > limits.NESTING:
                    raise _too_deep(self._line(event.start_mark))
                continue
            elif kind is yaml.SequenceEndEvent or kind is yaml.MappingEndEvent:
                opened = stack.pop()
                node, anchor = self._closed(opened, event), opened.start.anchor
            elif kind is yaml.AliasEvent:
                node, anchor = self._alias(event), None
                stack[-1].has_alias = True
            else:
                continue
            if anchor:
                self._anchors[anchor] = node
            siblings = stack[-1].children
            siblings.append(node)
            nested = nested + 1 if len(stack) > _PROBLEM_DEPTH else 0
            if max(nested, len(siblings)) > limits.INPUT_CHARACTERS:
                message = f"the number of items is over the limit of {limits.INPUT_CHARACTERS:,}"
                raise LocatedLimitError(message, node.line)
        documents = stack[0].children
        if len(documents) > 1:
            raise LocatedError("a second YAML document starts here", documents[1].line)
        return documents[0] if documents else None

    def _scalar(self, event: Any) -> Node:
        text, style = event.value, event.style or ""
        if style == '"' and not text.isascii():  # JSON writes some characters as two escapes
            text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        line, last = self._line(event.start_mark), self._line(event.end_mark)
        return Node(line, text, style, _NODE_SIZE + len(text), 0, None, last)

    def _alias(self, event: Any) -> Node:
        node = self._anchors.get(event.anchor)
        if node is None:
            line = self._line(event.start_mark)
            cause = f"the alias *{event.anchor} must come after the whole value of its anchor"
            return Node(line, "", fault=LocatedError(f"{cause}; {_QUOTE}", line))
        self._repeatable -= node.size
        if self._repeatable < 0:
            raise LimitError(
                "the size of the file with its aliases expanded is over the limit of "
                f"{limits.FILE_BYTES:,}"
            )
        return node

    def _closed(self, opened: _Open, end: Any) -> Node:
        start, children = opened.start, opened.children
        node = Node(self._line(start.start_mark), children, "[" if start.flow_style else "")
        if type(end) is yaml.MappingEndEvent:
            node.content, node.fault = _entries(children)
            children = [value for _, value in node.content.values()]
            node.size += sum(map(len, node.content))
        elif start.flow_style and not opened.has_alias and all(map(_is_bare, children)):
            node.content = text = self._cut(start.start_mark, end.end_mark)
            node.size += len(text)
            return node
        node.size += sum([child.size for child in children])
        node.height = 1 + max([child.height for child in children], default=0)
        if node.height > limits.NESTING:  # by aliases; it keeps its height for those that hold it
            node.fault = _too_deep(node.line)
        return node

    def _cut(self, start: Any, end: Any) -> str:
        first, last = self._first + start.line, self._first + end.line
        if first == last:
            text = self._lines[first][start.column : end.column]
        else:
            inner = self._lines[first + 1 : last]
            ends = self._lines[first][start.column :], self._lines[last][: end.column]
            text = _COMMENT.sub("", "\n".join([ends[0], *inner, ends[1]]))
        return text[text.find("[") :]


def _too_deep(line: int) -> LocatedError:
    return LocatedLimitError(f"the depth of nesting is over the limit of {limits.NESTING}", line)


def _is_bare(item: Node) -> bool:
    """Whether an item in brackets is mathematics, and not a quoted text or a row."""
    return not item.style and isinstance(item.content, str)


def _entries(children: list[Node]) -> tuple[dict[str, tuple[int, Node]], LocatedError | None]:
    """The entries of a map, and its first fault. Merged keys (<<) come first and give way."""
    own: dict[str, tuple[int, Node]] = {}
    merged: dict[str, tuple[int, Node]] = {}
    fault = None
    for key, value in zip(children[::2], children[1::2], strict=True):
        if key.fault or key.style == "[" or not isinstance(key.content, str):
            fault = fault or LocatedError(f"a key must be a plain name; {_QUOTE}", key.line)
        elif key.content in own:
            fault = fault or LocatedError(f"the key '{key.content}' is repeated", key.line)
        elif key.content == "<<":
            for part in reversed(value.content) if isinstance(value.content, list) else [value]:
                if isinstance(part.content, dict):
                    merged |= part.content
                else:
                    fault = fault or part.fault or LocatedError("<< needs a set of keys", key.line)
                fault = fault or part.fault
        else:
            own[key.content] = (key.line, value)
    return merged | own, fault
