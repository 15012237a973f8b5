"""A user's templates. Those written out here are a stored format, and must keep working."""

import re
from pathlib import Path

import pytest

import symctl
from symctl.cli.main import main
from symctl.render.formats.sandbox import VISIBLE
from symctl.render.formats.templating import BLOCKS, EXTENSIONS, filters_of

MANUAL = (Path(__file__).parents[2] / "docs/templates.md").read_text(encoding="utf-8")
each_format = pytest.mark.parametrize("format", EXTENSIONS)


@pytest.fixture(scope="module")
def solution():
    return symctl.inverse_z("z/(z-2)", title="R&D {{ 7*7 }}")


def write(folder, format, source, name=None):
    if format == "latex":
        for pair in (("{%", "<%"), ("%}", "%>"), ("{{", "<<"), ("}}", ">>")):
            source = source.replace(*pair)
    path = folder / format / (name or f"document.{EXTENSIONS[format]}.j2")
    path.parent.mkdir(exist_ok=True)
    path.write_text(source, encoding="utf-8")
    return path


def override(format, block, body):
    parent = f'{{% extends "symctl/document.{EXTENSIONS[format]}.j2" %}}\n'
    return parent + f"{{% block {block} %}}\n{body}{{% endblock %}}\n"


@each_format
def test_the_copies_give_the_same_document(format, solution, tmp_path):
    assert main(["templates", str(tmp_path / "new/folder")]) == 0
    written = getattr(solution, format)
    assert written(templates=tmp_path / "new/folder") == written()


def test_copying_keeps_what_is_there(tmp_path, capsys):
    mine = write(tmp_path, "latex", "mine")
    assert main(["templates", str(tmp_path)]) == 0
    assert mine.read_text() == "mine"
    assert f"kept  {mine}" in capsys.readouterr().out
    assert (tmp_path / "latex/parts.tex.j2").exists()
    assert main(["templates", str(mine)]) == 2


@each_format
@pytest.mark.parametrize("block", BLOCKS)
def test_one_block_alone(format, block, solution, tmp_path):
    seen = {"problem": "page.id", "problem_title": "page.id", "section": "page.id ~ part.number"}
    mark = f"MARK{{{{ ({seen.get(block, 'fragment')}) and '' or '' }}}}"
    write(tmp_path, format, override(format, block, mark + "{{ super() }}"))
    written = getattr(solution, format)
    changed = written(templates=tmp_path)
    assert "MARK" in changed
    assert changed.replace("MARK", "").split() == written().split()


def test_a_template_from_nothing(solution, tmp_path):
    source = (
        "\ufeff{% for page in document.pages %}{{ page.title | text }}:"
        "{% for part in page.sections %}"
        "{% for block in part.blocks if block.kind == 'display' and block.boxed %}"
        "{{ part.title | prose }}{{ block | displays | first }}{% endfor %}{% endfor %}{% endfor %}"
    )
    write(tmp_path, "markdown", source)
    assert solution.markdown(templates=tmp_path).startswith(
        r"R&amp;D {{ 7\*7 }}:Answer.\boxed{x(k)"
    )


def test_only_the_parts_and_an_edit_between_calls(solution, tmp_path):
    for word in ("first", "second"):
        source = f"{{% macro section(part) %}}{word}{{% endmacro %}}"
        write(tmp_path, "markdown", source, "parts.md.j2")
        assert word in solution.markdown(templates=tmp_path)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("{% if %}", "Expected an expression"),
        ("{{ pgae }}", "'pgae' is undefined"),
        ("{{ page.titel }}", "did you mean 'title'"),
        ("{{ page.title | txt }}", "txt"),
        ("{{ 1 / 0 }}", "division by zero"),
        ("{{ page.sections[0].title }}", "print it with 'prose'"),
        ("{{ page.sections[0].blocks[0].formulas }}", "a display has no 'formulas'"),
        ("{{ page.sections[0].blocks[0]['formulas'] }}", "unsafe"),
        ("{{ page.title.__class__ }}", "unsafe"),
        ("{{ document.heading.clear() }}", "unsafe"),
        ("{% include '../outside.txt' %}", "there is no template '../outside.txt'"),
    ],
)
def test_a_broken_template_is_named_with_its_line(body, message, solution, tmp_path):
    (tmp_path / "outside.txt").write_text("outside")
    path = write(tmp_path, "markdown", override("markdown", "problem", body))
    with pytest.raises(symctl.InputError, match=re.escape(f"{path}, line 3: ")) as caught:
        solution.markdown(templates=tmp_path)
    assert message in str(caught.value)


def test_mistakes_about_the_whole_template(solution, tmp_path):
    def refused(message, folder=tmp_path):
        with pytest.raises(symctl.InputError, match=message):
            solution.markdown(templates=folder)

    refused("is not a folder", tmp_path / "missing")
    refused("holds no templates")
    write(tmp_path, "markdown", override("markdown", "headng", ""))
    refused("line 2: 'headng' is not a block; did you mean 'heading'")
    path = write(tmp_path, "markdown", '{% extends "document.md.j2" %}')
    refused("symctl/document.md.j2")
    path.write_bytes(b"caf\xe9")
    refused("not UTF-8")


def test_a_template_that_tex_refuses(solution, tmp_path, pdflatex):
    write(tmp_path, "latex", override("latex", "footer", r"\nosuchcommand"))
    with pytest.raises(symctl.InputError, match=r"Undefined control sequence.*nosuchcommand"):
        solution.save(tmp_path / "out.pdf", templates=tmp_path)


def test_the_example_of_the_manual(tmp_path, capsys):
    write(tmp_path, "latex", re.search(r"(?s)```latex\n(.*?)```", MANUAL)[1])
    assert main(["jordan", "[2]", "--format", "latex", "--templates", str(tmp_path)]) == 0
    assert r"\newpage" in capsys.readouterr().out


def test_the_manual_names_all_that_a_template_can_use():
    names = {*BLOCKS, *(name for format in EXTENSIONS for name in filters_of(format))}
    names |= {name for visible in VISIBLE.values() for name in visible}
    assert {name for name in names if f"`{name}`" not in MANUAL} == set()
