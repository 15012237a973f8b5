"""Reading a user's answer, in the same way from a file, the command line and Python."""

from symctl.verdicts.answers.phrases import claims_none
from symctl.verdicts.answers.reading import Named, read_answer
from symctl.verdicts.answers.values import Answer

__all__ = ["Answer", "Named", "claims_none", "read_answer"]
