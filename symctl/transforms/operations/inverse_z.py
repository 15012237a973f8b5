from __future__ import annotations

from typing import Any

from sympy import Expr, Symbol

from symctl.exact.facts import Role
from symctl.exact.polynomials import RationalFunction
from symctl.exact.signals import sample
from symctl.notation.forms import Form, Label, add, hold, multiply
from symctl.notation.reading import formula, label
from symctl.trace.kinds import Count, Function, Signal, Values
from symctl.trace.operation import operation
from symctl.trace.relations import equal_down_to
from symctl.trace.tracer import Tracer
from symctl.transforms.long_division import (
    DOTS,
    divide,
    first_samples,
    in_negative_powers,
    show_series,
)
from symctl.transforms.sequences import from_zero, scaled
from symctl.transforms.z_inversion import by_partial_fractions
from symctl.transforms.z_residues import by_residues

_DEFAULT_TERMS = 8


def _index(t: Tracer) -> Symbol:
    return t.symbol(Role.INDEX, "k", "n")


def _first(count: int) -> Form:
    names = [f"x({n})" for n in range(count)]
    return formula(", ".join(names if count < 4 else [names[0], "...", names[-1]]))


def certify(t: Tracer, answer: dict[str, Any], X: Expr) -> None:
    """Agreement on the first samples, and the same recursion after them, prove it for every k."""
    z, k = t.variable_of("X"), _index(t)
    function = RationalFunction.of(X, z)
    order = function.denominator.degree
    if "x" not in answer:
        _certify_samples(t, function, answer["samples"])
        return
    x, count = answer["x"], max(order + 1, 2 if X.free_symbols - {z} else 5)
    samples = first_samples(function, count)
    t.say("Long division gives")
    show_series(t, label("X({z})", X, z=z), z, samples)
    t.say("and the formula gives the same samples:")
    t.equal(label(_first(count), [sample(x, k, n) for n in range(count)]), samples)
    t.say("It also obeys the recursion that the denominator sets for all the later ones:")
    shifts = [(n + 1, c) for n, c in function.denominator.terms()]
    terms = [scaled([hold(c)], label("x({i})", x.xreplace({k: k + n}), i=k + n)) for n, c in shifts]
    t.equal(add(terms), 0, qualifier=from_zero(k))


def _certify_samples(t: Tracer, function: RationalFunction, samples: tuple[Expr, ...]) -> None:
    z, order = function.x, function.denominator.degree
    below = in_negative_powers(function.denominator.coefficients, z)
    above = in_negative_powers(
        [function.numerator.coefficient(order - i) for i in range(order + 1)], z
    )
    t.say(
        "Down to ${z}^{last}$, the quotient times the denominator is the numerator.",
        z=z,
        last=1 - len(samples),
    )
    quotient = label("Q({z})", in_negative_powers(samples, z), z=z)
    product = multiply([quotient if len(samples) > 8 else quotient.content, below])
    t.compare(product, equal_down_to(z, 1 - len(samples)), above + DOTS)


def right_samples(
    theirs: tuple[Expr, ...], results: dict[str, Any], X: Expr, terms: int | None
) -> Any:
    if terms is not None:
        return results["samples"]
    return tuple(first_samples(RationalFunction.of(X, Symbol("z")), max(len(theirs), 1)))


@operation(
    "Inverse z-transform",
    inputs={
        "X": Function(
            "the transform, a ratio of polynomials in z", variables=("z",), rational=True
        ),
        "terms": Count("how many samples to list", optional=True),
    },
    results={
        "x": Signal("the sequence in closed form, from k = 0 on"),
        "samples": Values("x(0), x(1), ...", reference=right_samples),
    },
    methods={
        "partial-fractions": "expand X(z)/z and use the table",
        "residues": "the inversion integral, with the pole at 0 treated apart",
        "long-division": "divide in powers of 1/z; gives samples, not a formula",
    },
    certificate=certify,
)
def inverse_z(t: Tracer, X: Expr, terms: int | None, method: str | None) -> None:
    """Find the sequence x(k) that has the z-transform X(z).

    A real transform gives a real sequence. Poles at 0 give unit pulses, so that the formula holds
    from k = 0 on.
    """
    z, k = t.variable_of("X"), _index(t)
    given = t.given("X", "X({z})", z=z)
    t.ask("Find $x({k})$ for", given, k=k)
    transform, function = label(given.name, X), RationalFunction.of(X, z)
    if function.relative_degree < 0:
        _refuse_improper(t, transform, function)
    count = terms or _DEFAULT_TERMS
    if method == "long-division":
        t.result("samples", divide(t, transform, function, count), _first(count))
        return
    if function.numerator.degree < 0:
        t.step("inverse-z.zero", "The transform is zero.")
        x = hold(t.equal(transform, 0))
    else:
        x = (by_residues if method == "residues" else by_partial_fractions)(
            t, transform, z, k, function.is_real
        )
    t.result("x", x, "x({k})", qualifier=from_zero(k), k=k)
    samples = first_samples(function, count)
    if terms is None:
        t.keep("samples", samples)
    else:
        t.step(
            "inverse-z.samples",
            "List the first samples.",
            "They are the coefficients of the series in ${z}^-1$.",
            z=z,
        )
        show_series(t, transform, z, samples)
        t.result("samples", samples, _first(count))


def _refuse_improper(t: Tracer, X: Label, function: RationalFunction) -> None:
    polynomial, remainder = divmod(function.numerator, function.denominator)
    t.step("inverse-z.improper", "Compare the degrees.", "The numerator has the higher degree.")
    t.equal(
        X, add([polynomial, *([hold(remainder) / function.denominator] * (remainder.degree >= 0))])
    )
    t.no_solution(
        "The term in {power} would be a sample before $k = 0$, and a one-sided transform has none.",
        power=function.x**polynomial.degree,
    )
