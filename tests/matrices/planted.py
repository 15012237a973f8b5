"""Planting a bug in the method of an operation."""

import pytest

from symctl.errors import CheckError
from symctl.trace.tracer import Tracer


def assert_rejected(monkeypatch, solve, **changes):
    """The solution fails when its method changes these results, though every line is right."""
    take_steps = Tracer.take_steps

    def spoilt(t):
        for name in [name for name in changes if name in t.results]:
            t.keep(name, changes.pop(name)(t.values[name]))
        return take_steps(t)

    solve()
    monkeypatch.setattr(Tracer, "take_steps", spoilt)
    with pytest.raises(CheckError):
        solve()
