"""A whole document in the chosen format, and saving it safely."""

from __future__ import annotations

import json
import os
import tempfile
from collections.abc import Mapping, Sequence
from importlib.util import find_spec
from typing import Any

from symctl.errors import InputError, UnsupportedError
from symctl.render.layout.page import Document, figure_files
from symctl.render.options import Options

JSON_FORMAT = 1
DRAFTS = f".symctl-{os.urandom(6).hex()}-"  # begins the names of this run's temporary folders


def to_json(records: Sequence[Mapping[str, Any]], heading: Mapping[str, Any]) -> str:
    whole = {"format": JSON_FORMAT, **heading, "problems": records}
    return json.dumps(whole, indent=2, ensure_ascii=False) + "\n"


def render(document: Document, options: Options) -> str | bytes:
    """Each format's code is imported only when it is asked for."""
    if options.format == "text":
        from symctl.render.formats.text import to_text

        return to_text(document, options.width, options.encoding)
    if options.format == "pdf":
        from symctl.render.formats.pdf import to_pdf

        return to_pdf(document, options.templates)
    if options.format == "docx":
        from symctl.render.formats.office import to_docx

        return to_docx(document, options.templates)
    from symctl.render.formats.templating import fill

    embed = options.format == "html" or (
        options.format == "markdown" and not options.figures_beside
    )
    return fill(document, options.format, options.fragment, options.templates, embed)


def require_ready(options: Options) -> None:
    """Refuse, before anything is solved, output that could not be written afterwards."""
    if options.plot and options.format == "latex" and not options.figures_beside:
        raise InputError("LaTeX keeps its figures in files beside it, so write it to a file")
    if options.plot and find_spec("matplotlib") is None:
        raise UnsupportedError("figures need matplotlib: pip install 'symctl[plot]'")
    if options.templates is not None:
        from symctl.render.formats.templating import require_templates

        require_templates(options.templates)
    if options.format == "pdf":
        from symctl.render.formats.pdf import require_pdf

        require_pdf()
    if options.format == "docx":
        from symctl.render.formats.office import require_word

        require_word()


def is_file(path: str | None) -> bool:
    """Whether output goes to an ordinary file, and not to a stream such as /dev/stdout."""
    if not path or os.path.abspath(path).startswith(("/dev/std", "/dev/fd/")):
        return False
    return os.path.isfile(path) or not os.path.exists(path)


def figures_to_save(document: Document, options: Options) -> dict[str, bytes]:
    """The images to which a LaTeX or Markdown file refers, by the name of their file."""
    is_beside = options.figures_beside and options.format in ("latex", "markdown")
    return figure_files(document) if is_beside else {}


def save_figures(document: Document, options: Options, path: str) -> None:
    for name, image in figures_to_save(document, options).items():
        save(image, os.path.join(os.path.dirname(path), name))


def save(content: str | bytes, path: str) -> None:
    """Write beside the file and then rename, so that it is only ever replaced by a whole one."""
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    target = os.path.realpath(path)
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe, or /dev/stdout
            with open(path, "wb") as stream:
                stream.write(data)
            return
        with tempfile.TemporaryDirectory(dir=os.path.dirname(target), prefix=DRAFTS) as folder:
            draft = os.path.join(folder, "draft")
            with open(draft, "wb") as stream:
                stream.write(data)
            if os.path.exists(target):
                os.chmod(draft, os.stat(target).st_mode)
            os.replace(draft, target)
    except OSError as error:
        raise InputError(f"cannot write '{path}': {error.strerror}") from None
