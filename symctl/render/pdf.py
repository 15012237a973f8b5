"""PDF through an installed TeX engine."""

from __future__ import annotations

import shutil
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path

from symctl.errors import SymctlError, UnsupportedError
from symctl.render.page import Document, figure_files
from symctl.render.templating import fill

_ENGINES = ("pdflatex", "xelatex", "lualatex")
_SECONDS = 300


def to_pdf(document: Document, templates: str | None = None) -> bytes:
    return compile_latex(fill(document, "latex", False, templates), figure_files(document))


def compile_latex(source: str, files: Mapping[str, bytes] | None = None) -> bytes:
    engine = next(filter(None, map(shutil.which, _ENGINES)), None)
    if engine is None:
        raise UnsupportedError("PDF needs a TeX engine: install pdflatex, or write a .tex file")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "solution.tex").write_text(source, encoding="utf-8")
        for name, data in (files or {}).items():
            Path(folder, name).write_bytes(data)
        command = [engine, "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error"]
        try:
            run = subprocess.run(
                [*command, "solution.tex"],
                cwd=folder,
                capture_output=True,
                stdin=subprocess.DEVNULL,
                timeout=_SECONDS,
                check=False,
            )
        except subprocess.TimeoutExpired:
            raise SymctlError(f"TeX did not finish in {_SECONDS} seconds") from None
        if run.returncode:
            log = run.stdout.decode(errors="replace").splitlines()
            cause = next((line for line in log if line.startswith("!")), "it gave no reason")
            raise SymctlError(f"TeX failed: {cause.lstrip('! ')}")
        return Path(folder, "solution.pdf").read_bytes()
