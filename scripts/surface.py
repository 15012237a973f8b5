"""List the public surface as facts, one to a line, and pin them in tests/released/surface.txt.

python scripts/surface.py       add the new facts; refuse if an old one no longer holds

A fact is worded so that an addition to symctl leaves it true, and a removal or a change does not.
"""

from __future__ import annotations

import argparse
import csv
import inspect
import io
import json
import re
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import redirect_stderr, redirect_stdout, suppress
from functools import cache
from pathlib import Path
from typing import Any
from unittest import mock

import symctl
from symctl import catalogue
from symctl.cli.main import main as command_line
from symctl.trace.rules import RULES

RELEASED = Path(__file__).resolve().parents[1] / "tests" / "released"
PINNED = RELEASED / "surface.txt"
Facts = Iterator[str]

_OPERATORS = "add radd sub rsub mul rmul neg eq hash bool getitem contains str".split()
_DISPLAYS = ("_repr_markdown_", "_repr_latex_")
_NAMED_BY_THE_PROBLEM = ("result", "where", "answer")


def run(*words: object) -> tuple[int, str]:
    """The exit status and the output of a command."""
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()):
        return command_line(list(map(str, words))), out.getvalue()


@cache
def _json(*words: object) -> dict[str, Any]:
    return json.loads(run(*words, "--format", "json")[1])


def _signature(function: Any) -> Facts:
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    named = [p for p in parameters if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
    yield f"requires ({', '.join(p.name for p in named if p.default is p.empty)})"
    for n, p in enumerate(parameters, 1):
        default = "" if p.default is p.empty else f"={p.default!r}"
        if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD):
            yield f"takes {p.name}{default} in place {n}"
        if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY):
            yield f"takes {p.name}{default} by name"
        if p not in named:
            yield f"takes any {p.kind.description} arguments"


def _members(kind: type) -> Facts:
    special = [*(f"__{name}__" for name in _OPERATORS), *_DISPLAYS]
    for name in sorted({*dir(kind), *getattr(kind, "__dataclass_fields__", ())}):
        member = getattr(kind, name, None)
        if name in special and inspect.isfunction(member):
            yield f"has {name}"
        elif inspect.isfunction(member) and not name.startswith("_"):
            yield from (f"{name}() {fact}" for fact in _signature(member))
        elif not name.startswith("_"):
            yield f"has the attribute {name}"


def python() -> Facts:
    for name in sorted(set(symctl.__all__) - {n.replace("-", "_") for n in catalogue.families()}):
        value = getattr(symctl, name)
        if not isinstance(value, type):
            facts = [*_signature(value)]
        elif issubclass(value, Exception):
            bases = [b.__name__ for b in value.__mro__ if b.__name__ in symctl.__all__]
            facts = [f"has the code {value.code}", *(f"is caught as {base}" for base in bases)]
        else:
            is_returned = name in ("Solution", "Verdict")  # users do not construct these
            facts = [*([] if is_returned else _signature(value)), *_members(value)]
        yield from (f"{name} {fact}" for fact in facts)
    check = symctl.rank("1").steps[-1]
    yield from (f"a step {fact}" for fact in _members(type(check)))
    yield from (f"a claim {fact}" for fact in _members(type(check.claims[0])))
    yield f"__version__ is {type(symctl.__version__).__name__}"


def _flags(command: str) -> Facts:
    """From whichever parser answers --help."""
    watching = mock.patch.object(
        argparse.ArgumentParser, "format_help", autospec=True, return_value=""
    )
    with watching as shown, suppress(SystemExit):
        run(command, "--help")
    for action in shown.call_args.args[0]._actions if shown.called else ():
        kind = {0: "a switch", None: "one value"}.get(action.nargs, f"{action.nargs} values")
        kind += ", repeatable" * isinstance(action, argparse._AppendAction)
        default = "" if action.default in (None, False, argparse.SUPPRESS) else f"={action.default}"
        default = default.removesuffix(".0")
        for flag in action.option_strings or ["an argument"]:
            yield f"takes {flag}{default} ({kind})"
            yield from (f"takes {flag} {choice}" for choice in action.choices or ())


