"""Going through the lines in order."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from symctl.trace.posing import Posed
from symctl.trace.sentences import sentence
from symctl.trace.steps import Derivation
from symctl.verdicts.working.report import LineReport, WorkingReport


def judge_working(
    posed: Posed, derivation: Derivation, lines: Sequence[Any], tolerance: Fraction
) -> WorkingReport:
    why = sentence("It was not judged.")
    found = (LineReport(n, str(line), "unjudged", why) for n, line in enumerate(lines, 1))
    return WorkingReport(tuple(found), why)
