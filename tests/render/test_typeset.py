import random

import pytest

import symctl
from symctl.notation.print.latex import to_latex
from symctl.notation.print.terminal import Terminal, to_line
from symctl.notation.print.typeset import typeset
from symctl.notation.print.typeset_marks import MARKS
from symctl.render.layout.wording import worded
from tests.support import compiled


@pytest.mark.parametrize(
    ("source", "latex", "line"),
    [
        (r"\dfrac12 (s+1)^2", r"\frac{1}{2}(s + 1)^{2}", "(1/2)(s + 1)²"),
        (r"x_1^2=-0.5\omega", r"x_{1}^{2} = -0.5\omega", "x₁² = -0.5ω"),
        (r"t \in [0,\infty)", r"t \in [0,\ \infty)", "t ∈ [0, ∞)"),
        (r"\mathbb R^n", r"\mathbb{R}^{n}", "ℝⁿ"),
        (r"\begin{pmatrix}1&a\\\end{pmatrix}", r"\begin{bmatrix} 1 & a \end{bmatrix}", "[1, a]"),
        (r"\binom{n}{k}", r"\binom{n}{k}", "binomial(n, k)"),
    ],
)
def test_allowed_mathematics(source, latex, line):
    assert (to_latex(typeset(source)), to_line(typeset(source))) == (latex, line)


@pytest.mark.parametrize(
    "text",
    [
        "from $5 to $10",
        "$5-$10",
        "5 $ or 6 $",
        "a lone $",
        "$$",
        r"$\input{x}$",
        r"$\text{\foo}$",
        r"$\frac{1}$",
        "$x^2^3$",
        "${x$",
        "$50% x$",
        "$a & b$",
        r"$\begin{bmatrix} 1 & 2 \\ 3 \end{bmatrix}$",
        "$" + "{" * 500 + "x" + "}" * 500 + "$",
    ],
    ids=lambda text: text[:20],
)
def test_everything_else_stays_text(text):
    assert [block.prose for block in worded(text)] == [(text,)]


def test_text_is_typeset_and_a_title_is_not():
    solution = symctl.jordan("[1]", title="$x^2$", text="For \\$5, $x^2$.\n\nAnd $$y_1$$.")
    assert "For $5, x²." in solution.text()
    assert "$$\ny_{1}.\n$$" in solution.markdown()
    assert "For \\$5, $x^{2}$.\n\nAnd" in solution.latex()
    assert r"\$x\textasciicircum{}2\$" in solution.latex()


def test_whatever_is_accepted_compiles(pdflatex, tmp_path):
    pieces = [*"x1^^__''{{}}()[],-", r"\frac", r"\sqrt", r"\hat", r"\left(", r"\right.", r"\to"]
    pieces += [r"\sum", r"\mathbf", r"\,", r"\binom", r"\text{a}", r"\operatorname{f}"]
    draw = random.Random(0)
    sources = [" ".join(draw.choices(pieces, k=draw.randint(2, 7))) for _ in range(6000)]
    accepted = [source for source in (*sources, *MARKS) if typeset(source)]
    assert len(accepted) > 500
    assert all(Terminal().block(typeset(source)).lines for source in accepted)
    text = " ".join(f"${source}$" for source in accepted)
    compiled(symctl.jordan("[1]", text=text).latex(), tmp_path)
