"""Filling the jinja2 templates: the built-in ones, or a user's in their place."""

from __future__ import annotations

import traceback
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, cast

import jinja2
from jinja2 import ChoiceLoader, FileSystemLoader, PrefixLoader, nodes

from symctl.errors import InputError, suggestion
from symctl.render.formats.compiled import compiled_templates
from symctl.render.formats.sandbox import Sandbox, printable
from symctl.render.layout.page import Document, Figure

EXTENSIONS = {"latex": "tex", "markdown": "md", "html": "html"}
BLOCKS = ("preamble", "head", "heading", "problem", "problem_title", "section", "footer")
_BUILT_IN = "symctl"  # "symctl/NAME" is always the built-in template, for a user's to extend
_LATEX_DELIMITERS = ("<%", "%>", "<<", ">>", "<#", "#>")  # LaTeX needs the braces for itself
_PACKAGE = Path(__file__).resolve().parents[2]
# Inside the package in a wheel; beside it in a source tree.
FOLDER = (_PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent) / "templates"

Filters = Mapping[str, Callable[..., Any]]


def filters_of(format: str) -> Filters:
    if format == "html":
        from symctl.render.formats import html

        return cast(Filters, html.FILTERS)
    if format == "latex":
        from symctl.render.formats import latex

        return latex.FILTERS
    from symctl.render.formats import markdown

    return markdown.filters()


class _Loader(FileSystemLoader):
    """A user's folder. Editors on Windows begin UTF-8 with a byte order mark."""

    def __init__(self, folder: Path) -> None:
        super().__init__(folder, encoding="utf-8-sig")
        self._folder = folder

    def get_source(self, environment: jinja2.Environment, template: str) -> Any:
        try:
            source, path, is_current = super().get_source(environment, template)
        except UnicodeDecodeError:
            raise InputError(f"the template '{self._folder / template}' is not UTF-8") from None
        except PermissionError as error:
            raise InputError(f"cannot read '{error.filename}': {error.strerror}") from None
        _require_known_blocks(environment.parse(source, template, path), path)
        return source, path, is_current


def _require_known_blocks(tree: nodes.Template, path: str) -> None:
    """jinja2 would ignore a misspelt block without a word."""
    parents = [getattr(node.template, "value", "") for node in tree.find_all(nodes.Extends)]
    if any(str(parent).startswith(f"{_BUILT_IN}/") for parent in parents):
        for node in tree.body:
            if isinstance(node, nodes.Block) and node.name not in BLOCKS:
                raise InputError(
                    f"{path}, line {node.lineno}: '{node.name}' is not a block; "
                    + suggestion(node.name, BLOCKS)
                )


def _environment(format: str, templates: str | None, filters: Filters) -> Sandbox:
    """Made anew for each document, so that a notebook sees a template as it now is."""
    built_in = str(FOLDER / format)
    own = FileSystemLoader(built_in)
    users = [] if templates is None else [_Loader(Path(templates, format))]
    environment = Sandbox(
        *(_LATEX_DELIMITERS if format == "latex" else ()),
        loader=ChoiceLoader([PrefixLoader({_BUILT_IN: own}), *users, own]),
        undefined=jinja2.StrictUndefined,
        finalize=printable,
        bytecode_cache=compiled_templates(built_in),
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= filters
    return environment


def fill(
    document: Document,
    format: str,
    fragment: bool,
    templates: str | None = None,
    embed: bool = False,
    filters: Filters | None = None,
) -> str:
    """`embed` puts the images into the text, where otherwise it names their files."""

    def image(figure: Figure) -> str:
        return figure.data_uri if embed else figure.file_name

    environment = _environment(
        format, templates, {**(filters or filters_of(format)), "image": image}
    )
    try:
        template = environment.get_template(f"document.{EXTENSIONS[format]}.j2")
        return template.render(document=document, fragment=fragment).strip("\n") + "\n"
    except Exception as error:  # a user's template can raise anything, as 1/0 does
        if templates is None or isinstance(error, InputError):
            raise
        raise InputError(f"{_place(error, templates)}: {_cause(error, format)}") from None


def _place(error: Exception, templates: str) -> str:
    """The last line of the user's own templates that was reached."""
    if isinstance(error, jinja2.TemplateSyntaxError):
        return f"{error.filename}, line {error.lineno}"
    folder = Path(templates).resolve()
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        path = Path(frame.filename).resolve()
        if path.suffix != ".py" and path.is_relative_to(folder) and path.is_file():
            return f"{frame.filename}, line {frame.lineno}"
    return f"the templates in '{templates}'"


def _cause(error: Exception, format: str) -> str:
    if isinstance(error, jinja2.TemplateNotFound):
        return f"there is no template '{error.name}'"
    if isinstance(error, RecursionError):
        built_in = f"{_BUILT_IN}/document.{EXTENSIONS[format]}.j2"
        return f'the template uses itself without end; the built-in one is "{built_in}"'
    if isinstance(error, jinja2.TemplateError):
        return str(error.message)
    return f"{type(error).__name__}: {error}"


def require_templates(folder: str) -> None:
    """A folder that would change nothing is a mistake."""
    if not Path(folder).is_dir():
        raise InputError(f"'{folder}' is not a folder; 'symctl templates DIR' makes one")
    if not any(any(Path(folder, format).glob("*.j2")) for format in EXTENSIONS):
        raise InputError(
            f"'{folder}' holds no templates; they belong in its folders {', '.join(EXTENSIONS)}, "
            "as in latex/document.tex.j2"
        )


def export_templates(folder: str) -> dict[Path, bool]:
    """Copy the built-in templates. Tells of each whether it was written, or was there already."""
    written = {}
    for source in sorted(FOLDER.glob("*/*")):
        target = Path(folder, source.relative_to(FOLDER))
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            written[target] = not (target.exists() or target.is_symlink())
            if written[target]:
                with target.open("xb") as stream:
                    stream.write(source.read_bytes())
        except OSError as error:
            raise InputError(f"cannot write '{target}': {error.strerror}") from None
    return written
