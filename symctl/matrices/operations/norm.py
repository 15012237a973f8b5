from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from sympy import Add, Expr, ImmutableMatrix, Max, S

from symctl.exact import linear
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.facts import current
from symctl.exact.polynomials.roots import Factor
from symctl.inputs.kinds.basic import Choice, Matrix, Scalar
from symctl.inputs.operation import operation
from symctl.matrices.formulas import lambda_of, smaller_gram
from symctl.matrices.spectral.magnitudes import (
    Length,
    certify_largest,
    in_bars,
    largest,
    magnitude,
    refute_if_negative,
    root_of,
    show_largest,
    squared_length,
    squares,
)
from symctl.matrices.spectral.singular import gram_eigenvalues, gram_factors, root_sides
from symctl.notation import boxes
from symctl.notation.forms.basic import Form, Label, add, hold
from symctl.notation.forms.calculus import applied, at, derivative
from symctl.notation.forms.functions import call
from symctl.notation.formulas import eye, label, supplied
from symctl.notation.style import Style
from symctl.notation.text.context import Context
from symctl.trace.tracer import Tracer

_SUBSCRIPTS = {
    "2": boxes.number(2),
    "1": boxes.number(1),
    "inf": boxes.INFINITY,
    "frobenius": boxes.name("F"),
    "sum": boxes.word("sum"),
}
_ALIASES = {"infinity": "inf", "∞": "inf", "oo": "inf", "\\infty": "inf", "fro": "frobenius"}


@dataclass(frozen=True)
class _NormKind(Choice):
    def read(self, raw: Any, context: Context) -> Form:
        word = str(raw).strip().lower()
        return super().read(_ALIASES.get(word, word), context)


@dataclass(frozen=True)
class _Norm(Form):
    body: Form
    kind: str

    def evaluate(self) -> Any:
        A = self.body.value
        if _is_euclidean(A, self.kind):
            return Length(self.body).value
        if self.kind != "2":
            return largest([total.value for total in _sums(A, self.kind)])
        with current().provisional():
            factors = gram_factors(A)
        return _root_of_largest(_largest_eigenvalue(factors))

    def layout(self, style: Style) -> boxes.Box:
        return boxes.Script(boxes.Fence("‖", self.body.layout(style), "‖"), _SUBSCRIPTS[self.kind])


def _lines(A: ImmutableMatrix, kind: str) -> list[list[Expr]]:
    """The groups of entries whose magnitudes are added. A row counts as a vector."""
    matrix = A.T if A.rows == 1 else A
    return [matrix.flat()] if kind == "sum" else (matrix.T if kind == "1" else matrix).tolist()


def _sums(A: ImmutableMatrix, kind: str) -> list[Form]:
    return list(dict.fromkeys(add(map(in_bars, line)) for line in _lines(A, kind)))


def _is_euclidean(A: ImmutableMatrix, kind: str) -> bool:
    return kind == "frobenius" or (kind == "2" and 1 in A.shape)


def certify(t: Tracer, answer: dict[str, Any], A: ImmutableMatrix, kind: str) -> None:
    matrix = label("A", A)
    value, gram = supplied(_Norm(matrix, kind), answer["norm"]), smaller_gram(matrix)
    refute_if_negative(t, value.value)
    if _is_euclidean(A, kind):
        t.say("Its square is the trace of {gram}.", gram=gram)
        t.equal(value**2, call("tr", gram))
    elif kind == "2":
        _certify_spectral(t, value, gram)
    else:
        t.say("It equals one of the sums of magnitudes, and none is larger." * (kind != "sum"))
        certify_largest(t, value, _sums(A, kind))


def _certify_spectral(t: Tracer, value: Label, gram: Form) -> None:
    x = lambda_of(t)
    p = linear.characteristic_polynomial(gram.value, x)
    unit = eye(p.degree)
    if value.value.free_symbols:
        t.say("The square of each candidate is an eigenvalue of {gram}.", gram=gram)
        for candidate in value.value.args if isinstance(value.value, Max) else [value.value]:
            t.equal(call("det", hold(candidate) ** 2 * unit - gram), 0)
        return
    t.say(
        "Its square is a root of $p({x}) = det({x} I - {gram})$. No derivative of $p$ is negative "
        "there, so there is no larger root.",
        x=x,
        gram=gram,
    )
    square = tidy(value.value**2)
    t.equal(applied(label("p({x})", p, x=x), x, value**2), 0)
    for order in range(1, p.degree):
        t.claim([at(derivative(p, x, order), x, square), 0], [">="])


