import re

import symctl
from symctl.notation import boxes
from symctl.render.layout.tall import shortened


def column(count):
    return boxes.Grid(tuple((boxes.number(n),) for n in range(count)))


def test_a_matrix_that_fits_is_left_whole():
    assert shortened(column(40)) == [column(40)]


def test_the_blocks_hold_every_row_in_order():
    outer, *definitions = shortened(boxes.Script(column(50), None, boxes.name("T")))
    names, blocks = zip(*((d.items[0], d.items[2]) for d in definitions), strict=True)
    assert outer.base.rows == tuple((name,) for name in names)
    assert sum((block.rows for block in blocks), ()) == column(50).rows


def test_no_matrix_in_latex_is_taller_than_a_page():
    latex = symctl.evaluate("[" + "; ".join(f"1/{n}" for n in range(2, 42)) + "]").latex()
    matrices = re.findall(r"\\begin\{bmatrix\}(.*?)\\end\{bmatrix\}", latex, re.DOTALL)
    assert 10 < max(body.count(r"\\") for body in matrices) < 20
    assert "rows 1 to 14" in latex
