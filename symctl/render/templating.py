"""Filling the jinja2 templates."""

from __future__ import annotations

from functools import cache
from importlib import import_module
from pathlib import Path

from jinja2 import FileSystemLoader, StrictUndefined, pass_context
from jinja2.sandbox import SandboxedEnvironment

from symctl.notation.latex import portable, to_latex
from symctl.render.displays import display_latex
from symctl.render.escaping import latex_text, markdown_text
from symctl.render.page import Display, Document, Prose

_EXTENSIONS = {"latex": "tex", "markdown": "md", "html": "html"}


def template_folder() -> Path:
    """Inside the package in a wheel; beside it in a source tree."""
    package = Path(__file__).resolve().parents[1]
    return (
        package / "templates" if (package / "templates").is_dir() else package.parent / "templates"
    )


def _latex_prose(prose: Prose) -> str:
    return "".join(latex_text(p) if isinstance(p, str) else f"${to_latex(p)}$" for p in prose)


def _markdown_prose(prose: Prose) -> str:
    merged: list[object] = []
    for part in prose:  # escaping looks at the start of the text, so keep the text in one piece
        if isinstance(part, str) and merged and isinstance(merged[-1], str):
            part = str(merged.pop()) + part
        merged.append(part)
    return "".join(
        markdown_text(part) if isinstance(part, str) else f"${portable(to_latex(part))}$"  # type: ignore[arg-type]
        for part in merged
    )


def _markdown_displays(display: Display) -> list[str]:
    return [portable(body) for body in display_latex(display, newline=" ")]


@cache
def _environment(format: str) -> SandboxedEnvironment:
    loader = FileSystemLoader(template_folder() / format)
    common = {"trim_blocks": True, "lstrip_blocks": True, "keep_trailing_newline": True}
    if format == "latex":  # LaTeX needs the braces for itself
        environment = SandboxedEnvironment(
            "<%", "%>", "<<", ">>", "<#", "#>", loader=loader, undefined=StrictUndefined, **common
        )
        environment.filters |= {
            "text": latex_text,
            "prose": _latex_prose,
            "displays": display_latex,
        }
    elif format == "html":
        environment = SandboxedEnvironment(
            loader=loader, undefined=StrictUndefined, autoescape=True, **common
        )
        environment.filters |= import_module("symctl.render.html").FILTERS
    else:
        environment = SandboxedEnvironment(loader=loader, undefined=StrictUndefined, **common)
        environment.filters |= {
            "text": markdown_text,
            "prose": _markdown_prose,
            "displays": _markdown_displays,
        }
    return environment


def fill(
    document: Document,
    format: str,
    fragment: bool,
    templates: str | None = None,
    embed: bool = False,
) -> str:
    _environment(format).filters["image"] = pass_context(
        lambda _, figure: figure.data_uri if embed else figure.file_name
    )
    template = _environment(format).get_template(f"document.{_EXTENSIONS[format]}.j2")
    return template.render(document=document, fragment=fragment).strip("\n") + "\n"
