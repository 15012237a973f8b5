import re

import symctl
from tests.support import compiled

HOSTILE = r"50% of R&D_1 \input{x} <b> {{ 7*7 }} <<7*7>> $5 é Ω 漢"


def test_detail_levels():
    solution = symctl.jordan("[0 1; -2 -3]")
    answer, brief, normal, full = (
        solution.text(detail=d) for d in ("answer", "brief", "normal", "full")
    )
    assert "Answer." in answer
    assert "Find the eigenvalues" not in answer
    assert "Find the eigenvalues" in brief
    assert "Check." not in brief
    assert "Check." in normal
    assert "row operations" not in normal
    assert "row operations" in full


def test_two_bounds_are_written_as_one_chain():
    text = symctl.partial_fractions("1/(s+a)", assume="a > 0, b > 1, a <= 1").text()
    assert "Assume 0 < a ≤ 1 and b > 1." in text


def test_the_step_is_not_called_u_beside_an_input_called_u():
    text = symctl.difference_equation("y(k+1) - y(k) = u(k)", input="step(k)").text()
    assert "u(k) = step(k)" in text


def test_digits():
    assert "1.41421356" in symctl.jordan("[0 2; 1 0]").text(digits=9)


def test_a_fragment_has_no_preamble():
    assert "documentclass" not in symctl.jordan("[1]").latex(fragment=True)


def test_user_text_stays_text(pdflatex, tmp_path):
    solution = symctl.jordan("[1]", title=HOSTILE)
    assert HOSTILE in solution.text()
    assert r"50% of R&amp;D\_1 \\input{x} &lt;b&gt; {{ 7\*7 }}" in solution.markdown()
    assert r"50\% of R\&D\_1 \textbackslash{}input\{x\}" in solution.latex()
    assert compiled(solution.latex(), tmp_path)[0] == 1


def test_markdown_mathematics_survives_github():
    markdown = symctl.inverse_z("z/((z^2+2z+5)(z-1)^2)", method="residues").markdown(detail="full")
    assert not re.search(r"\\[\\,;!{}|]|\\operatorname|[<>|]", markdown)
    assert all(
        len(block.splitlines()) == 3 for block in markdown.split("\n\n") if block.startswith("$$")
    )


def test_markdown_commands_do_not_run_into_the_next_letter():
    assert r"\mathop{\mathrm{rank}}\nolimits N" in symctl.jordan("[2 1; 0 2]").markdown()


def test_long_sums_break_across_lines(pdflatex, tmp_path):
    solution = symctl.partial_fractions("1/((s+1)^7 (s+3)^6)")
    assert max(map(len, solution.text().splitlines())) <= 100
    assert compiled(solution.latex(), tmp_path)[1] == []


def test_wide_matrices_and_tables_stay_on_the_page(pdflatex, tmp_path):
    t = symctl.Tracer()
    t.step("Wide.")
    t.define("M", [[f"(a + {i})(b + {j})(c + 1)(d + 2)" for i in range(4)] for j in range(2)])
    t.define("N", [[1000 * i + j for j in range(30)] for i in range(1, 4)])
    latex = t.finish().latex()
    assert "m_{14} = (a + 3)" in latex
    assert latex.count("3029") == 1
    assert compiled(latex, tmp_path)[1] == []
    wide = symctl.partial_fractions("1/((s+1)(s^2+s-1)^2(s^2-3))", method="coefficients")
    assert compiled(wide.latex(), tmp_path)[1] == []


def test_pdf(pdflatex, tmp_path):
    symctl.inverse_z("z/(z-2)").save(tmp_path / "solution.pdf")
    assert (tmp_path / "solution.pdf").read_bytes().startswith(b"%PDF")
