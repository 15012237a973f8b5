"""The HTML page: its markup, and how Chromium lays it out."""

import json
import os
import re
import shutil
import subprocess
from html import unescape
from xml.etree import ElementTree

import pytest

import symctl
from scripts.refresh import EXAMPLES
from symctl.files.problem_file import load_sheet
from symctl.inputs.posing import pose
from symctl.notation import boxes
from symctl.notation.print.mathml import to_mathml
from symctl.render.formats.html import html_prose
from symctl.render.layout.page import Display, Document, Figure, Page, Paragraph, Section, Tabular
from symctl.render.layout.pages import compose
from symctl.render.options import Options
from symctl.render.output import render
from symctl.render.reference import printed_table
from symctl.solving.solve import solve

HTML = Options("html", "full")
AWKWARD = '50% of R&D_1 \\input{x} <b>"bold"</b> {{ 7*7 }} &lt; </title>'
SAMPLED = {"inverse-z", "linear-system", "laplace", "routh", "residue", "matrix-exp", "place"}
ARITY = dict.fromkeys(("mfrac", "mroot", "msub", "msup", "munder", "mover"), 2)
ARITY |= {"msubsup": 3, "munderover": 3}
OFFLINE = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
).split()
# Added to a copy of the page, to take measurements. The page itself has no script.
PROBE = """<script>
const all = (selector) => [...document.querySelectorAll(selector)];
const box = (element) => element.getBoundingClientRect();
const spills = (element) => element.scrollWidth > element.clientWidth + 1;
const step = document.querySelector("details"), unfolded = box(step).height;
const facts = {
  page_spills: spills(document.documentElement),
  scrolling: all(".display, .table").filter(spills).map((element) => element.textContent),
  stacked: all("mfrac").map((f) => box(f.children[0]).bottom <= box(f.children[1]).top + 1),
  brackets: all(".matrix").map((m) => box(m.previousSibling).height / box(m).height),
};
step.querySelector("summary").click();
facts.folds = box(step).height < unfolded;
document.body.textContent = "FACTS" + JSON.stringify(facts) + "END";
</script>"""


@pytest.fixture
def measured(tmp_path):
    """Opens a page in a window of some width, and returns what the probe found."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("chromium is not installed")

    def measure(html, width):
        page = tmp_path / "page.html"
        page.write_text(html.replace("</body>", PROBE + "</body>"), encoding="utf-8")
        command = [chromium, *OFFLINE, f"--user-data-dir={tmp_path / 'profile'}"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            command.append("--no-sandbox")  # it will not start as root otherwise
        command += [f"--window-size={width},900", "--dump-dom", page.as_uri()]
        run = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True)
        return json.loads(unescape(re.search(r"FACTS(\{.*\})END", run.stdout)[1]))

    return measure


@pytest.fixture(scope="module")
def sheet():
    problems = [p for f in EXAMPLES if f.stem in SAMPLED for p in load_sheet(str(f)).problems[:2]]
    return render(Document(tuple(compose(p, solve(pose(p)), HTML) for p in problems)), HTML)


def body(html):
    """The content as a tree. Parsing it as XML proves that every element is closed."""
    content = html[html.index('<div class="symctl">') :].partition("</body>")[0]
    content = re.sub(r"<img ([^>]*)>", r"<img \1/>", content)
    return ElementTree.fromstring(content.replace("<details open>", "<details>"))


def words(element):
    return "".join(element.itertext()).replace("\u00a0", " ")


def test_page_is_self_contained_and_its_mathml_is_well_formed(sheet):
    assert not re.search(r"<script|<link|href=|src=|url\(|@import|\\", sheet)
    for element in body(sheet).iter():
        assert len(element) == ARITY.get(element.tag, len(element))


def test_steps_fold_and_the_answer_does_not():
    article = body(symctl.determinant("[1 2; 3 4]").html()).find("article")
    assert [words(e) for e in article.findall("section/p/strong")] == ["Problem.", "Answer."]
    titles = [words(summary) for summary in article.findall("details/summary")]
    assert titles[0].startswith("1. ") and titles[-1] == "Check."


def test_text_stays_text_everywhere():
    prose = (AWKWARD,)
    blocks = (
        Paragraph(prose),
        Display((boxes.word(AWKWARD),)),
        Tabular((prose,), ((prose,),)),
        Figure(prose, b"image"),
    )
    page = Page(AWKWARD, AWKWARD, (Section("1", prose, prose, blocks),), AWKWARD, AWKWARD)
    html = render(Document((page,), {"title": AWKWARD, "author": AWKWARD}, True), HTML)
    assert words(body(html)).count(AWKWARD) == 13
    assert unescape(re.search("<title>(.*?)</title>", html)[1]) == AWKWARD
    assert body(html).find(".//img").get("src") == "data:image/png;base64,aW1hZ2U="


def test_fragment_brings_its_own_style_and_no_document():
    fragment = symctl.determinant("[1 2; 3 4]").html(fragment=True)
    assert fragment.startswith("<style>") and not re.search("<html|<body|^body", fragment, re.M)


def test_verdict():
    verdict = symctl.verify(symctl.determinant("[1 2; 3 4]"), "2")
    assert "Verdict. Wrong." in words(body(verdict.html()))


def test_relation_signs_are_escaped_and_minus_is_no_hyphen():
    formula = boxes.row(boxes.NEGATIVE, boxes.name("a"), boxes.RELATIONS["<"], boxes.number(-1))
    assert words(ElementTree.fromstring(to_mathml(formula))) == "−a<−1"


def test_binomial_coefficient_is_no_matrix():
    tree = ElementTree.fromstring(to_mathml(boxes.binomial(boxes.name("k"), boxes.number(2))))
    assert words(tree) == "(k2)" and tree.find("mfrac").get("linethickness") == "0"


@pytest.mark.parametrize(("terms", "elements"), [(3, 1), (20, 20)])
def test_only_a_long_formula_in_a_sentence_can_break(terms, elements):
    formula = boxes.joined(boxes.PLUS, [boxes.name("x")] * terms)
    assert html_prose((formula,)).count("<math>") == elements


def test_layout_in_a_browser(sheet, measured):
    facts = measured(sheet, 1000)
    assert facts["folds"] and not facts["page_spills"]
    assert facts["scrolling"] == []
    assert facts["stacked"] and all(facts["stacked"])
    assert min(facts["brackets"]) > 0.7, "brackets grow only if a mathematics font is installed"


def test_narrow_window_scrolls_formulas_and_not_the_page(sheet, measured):
    facts = measured(sheet, 500)
    assert facts["scrolling"] and not facts["page_spills"]


@pytest.mark.parametrize("name", ["z", "laplace"])
def test_table_of_transforms(name):
    assert len(body(printed_table(name, HTML)).findall(".//tbody/tr")) > 20
