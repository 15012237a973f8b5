"""Judging a user's own lines, each against the problem and the lines before it."""

from symctl.verdicts.working.marking import judge_working
from symctl.verdicts.working.report import STATUSES, LineReport, WorkingReport

__all__ = ["STATUSES", "LineReport", "WorkingReport", "judge_working"]
