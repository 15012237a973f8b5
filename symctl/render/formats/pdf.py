"""PDF through an installed TeX engine, or without one through typst."""

from __future__ import annotations

import os
import shutil
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path

from symctl.errors import InputError, SymctlError, UnsupportedError
from symctl.render.formats import office
from symctl.render.formats.templating import fill
from symctl.render.layout.page import Document, figure_files

_ENGINES = ("pdflatex", "xelatex", "lualatex")
_SECONDS = 300
_PASSES = 3  # references and the widths of long tables settle on a later pass


class TexError(SymctlError):
    """TeX refused the source."""


def _engine() -> str | None:
    return next(filter(None, map(shutil.which, _ENGINES)), None)


def require_pdf() -> None:
    if _engine() is None and not office.has_typst():
        raise UnsupportedError(
            f"PDF needs a TeX engine ({', '.join(_ENGINES)}) or the office extra: "
            f"{office.INSTALL}; without either, write a .tex or .html file"
        )


def to_pdf(document: Document, templates: str | None = None) -> bytes:
    require_pdf()
    engine = _engine()
    if engine is None:
        return office.to_typst_pdf(document, templates)
    try:
        return _compiled(engine, fill(document, "latex", False, templates), figure_files(document))
    except TexError as error:
        if templates is not None and Path(templates, "latex").is_dir():
            raise InputError(f"{error} (with the templates in '{templates}')") from None
        if "not found" not in str(error):
            raise
        if office.has_typst():  # a TeX that lacks a package is no better than none
            return office.to_typst_pdf(document, templates)
        raise UnsupportedError(f"{error} Install it for TeX, or {office.INSTALL}") from None


def _compiled(engine: str, source: str, files: Mapping[str, bytes]) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "solution.tex").write_text(source, encoding="utf-8", errors="replace")
        for name, data in files.items():
            Path(folder, name).write_bytes(data)
        for _ in range(_PASSES):
            if "Rerun" not in _run(engine, folder):
                break
        if not Path(folder, "solution.pdf").exists():
            raise TexError("TeX made no pages")
        return Path(folder, "solution.pdf").read_bytes()


def _run(engine: str, folder: str) -> str:
    """One pass of TeX, and what it printed."""
    try:
        run = subprocess.run(
            [
                engine,
                "-no-shell-escape",
                "-interaction=nonstopmode",
                "-halt-on-error",
                "solution.tex",
            ],
            cwd=folder,
            env={**os.environ, "max_print_line": "1000"},  # or TeX cuts its messages at 79
            capture_output=True,
            stdin=subprocess.DEVNULL,
            timeout=_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise TexError(f"TeX did not finish in {_SECONDS} seconds") from None
    log = run.stdout.decode(errors="replace")
    if run.returncode:
        lines = log.splitlines()
        cause = next((line for line in lines if line.startswith("!")), "it gave no reason")
        where = next((line for line in lines if line.startswith("l.")), "").partition(" ")[2]
        near = f" Near: {where.strip()}" if where.strip() and "not found" not in cause else ""
        raise TexError(f"TeX failed: {cause.lstrip('! ')}{near}")
    return log