def _operation(name: str) -> Facts:
    operation, function = catalogue.load(name), name.replace("-", "_")
    yield f"is in __all__: {function in symctl.__all__}"
    yield from _signature(getattr(symctl, function))
    yield from _flags(name)
    for key, kind in operation.inputs.items():
        if not kind.required:
            yield f"has {key} default to {kind.default}"
        yield from (f"lets {key} be {option}" for option in getattr(kind, "options", ()))
    yield from (f"gives {key} as result {n}" for n, key in enumerate(operation.results, 1))
    yield from (f"has the method {key}" for key in operation.methods)
    yield from (f"has {key} as its first method" for key in list(operation.methods)[:1])


def operations() -> Facts:
    facts = {name: set(_operation(name)) for name in catalogue.families()}
    yield from (f"each {fact}" for fact in set.intersection(*facts.values()))
    yield from (f"{name} {fact}" for name in facts for fact in facts[name])


def commands() -> Facts:
    for command in re.findall(r"(?m)^  symctl ([a-z]+)\s", run("--help")[1]):
        if command not in catalogue.families():
            yield from (f"{command} {fact}" for fact in _flags(command))
    for words in (
        "--version",
        "list",
        "inverse 0",
        "inverse 3 --answer 0.333",
        "inverse 3 --answer 0.333 --strict",
        "inverse 3 --answer 3",
        "inverse 3 --no-such-flag",
        "inverse [1,2]",
        "inverse 9^9^9^9",
        "no-such-command",
    ):
        yield f"'{words}' exits with {run(*words.split())[0]}"
    with mock.patch.object(catalogue, "load", side_effect=symctl.CheckError("a false claim")):
        yield f"an internal error exits with {run('rank', 1)[0]}"


def _objects(value: Any, path: str) -> Iterator[tuple[str, dict[str, Any]]]:
    """Every JSON object, with where it stands. Steps are alike at every depth."""
    if isinstance(value, list):
        for item in value:
            yield from _objects(item, path)
    elif isinstance(value, dict):
        if path.endswith(_NAMED_BY_THE_PROBLEM):
            for item in value.values():
                yield from _objects({"NAME": item}, path + ".")
            return
        path += f"({value['status']})" if path.endswith("problems") else ""
        yield path, value
        for key, item in value.items():
            yield from _objects(item, f"{path.rstrip('.')}.{key}".replace("steps.steps", "steps"))


def _shapes(name: str, *outputs: dict[str, Any]) -> Facts:
    found = defaultdict(list)
    for path, value in _objects(list(outputs), name):
        found[path.rstrip(".")].append(value)
    for path, objects in found.items():
        for key in {key for one in objects for key in one}:
            values = [one[key] for one in objects if key in one]
            items = [item for value in values if isinstance(value, list) for item in value]
            types = [" or ".join(sorted({type(v).__name__ for v in vs})) for vs in (values, items)]
            yield f"{path}.{key} is {' of '.join(filter(None, types))}"
            if len(values) == len(objects):
                yield f"{path}.{key} is always there"
            if key in ("format", "table", "check", "code", "verdict", "status"):
                yield from (f"{path}.{key} may be {value}" for value in values)


def json_output() -> Facts:
    late = _json("partial-fractions", "1/((s+1)^90 (s^2+s+3)^50)", "--timeout", "0.001")
    solved = [_json("solve", RELEASED / f"{name}.yaml") for name in ("errors", "rules", "sheet")]
    noted = _json("margins", "2e^(-s)/(s + 1)")
    unsolvable = ("lyapunov", "0")  # its steps have a definition
    sheet = _json("verify", RELEASED / "format1.yaml")
    single = _json(*unsolvable, "--answer", "none")
    yield from _shapes("solve", late, noted, _json("inverse", 0), _json(*unsolvable), *solved)
    yield from _shapes("verify", sheet | {"problems": sheet["problems"] + single["problems"]})
    yield from _shapes("table", _json("table", "z"), _json("table", "laplace"))


