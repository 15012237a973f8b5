from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Delta, Root, Step
from symctl.exact.decisions.signals import sample
from symctl.exact.facts import Role
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.exact.polynomials.roots import factorise
from symctl.inputs.kinds.basic import Count, Function, Signal, Statements, Values
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import Form, Label, add, hold
from symctl.notation.forms.calculus import applied
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import label
from symctl.signals.forms import FirstToLast, SignalAt
from symctl.signals.linear_operators import first_samples
from symctl.signals.pieces import value_at
from symctl.signals.writing import from_zero, scaled
from symctl.trace.figures import CAUSAL, PoleZero, Waveform
from symctl.trace.tracer import Tracer
from symctl.transforms.z.checks import check_pair, check_samples, check_series, sample_names
from symctl.transforms.z.delays import invert
from symctl.transforms.z.long_division import (
    divide,
    first_index,
    in_negative_powers,
    reflected,
    show_series,
)
from symctl.transforms.z.region import (
    Region,
    is_inside,
    poles_beyond,
    read_region,
    require_not_empty,
)
from symctl.transforms.z.series import invert_sum, is_alone, lettered, series_of
from symctl.transforms.z.special import Special, take_apart

_DEFAULT_TERMS = 8

Chains = Sequence[Chain] | None


def _setting(t: Tracer, roc: Chains) -> tuple[Symbol, Symbol, Region | None]:
    z = t.variable_of("X")
    k = t.symbol(Role.TWO_SIDED_INDEX if roc else Role.INDEX, "k", "n")
    region = read_region(roc, z) if roc else None
    if region:
        require_not_empty(t, region)
    return z, k, region


def certify(
    t: Tracer, answer: dict[str, Any], X: Expr, roc: Chains = None, terms: int | None = None
) -> None:
    z, k, region = _setting(t, roc)
    if "x" in answer:
        _certify_sequence(t, t.written("x", answer), X, z, k, region)
    if "samples" not in answer:
        return
    samples, leftward = answer["samples"], bool(region and region.is_disc)
    if terms is not None:
        t.claim([len(samples), terms], fails="It does not list as many samples as were asked for.")
    if X.is_rational_function(z) and _divides(region):
        shown = t.aside() if "x" in answer else t
        check_samples(shown, RationalFunction.of(X, z), samples, leftward)
    elif "x" in answer:
        places = (-n if leftward else n for n in range(len(samples)))
        t.claim([[value_at(answer["x"], k, n) for n in places], samples])


def _certify_sequence(
    t: Tracer, x: Form, X: Expr, z: Symbol, k: Symbol, region: Region | None
) -> None:
    rational, specials = take_apart(t, X, z, region)
    if specials and is_alone(rational, specials):
        check_series(
            t, specials[0].function, z, label("x({k})", x if region else x * Step(k), k=k), k
        )
        return
    name = "r" if specials else "x"
    if specials:
        x = _without_series(t, x, specials, z, k)
        function = RationalFunction.of(rational, z)
        if region is None and (start := first_index(function)):
            rational -= in_negative_powers(first_samples(function, -start, start), z, start).value
        if tidy(rational) == 0:
            t.equal(x, 0)
            return
    check_pair(t, label(name.upper() + "({z})", rational, z=z), z, x, k, region, name)


def _without_series(t: Tracer, x: Form, specials: Sequence[Special], z: Symbol, k: Symbol) -> Form:
    """Prove the sequence of each function, and take those away from x."""
    taken: list[Form] = []
    for letter, special in lettered(t, specials):
        # The method only suggests each sequence here; its differential equation proves it.
        scratch, function = t.scratch(), special.rightward(z)
        series = series_of(scratch, label("F", function), z, k, "f", None)
        g = label(("w" if special.leftward else letter.lower()) + "({k})", series.written(k), k=k)
        check_series(t, function, z, g, k)
        for delay, c in special.weights.items():
            index = delay - k if special.leftward else k - delay
            taken.append(scaled([hold(-c)], applied(g, k, index)))
    t.say("What is left must be the sequence of the rational part:")
    return t.let("r({k})", add([label("x({k})", x, k=k), *taken]), k=k)


def _samples(X: Expr, z: Symbol, x: Expr | None, region: Region | None, count: int) -> list[Expr]:
    """By division where that gives them, and otherwise from the formula."""
    leftward = bool(region and region.is_disc)
    if x is None or (X.is_rational_function(z) and _divides(region)):
        function = RationalFunction.of(X, z)
        return first_samples(reflected(function) if leftward else function, count)
    k = next(iter(x.free_symbols - X.free_symbols), sp.Dummy())
    return [_sample(x, k, -n if leftward else n) for n in range(count)]


def _sample(x: Expr, k: Symbol, n: int) -> Expr:
    if not x.has(Root):
        return tidy(sample(x, k, n))
    at = {k: sp.Integer(n)}  # multiplying out would need the field of all the roots
    return x.xreplace({s: s.xreplace(at) for s in x.atoms(Step, Delta)}).xreplace(at)


