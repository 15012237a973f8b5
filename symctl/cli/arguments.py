"""The flags of each command. Nothing here imports SymPy, so that help is quick."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NoReturn

from symctl.cli import console
from symctl.errors import InputError, suggestion
from symctl.names import shortened
from symctl.problem import COEFFICIENTS, SETTINGS
from symctl.render.options import DETAIL_LEVELS, FORMATS, Options

if TYPE_CHECKING:
    from symctl.inputs.kinds.basic import Kind
    from symctl.inputs.operation import Operation

_REPEATABLE = ("assume", "let", "symbols", "names")
_SECONDS = 30
TOLERANCE_NOT_GIVEN = Fraction(1, 1000)  # this very object, where the flag is not given
SHELLS = ("bash", "zsh", "fish")


class Parser(argparse.ArgumentParser):
    """Errors are raised, and a value may begin with a minus sign."""

    flags: list[str] | None = None
    """Of an operation's inputs after the first."""

    def __init__(self, command: str, description: str, epilog: str | None = None) -> None:
        super().__init__(
            f"symctl {command}",
            description=description,
            epilog=epilog,
            allow_abbrev=False,
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see '{self.prog} --help'")

    def print_help(self, file: Any = None) -> None:
        console.show(self.format_help())

    @property
    def actions(self) -> Sequence[argparse.Action]:
        return self._actions

    def read(self, words: Sequence[str]) -> argparse.Namespace:
        options: list[str] = []
        positional: list[str] = []
        rest = iter(words)
        for word in rest:
            flag = word.partition("=")[0]
            action = self._option_string_actions.get(flag)
            if word == "--":
                positional += rest
            elif action is None and word.startswith("--") and word[2:3].isalpha():
                known = (name for name in self._option_string_actions if name.startswith("--"))
                raise InputError(
                    f"'{flag}' is not a flag of {self.prog}; {suggestion(flag, known)}"
                )
            elif action is None:
                positional.append(word)
            elif action.nargs == 0 or "=" in word:
                options.append(word)
            else:
                value = next(rest, None)
                options.append(word if value is None else f"{action.option_strings[-1]}={value}")
        room = sum(not action.option_strings for action in self._actions)
        if self.flags is not None and len(positional) > room:
            self.error(
                _extra(positional[room], [f for f in self.flags[room - 1 :] if f not in words])
            )
        return self.parse_args([*options, *(["--", *positional] if positional else [])])


def _extra(word: str, flags: Sequence[str]) -> str:
    named = f"give another input with its flag, such as {flags[0]}, and " if flags else ""
    return f"'{shortened(word)}' is one argument too many; {named}quote a formula that holds spaces"


def _positive(kind: type[int] | type[float]) -> Callable[[str], float]:
    def read(text: str) -> float:
        try:
            number = kind(text) if len(text) < 20 and abs(float(text)) < 1e9 else None
        except ValueError:
            number = None
        if number is None or not number > 0:
            noun = "whole number" if kind is int else "number"
            raise argparse.ArgumentTypeError(f"'{text}' is not a positive {noun} of a usable size")
        return number

    return read


def _tolerance(text: str) -> Fraction:
    return Fraction(0) if text.strip("0.") == "" and text else Fraction(str(_positive(float)(text)))


def _destination(path: str) -> str | None:
    return None if path == "-" else path


def _add_format_flags(parser: Parser) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("output")
    group.add_argument(
        "-o",
        "--out",
        metavar="FILE",
        type=_destination,
        help="write here; the extension gives the format",
    )
    group.add_argument(
        "--format", choices=FORMATS, type=str.lower, help="of the output (default: text)"
    )
    group.add_argument("--fragment", action="store_true", help="LaTeX or HTML without a preamble")
    group.add_argument("--templates", metavar="DIR", help="use these; see 'symctl templates'")
    return group


def _add_output_flags(parser: Parser) -> None:
    group = _add_format_flags(parser)
    group.add_argument(
        "--detail",
        choices=DETAIL_LEVELS,
        default=Options.detail,
        help="how much to show (default: %(default)s)",
    )
    group.add_argument(
        "--digits",
        type=_positive(int),
        default=Options.digits,
        metavar="N",
        help="significant digits of the decimals beside exact values (default: %(default)s)",
    )
    group.add_argument("--problems-only", action="store_true", help="leave out the solutions")
    group.add_argument("--plot", action="store_true", help="add figures; needs symctl[plot]")
    group = parser.add_argument_group("running")
    group.add_argument(
        "--timeout",
        type=_positive(float),
        default=_SECONDS,
        metavar="SECONDS",
        help="the time allowed for each problem (default: %(default)s)",
    )
    group.add_argument(
        "--jobs",
        type=_positive(int),
        metavar="N",
        help="worker processes (default: one for each core)",
    )


def _add_verdict_flags(parser: Parser) -> None:
    group = parser.add_argument_group("judging answers")
    group.add_argument(
        "--tolerance",
        type=_tolerance,
        default=TOLERANCE_NOT_GIVEN,
        metavar="X",
        help="relative error up to which decimals are close (default: 0.001, or two units of the "
        "last place)",
    )
    group.add_argument(
        "--strict", action="store_true", help="accept only exact, with no line unjudged"
    )


def command_parsers() -> dict[str, Parser]:
    """Of every command that is not an operation."""
    return {
        "solve": file_parser("solve", "Solve each problem of a problem file, step by step."),
        "verify": file_parser("verify", "Judge each answer of a problem file."),
        "table": _table_parser(),
        "templates": _templates_parser(),
        "list": Parser("list", "List the operations."),
        "completion": _completion_parser(),
    }


def file_parser(command: str, description: str) -> Parser:
    parser = Parser(command, description)
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="a problem file; - is standard input"
    )
    _add_output_flags(parser)
    if command == "verify":
        _add_verdict_flags(parser)
    return parser


