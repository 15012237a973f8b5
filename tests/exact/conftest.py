import pytest
import sympy as sp

from symctl.exact.facts import Condition, Facts, Role, assuming


@pytest.fixture(autouse=True)
def facts():
    """0 < a < b, T > 0 and 0 < zeta < 1; w is any real number."""
    a, b, T, zeta, k, t, s, z = sp.symbols("a b T zeta k t s z")
    zero, one = sp.S.Zero, sp.S.One
    pairs = [(a, zero), (b, a), (T, zero), (zeta, zero), (one, zeta)]
    roles = {k: Role.INDEX, t: Role.TIME, s: Role.VARIABLE, z: Role.VARIABLE}
    known = Facts((Condition(left, ">", right) for left, right in pairs), roles)
    with assuming(known):
        yield known