def _divides(region: Region | None) -> bool:
    """Whether the series runs in one direction only."""
    return region is None or region.is_exterior or region.is_disc


def right_samples(
    theirs: tuple[Expr, ...], results: dict[str, Any], X: Expr, roc: Chains, terms: int | None
) -> Any:
    if terms is not None:
        return results["samples"]
    z = Symbol("z")
    region = read_region(roc, z) if roc else None
    return tuple(_samples(X, z, results.get("x"), region, max(len(theirs), 1)))


@operation(
    "Inverse z-transform",
    inputs={
        "X": Function("the transform, a function of z", variables=("z",)),
        "roc": Statements(
            "the region of convergence, such as 1/2 < abs(z) < 2", optional=True, variables=("z",)
        ),
        "terms": Count("how many samples to list", optional=True),
    },
    results={
        "x": Signal("the sequence in closed form: from k = 0 on, or with roc for every integer k"),
        "samples": Values(
            "x(0), x(1), ...; in a disc abs(z) < r they are x(0), x(-1), ...",
            reference=right_samples,
            endless=True,
        ),
    },
    methods={
        "partial-fractions": "expand X(z)/z and use the table",
        "residues": "the inversion integral, with the pole at 0 treated apart",
        "long-division": "divide in powers of 1/z, or of z in a disc; gives samples, not a formula",
    },
    certificate=certify,
)
def inverse_z(t: Tracer, X: Expr, roc: Chains, terms: int | None, method: str | None) -> None:
    """Find the sequence x(k) that has the z-transform X(z).

    A real transform gives a real sequence. Poles at 0 give unit pulses, so that the formula holds
    from k = 0 on; a long delay is taken out by the shift theorem. Delays must be whole numbers.

    Without `roc` the transform is one-sided. With it the formula holds for every integer k, so a
    right-sided term carries step(k) and a left-sided one step(-k - 1). The region must hold no
    pole: write 0 < abs(z) < 2 if there is one at 0.

    Besides ratios of polynomials, X may hold exp, sin, cos, sinh and cosh of a/z; log, atan and
    atanh of a ratio; and (1 - a/z)^b. Each may be multiplied by constants and whole powers of z,
    but not by another. With `roc`, z may stand for 1/z in them. Long division takes only ratios of
    polynomials, and no region that is a ring.
    """
    z, k, region = _setting(t, roc)
    given = t.given("X", "X({z})", z=z)
    t.ask("Find $x({k})$ for", given, k=k)
    if roc:
        t.ask("in the region", *roc)
    transform, count = label(given.name, X), terms or _DEFAULT_TERMS
    leftward = bool(region and region.is_disc)
    names = sample_names(count, direction=-1 if leftward else 1)
    rational, specials = take_apart(t, X, z, region)
    function = RationalFunction.of(rational, z)
    if region and function.denominator.coefficient(0) == 0:
        is_inside(t, region, sp.S.Zero)
    if not region and not specials and first_index(function) < 0:
        _refuse_improper(t, transform, function)
    t.figure(PoleZero("X", X, z, (region.inner, region.outer) if region else CAUSAL))
    if method == "long-division":
        _check_divisible(t, function, specials, region)
        t.result("samples", divide(t, transform, function, count, leftward), names)
        t.figure(Waveform("x", t.values["samples"], k, -1 if leftward else 1))
        return
    if specials:
        x = invert_sum(t, transform, z, k, rational, specials, method, region)
    else:
        x = invert(t, label(given.name, rational), z, k, method, region)
    t.result("x", x, "x({k})", qualifier=None if region else from_zero(k), k=k)
    t.figure(Waveform("x", x.value, k))
    samples = _samples(X, z, x.value, region, count)
    if terms is None:
        t.keep("samples", samples)
        return
    t.step("inverse-z.samples", "List the first samples.")
    if region or specials:
        t.say("Put each {k} into the formula.", k=k)
        sequence = label("x({k})", x, k=k)
        own = (SignalAt(sequence, k, hold(-n if leftward else n)) for n in range(count))
        t.equal(FirstToLast(tuple(own)), samples)
    else:
        t.say("They are the coefficients of the series in ${z}^-1$.", z=z)
        show_series(t, transform, z, samples)
    t.result("samples", samples, names)


def _check_divisible(
    t: Tracer, function: RationalFunction, specials: Sequence[Special], region: Region | None
) -> None:
    if specials:
        raise UnsupportedError(
            "long division needs a ratio of polynomials; leave out the method, and give terms"
        )
    if region:
        poles_beyond(t, region, factorise(function.denominator))
    if not _divides(region):
        raise UnsupportedError(
            "long division gives a series in one direction, for abs(z) > a or abs(z) < b; "
            "for a ring use partial-fractions or residues"
        )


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
