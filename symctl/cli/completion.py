"""Scripts that make Tab complete. They hold every name, so pressing Tab starts no Python."""

from __future__ import annotations

import shlex
from argparse import Action
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from symctl import catalogue
from symctl.cli.arguments import Parser, command_parsers, operation_parser
from symctl.inputs.kinds.basic import Choice, Truth

_FILE, _FOLDER = "FILE", "DIR"


@dataclass(frozen=True)
class Argument:
    """A flag, or with no `flags` what is positional."""

    flags: tuple[str, ...]
    help: str
    takes_value: bool
    choices: tuple[str, ...]
    path: str | None


@dataclass(frozen=True)
class Command:
    name: str
    help: str
    arguments: tuple[Argument, ...]


def script(shell: str) -> str:
    return {"bash": _bash, "zsh": _zsh, "fish": _fish}[shell](list(_commands()))


def _commands() -> Iterator[Command]:
    for name, parser in command_parsers().items():
        yield _command(name, parser, {})
    for name in catalogue.families():
        operation = catalogue.load(name)
        choices = {"setting method": tuple(operation.methods)}
        for key, kind in operation.inputs.items():
            if isinstance(kind, (Choice, Truth)):
                words = kind.options if isinstance(kind, Choice) else ("true", "false")
                choices[f"input {key}"] = words
        yield _command(name, operation_parser(operation), choices)


def _command(name: str, parser: Parser, choices: Mapping[str, Sequence[str]]) -> Command:
    def argument(action: Action) -> Argument:
        words = action.choices or choices.get(action.dest, ())
        return Argument(
            tuple(action.option_strings),
            " ".join(((action.help or "") % vars(action)).split()),
            action.nargs != 0,
            tuple(word.replace(" ", "-") for word in words),  # a choice is read either way
            str(action.metavar) if action.metavar in (_FILE, _FOLDER) else None,
        )

    summary = (parser.description or "").partition("\n")[0].rstrip(".")
    return Command(name, summary, tuple(map(argument, parser.actions)))


def _grouped(commands: Sequence[Command]) -> dict[Argument, list[str]]:
    """The commands that have each argument, so that one which many share is written once."""
    users: dict[Argument, list[str]] = {}
    for command in commands:
        for argument in command.arguments:
            users.setdefault(argument, []).append(command.name)
    return users


def _cases(commands: Sequence[Command], entry: Callable[[Argument], str]) -> str:
    """For bash and zsh: lines that add the arguments of `$command` to the array `known`."""
    entries: dict[str, list[str]] = {}
    for argument, names in _grouped(commands).items():
        entries.setdefault("|".join(names), []).append(entry(argument))
    return "\n".join(
        f"    case $command in {names}) known+=({' '.join(found)}) ;; esac"
        for names, found in entries.items()
    )


_BASH = r"""# Completion of symctl in bash, from `symctl completion bash`.
_symctl() {
    local word=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD-1]}
    local command=${COMP_WORDS[1]//_/-} known=() entry names flags= offer= value= kind=-f
    COMPREPLY=()
    if [[ $COMP_CWORD == 1 ]]; then
        COMPREPLY=($(compgen -W "@commands@ --help --version" -- "$word"))
        return 0
    fi
    # bash splits --format=latex into three words.
    [[ $word == = ]] && word=
    [[ $flag == = ]] && flag=${COMP_WORDS[COMP_CWORD-2]}
    # Each entry is "flags" or "flags:values". What is positional has no flags.
@cases@
    for entry in "${known[@]}"; do
        names=${entry%%:*}
        flags+=" $names"
        if [[ $entry == *:* && -n $flag && " $names " == *" $flag "* ]]; then
            value=yes offer=${entry#*:}
        elif [[ -z $names && -z $value ]]; then
            offer=${entry#*:}
        fi
    done
    if [[ -z $value && ($word == -* || -z $offer) ]]; then offer=$flags; fi
    if [[ $offer == FILE || $offer == DIR ]]; then
        [[ $offer == DIR ]] && kind=-d
        compopt -o filenames 2>/dev/null
        while IFS= read -r entry; do COMPREPLY+=("$entry"); done < <(compgen $kind -- "$word")
    else
        COMPREPLY=($(compgen -W "$offer" -- "$word"))
    fi
    return 0
}
complete -F _symctl symctl
"""


