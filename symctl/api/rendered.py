"""What a solution and a verdict have in common: the ways to show and save them."""

from __future__ import annotations

import os
from typing import Any

from symctl.problem import Problem
from symctl.render.composing import compose
from symctl.render.options import Options, format_of
from symctl.render.output import render, save, to_json
from symctl.render.page import Document
from symctl.render.records import record
from symctl.render.summary import row_of, to_csv
from symctl.trace.steps import Derivation
from symctl.verdicts.judging import ACCEPTED, Judgement


class Rendered:
    def __init__(
        self, problem: Problem, derivation: Derivation, judgement: Judgement | None = None
    ) -> None:
        self._problem, self._derivation, self._judgement = problem, derivation, judgement

    def _render(self, options: Options) -> Any:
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
        page = compose(self._problem, self._derivation, options, self._judgement)
        return render(Document((page,)), options)

    def text(self, *, detail: str = "normal", digits: int = 4) -> str:
        """Terminal text, with stacked fractions and aligned matrices."""
        return str(self._render(Options("text", detail, digits)))

    def markdown(self, *, detail: str = "normal", digits: int = 4) -> str:
        """Markdown with mathematics, for GitHub and Jupyter."""
        return str(self._render(Options("markdown", detail, digits)))

    def latex(self, *, detail: str = "normal", digits: int = 4, fragment: bool = False) -> str:
        """A LaTeX document, or with `fragment` just its body."""
        return str(self._render(Options("latex", detail, digits, fragment)))

    def json(self, *, digits: int = 4) -> str:
        """The JSON text that the command line writes."""
        return str(self._render(Options("json", digits=digits)))

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        format: str | None = None,
        detail: str = "normal",
        digits: int = 4,
        fragment: bool = False,
    ) -> None:
        """Write a file, in the format of its extension unless one is named."""
        name = os.fspath(path)
        save(self._render(Options(format or format_of(name), detail, digits, fragment)), name)

    def __str__(self) -> str:
        return self.text()

    def _repr_markdown_(self) -> str:
        return self.markdown()
