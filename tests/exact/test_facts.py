import pytest
import sympy as sp

from symctl.exact import conditions
from symctl.exact.decisions.signs import sign
from symctl.exact.facts import Condition, Role

w, x = sp.symbols("w x")
POSITIVE = Condition(w, ">", sp.S.Zero)


def test_facts_change_only_through_their_methods(facts):
    for name in ("assumed", "conditions", "known", "roles"):
        with pytest.raises(AttributeError):
            setattr(facts, name, ())
    with pytest.raises(AttributeError):
        facts.conditions.append(POSITIVE)
    with pytest.raises(TypeError):
        facts.roles[x] = Role.TIME


@pytest.mark.parametrize("method", ["assume", "record", "imply"])
def test_a_sign_follows_a_new_fact(facts, method):
    assert sign(w) is None
    getattr(facts, method)(POSITIVE)
    assert sign(w) == 1
    assert facts.conditions == (POSITIVE,) * (method == "record")


def test_a_sign_is_forgotten_with_its_condition(facts):
    with facts.provisional() as withdrawn:
        facts.record(POSITIVE)
        assert sign(w) == 1
    assert (withdrawn, sign(w)) == ([POSITIVE], None)
    facts.record(POSITIVE)
    assert sign(w) == 1
    facts.withdraw(POSITIVE)
    assert sign(w) is None


@pytest.mark.parametrize("stronger", [w - 1, w**3 - 2, 2 * w - 7])
def test_a_condition_that_follows_from_another_is_dropped(facts, stronger):
    facts.record(POSITIVE)
    kept = conditions.require(stronger, ">")
    conditions.drop_implied()
    assert facts.conditions == (kept,)


def test_a_condition_is_not_dropped_for_a_theorem_that_rests_on_it(facts):
    facts.record(POSITIVE)
    facts.imply(Condition(2 * w, ">", sp.S.Zero))
    conditions.drop_implied()
    assert facts.conditions == (POSITIVE,)