def csv_output() -> Facts:
    header, *rows = csv.reader(
        io.StringIO(run("verify", RELEASED / "format1.yaml", "--format", "csv")[1])
    )
    yield from (f"column {n} is {name}" for n, name in enumerate(header, 1))
    for name, cell in zip(header, rows[0], strict=True):
        if name not in ("file", "reason"):
            yield f"the first {name} of format1.yaml is '{cell}'"


def ids() -> Facts:
    """The listed rule ids, the slip ids in the source, and the rules that frozen problems reach."""
    files = Path(symctl.__file__).parent.rglob("*.py")
    source = "\n".join(file.read_text(encoding="utf-8") for file in files)
    yield from (f"rule {rule}" for rule in RULES)
    yield from (f"slip {name}" for name in re.findall(r'\.slip\(\s*"([a-z-]+)"', source))
    outputs = [_json("solve", RELEASED / "rules.yaml"), _json("verify", RELEASED / "format1.yaml")]
    yield from (f"rule {step['rule']}" for _, step in _objects(outputs, "") if "rule" in step)


def problem_files() -> Facts:
    for path in sorted(RELEASED.glob("format1*.yaml")):
        output = _json("verify", path)
        yield from (f"{path.name}: {k} is {v}" for k, v in output.items() if isinstance(v, str))
        for problem in output["problems"]:
            found = {name: result["text"] for name, result in problem.get("result", {}).items()}
            kept = ("operation", "status", "conditions", "verdict", "slips", "first_error")
            found |= {key: problem[key] for key in kept if problem.get(key)}
            for n, line in enumerate(problem.get("working", ()), 1):
                found[f"line {n}"] = line["status"]
            yield from (f"{path.name} {problem['id']}: {k} is {v}" for k, v in found.items())
    for problem in _json("solve", RELEASED / "errors.yaml")["problems"]:
        yield f"errors.yaml {problem['id']}: the code is {problem.get('error', {}).get('code')}"


def templates() -> Facts:
    with tempfile.TemporaryDirectory() as folder:
        run("templates", folder)
        for file in Path(folder).glob("*/*"):
            yield f"there is {file.relative_to(folder).as_posix()}"
        for format in ("latex", "markdown", "html"):
            out = Path(folder, format + ".out")
            for flag in ("--plot", "--fragment") if format != "markdown" else ("--plot",):
                flags = (flag, "--format", format, "--templates", RELEASED / "templates", "-o", out)
                run("solve", RELEASED / "sheet.yaml", *flags)
                written = out.read_text(encoding="utf-8") if out.exists() else ""
                yield from (f"{format} {line}" for line in re.findall(r"@@ (.*\S)", written))


AREAS: dict[str, Callable[[], Facts]] = {
    "python": python,
    "operations": operations,
    "commands": commands,
    "json": json_output,
    "csv": csv_output,
    "ids": ids,
    "files": problem_files,
    "templates": templates,
}


def pinned(area: str) -> set[str]:
    lines = PINNED.read_text(encoding="utf-8").splitlines()
    return {line.partition(": ")[2] for line in lines if line.startswith(f"{area}: ")}


def main() -> None:
    lines = []
    for area, find in AREAS.items():
        old, new = pinned(area), set(find())
        if lost := old - new:
            raise SystemExit("\n".join([f"{area}: these no longer hold", *sorted(lost)]))
        implied = {fact for fact in new if "each " + fact.partition(" ")[2] in new}
        kept = old | (new - implied) | {fact for fact in new if fact.startswith("each ")}
        lines += [f"{area}: {fact}\n" for fact in sorted(kept)]
    PINNED.write_text("".join(lines), encoding="utf-8")


if __name__ == "__main__":
    main()
