from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix

from symctl.display.room import Order, Room, bulk
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.inputs.kinds.expressions import Expression, ExpressionValue
from symctl.inputs.operation import operation
from symctl.matrices.determinants.choice import find_determinant
from symctl.matrices.inverses.choice import find_inverse
from symctl.matrices.operations.rank import rank
from symctl.notation.forms.arithmetic import as_matrix, is_matrix
from symctl.notation.forms.arrays import Array, array
from symctl.notation.forms.basic import (
    Form,
    Group,
    Label,
    Letter,
    Negative,
    Power,
    Product,
    Sum,
    Transpose,
    add,
    hold,
    raised,
)
from symctl.notation.forms.functions import Call, call
from symctl.notation.parse.identity import first_singular
from symctl.trace.tracer import Tracer

_NESTED = {
    "inv": ("inverse", "Invert {M}."),
    "det": ("determinant", "Find the determinant of {M}."),
    "rank": ("rank", "Find the rank of {M}."),
}


def certify(t: Tracer, answer: dict[str, Any], expression: Form) -> None:
    t.say("Evaluated in one piece, the expression has the same value.")
    t.equal(expression, answer["value"])


@operation(
    "Matrix arithmetic",
    inputs={"expression": Expression("such as inv(T) A T, with its matrices given under let")},
    results={"value": ExpressionValue("a matrix or a scalar")},
    certificate=certify,
)
def evaluate(t: Tracer, expression: Form) -> None:
    """Evaluate a matrix expression, one sum or product at a time.

    It may hold inv, det, tr, rank, adj, whole powers, blocks, Aᵀ as A^T, and the conjugate
    transpose as A' or A^H. I is the identity of whichever size fits, and eye(n) has size n.
    A name without a value is a real scalar. If a singular matrix is inverted there is no solution.
    """
    t.ask("Evaluate", expression)
    worker = _Worker(t)
    if singular := first_singular(expression):
        worker.nested(call("inv", singular), "inv", worker.worked(singular))  # ends the solution
    value = worker.worked(expression).value
    if not worker.done:
        t.step("evaluate.simplify", "Simplify.")
        value = t.work(expression, expression.filled())
    t.result("value", tidy(value), expression)


def _holds_matrix(form: Form) -> bool:
    inside = () if isinstance(form, Label) else form.children()
    return is_matrix(form.value) or any(map(_holds_matrix, inside))


def _is_wide(form: Form) -> bool:
    return is_matrix(form.value) and form.value.shape != (1, 1)


