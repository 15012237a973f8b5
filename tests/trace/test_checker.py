from dataclasses import replace

import pytest

import symctl
from symctl.trace.checker import check
from symctl.trace.steps import Step, Table
from tests.support import corruptions

SOLUTIONS = {
    "partial-fractions": lambda: symctl.partial_fractions(
        "(s+3)/(s^2(s^2+2s+5))", method="coefficients"
    ),
    "inverse-z": lambda: symctl.inverse_z("z/((z-a)(z-0.5)^2)"),
    "jordan": lambda: symctl.jordan("[0 1 0; 0 0 1; 2 -5 4]"),
}


def swapped(item, old, new):
    if item is old:
        return new
    if isinstance(item, Step):
        return replace(item, body=swapped(item.body, old, new))
    if isinstance(item, Table):
        return replace(item, rows=swapped(item.rows, old, new))
    return tuple(swapped(part, old, new) for part in item) if type(item) is tuple else item


@pytest.mark.parametrize("name", SOLUTIONS)
def test_each_corrupted_claim_fails_the_whole_derivation(name):
    derivation = SOLUTIONS[name]()._derivation
    claims = [c for step in derivation.walk() for c in step.claims if c.check == "exact"]
    assert check(derivation) == len(claims) >= 8
    for claim in claims:
        for wrong in corruptions(claim):
            steps = swapped(derivation.steps, claim, wrong)
            certificate = swapped(derivation.certificate, claim, wrong)
            with pytest.raises(symctl.CheckError):
                check(replace(derivation, steps=steps, certificate=certificate))


def test_a_wrong_method_is_never_printed(monkeypatch):
    from symctl.steps.fractions import covering

    right = covering.Cover.differentiated
    monkeypatch.setattr(
        covering.Cover,
        "differentiated",
        lambda c: replace(right(c), numerator=right(c).numerator * 2),
    )
    with pytest.raises(symctl.CheckError):
        symctl.partial_fractions("1/(s(s+1)^2)")