@operation(
    "Norm",
    inputs={
        "A": Matrix("a vector or a matrix"),
        "kind": _NormKind(
            "2 (the default), 1, inf, frobenius, or sum (of the magnitudes of all the entries)",
            options=tuple(_SUBSCRIPTS),
            default="2",
        ),
    },
    results={"norm": Scalar("the norm")},
    certificate=certify,
)
def norm(t: Tracer, A: ImmutableMatrix, kind: str) -> None:
    """Find the norm of a vector or a matrix.

    For a matrix, 2 is the largest singular value, 1 the largest column sum of magnitudes and inf
    the largest row sum. A single row is a vector, like a single column: 1 adds its magnitudes and
    inf takes the largest. Where parameters decide which value is largest, the result holds max.
    """
    matrix = label("A", A)
    name = _Norm(matrix, kind)
    t.ask("Find {name} for", t.given("A"), name=name)
    if _is_euclidean(A, kind):
        t.result("norm", _euclidean(t, A, name), name)
    elif kind == "2":
        found = _spectral(t, matrix, name)
        t.result("norm", found.value, found.name)
    else:
        t.result("norm", _largest_sum(t, A, kind, name), name)


def _euclidean(t: Tracer, A: ImmutableMatrix, name: Form) -> Expr:
    t.step("norm.squares", "Add the squared magnitudes of the entries, and take the square root.")
    sides = root_sides(tidy(squared_length(A)))
    return t.let(name, call("sqrt", squares(A)), *sides, decimals=True).value


def _spectral(t: Tracer, A: Label, name: Form) -> Label:
    with t.facts.provisional():  # the largest root is the same where two roots meet
        _, factors = gram_eigenvalues(t, A)
    t.step("norm.singular", "Take the largest singular value.")
    top = _largest_eigenvalue(factors)
    value = _root_of_largest(top)
    if isinstance(top, Max):
        t.say("Which eigenvalue is largest depends on the parameters.")
        return t.let(supplied(name, value), value)
    t.say("It is the square root of the largest eigenvalue.")
    return t.let(supplied(name, value), *root_sides(top), decimals=True)


def _largest_eigenvalue(factors: list[Factor]) -> Expr:
    return largest([_largest_root(f) for f in factors if f.roots != (0,)] or [S.Zero])


def _root_of_largest(top: Expr) -> Expr:
    return Max(*map(root_of, top.args), evaluate=False) if isinstance(top, Max) else root_of(top)


def _largest_root(factor: Factor) -> Expr:
    """Its roots are real. Of centre ± spread with parameters, that is centre + |spread|."""
    if factor.polynomial.degree != 2 or not factor.roots[0].free_symbols:
        return largest(factor.roots)
    _, b, c = factor.polynomial.coefficients
    return tidy(-b / 2) + root_of(b**2 / 4 - c)


def _largest_sum(t: Tracer, A: ImmutableMatrix, kind: str, name: Form) -> Expr:
    lines = _lines(A, kind)
    if len(lines) == 1:
        t.step("norm.sum", "Add the magnitudes of the entries.")
        return _sum_of_magnitudes(t, name, lines[0])
    if 1 in A.shape:
        t.step("norm.entries", "Find the magnitude of each entry.")
        sums = [t.equal(in_bars(entry), magnitude(entry)) for entry in A]
    else:
        line = "column" if kind == "1" else "row"
        t.step("norm.lines", "Add the magnitudes in each {line}.", line=line)
        sums = [_sum_of_magnitudes(t, f"{line[0]}_{n}", e) for n, e in enumerate(lines, 1)]
    t.step("norm.largest", "Take the largest.")
    return show_largest(t, name, sums)


def _sum_of_magnitudes(t: Tracer, name: str | Form, entries: list[Expr]) -> Expr:
    sizes = [magnitude(entry) for entry in entries]
    total = Add(*sizes)
    written = add(in_bars(entry) for entry in entries)
    value = min(total, tidy(total), key=size)
    combined = len(Add.make_args(value)) < sum(part != 0 for part in sizes)
    return t.let(name, written, *([add(sizes)] if combined else []), value, decimals=True).value
