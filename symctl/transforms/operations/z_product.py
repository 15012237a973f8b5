from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

from sympy import Expr, Symbol

from symctl.display.room import Run
from symctl.exact.facts import Role
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.inputs.kinds.basic import Function
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import Form, hold, multiply, over
from symctl.notation.forms.calculus import applied
from symctl.notation.formulas import formula, label
from symctl.notation.style import Style
from symctl.signals.linear_operators import first_samples
from symctl.steps.fractions.terms import Pieces, product_form
from symctl.trace.figures import CAUSAL, PoleZero
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.enclosed import sum_of_residues
from symctl.transforms.contours.limits import require_one_sided
from symctl.transforms.z.checks import sample_names
from symctl.transforms.z.long_division import first_index, show_series
from symctl.transforms.z.table_form import table_form
from symctl.transforms.z.theorems import THEOREMS


@dataclass(frozen=True)
class _Products(Form):
    """x1(0) x2(0), ..., x1(n) x2(n), for two lists of samples."""

    first: tuple[Expr, ...]
    second: tuple[Expr, ...]

    def evaluate(self) -> tuple[Expr, ...]:
        return tuple(a * b for a, b in zip(self.first, self.second, strict=True))

    def shape(self, style: Style) -> Form:
        return formula("x1(0) x2(0), ..., x1({n}) x2({n})", n=len(self.first) - 1)


def certify(t: Tracer, answer: dict[str, Any], X1: Expr, X2: Expr) -> None:
    """Two sequences with recursions of orders m and n are equal if m + n samples are."""
    z = t.variable_of("X1")
    first, second, result = (RationalFunction.of(X, z, False) for X in (X1, X2, answer["X"]))
    depths = [f.denominator.terms()[-1][0] for f in (first, second)]
    modes = (first.denominator.degree - depths[0]) * (second.denominator.degree - depths[1])
    count = max(modes + max(depths) + 1 + result.denominator.degree, Run.SAMPLES)
    x1, x2, x = (first_samples(f, count) for f in (first, second, result))
    t.say("Long division gives")
    for name, f, samples in (("X1", first, x1), ("X2", second, x2), ("X", result, x)):
        shown = next((n for n, c in enumerate(samples) if c != 0), 0) + Run.SAMPLES
        show_series(t, label(name + "({z})", f.expr, z=z), z, samples[:shown])
    t.say(
        "The products agree for {count} samples. The orders of the recursions that the two sides "
        "obey add up to no more, so they agree for ever.",
        count=count,
    )
    t.equal(label(sample_names(count), x), _Products(tuple(x1), tuple(x2)))


@operation(
    "Transform of a product of sequences",
    inputs={
        "X1": Function("the z-transform of x1(k)", variables=("z",), rational=True),
        "X2": Function("the z-transform of x2(k)", variables=("z",), rational=True),
    },
    results={"X": Function("the z-transform of x1(k) x2(k)", variables=("z",))},
    certificate=certify,
)
def z_product(t: Tracer, X1: Expr, X2: Expr) -> None:
    """Find the z-transform of x1(k) x2(k) from X1(z) and X2(z), by complex convolution.

    Both are one-sided transforms and ratios of polynomials; if one is improper there is no
    solution. The integral is the sum of the residues at the poles of the simpler of the two.
    """
    z = t.variable_of("X1")
    givens = [t.given(name, name + "({z})", z=z) for name in ("X1", "X2")]
    t.ask("Find the transform of $x1(k) x2(k)$ for", *givens)
    functions = {"X1": RationalFunction.of(X1, z), "X2": RationalFunction.of(X2, z)}
    for name, function in functions.items():
        if first_index(function) < 0:
            t.step("z-product.improper", "Compare the degrees.")
            t.equal(label(name + "({z})", function.expr, z=z), table_form(function.expr, z))
            require_one_sided(t, function)
    near, far = sorted(functions, key=lambda name: _effort(functions[name]))
    v = t.symbol(Role.VARIABLE, "w", "v")
    inner = RationalFunction.of(functions[near].expr.xreplace({z: v}) / v, v)
    top, outside = _reflected(functions[far], v)
    top, inside = top * inner.numerator, inner.denominator.factor()
    parts = [
        applied(label(name + "({z})", functions[name].expr, z=z), z, point)
        for name, point in ((near, v), (far, hold(z) * hold(v) ** -1))
    ]
    t.step(
        "z-product.integrand",
        "Set up the complex convolution.",
        "The product theorem says",
    )
    t.cite(THEOREMS["product"].statement())
    t.say(
        "For large {z}, the circle of integration holds the poles of ${near}/{v}$, and none of "
        "those of {far}. The integrand is",
        z=z,
        v=v,
        near=parts[0],
        far=parts[1],
    )
    t.equal(over(multiply(parts), v), over(top, product_form([*inside, *outside])))
    write = partial(table_form, z=z)
    total = sum_of_residues(t, "z-product", formula("X({z})", z=z), top, inside, outside, write)
    t.result("X", total, "X({z})", z=z)
    t.figure(PoleZero("X", t.values["X"], z, CAUSAL))


def _effort(X: RationalFunction) -> tuple[int, int]:
    """Simple real poles give the shortest residues."""
    pieces = RationalFunction.of(X.expr / X.x, X.x).denominator.factor()
    return sum(p.degree * p.degree * n * n for p, n in pieces), len(pieces)


def _reflected(X: RationalFunction, v: Symbol) -> tuple[Polynomial, Pieces]:
    """X(z/v) as a numerator and the factors of a denominator, all polynomials in v."""
    z = X.x

    def cleared(p: Polynomial, degree: int) -> Polynomial:
        return Polynomial.from_coefficients((p.coefficient(n) * z**n for n in range(degree + 1)), v)

    pieces = [(cleared(p, p.degree), n) for p, n in X.denominator.factor()]
    return cleared(X.numerator, X.denominator.degree), pieces
