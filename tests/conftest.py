import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

from symctl.solving import solve
from tests.audit import faults

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def pdflatex():
    """Skips where there is no TeX, except in CI, where that is a failure."""
    if shutil.which("pdflatex") is None:
        if os.environ.get("CI"):
            pytest.fail("pdflatex must be installed in CI")
        pytest.skip("pdflatex is not installed")


@pytest.fixture(autouse=True)
def audited(monkeypatch):
    """Every solution that a test makes in this process is read for lines that were not checked."""
    finished, found = solve._finished, set()

    def read(*arguments):
        derivation = finished(*arguments)
        found.update(faults(derivation))
        return derivation

    monkeypatch.setattr(solve, "_finished", read)
    yield
    assert not found, sorted(found)
