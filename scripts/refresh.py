"""Write the generated pages: the worked examples, their index, and the reference of operations.

python scripts/refresh.py                 all of them
python scripts/refresh.py FILE.yaml ...   just these worked examples
"""

from __future__ import annotations

import sys
from pathlib import Path

from symctl import catalogue
from symctl.files.documents import document
from symctl.files.jobs import Job, work
from symctl.files.problem_file import load_sheet
from symctl.render.formats.escaping import markdown_text
from symctl.render.options import Options

ROOT = Path(__file__).resolve().parents[1]
REPORTS = sorted((ROOT / "worked_examples" / "verification").glob("errata*.yaml"))
"""Files whose page is the report of `verify`, and not the solutions."""
EXAMPLES = sorted(set((ROOT / "worked_examples").glob("*/*.yaml")) - set(REPORTS))


def example_markdown(path: Path) -> str:
    sheet = load_sheet(str(path))
    job = Job(Options("markdown"), verify=path.resolve() in REPORTS)
    outcomes = [work(problem, job) for problem in sheet.problems]
    if errors := [outcome.error for outcome in outcomes if outcome.error]:
        raise SystemExit("\n".join(errors))
    return str(document(outcomes, sheet.heading, job, from_file=True))


def _cell(text: str) -> str:
    return text.replace("|", "\\|").replace("*", "\\*")


def _entry(name: str, family: str) -> list[str]:
    operation = catalogue.load(name)
    lines = [
        f"### {name}",
        "",
        _cell(operation.description),
        "",
        "| | Name | Meaning |",
        "|---|---|---|",
    ]
    for key, kind in operation.inputs.items():
        default = "" if kind.default is None else f" (default `{kind.default}`)"
        role = "input" if kind.required else "optional input"
        lines.append(f"| {role} | `{key}` | {_cell(kind.help)}{default} |")
    lines += [
        f"| result | `{key}` | {_cell(kind.help)} |" for key, kind in operation.results.items()
    ]
    lines += [f"| method | `{key}` | {_cell(text)} |" for key, text in operation.methods.items()]
    return [*lines, "", f"[Worked examples](../worked_examples/{family}/{name}.md)", ""]


def operations_page() -> str:
    lines = [
        "# Operations",
        "",
        "Python spells the names with underscores. The first input is the positional one, and the",
        "first result is what a bare answer stands for. Without `method`, the first method is used",
        "unless another suits the problem far better.",
        "",
        "<!-- Written by scripts/refresh.py from the declarations. -->",
        "",
    ]
    for family, heading in catalogue.FAMILIES.items():
        names = [name for name, package in catalogue.families().items() if package == family]
        lines += [f"## {heading}", "", *(line for name in names for line in _entry(name, family))]
    return "\n".join(lines)


def _index_row(path: Path) -> str:
    sheet = load_sheet(str(path))
    page = path.with_suffix(".md").relative_to(path.parents[1]).as_posix()
    title = markdown_text(sheet.heading.get("title", path.stem))
    problems = "; ".join(markdown_text(str(p.get("title") or p.operation)) for p in sheet.problems)
    source = f"[{path.name}]({path.parent.name}/{path.name})"
    return f"| [{title}]({page}) | {problems} | {source} |"


def examples_index() -> str:
    lines = [
        "# Worked examples",
        "",
        "Each page is the output of symctl for the problem file beside it. To make a PDF of one:",
        "",
        "```sh",
        "symctl solve worked_examples/matrices/jordan.yaml -o jordan.pdf",
        "```",
        "",
        "[notebook.ipynb](notebook.ipynb) shows symctl in Jupyter.",
        "",
        "<!-- Written by scripts/refresh.py from the problem files. -->",
        "",
    ]
    topics = {
        heading: [path for path in EXAMPLES if path.parent.name == family]
        for family, heading in catalogue.FAMILIES.items()
    }
    topics["Reports on an answer key"] = REPORTS
    for heading, paths in topics.items():
        lines += [f"## {heading}", "", "| Page | Problems | Problem file |", "|---|---|---|"]
        lines += [*map(_index_row, paths), ""]
    return "\n".join(lines)


def main(arguments: list[str]) -> None:
    for path in map(Path, arguments) if arguments else (*EXAMPLES, *REPORTS):
        path.with_suffix(".md").write_text(example_markdown(path), encoding="utf-8")
    if not arguments:
        (ROOT / "docs" / "operations.md").write_text(operations_page(), encoding="utf-8")
        (ROOT / "worked_examples" / "README.md").write_text(examples_index(), encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
