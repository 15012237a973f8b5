"""YAML read as the text that was typed: 0.10 and `no` are never retyped, and [1 2; 3 4] is cut
from the source as it stands."""

from __future__ import annotations

import re
from typing import Any

import yaml
from yaml import MappingNode, Node, ScalarNode, SequenceNode

from symctl import limits
from symctl.errors import InputError

_ITEM = re.compile(r"( *)-(?: |$)")
_QUOTE = "if the value is mathematics such as |z| > 1 or [1 2]', put it in double quotes"
_MAX_REPAIRS = 50


class LocatedError(InputError):
    def __init__(self, message: str, line: int) -> None:
        super().__init__(message)
        self.line = line


def line_of(node: Node) -> int:
    return int(node.start_mark.line) + 1


class Source:
    """A parsed file. A problem that YAML cannot parse is blanked out and kept in `faults`."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.faults: dict[int, LocatedError] = {}
        """By the line on which the problem starts."""
        self._budget = 2 * len(text) + 1_000_000  # aliases may repeat text, but not without end
        self.root = self._compose()

    def _compose(self) -> Node | None:
        while True:
            try:
                return yaml.compose(self.text, yaml.BaseLoader)
            except RecursionError:
                raise LocatedError("the brackets are nested too deeply", 1) from None
            except yaml.YAMLError as error:
                fault = self._located(error)
                if len(self.faults) >= _MAX_REPAIRS or not self._blank_out(fault):
                    raise fault from None

    def _located(self, error: yaml.YAMLError) -> LocatedError:
        if isinstance(error, yaml.reader.ReaderError):
            line = self.text.count("\n", 0, error.position) + 1
            return LocatedError(f"the control character U+{error.character:04X} is not text", line)
        context, problem = (
            getattr(error, "context", None) or "",
            getattr(error, "problem", "") or "",
        )
        opened = any(word in context for word in ("flow", "quoted", "simple key"))
        mark = getattr(error, "context_mark" if opened else "problem_mark", None)
        hint = "indent with spaces, not tabs" if "'\\t'" in problem else _QUOTE
        if "escape" in problem:
            hint = "put LaTeX in single quotes, or in none"
        return LocatedError(
            f"this is not valid YAML ({problem}); {hint}", mark.line + 1 if mark else 1
        )

    def _blank_out(self, fault: LocatedError) -> bool:
        """Empty the problem that holds a fault, keeping every line in its place."""
        lines = self.text.split("\n")
        items = [(n, len(m[1])) for n, line in enumerate(lines) if (m := _ITEM.match(line))]
        depth = min((indent for _, indent in items), default=0)
        start = max((n for n, indent in items if indent == depth and n < fault.line), default=None)
        if start is None or start + 1 in self.faults:
            return False
        end = start + 1
        while end < len(lines) and (
            not lines[end][: depth + 1].strip() or lines[end].lstrip()[0] == "#"
        ):
            end += 1
        if end < fault.line:
            return False
        found = re.search(r"\bid: *([\w.-]+)", "\n".join(lines[start:end]))
        stub = " " * depth + "- {" + (f"id: {found[1]}" if found else "") + "}"
        lines[start:end] = [stub, *[""] * (end - start - 1)]
        self.text, self.faults[start + 1] = "\n".join(lines), fault
        return True

    def entries(self, node: MappingNode) -> list[tuple[str, int, Node]]:
        """Each key with its line and its value. Merged keys (<<) come first and give way."""
        own: dict[str, tuple[str, int, Node]] = {}
        merged: dict[str, tuple[str, int, Node]] = {}
        for key, value in node.value:
            self._spend(8)
            if not isinstance(key, ScalarNode):
                raise LocatedError(f"a key must be a plain name; {_QUOTE}", line_of(key))
            if key.value in own:
                raise LocatedError(f"the key '{key.value}' is repeated", line_of(key))
            if (
                key.value == "<<"
                and isinstance(value, MappingNode)
                and line_of(value) < line_of(node)
            ):
                merged |= {entry[0]: entry for entry in self.entries(value)}
            else:
                own[key.value] = (key.value, line_of(key), value)
        return list((merged | own).values())

    def _spend(self, characters: int) -> None:
        self._budget -= characters
        if self._budget < 0:
            limits.enforce(
                "the size of the file with its aliases expanded", 10**12, limits.FILE_BYTES
            )

    def value(self, node: Node, depth: int = 0) -> Any:
        """Text, or a list or a map of such values. An empty value is None."""
        limits.enforce("the depth of nesting", depth, limits.NESTING)
        if isinstance(node, MappingNode):
            return {key: self.value(value, depth + 1) for key, _, value in self.entries(node)}
        if isinstance(node, SequenceNode) and not (node.flow_style and self._is_typed_whole(node)):
            self._spend(8)
            items = [self._item(item, node, depth + 1) for item in node.value]
            return [item for item in items if item is not None]
        text = node.value if isinstance(node, ScalarNode) else self._cut(node)
        self._spend(len(text) + 8)
        is_null = isinstance(node, ScalarNode) and not node.style and text in ("", "~", "null")
        return None if is_null else text

    def _item(self, item: Node, parent: SequenceNode, depth: int) -> Any:
        value = self.value(item, depth)
        # In [[1, 2], [3, 4]] each inner list is one row, however it is laid out.
        return " ".join(value.split()) if parent.flow_style and isinstance(value, str) else value

    def _is_typed_whole(self, node: SequenceNode) -> bool:
        """Whether brackets hold bare mathematics, and not quoted texts, rows or aliases."""
        return all(
            isinstance(item, ScalarNode)
            and not item.style
            and item.start_mark.index > node.start_mark.index
            for item in node.value
        )

    def _cut(self, node: Node) -> str:
        text = self.text[node.start_mark.index : node.end_mark.index]
        return re.sub(r"(?<=\s)#.*", "", text[text.index("[") :])