def _bash(commands: Sequence[Command]) -> str:
    def entry(argument: Argument) -> str:
        values = f":{argument.path or ' '.join(argument.choices)}" if argument.takes_value else ""
        return shlex.quote(" ".join(argument.flags) + values)

    names = " ".join(command.name for command in commands)
    return _BASH.replace("@commands@", names).replace("@cases@", _cases(commands, entry))


_ZSH = r"""#compdef symctl
# Completion of symctl in zsh, from `symctl completion zsh`.
_symctl() {
    local command=${${(L)words[2]}//_/-}
    local -a known
    if (( CURRENT == 2 )); then
        known=(
@commands@
        )
        [[ $PREFIX == -* ]] && known=('--help:show the usage' '--version:show the version')
        _describe command known
        return
    fi
@cases@
    shift words
    (( CURRENT-- ))
    _arguments : $known
}
if [[ $zsh_eval_context[-1] == loadautofunc ]]; then _symctl "$@"; else compdef _symctl symctl; fi
"""


def _zsh(commands: Sequence[Command]) -> str:
    names = "\n".join(" " * 12 + shlex.quote(f"{c.name}:{c.help}") for c in commands)
    return _ZSH.replace("@commands@", names).replace("@cases@", _cases(commands, _zsh_entry))


def _zsh_entry(argument: Argument) -> str:
    paths = {_FILE: "_files", _FOLDER: "_files -/"}
    # With the usual blank for free text, zsh would list a flag in that place and not insert it.
    listed = f"({' '.join(argument.choices)})" if argument.choices else "{false}"
    value = f":value:{paths.get(argument.path or '', listed)}" if argument.takes_value else ""
    if not argument.flags:
        return shlex.quote("*" + value if argument.path == _FILE else value)
    text = argument.help.translate({ord(mark): "\\" + mark for mark in "\\[]:"})
    return " ".join(
        shlex.quote(f"*{flag}{'=' if value and flag[1] == '-' else ''}[{text}]{value}")
        for flag in argument.flags
    )


_FISH = """\
# Completion of symctl in fish, from `symctl completion fish`.
function __symctl_is
    set -l words (commandline -opc)
    set -q words[2]; and contains -- (string lower -- $words[2] | string replace -a _ -) $argv
end
function __symctl_is_first
    test (count (commandline -opc)) -eq 1
end
complete -c symctl -e
complete -c symctl -f
complete -c symctl -n __symctl_is_first -l help -d 'show the usage'
complete -c symctl -n __symctl_is_first -l version -d 'show the version'
"""


def _fish(commands: Sequence[Command]) -> str:
    rules = [f"-n __symctl_is_first -a {c.name} -d {_fish_quoted(c.help)}" for c in commands]
    for argument, names in _grouped(commands).items():
        if argument.flags or argument.path or argument.choices:
            rules.append(f"-n '__symctl_is {' '.join(names)}' {_fish_rule(argument)}")
    return _FISH + "".join(f"complete -c symctl {rule}\n" for rule in rules)


def _fish_rule(argument: Argument) -> str:
    words = [f"-l {flag[2:]}" if flag[1] == "-" else f"-s {flag[1:]}" for flag in argument.flags]
    if argument.flags and argument.takes_value:
        words.append("-r")
    words.append("-F" if argument.path == _FILE else "-f")
    if argument.path == _FOLDER:
        words.append("-a '(__fish_complete_directories)'")
    elif argument.choices:
        words.append(f"-a '{' '.join(argument.choices)}'")
    return " ".join([*words, "-d", _fish_quoted(argument.help)])


def _fish_quoted(text: str) -> str:
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"
