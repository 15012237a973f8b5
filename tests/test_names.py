import pytest

import symctl
from symctl import catalogue
from symctl.names import match


@pytest.mark.parametrize(
    "typed",
    ["Final_Value", "ﬁnal–value", " final\u00a0value", "final\u00advalue", "ｆinal\u200b-value"],
)
def test_spellings_of_an_operation(typed):
    assert catalogue.load(typed).name == "final-value"


def test_case_decides_only_between_names_that_need_it():
    assert [match(typed, ["b", "B", "x0"]) for typed in ("B", "b\u200b", "X_0")] == ["B", "b", "x0"]
    assert match("AD", ["Ad", "ad"]) is None
    assert match("-1", ["1"]) is None


def test_words_in_python():
    assert symctl.norm("[1 2; 3 4]", kind="Inﬁnity")["norm"] == 7
    assert symctl.evaluate("a + b", let="a＝2，b\u200b = –3")["value"] == -1
