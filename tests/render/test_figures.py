"""The figures show the right numbers, and reach every kind of document."""

import subprocess
import sys
import zipfile

import flint
import numpy as np
import pytest
import sympy as sp
from scipy import signal

import symctl
from symctl.exact.facts import assuming
from symctl.render.figures import _KINDS
from symctl.render.figures.canvas import house_style
from symctl.render.figures.numbers import PRECISION


def drawn(solution, n=0):
    """The matplotlib figure, before it becomes an image."""
    derivation = solution._derivation
    plot = derivation.figures[n]
    with assuming(derivation.facts), house_style(), flint.ctx.workprec(PRECISION):
        return _KINDS[type(plot)][1](plot).figure


def line(figure, label):
    """The points of the line whose label starts so, as complex numbers."""
    lines = (each for axes in figure.axes for each in axes.lines)
    return points(next(each for each in lines if each.get_label().startswith(label)))


def points(each):
    return np.asarray(each.get_xdata()) + 1j * np.asarray(each.get_ydata())


def longest(axes):
    return max(map(points, axes.lines), key=len)


def test_repeated_poles_do_not_scatter_and_cancelled_ones_are_gone():
    figure = drawn(symctl.transfer_function("(s + 3)(s - 2)/((s + 1)^7 (s + 3))"))
    assert list(line(figure, "pole")) == [-1]
    assert list(line(figure, "zero")) == [2]
    assert [text.get_text() for text in figure.axes[0].texts] == ["(7)"]


def test_a_ring_of_convergence_and_its_two_sided_sequence():
    solution = symctl.inverse_z("z/((z - 1/2)(z - 2))", roc="1/2 < |z| < 2")
    (ring,) = drawn(solution).axes[0].patches
    assert (ring.r, ring.r - ring.width) == (2, 0.5)
    stems = longest(drawn(solution, 1).axes[0])
    assert stems.real.min() < -5
    assert stems.imag == pytest.approx(-2 / 3 * 0.5 ** np.abs(stems.real))


def test_a_closed_form_that_cancels_badly_is_drawn_truly():
    curve = longest(drawn(symctl.inverse_laplace("1/((s + 1)(s + 1 + 10^-30))"), 1).axes[0])
    assert curve.imag == pytest.approx(curve.real * np.exp(-curve.real))


@pytest.mark.parametrize("hold", ["zoh", "foh", "none"])
def test_the_response_between_samples_agrees_with_the_exact_samples(hold):
    loop = {"G": "exp(-s/5)/(s + 1)", "T": "1/2", "hold": hold, "H": "2/(s + 2)", "terms": 4}
    solution = symctl.sampled_loop(**loop, m="1/4")
    exact = [float(sp.N(c)) for c in solution.result["samples"]]
    figure = drawn(solution)
    marks, curve = line(figure, "$c((k")[:4], longest(figure.axes[0])
    assert marks.imag == pytest.approx(exact)
    assert np.interp(marks.real, curve.real, curve.imag) == pytest.approx(exact, abs=1e-3)


def test_hidden_oscillation_is_seen():
    figure = drawn(symctl.modified_z("pi/(s^2 + pi^2)", T=1))
    assert line(figure, "$g(kT)").imag == pytest.approx(0)
    curve = longest(figure.axes[0])
    assert curve.imag == pytest.approx(np.sin(np.pi * curve.real), abs=1e-9)


@pytest.mark.parametrize(
    ("G", "top", "bottom", "start"),
    [
        ("10/(s(s + 1)(s + 5))", [10], [1, 6, 5, 0], -90),
        ("(s + 1)^2/s^3", [1, 2, 1], [1, 0, 0, 0], -270),
        ("(s^2 - s + 4)/((s - 1)(s + 2)^2)", [1, -1, 4], [1, 3, 0, -4], -180),
        ("(z + 2)/(8(z - 1)(z - 1/2))", [1, 2], [8, -12, 4], -90),
    ],
)
def test_bode_curves_agree_with_scipy(G, top, bottom, start):
    gain, phase = map(longest, drawn(symctl.margins(G)).axes)
    point = np.exp(1j * gain.real) if "z" in G else 1j * gain.real
    expected = signal.freqs(top, bottom, -1j * point)[1]
    assert 10 ** (gain.imag / 20) * np.exp(1j * np.radians(phase.imag)) == pytest.approx(expected)
    assert abs(phase.imag[0] - start) < 20
    assert np.abs(np.diff(phase.imag)).max() < 10


def test_the_bars_of_the_margins():
    figure = drawn(symctl.margins("6/(s(s + 1)(s + 3))"))
    assert line(figure, "gain margin") == pytest.approx(3**0.5 + np.array([-20j * np.log10(2), 0]))
    assert line(figure, "phase margin")[1].imag == -180


def test_the_image_of_a_contour_turns_as_often_as_the_answer_says():
    solution = symctl.argument_principle("(z - 999/1000)^3/(z - 3)", radius=1)
    angle = np.unwrap(np.angle(longest(drawn(solution).axes[1])))
    assert (angle[-1] - angle[0]) / (2 * np.pi) == pytest.approx(3)


def test_placed_poles():
    figure = drawn(symctl.place("[0 1; 0 0]", "[0; 1]", poles="[-1 + j, -1 - j]"))
    assert sorted(line(figure, "poles of $A -"), key=np.imag) == [-1 - 1j, -1 + 1j]


@pytest.mark.parametrize(
    ("F", "why"),
    [("1/(s + a)", "$a$ has no value"), ("1/(s + 10^200)", "too large or too small")],
)
def test_a_sentence_says_why_there_is_no_figure(F, why):
    text = symctl.inverse_laplace(F).markdown(plot=True)
    assert "There is no pole-zero map or plot of the signal" in text
    assert why in text
    assert "image/png" not in text


def test_a_nested_operation_draws_nothing():
    assert len(symctl.convolve("exp(-t)", "t")._derivation.figures) == 1


def test_figures_are_the_same_whatever_the_settings_of_matplotlib():
    import matplotlib

    solution = symctl.step_specs("4/(s^2 + s + 4)")
    first = solution.html(plot=True)
    with matplotlib.rc_context({"axes.facecolor": "red", "savefig.dpi": 50}):
        assert solution.html(plot=True) == first
    assert first.count("data:image/png") == 1


def test_figures_reach_files(tmp_path):
    solution = symctl.routh("s^2 + s + 1")
    for name in ("a.tex", "a.md", "a.docx"):
        solution.save(str(tmp_path / name), plot=True)
    (image,) = tmp_path.glob("*.png")
    assert all(image.name in (tmp_path / name).read_text() for name in ("a.tex", "a.md"))
    with zipfile.ZipFile(tmp_path / "a.docx") as word:
        assert image.read_bytes() in map(word.read, word.namelist())


def test_matplotlib_is_not_imported_without_the_option():
    code = "import sys, symctl; symctl.routh('s + 1').html(); sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_plant_with_nameless_poles_is_drawn():
    solution = symctl.sampled_z("1/(s^3 + 2s + 1)", T=1, hold="zoh")
    expected = np.sort_complex(np.exp(np.roots([1, 0, 2, 1])))
    assert np.sort_complex(line(drawn(solution, 1), "pole")) == pytest.approx(expected)
