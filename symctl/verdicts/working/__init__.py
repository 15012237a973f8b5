"""Judging a user's own lines, each against the problem and the lines before it.

The work starts in `marking`. Only its report is imported here, which is all that rendering needs.
"""

from symctl.verdicts.working.report import LineReport, WorkingReport

__all__ = ["LineReport", "WorkingReport"]
