"""What each command does. Each imports what it needs once its arguments are found to be good."""

from __future__ import annotations

import os
import re
from argparse import Namespace
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from symctl import __version__, catalogue
from symctl.cli import console
from symctl.cli.arguments import command_parsers, operation_parser
from symctl.errors import InputError, SymctlError, suggestion
from symctl.problem import Problem, Several

USAGE = """\
symctl works control-theory and linear-algebra problems exactly, and shows every step.

usage:
  symctl OPERATION INPUT [flags]   solve one problem; with --answer, judge an answer to it
  symctl solve FILE [flags]        solve the problems of a file
  symctl verify FILE [flags]       judge the answers in a file
  symctl table z|laplace [flags]   print a table of transform pairs and theorems
  symctl templates DIR             copy the templates, to edit and use with --templates DIR
  symctl list                      list the operations
  symctl completion bash|zsh|fish  print a script that makes Tab complete
  symctl COMMAND --help            the inputs and flags of a command or an operation
  symctl --version

examples:
  symctl inverse-z "z/((z-1)(z-0.5)^2)"
  symctl jordan "[2 1; 0 2]" -o jordan.tex
  symctl inverse-z "z/(z-0.5)" --answer "0.5^k"

exit status:
  0 solved or accepted   1 an answer is not accepted   2 bad input   3 internal error
"""


def status_of(words: Sequence[str]) -> int:
    """Carry out a command line."""
    try:
        return _dispatch(words)
    except SymctlError as error:
        console.complain(error)
        return 3 if error.code == "internal" else 2


def _dispatch(words: Sequence[str]) -> int:
    if not words or words[0] in ("-h", "--help", "help"):
        console.show(USAGE)
        return 0
    if words[0] == "--version":
        console.show(f"symctl {__version__}\n")
        return 0
    name = catalogue.normalised(words[0])
    if name in _COMMANDS:
        return _COMMANDS[name](command_parsers()[name].read(words[1:]))
    if name in catalogue.families():
        return _run_operation(name, words[1:])
    hint = suggestion(name, [*_COMMANDS, *catalogue.families()])
    raise InputError(f"'{words[0]}' is not a command or an operation; {hint}")


def _list_operations(_: Namespace) -> int:
    for family, heading in catalogue.FAMILIES.items():
        names = (name for name, package in catalogue.families().items() if package == family)
        lines = (f"  {name:<22}{catalogue.load(name).summary}\n" for name in names)
        console.show(heading + "\n" + "".join(lines))
    return 0


def _print_table(flags: Namespace) -> int:
    from symctl.cli.running import write_table

    write_table(flags)
    return 0


def _copy_templates(flags: Namespace) -> int:
    from symctl.render.formats.templating import export_templates

    for path, is_new in export_templates(flags.folder).items():
        console.show(f"wrote {path}\n" if is_new else f"kept  {path}, which was already there\n")
    return 0


def _print_completion(flags: Namespace) -> int:
    from symctl.cli.completion import script

    console.send(script(flags.shell))
    return 0


def _run_files(flags: Namespace, verify: bool) -> int:
    _protect(flags.files, "problem file", flags.out)
    from symctl.cli.running import run
    from symctl.files.problem_file import load_sheet

    sheets = [load_sheet(path) for path in flags.files]
    problems = [problem for sheet in sheets for problem in sheet.problems]
    _protect([path for problem in problems for path in problem.tables], "CSV file", flags.out)
    return run(problems, sheets[0].heading if len(sheets) == 1 else {}, flags, verify)


def _protect(paths: Iterable[str], noun: str, out: str | None) -> None:
    for path in paths:
        if out and os.path.isfile(out) and os.path.isfile(path) and os.path.samefile(out, path):
            raise InputError(f"the output would overwrite the {noun} '{path}'")


_COMMANDS: dict[str, Callable[[Namespace], int]] = {
    "solve": lambda flags: _run_files(flags, verify=False),
    "verify": lambda flags: _run_files(flags, verify=True),
    "table": _print_table,
    "templates": _copy_templates,
    "list": _list_operations,
    "completion": _print_completion,
}


def _run_operation(name: str, words: Sequence[str]) -> int:
    operation = catalogue.load(name)
    flags = operation_parser(operation).read(words)
    from symctl.cli.running import run
    from symctl.files.tables import with_tables

    entries = _entries(flags, operation.inputs)
    if flags.answer:
        entries["answer"] = _answer(flags.answer)
    if flags.working:
        entries["working"] = flags.working
    problem = with_tables(Problem(name, entries))
    _protect(problem.tables, "CSV file", flags.out)
    return run([problem], {}, flags, verify=bool(flags.answer or flags.working))


def _entries(flags: Namespace, inputs: Iterable[str]) -> dict[str, Any]:
    given = {key: value for key, value in vars(flags).items() if " " in key and value is not None}
    for name, typed in zip(inputs, (flags.first, getattr(flags, "second", None)), strict=False):
        if typed is not None:
            given[f"input {name}"] = [typed, *given.get(f"input {name}", [])]
    entries = {}
    for key, value in given.items():
        group, name = key.split(" ")
        if group == "input" and len(value) > 1:
            raise InputError(f"{name} is given twice")
        entries[name] = value[0] if group == "input" else value
    return entries


def _answer(texts: Sequence[str]) -> Any:
    """The texts are read as in a file. Only one that names a CSV file is taken apart here."""
    named = [re.fullmatch(r"(?is)\s*([a-z][\w-]*)\s*=\s*(.*\.csv)\s*", text) for text in texts]
    if not any(named):
        return texts[0] if len(texts) == 1 else Several(texts)
    pairs = [
        match.groups() if match else text.split("=", 1)
        for match, text in zip(named, texts, strict=True)
    ]
    answer = {pair[0].strip(): pair[1].strip() for pair in pairs if pair[1:]}
    if len(answer) < len(texts):
        raise InputError("with several answers, name each result once, as in --answer 'K=...'")
    return answer