class _Worker:
    """Works from the inside out. Each part is worked once, and then stands under its own name."""

    def __init__(self, t: Tracer) -> None:
        self.t = t
        self.done: dict[Form, Label] = {}

    def worked(self, form: Form) -> Form:
        if isinstance(form, Group):
            return self.worked(form.body)
        if isinstance(form, Label) and _is_calculation(form.content):
            return Label(form.name, hold(self.worked(form.content).value))
        if not _is_calculation(form):
            return form
        if form not in self.done:
            self.done[form] = Label(form, hold(self._value(form)))
        return self.done[form]

    def _value(self, form: Form) -> Any:
        if isinstance(form, Product):
            *first, last = form.factors
            left = self.worked(Product(tuple(first)) if len(first) > 1 else first[0])
            return self._product(form, left, self.worked(last))
        if isinstance(form, Power) and _is_wide(form.base):
            return self._power(form)
        if isinstance(form, Call) and form.name in _NESTED:
            return self.nested(form, form.name, self.worked(form.arguments[0]))
        # A term that is subtracted needs no step of its own for the minus sign.
        kept = [
            form,
            *(p for p in form.children() if isinstance(form, Sum) and type(p) is Negative),
        ]
        inner = form.map(lambda part: None if part in kept else self.worked(part))
        if isinstance(inner, Call) and inner.name == "tr":
            self.t.step("evaluate.trace", "Add the diagonal of {M}.", M=_name(inner.arguments[0]))
            diagonal = as_matrix(inner.arguments[0].value).diagonal()
            return self.t.work(form, Sum(tuple(map(hold, diagonal))))
        rule, title, text = _described(inner)
        self.t.step(rule, title, text)
        return self.t.work(form, inner.filled())

    def nested(self, form: Form, function: str, M: Form) -> Any:
        t, (rule, title) = self.t, _NESTED[function]
        t.step(f"evaluate.{rule}", title, M=_name(M))
        value = tidy(as_matrix(M.value))
        if function == "rank":
            t.say("In the steps below it is called $A$.")
            with t.substeps():
                found = rank(t, A=value)["rank"]
            return t.equal(form, found)
        name = M.name if isinstance(M, Label) and isinstance(M.name, Letter) else None
        if name is None:
            t.say("Call it")
        named = Label(name, hold(value)) if name else t.let(t.names.first_free("M", "N"), value)
        with t.substeps():
            found = (find_inverse if function == "inv" else find_determinant)(t, named).value
        return found if name else t.equal(form, found)

    def _power(self, form: Power) -> Any:
        n, base = int(as_matrix(self.worked(form.exponent).value)[0]), form.base
        if n == -1:
            return self.nested(form, "inv", self.worked(base))
        if n in (0, 1):
            value = self.worked(base).value if n else linear.identity(base.value.rows)
            self.t.step("evaluate.power", "Take the power.")
            return self.t.equal(form, value)
        unit = 1 if n > 0 else -1
        first = n // 2 if n % 2 == 0 else n - unit  # by repeated squaring
        left, right = (self.worked(raised(base, k)) for k in (first, n - first))
        return self._product(form, left, right)

    def _product(self, form: Form, left: Form, right: Form) -> Any:
        a, b = left.value, right.value
        filled = Product((hold(tidy(a)), hold(tidy(b))))
        if not (is_matrix(a) and is_matrix(b) and a.cols == b.rows):
            scaling = is_matrix(a) or is_matrix(b)
            self.t.step(
                "evaluate.scale", "Multiply each entry by the scalar." if scaling else "Multiply."
            )
            return self.t.work(form, filled)
        self.t.step("evaluate.product", "Multiply {a} by {b}.", a=_name(left), b=_name(right))
        if not any(isinstance(done, Product) and _is_wide(done.factors[-1]) for done in self.done):
            self.t.say("Each entry is a row of the first times a column of the second.")
        sums = array(
            [[_row_by_column(a[i, :], b[:, j]) for j in range(b.cols)] for i in range(a.rows)]
        )
        length = b.cols * bulk(a) + a.rows * bulk(b)
        short = min(a.rows, b.cols) <= Order.SMALL and length <= Room.LINES
        return self.t.equal(form, filled, *[sums] * short, tidy(sums.value))


def _row_by_column(row: ImmutableMatrix, column: ImmutableMatrix) -> Form:
    return add(hold(a) * b for a, b in zip(row, column, strict=True) if a != 0 and b != 0)


def _is_calculation(form: Form) -> bool:
    """Whether it does something to a matrix, and is not just a name or a matrix written out."""
    if isinstance(form, Label) or (isinstance(form, Call) and form.name == "eye"):
        return False
    return any(map(_holds_matrix, form.children()))


def _name(form: Form) -> Form | str:
    """A matrix that is written out does not fit in a heading."""
    written = form.name if isinstance(form, Label) else form
    return "the matrix" if any(isinstance(p, Array) for p in written.walk()) else form


def _described(form: Form) -> tuple[str, str, str]:
    if isinstance(form, Transpose) or (isinstance(form, Call) and form.name == "transpose"):
        conjugated = isinstance(form, Transpose) and form.conjugated
        text = "Rows become columns" + ", and each entry is conjugated" * conjugated
        return "evaluate.transpose", "Transpose.", text + "."
    if isinstance(form, Sum) and is_matrix(form.value):
        return "evaluate.sum", "Combine the matrices entry by entry.", ""
    if isinstance(form, Negative):
        return "evaluate.scale", "Change the sign.", ""
    if isinstance(form, Array):
        return "evaluate.blocks", "Put the blocks together.", ""
    if isinstance(form, Call) and form.name == "adj":
        return "evaluate.adjugate", "Transpose the matrix of cofactors.", ""
    return "evaluate.numbers", "Put in the values.", ""
