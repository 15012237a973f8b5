"""Naming the slip behind a wrong answer, only where it accounts for the whole answer."""

from symctl.verdicts.diagnosis.case import Slip
from symctl.verdicts.diagnosis.search import diagnose

__all__ = ["Slip", "diagnose"]
