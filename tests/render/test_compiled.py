import sys

import jinja2
import pytest

from symctl.render.formats import compiled


@pytest.fixture
def fill(tmp_path, monkeypatch):
    """Fills a template as a new process would. Tells whether it had to be compiled."""
    monkeypatch.setattr(sys, "pycache_prefix", str(tmp_path / "cache"))
    monkeypatch.setattr(sys, "dont_write_bytecode", False)

    def filled(folder):
        environment = jinja2.Environment(
            loader=jinja2.FileSystemLoader(tmp_path / folder),
            bytecode_cache=compiled.compiled_templates.__wrapped__(str(tmp_path / "own")),
        )
        calls, compile_ = [], environment.compile
        environment.compile = lambda *arguments: calls.append(1) or compile_(*arguments)
        return environment.get_template("t.j2").render(n=2), bool(calls)

    for folder in ("own", "theirs"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "t.j2").write_text("{{ n + 1 }}")
    return filled


def test_a_built_in_template_is_compiled_once_until_it_changes(fill, tmp_path):
    assert [fill("own"), fill("own")] == [("3", True), ("3", False)]
    (tmp_path / "own" / "t.j2").write_text("{{ n + 2 }}")
    assert fill("own") == ("4", True)


def test_a_damaged_file_is_compiled_again(fill, tmp_path):
    fill("own")
    (stored,) = (tmp_path / "cache").rglob("*.j2c")
    stored.write_bytes(stored.read_bytes()[:30])
    assert fill("own") == ("3", True)


def test_nothing_is_stored_for_a_user_or_against_pythons_setting(fill, tmp_path, monkeypatch):
    fill("theirs")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    fill("own")
    assert not list(tmp_path.rglob("*.j2c"))


def test_a_folder_that_cannot_be_written_is_no_error(fill, tmp_path):
    (tmp_path / "cache").write_text("in the way")
    assert fill("own") == ("3", True)
