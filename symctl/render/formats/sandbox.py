"""What a template may see. Users keep their templates, so all of this is a stored format."""

from __future__ import annotations

from dataclasses import is_dataclass
from typing import Any

from jinja2 import TemplateRuntimeError, Undefined
from jinja2.runtime import LoopContext
from jinja2.sandbox import ImmutableSandboxedEnvironment

from symctl.errors import suggestion
from symctl.render.layout.page import Display, Document, Figure, Page, Paragraph, Section, Tabular

VISIBLE: dict[type, tuple[str, ...]] = {
    Document: ("heading", "numbered", "pages"),
    Page: ("id", "title", "points", "source", "sections"),
    Section: ("kind", "number", "title", "lead", "blocks", "depth"),
    Paragraph: ("kind", "prose"),
    Display: ("kind", "boxed"),
    Tabular: ("kind", "header", "rows", "left"),
    Figure: ("kind", "caption"),
}


class Sandbox(ImmutableSandboxedEnvironment):
    """Of symctl's own objects only the documented attributes exist; a formula has none."""

    def getattr(self, obj: Any, attribute: str) -> Any:
        if attribute in VISIBLE.get(type(obj), ()):
            return getattr(obj, attribute)
        return (
            self._hidden(obj, attribute)
            if _hides(obj, attribute)
            else super().getattr(obj, attribute)
        )

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        if type(obj) is LoopContext:  # the usual case, which jinja2 takes long to clear
            return not attr.startswith("_")
        return not _hides(obj, attr) and super().is_safe_attribute(obj, attr, value)

    def _hidden(self, obj: Any, attribute: str) -> Undefined:
        visible = VISIBLE.get(type(obj))
        if visible is None:
            return self.undefined("a formula has no attributes; print it with the filter 'prose'")
        hint = suggestion(attribute, visible)
        return self.undefined(f"a {type(obj).__name__.lower()} has no '{attribute}'; {hint}")


def _hides(obj: Any, attribute: str) -> bool:
    is_ours = type(obj).__module__.startswith("symctl.")
    return is_ours and attribute not in VISIBLE.get(type(obj), ())


def printable(value: Any) -> Any:
    """Python's spelling of a page's parts must not end up in a document."""
    if isinstance(value, tuple) or is_dataclass(value):
        raise TemplateRuntimeError("this is not text; print it with 'prose', 'displays' or 'image'")
    return value
