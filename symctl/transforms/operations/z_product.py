from __future__ import annotations

from typing import Any

from sympy import Expr, Symbol

from symctl.exact.facts import Role
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.inputs.kinds.basic import Function
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import Form, multiply, over
from symctl.notation.formulas import formula, label
from symctl.steps.fractions.terms import Pieces, product_form
from symctl.trace.figures import CAUSAL, PoleZero
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.enclosed import add_residues, enclosed_residues
from symctl.transforms.z.inverse_checks import sample_names
from symctl.transforms.z.long_division import first_index, first_samples, show_series
from symctl.transforms.z.table_form import table_form
from symctl.transforms.z.theorems import THEOREMS

_SHOWN = 4


def certify(t: Tracer, answer: dict[str, Any], X1: Expr, X2: Expr) -> None:
    """Two sequences with recursions of orders m and n are equal if m + n samples are."""
    z = t.variable_of("X1")
    first, second, result = (RationalFunction.of(X, z, False) for X in (X1, X2, answer["X"]))
    depths = [f.denominator.terms()[-1][0] for f in (first, second)]
    modes = (first.denominator.degree - depths[0]) * (second.denominator.degree - depths[1])
    count = max(modes + max(depths) + 1 + result.denominator.degree, _SHOWN)
    x1, x2, x = (first_samples(f, count) for f in (first, second, result))
    t.say("Long division gives")
    for name, f, samples in (("X1", first, x1), ("X2", second, x2), ("X", result, x)):
        shown = next((n for n, c in enumerate(samples) if c != 0), 0) + _SHOWN
        show_series(t, label(name + "({z})", f.expr, z=z), z, samples[:shown])
    t.say(
        "The products agree for {count} samples. The orders of the recursions that the two sides "
        "obey add up to no more, so they agree for ever.",
        count=count,
    )
    products = formula("x1(0) x2(0), ..., x1({n}) x2({n})", n=count - 1)
    t.equal(
        label(sample_names(count), x), label(products, [a * b for a, b in zip(x1, x2, strict=True)])
    )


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
            t.no_solution("It is improper, so it is the transform of no sequence from $k = 0$ on.")
    near, far = sorted(functions, key=lambda name: _effort(functions[name]))
    v = t.symbol(Role.VARIABLE, "w", "v")
    inner = RationalFunction.of(functions[near].expr.xreplace({z: v}) / v, v)
    top, outside = _reflected(functions[far], v)
    top, inside = top * inner.numerator, inner.denominator.factor()
    parts = [
        label(near + "({v})", functions[near].expr.xreplace({z: v}), v=v),
        label(far + "({z} {v}^-1)", functions[far].expr.xreplace({z: z / v}), z=z, v=v),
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

    def written(value: Expr) -> Form:
        return table_form(value, z)

    t.step("z-product.residues", "Find the residues inside the circle.")
    found = enclosed_residues(t, top, inside, outside, written) if top.degree >= 0 else []
    t.say("" if found else "There are none.")
    t.step("z-product.sum", "Add the residues.")
    t.result("X", add_residues(t, formula("X({z})", z=z), found, written), "X({z})", z=z)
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
