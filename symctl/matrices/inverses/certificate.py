"""What makes an inverse right."""

from __future__ import annotations

from symctl.matrices.inverses.display import Scaled
from symctl.notation.forms.basic import Form, Product
from symctl.notation.formulas import eye
from symctl.trace.tracer import Tracer


def check_inverse(t: Tracer, matrix: Form, inverse: Form) -> None:
    """Claim that the product of the two labelled forms is the identity."""
    size = matrix.value.rows
    t.say("A square matrix times its inverse is the identity.")
    product = matrix * inverse
    numbers = [product.filled()] if size <= 3 else []
    written = inverse.filled()
    if numbers and isinstance(written, Scaled):
        front, body = written.factors
        numbers = [Product((front, matrix.filled() * body))]  # dividing last keeps it whole
    t.equal(product, *numbers, eye(size))
