"""What a solution and a verdict have in common: the ways to show and save them."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import Any

from symctl.inputs.posing import Posed
from symctl.problem import Problem
from symctl.render.assembling import page_of
from symctl.render.layout.page import Document
from symctl.render.options import Options, format_of
from symctl.render.output import is_file, render, require_ready, save, save_figures, to_json
from symctl.render.records import record
from symctl.render.summary import row_of, to_csv
from symctl.trace.steps import Derivation
from symctl.verdicts.findings import ACCEPTED
from symctl.verdicts.judging import Judgement

_Path = str | os.PathLike[str]


class Rendered:
    def __init__(
        self,
        problem: Problem,
        derivation: Derivation,
        judgement: Judgement | None = None,
        posed: Posed | None = None,
    ) -> None:
        self._problem, self._derivation, self._judgement = problem, derivation, judgement
        self._posed = posed

    def _render(self, options: Options, templates: _Path | None = None, path: str = "") -> Any:
        options = replace(options, templates=None if templates is None else os.fspath(templates))
        require_ready(options)
        if options.format == "json":
            return to_json(
                [record(self._problem, self._derivation, options.digits, self._judgement)], {}
            )
        if options.format == "csv":
            judgement = self._judgement
            passed = judgement is not None and judgement.verdict in ACCEPTED
            return to_csv(
                [row_of(self._problem, self._derivation, options.digits, judgement, passed)]
            )
        page = page_of(self._problem, self._derivation, options, self._judgement, self._posed)
        document = Document((page,))
        content = render(document, options)
        save_figures(document, options, path)
        return content

    def text(self, *, detail: str = "normal", digits: int = 4, problems_only: bool = False) -> str:
        """Terminal text, with stacked fractions and aligned matrices."""
        return str(self._render(Options("text", detail, digits, problems_only=problems_only)))

    def markdown(
        self,
        *,
        detail: str = "normal",
        digits: int = 4,
        problems_only: bool = False,
        plot: bool = False,
        templates: _Path | None = None,
    ) -> str:
        """Markdown with mathematics, for GitHub and Jupyter. Figures are embedded."""
        options = Options("markdown", detail, digits, problems_only=problems_only, plot=plot)
        return str(self._render(options, templates))

    def latex(
        self,
        *,
        detail: str = "normal",
        digits: int = 4,
        fragment: bool = False,
        problems_only: bool = False,
        templates: _Path | None = None,
    ) -> str:
        """A LaTeX document, or with `fragment` just its body. For figures, use `save`."""
        options = Options("latex", detail, digits, fragment, problems_only=problems_only)
        return str(self._render(options, templates))

    def html(
        self,
        *,
        detail: str = "normal",
        digits: int = 4,
        fragment: bool = False,
        problems_only: bool = False,
        plot: bool = False,
        templates: _Path | None = None,
    ) -> str:
        """A web page that needs no other file, or with `fragment` just its body."""
        options = Options("html", detail, digits, fragment, problems_only=problems_only, plot=plot)
        return str(self._render(options, templates))

    def json(self, *, digits: int = 4) -> str:
        """The JSON text that the command line writes."""
        return str(self._render(Options("json", digits=digits)))

    def save(
        self,
        path: _Path,
        *,
        format: str | None = None,
        detail: str = "normal",
        digits: int = 4,
        fragment: bool = False,
        problems_only: bool = False,
        plot: bool = False,
        templates: _Path | None = None,
    ) -> None:
        """Write a file, in the format of its extension unless one is named."""
        name = os.fspath(path)
        options = Options(
            format or format_of(name),
            detail,
            digits,
            fragment,
            problems_only=problems_only,
            plot=plot,
            figures_beside=is_file(name),
        )
        save(self._render(options, templates, name), name)

    def __str__(self) -> str:
        return self.text()

    def _repr_markdown_(self) -> str:
        return self.markdown()
