"""Difference equations with constant coefficients, by the z-transform and classically."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from sympy import Expr, S, Symbol

from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import Delta
from symctl.exact.facts import Role
from symctl.notation.forms.basic import Form, add, hold, multiply, raised
from symctl.notation.forms.statements import Chain
from symctl.signals.modes import regrouped
from symctl.signals.writing import flat_sum, scaled
from symctl.trace.tracer import Tracer
from symctl.transforms.equations.algebra import (
    capital,
    cite_images,
    forcing_transform,
    inverted,
    solve_for_transform,
)
from symctl.transforms.equations.fitting import (
    by_weighting,
    fitted,
    suits_weighting,
    with_constants,
)
from symctl.transforms.equations.homogeneous import Free, homogeneous, show_general
from symctl.transforms.equations.linear import Linear
from symctl.transforms.equations.particular import particular
from symctl.transforms.equations.pieces import Pieces, postponed, shortest, value_at
from symctl.transforms.equations.starting import Start


def by_z_transform(t: Tracer, equation: Linear, forcing: Pieces, start: Start) -> Form:
    k, z = equation.x, t.symbol(Role.VARIABLE, "z", "w")
    name = capital(equation.name, z)
    F = forcing_transform(t, equation, forcing, z)

    def shifted(i: int, Y: Form) -> Form:
        if i < 0:
            early = [multiply([raised(z, i - n), start.sample(n)]) for n in range(i, 0)]
        else:
            early = [-multiply([raised(z, i - n), start.sample(n)]) for n in range(i)]
        return add([multiply([raised(z, i), Y]), *early])

    t.step(
        "difference.transform",
        "Transform the equation.",
        "The shift theorems bring in the starting values:",
    )
    cite_images(t, equation, name, shifted)
    Y = solve_for_transform(t, equation, name, shifted, F, z)
    return inverted(t, Y, z, k, equation.name)


def classically(t: Tracer, equation: Linear, forcing: Pieces, start: Start) -> Form:
    k, low = equation.x, start.window
    free = homogeneous(t, equation, low)
    constants = show_general(t, free)
    forced = particular(t, free, forcing.smooth.get(S.Zero, S.Zero))
    t.step("classical.constants", "Fit the constants.")
    if not forcing.is_smooth:
        t.say("Leave the pulses, and what is switched on later, to the next steps.")
    samples = {n: start.samples[n] for n in range(low, low + start.order)}
    parts = [_from(_fit(t, free, constants, forced, samples), k, 0)]
    for place in forcing.places:
        if place != 0 and place in forcing.smooth:
            parts.append(_response(t, free, forcing.undelayed(place), place, low))
    if forcing.impulses:
        parts += _pulses(t, free, forcing, low)
    solution = flat_sum(parts)
    if len(parts) > 1:
        t.step("classical.add", "Add the parts.", "Each response is delayed as its cause was.")
        short = solution if free.is_named else shortest(solution.value, k)
        is_shorter = size(short.value) < size(solution.value)
        solution = t.let(equation.term(), solution, *[short] * is_shorter).content
    return solution


def _fit(
    t: Tracer, free: Free, constants: list[Symbol], forced: Form, samples: Mapping[int, Expr]
) -> Form:
    equation, k = free.equation, free.equation.x
    general = flat_sum([free.combined(constants), forced])
    t.say("The general solution is")
    t.let(equation.term(), flat_sum([free.recalled(constants), forced]))
    if free.is_named or suits_weighting(free):
        rest = [tidy(y - value_at(forced.value, k, n)) for n, y in samples.items()]
        fit = with_constants if free.is_named else by_weighting
        values = fit(t, free, constants, rest, min(samples))
        return flat_sum([free.combined(values), forced])
    t.say("and the starting values require")
    sides = [(equation.at(n), value_at(general.value, k, n), y) for n, y in samples.items()]
    found = fitted(t, sides, constants)
    return flat_sum([free.combined([found[c] for c in constants]), forced])


def _from(form: Form, k: Symbol, first: int) -> Form:
    """The form without pulses that lie before this index."""
    terms = (form + 0).children()
    return add(f for f in terms if all(k - d.args[0] >= first for d in f.value.atoms(Delta)))


def _from_rest(t: Tracer, free: Free, letter: str) -> tuple[Free, list[Symbol]]:
    renamed = replace(free.equation, name=t.names.numbered(letter))
    return replace(free, equation=renamed), [Symbol(t.names.numbered("C")) for _ in free.basis]


def _response(t: Tracer, free: Free, piece: Expr, place: Expr, low: int) -> Form:
    k, high = free.equation.x, free.equation.high
    own, constants = _from_rest(t, free, "w")
    t.step(
        "classical.switch",
        "Respond to what begins at ${k} = {place}$.",
        "Counted from there, the forcing term gains {piece}. Let {w} be the response from rest.",
        k=k,
        place=place,
        piece=regrouped(piece, k),
        w=own.equation.term(),
    )
    with t.substeps():
        forced = particular(t, own, piece)
        t.step("classical.constants", "Start from rest.")
        response = _fit(t, own, constants, forced, dict.fromkeys(range(low, high), S.Zero))
    t.say("So, from ${k} = {high}$ on,", k=k, high=high)
    response = t.let(own.equation.term(), _from(response, k, high)).content
    return postponed(response, k, place, place + high)


def _pulses(t: Tracer, free: Free, forcing: Pieces, low: int) -> list[Form]:
    k, high = free.equation.x, free.equation.high
    kick = tidy(1 / free.polynomial.leading)
    later = [f.value.xreplace({k: k - 1}) if f.value.has(Delta) else None for f in free.basis]
    basis = [
        f if moved is None else hold(moved) for f, moved in zip(free.basis, later, strict=True)
    ]
    own, constants = _from_rest(t, replace(free, basis=basis), "h")
    t.step(
        "classical.pulse",
        "Respond to a unit pulse.",
        "From rest, $delta({k})$ makes {first}. After that the response obeys the homogeneous "
        "equation.",
        k=k,
        first=Chain((own.equation.at(high), hold(kick)), ("=",)),
    )
    samples = dict.fromkeys(range(low + 1, high), S.Zero) | {high: kick}
    response = _from(_fit(t, own, constants, hold(0), samples), k, high)
    t.say("So, from ${k} = {high}$ on,", k=k, high=high)
    t.let(own.equation.term(), response)
    return [
        scaled([hold(c)], postponed(response, k, place, place + high))
        for (place, _), c in sorted(forcing.impulses.items())
    ]
