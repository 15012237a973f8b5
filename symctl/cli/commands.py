"""What each command does with its arguments."""

from __future__ import annotations

import os
import re
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from symctl import catalogue
from symctl.cli.arguments import (
    Parser,
    file_parser,
    operation_parser,
    table_parser,
    templates_parser,
)
from symctl.errors import InputError
from symctl.problem import Problem

_DESCRIPTIONS = {
    "solve": "Solve each problem of a problem file, step by step.",
    "verify": "Judge each answer of a problem file.",
}


def list_operations(words: Sequence[str]) -> int:
    Parser("list", "List the operations.").read(words)
    for family, heading in catalogue.FAMILIES.items():
        print(heading)
        for name in (n for n, package in catalogue.families().items() if package == family):
            print(f"  {name:<22}{catalogue.load(name).summary}")
    return 0


def print_table(words: Sequence[str]) -> int:
    flags = table_parser().read(words)
    from symctl.cli.running import write_table

    write_table(flags)
    return 0


def copy_templates(words: Sequence[str]) -> int:
    flags = templates_parser().read(words)
    from symctl.render.templating import export_templates

    for path, is_new in export_templates(flags.folder).items():
        print(f"wrote {path}" if is_new else f"kept  {path}, which was already there")
    return 0


def run_files(command: str, words: Sequence[str]) -> int:
    flags = file_parser(command, _DESCRIPTIONS[command]).read(words)
    from symctl.cli.running import run
    from symctl.sheets.files import load_sheet

    for path in flags.files:
        if flags.out and os.path.realpath(flags.out) == os.path.realpath(path):
            raise InputError(f"the output would overwrite the problem file '{path}'")
    sheets = [load_sheet(path) for path in flags.files]
    problems = [problem for sheet in sheets for problem in sheet.problems]
    return run(problems, sheets[0].heading if len(sheets) == 1 else {}, flags, command == "verify")


def run_operation(name: str, words: Sequence[str]) -> int:
    operation = catalogue.load(name)
    flags = operation_parser(operation).read(words)
    from symctl.cli.running import run

    entries = _entries(flags, next(iter(operation.inputs)))
    if flags.answer:
        entries["answer"] = _answer(flags.answer, operation.results)
    if flags.working:
        entries["working"] = flags.working
    return run([Problem(name, entries)], {}, flags, verify=bool(flags.answer or flags.working))


def _entries(flags: Namespace, first: str) -> dict[str, Any]:
    given = {key: value for key, value in vars(flags).items() if " " in key and value is not None}
    if flags.first is not None:
        given[f"input {first}"] = [flags.first, *given.get(f"input {first}", [])]
    entries = {}
    for key, value in given.items():
        group, name = key.split(" ")
        if group == "input" and len(value) > 1:
            raise InputError(f"{name} is given twice")
        entries[name] = value[0] if group == "input" else value
    return entries


def _answer(texts: Sequence[str], results: Sequence[str]) -> Any:
    """One bare value, or `J=[2 1; 0 2]` for each result."""
    named = [
        re.fullmatch(r"\s*([A-Za-z][\w-]*)(?:\(\w\))?\s*=(?!=)(.*)", text, re.DOTALL)
        for text in texts
    ]
    if len(texts) == 1 and not named[0]:
        return texts[0]
    answer = {match[1]: match[2].strip() for match in named if match}
    if len(answer) < len(texts):
        example = f"--answer '{next(iter(results))}=...'"
        raise InputError(f"with several answers, name each result once, as in {example}")
    return answer
