"""Released names keep working: public_surface.json lists them, and may only grow."""

import inspect
import json
from pathlib import Path

import pytest

import symctl
from symctl import catalogue
from symctl.cli.arguments import file_parser, operation_parser

RELEASED = json.loads(Path(__file__).with_name("public_surface.json").read_text(encoding="utf-8"))


def flags(parser):
    return {flag for action in parser._actions for flag in action.option_strings}


@pytest.mark.parametrize("name", RELEASED["operations"])
def test_an_operation_keeps_its_names(name):
    operation, released = catalogue.load(name), RELEASED["operations"][name]
    arguments = list(inspect.signature(getattr(symctl, name.replace("-", "_"))).parameters)
    assert arguments[: len(released["inputs"])] == released["inputs"]
    assert list(operation.results)[: len(released["results"])] == released["results"]
    assert set(released["methods"]) <= set(operation.methods)
    assert set(RELEASED["flags"]["operation"]) <= flags(operation_parser(operation))


@pytest.mark.parametrize("command", ["solve", "verify"])
def test_a_command_keeps_its_flags(command):
    assert set(RELEASED["flags"][command]) <= flags(file_parser(command, ""))


@pytest.mark.parametrize("name", RELEASED["python"])
def test_a_python_name_keeps_its_members(name):
    assert name in symctl.__all__
    assert set(RELEASED["python"][name]) <= set(dir(getattr(symctl, name)))
