"""The example notebook, run in a Jupyter kernel, and how systems show themselves there."""

import nbformat
import pytest
from nbclient import NotebookClient

import symctl
from scripts.refresh import ROOT

NOTEBOOK = ROOT / "worked_examples" / "notebook.ipynb"


def shown(notebook):
    return [output.get("data") for cell in notebook.cells for output in cell.get("outputs", ())]


def test_notebook_runs_and_its_outputs_are_current(tmp_path, monkeypatch):
    for folder in ("IPYTHONDIR", "JUPYTER_DATA_DIR"):  # not the user's own kernels and settings
        monkeypatch.setenv(folder, str(tmp_path / folder))
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    nbformat.validate(notebook)
    saved = shown(notebook)
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": ROOT}}).execute()
    transfer, state, solution, _, _, verdict, _ = outputs = shown(notebook)
    assert r"\frac{K}" in transfer["text/latex"]
    assert r"\begin{bmatrix}" in state["text/latex"]
    assert "**Answer.**" in solution["text/markdown"]
    assert "Wrong." in verdict["text/markdown"]
    assert outputs == saved, "run: jupyter execute --inplace worked_examples/notebook.ipynb"


@pytest.mark.parametrize(
    ("system", "expected"),
    [
        (symctl.TransferFunction("(s + 1)/(s + 1)"), r"$$\frac{s + 1}{s + 1}$$"),
        (symctl.TransferFunction("3"), "$$3$$"),
        (symctl.TransferFunction("1/z", dt="T"), r"\frac{1}{z} \qquad \text{sample time } T"),
        (symctl.StateSpace("[2]", "[1]", "[3]"), r"\dot{x} &= \begin{bmatrix} 2 \end{bmatrix}x"),
        (symctl.StateSpace("[2]", "[1]", "[3]", "[5]", True), r"5 \end{bmatrix}u(k)"),
        (symctl.StateSpace(symctl.TransferFunction("3")), r"{aligned} y &= \begin{bmatrix} 3"),
    ],
)
def test_system_shows_itself(system, expected):
    assert expected in system._repr_latex_()
