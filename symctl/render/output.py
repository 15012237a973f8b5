"""A whole document in the chosen format, and saving it safely."""

from __future__ import annotations

import json
import os
import tempfile
from collections.abc import Mapping, Sequence
from typing import Any

from symctl.errors import InputError
from symctl.render.options import Options
from symctl.render.page import Document

JSON_FORMAT = 1


def to_json(records: Sequence[Mapping[str, Any]], heading: Mapping[str, Any]) -> str:
    whole = {"format": JSON_FORMAT, **heading, "problems": records}
    return json.dumps(whole, indent=2, ensure_ascii=False) + "\n"


def render(document: Document, options: Options) -> str | bytes:
    """Each format's code is imported only when it is asked for."""
    if options.format == "text":
        from symctl.render.text import to_text

        return to_text(document, options.width)
    from symctl.render.templating import fill

    if options.format == "pdf":
        from symctl.render.pdf import compile_latex

        return compile_latex(fill(document, "latex", fragment=False))
    return fill(document, options.format, options.fragment)


def save(content: str | bytes, path: str) -> None:
    """Write beside the file and then rename, so that it is only ever replaced by a whole one."""
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    target = os.path.realpath(path)
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe, or /dev/stdout
            with open(path, "wb") as stream:
                stream.write(data)
            return
        with tempfile.TemporaryDirectory(dir=os.path.dirname(target), prefix=".symctl-") as folder:
            draft = os.path.join(folder, "draft")
            with open(draft, "wb") as stream:
                stream.write(data)
            if os.path.exists(target):
                os.chmod(draft, os.stat(target).st_mode)
            os.replace(draft, target)
    except OSError as error:
        raise InputError(f"cannot write '{path}': {error.strerror}") from None