def _table_parser() -> Parser:
    parser = Parser("table", "Print the pairs and the theorems of a transform.")
    parser.add_argument("name", choices=("z", "laplace"), type=str.lower, help="the transform")
    _add_format_flags(parser)
    parser.set_defaults(
        detail=Options.detail,
        digits=Options.digits,
        problems_only=False,
        plot=False,
        timeout=_SECONDS,
    )
    return parser


def _templates_parser() -> Parser:
    parser = Parser(
        "templates", "Copy the templates to a folder, to edit and use with --templates."
    )
    parser.add_argument("folder", metavar="DIR", help="files that are already there are kept")
    return parser


def _completion_parser() -> Parser:
    places = """\
save it where the shell looks, and again after an upgrade:
  bash  ~/.local/share/bash-completion/completions/symctl, or source it in ~/.bashrc
  zsh   _symctl in a folder of $fpath, or source it in ~/.zshrc after compinit
  fish  ~/.config/fish/completions/symctl.fish"""
    parser = Parser("completion", "Print a script that makes Tab complete in a shell.", places)
    parser.add_argument("shell", choices=SHELLS, type=str.lower, help="the shell")
    return parser


def operation_parser(operation: Operation) -> Parser:
    """Built from the operation's declaration."""
    lists = {
        "methods": operation.methods,
        "results": {n: k.help for n, k in operation.results.items()},
    }
    epilog = "\n\n".join(
        f"{heading}:\n" + "\n".join(f"  {name:<22}{text}" for name, text in lines.items())
        for heading, lines in lists.items()
        if lines
    )
    parser = Parser(operation.name, operation.description, epilog)
    first, *others = operation.inputs
    parser.flags = [f"--{name.replace('_', '-')}" for name in others]
    parser.add_argument(
        "first", nargs="?", metavar=first, type=console.typed, help=_help(operation.inputs[first])
    )
    if second := operation.second_input:
        text = _help(operation.inputs[second])
        parser.add_argument("second", nargs="?", metavar=second, type=console.typed, help=text)
    group = parser.add_argument_group("inputs")
    for name, kind in operation.inputs.items():
        flags = dict.fromkeys((f"--{name.replace('_', '-')}", f"--{name}"))
        group.add_argument(
            *flags,
            dest=f"input {name}",
            metavar="VALUE",
            type=console.typed,
            action="append",
            help=_help(kind),
        )
    for name, text in COEFFICIENTS.items() if operation.takes_coefficients else ():
        group.add_argument(
            f"--{name}",
            dest=f"input {name}",
            metavar="VALUE",
            type=console.typed,
            action="append",
            help=text,
        )
    group = parser.add_argument_group("any problem")
    for name, text in SETTINGS.items():
        action = "append" if name in _REPEATABLE else "store"
        group.add_argument(
            f"--{name}",
            dest=f"setting {name}",
            metavar="TEXT",
            type=console.typed,
            action=action,
            help=text,
        )
    group.add_argument(
        "--answer",
        action="append",
        metavar="[NAME=]VALUE",
        type=console.typed,
        help="judge this answer; repeat it for several results",
    )
    group.add_argument(
        "--working",
        action="append",
        metavar="LINE",
        type=console.typed,
        help="judge this line of working; repeat it for each line, in order",
    )
    _add_output_flags(parser)
    _add_verdict_flags(parser)
    return parser


def _help(kind: Kind) -> str:
    default = "" if kind.default is None else f" (default: {kind.default})"
    return (kind.help + default).replace("%", "%%")
