"""The list of rule ids against the source. tests/audit.py holds every solution against it too."""

import ast
import re
from pathlib import Path

import symctl
from scripts.surface import pinned
from symctl import catalogue
from symctl.trace.rules import RULES

FILES = [p for p in Path(symctl.__file__).parent.rglob("*.py") if p.name != "rules.py"]
TREES = [ast.parse(path.read_text(encoding="utf-8")) for path in FILES]
NODES = [node for tree in TREES for node in ast.walk(tree)]


def test_every_rule_that_a_step_names_is_listed():
    steps = [n for n in NODES if isinstance(n, ast.Call) and getattr(n.func, "attr", "") == "step"]
    named = {n.args[0].value for n in steps if n.args and isinstance(n.args[0], ast.Constant)}
    assert len(named) > 400
    assert named - RULES == {"aside"}  # which is never recorded


def test_every_listed_rule_is_written_in_the_source_or_can_be_put_together():
    texts = {n.value for n in NODES if isinstance(n, ast.Constant) and isinstance(n.value, str)}
    patterns = [re.escape(text) + ".+" for text in texts if re.fullmatch(r"[a-z0-9-]+\.", text)]
    patterns += [f"({'|'.join(catalogue.families())}){re.escape(t)}" for t in texts if t[:1] == "."]
    assert not [r for r in RULES - texts if not any(re.fullmatch(p, r) for p in patterns)]


def test_every_released_rule_is_listed():
    assert {fact.split()[1] for fact in pinned("ids") if fact.startswith("rule ")} <= RULES
