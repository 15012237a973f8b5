"""The `symctl` command."""

from __future__ import annotations

import atexit
import gc
import os
import sys
from collections.abc import Sequence

from symctl import __version__, catalogue
from symctl.errors import InputError, SymctlError, suggestion

USAGE = """\
symctl works control-theory and linear-algebra problems exactly, and shows every step.

usage:
  symctl OPERATION INPUT [flags]   solve one problem; with --answer, judge an answer to it
  symctl solve FILE [flags]        solve the problems of a file
  symctl verify FILE [flags]       judge the answers in a file
  symctl table z|laplace [flags]   print a table of transform pairs and theorems
  symctl templates DIR             copy the templates, to edit and use with --templates DIR
  symctl list                      list the operations
  symctl COMMAND --help            the inputs and flags of a command or an operation
  symctl --version

examples:
  symctl inverse-z "z/((z-1)(z-0.5)^2)"
  symctl jordan "[2 1; 0 2]" -o jordan.tex
  symctl inverse-z "z/(z-0.5)" --answer "0.5^k"

exit status:
  0 solved or accepted   1 an answer is not accepted   2 bad input   3 internal error
"""
_OBJECTS_BETWEEN_COLLECTIONS = 200_000
_COMMANDS = ("solve", "verify", "table", "templates", "list")


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    if arguments is None:  # the process is ours: importing makes many objects and no garbage
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)  # nor is a last collection of any use
    try:
        status = _dispatch(words)
        sys.stdout.flush()
    except SymctlError as error:
        print(f"symctl: {error}", file=sys.stderr)
        return 3 if error.code == "internal" else 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader, such as head, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    return status


def _dispatch(words: list[str]) -> int:
    if not words or words[0] in ("-h", "--help", "help"):
        print(USAGE, end="")
        return 0
    if words[0] == "--version":
        print(f"symctl {__version__}")
        return 0
    command = catalogue.normalised(words[0])
    if command not in (*_COMMANDS, *catalogue.families()):
        hint = suggestion(command, [*_COMMANDS, *catalogue.families()])
        raise InputError(f"'{words[0]}' is not a command or an operation; {hint}")
    from symctl.cli import commands

    if command == "list":
        return commands.list_operations(words[1:])
    if command == "table":
        return commands.print_table(words[1:])
    if command == "templates":
        return commands.copy_templates(words[1:])
    if command in _COMMANDS:
        return commands.run_files(command, words[1:])
    return commands.run_operation(command, words[1:])
