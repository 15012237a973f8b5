"""The inverse Laplace transform of a rational function by partial fractions and the table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import factorial

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.decisions.signs import signs
from symctl.exact.facts import assuming
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.exact.polynomials.roots import Factor, factorise
from symctl.notation.forms.basic import Form, Label, add, hold, raised
from symctl.notation.forms.functions import call
from symctl.signals.modes import Wave, exponential
from symctl.signals.writing import flat_sum, impulses, scaled
from symctl.steps.closed_form import closed_form
from symctl.steps.fractions.expansion import expand
from symctl.steps.fractions.terms import Expansion, PartialFraction, completed_square, linear_term
from symctl.steps.roots import find_roots, minus
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer
from symctl.transforms.laplace import table
from symctl.transforms.laplace.integral import laplace_of
from symctl.transforms.tables import has_inverse


@dataclass(frozen=True)
class _Use:
    """One term, the row that inverts it, the values of that row's letters, and the outcome."""

    transform: Form
    row: table.Row
    values: dict[str, Expr]
    signal: Form


def by_partial_fractions(t: Tracer, F: Label, s: Symbol, time: Symbol) -> tuple[list[Form], Form]:
    """The impulses, and the rest of the signal."""
    function = RationalFunction.of(F.value, s)
    expansion = _expansion(t, F, function)
    modes: dict[Expr, Expr] = {}
    waves: list[Form] = []
    uses = _impulse_uses(expansion.polynomial, time)
    for term in expansion.terms:
        if len(term.numerator) == 2:
            found, wave = _complete_square(t, term, s, time)
            uses, waves = uses + found, [*waves, wave]
            continue
        power = term.order - 1
        constant = tidy(term.coefficient / factorial(power))
        modes[term.pole] = modes.get(term.pole, sp.S.Zero) + constant * time**power
        values = {"n": sp.S(power), "a": tidy(-term.pole)}
        row = table.power_pair(power, term.pole != 0)
        signal = scaled([hold(constant)], raised(time, power), exponential(term.pole, time))
        uses.append(_Use(term.written(s), row, values, signal))
    _look_up(t, uses, s, time)
    joined = closed_form(t, time, modes, expansion.factors, function.is_real)
    return impulses(expansion.polynomial, time), flat_sum([*joined, *waves])


def _expansion(t: Tracer, F: Label, function: RationalFunction) -> Expansion:
    """The terms to look up. A function that is one already takes no step."""
    s, top = function.x, function.numerator
    factors = _lone_pair(t, function) or find_roots(
        t, function.denominator, real_pairs=function.is_real
    )
    # The table has no row for a repeated quadratic, nor for the parts of a named root.
    real = function.is_real and not any(
        f.pairs and (f.is_named or f.multiplicity > 1) for f in factors
    )
    if not factors:
        return Expansion(top, (), factors)
    only, term = factors[0], None
    if len(factors) == 1 and only.polynomial.degree == 1 and top.degree == 0:
        term = linear_term(top.leading, s, only.roots[0], only.multiplicity)
    elif len(factors) == 1 and real and only.pairs and top.degree < 2:
        term = PartialFraction(
            (top.coefficient(1), top.coefficient(0)), hold(only.polynomial), 1, only.roots[0]
        )
    if term is None:
        title = sentence("Expand {F} into partial fractions.", F=F)
        return expand(t, F, s, real=real, title=title, factors=factors)
    if term.written(s).value != F.value and len(term.numerator) == 1:
        t.step("inverse-laplace.standard", "Write it as the table does.")
        t.equal(F, term.written(s))
    return Expansion(Polynomial((), s), (term,), factors)


def _lone_pair(t: Tracer, function: RationalFunction) -> list[Factor]:
    """The factor s^2 + a^2, without the condition a != 0 that no row of the table needs."""
    below = function.denominator
    if not function.is_real or below.degree != 2 or function.numerator.degree > 1:
        return []
    if signs(below.discriminant()) != {0, -1}:
        return []
    with assuming(t.facts.copy()):
        factors = factorise(below)
    return factors if factors[0].pairs else []


def _impulse_uses(polynomial: Polynomial, time: Symbol) -> list[_Use]:
    return [
        _Use(
            hold(c * polynomial.x**n),
            table.IMPULSE_DERIVATIVE if n else table.IMPULSE,
            {"n": sp.S(n)},
            signal,
        )
        for (n, c), signal in zip(polynomial.terms(), impulses(polynomial, time), strict=True)
    ]


def _complete_square(
    t: Tracer, term: PartialFraction, s: Symbol, time: Symbol
) -> tuple[list[_Use], Form]:
    sigma, omega = real_imaginary(term.pole)
    parts = completed_square(term, s)
    cosine, sine = (parts[name][0] if name in parts else sp.S.Zero for name in ("cos", "sin"))
    uses = [
        _Use(
            transform,
            table.wave_pair(name, sigma != 0),
            {"a": tidy(-sigma), "omega": omega},
            scaled([hold(c)], exponential(sigma, time), call(name, omega * time)),
        )
        for name, (c, transform) in parts.items()
    ]
    if sigma != 0 or len(uses) > 1 or 1 not in (cosine, sine):
        t.step(
            "inverse-laplace.square",
            "Complete the square." if sigma != 0 else "Match the sine and the cosine.",
            "A cosine needs {shifted} on top, and a sine needs {omega}.",
            shifted=minus(s, sigma),
            omega=omega,
        )
        t.equal(term.written(s), add(use.transform for use in uses))
    return uses, Wave(sigma, omega, time).weighted([cosine, sine])


def invert_polynomial(t: Tracer, polynomial: Polynomial, time: Symbol) -> None:
    """The step that turns a polynomial in s into impulses."""
    _look_up(t, _impulse_uses(polynomial, time), polynomial.x, time)


def _look_up(t: Tracer, uses: Sequence[_Use], s: Symbol, time: Symbol) -> None:
    t.step("inverse-laplace.table", "Invert term by term." if len(uses) > 1 else "Use the table.")
    for row in dict.fromkeys(use.row for use in uses):
        own = [use for use in uses if use.row is row]
        letters = t.names.for_formula(*(table.taken_by(row, use.values) for use in own))
        pair = table.backwards(row.statement(t=time, s=s, **letters))
        as_it_stands = (
            isinstance(row, table.Pair) and own[0].transform.value == row.transform(s=s).value
        )
        t.say("The table has" if as_it_stands else "The pair {pair} gives", pair=pair)
        for use in own:
            t.compare(
                use.transform,
                has_inverse(laplace_of, time, s),
                use.signal,
                qualifier=table.values_in(row, use.values, letters),
            )
