"""Every block of the manual runs, and every link leads somewhere."""

from urllib.parse import unquote, urlsplit

import pytest

from tests.manual.pages import PAGES, ROOT, anchors, blocks, links
from tests.manual.reader import Reader

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


@pytest.fixture
def follow(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    return lambda page: Reader(list(blocks(page)), capfd).read()


@each_page
def test_the_examples_run(page, follow):
    follow(page)


@pytest.mark.parametrize("page", [*PAGES, ROOT / "worked_examples/README.md"], ids=lambda p: p.stem)
def test_the_links_lead_somewhere(page):
    for link in map(urlsplit, links(page)):
        if not link.scheme:
            target = page.parent / unquote(link.path) if link.path else page
            assert target.exists(), link.geturl()
            assert not link.fragment or unquote(link.fragment) in anchors(target), link.geturl()


def test_the_readme_lists_every_page():
    listed = {ROOT / urlsplit(link).path for link in links(ROOT / "README.md")}
    assert set((ROOT / "docs").glob("*.md")) <= listed


def test_ci_runs_the_test_command_of_the_readme():
    (command,) = (b.text for b in blocks(ROOT / "README.md") if "pytest" in b.text)
    assert command in (ROOT / ".ci/run").read_text(encoding="utf-8")


RANK = "```sh\nsymctl rank 1 --format json\n```\n"
UNTRUE = {
    "another language": "```ruby\nputs 1\n```",
    "no language": "```\nsymctl list\n```",
    "indented": "Run\n\n    symctl list",
    "in a list": "- Run\n  ```sh\n  symctl rnak 1\n  ```",
    "after an install": "```sh\npip install . && symctl rnak 1\n```",
    "in a pipe": "```sh\nfalse | cat\n```",
    "status": "```sh\nsymctl rank 1  # exit status 2\n```",
    "missing file": "```sh\nsymctl solve nowhere.yaml\n```",
    "output": "```console\n$ symctl --version\nsymctl 0.0...\n```",
    "excerpt": RANK + "```text\nno such words\n```",
    "json key": RANK + '```json\n{"problems": [{"state": "..."}]}\n```',
    "json type": RANK + '```json\n{"format": true}\n```',
    "answer": "```yaml\nsolve: rank\nA: 1\nanswer: 2\n```",
    "key": "```yaml\ntxet: words\n```",
    "unused file": "This is `a.csv`:\n\n```csv\n1,2\n```",
    "doctest": "```pycon\n>>> 1 + 1\n3\n```",
    "python": "```python\nassert False\n```",
}


@pytest.mark.parametrize("fault", UNTRUE)
def test_an_untrue_page_fails(fault, follow, tmp_path):
    page = tmp_path / "page.md"
    page.write_text(UNTRUE[fault] + "\n", encoding="utf-8")
    with pytest.raises(AssertionError):
        follow(page)
