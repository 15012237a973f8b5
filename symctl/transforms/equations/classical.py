"""The classical method, in t or in k: homogeneous plus particular solution, then the constants."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from sympy import Expr, S, Symbol

from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Delta
from symctl.inputs.kinds.equations import Known
from symctl.notation.forms.basic import ZERO, Form, add, hold, multiply
from symctl.notation.forms.calculus import applied, at, where
from symctl.notation.forms.statements import Chain
from symctl.signals.linear_operators import starting_values
from symctl.signals.modes import regrouped
from symctl.signals.pieces import Pieces, pieces_of, piecewise, postponed, shortest
from symctl.signals.writing import flat_sum, impulses, moved, scaled, shorter
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer
from symctl.transforms.equations.differential import jumps
from symctl.transforms.equations.fitting import (
    by_named_roots,
    by_weighting,
    fitted,
    suits_weighting,
)
from symctl.transforms.equations.homogeneous import (
    Homogeneous,
    homogeneous,
    new_constants,
    subscripted,
)
from symctl.transforms.equations.linear import Linear
from symctl.transforms.equations.particular import particular
from symctl.transforms.equations.starting import samples_as_known


def classically(
    t: Tracer, equation: Linear, forcing: Pieces, known: Sequence[Known], low: int = 0
) -> Form:
    """`low` is the index of the first starting sample of a sequence."""
    x, free = equation.x, homogeneous(t, equation, low)
    constants = new_constants(t, free)
    t.say("So the homogeneous solution is")
    t.let(equation.term(0, subscripted(equation, "h")), free.combined(constants))
    forced = particular(t, free, forcing.smooth.get(S.Zero, S.Zero))
    # The pulses of a sequence all share one response.
    struck = set() if equation.discrete else {place for place, _ in forcing.impulses}
    places = [d for d in forcing.places if d in struck or (d != 0 and d in forcing.smooth)]
    responses = [part for place in places for part in _response(t, free, forcing, place)]
    if equation.discrete and forcing.impulses:
        responses += _pulses(t, free, forcing)
    later = flat_sum(responses)
    t.step("classical.constants", "Fit the constants.")
    whole = flat_sum([_from(_fit(t, free, constants, forced, known, later), x, 0), later])
    if equation.discrete and responses:
        t.step("classical.add", "Add the parts.", "Each response is delayed as its cause was.")
        short = whole if free.is_named else shorter(whole, shortest(whole.value, x))
        return t.let(equation.term(), *dict.fromkeys([whole, short])).content
    if S.Zero in struck and not free.is_named:
        t.say("Collecting like terms gives")
        collected = piecewise(pieces_of(whole.value, x))
        t.equal(equation.signal(whole), collected)
        return collected
    return whole


def _fit(
    t: Tracer,
    free: Homogeneous,
    constants: list[Symbol],
    forced: Form,
    known: Sequence[Known],
    later: Form = ZERO,
) -> Form:
    """The solution that meets the conditions, without the responses that begin `later`."""
    equation, x = free.equation, free.equation.x
    t.say("The general solution is")
    t.let(equation.term(), flat_sum([free.recalled(constants), forced, later]))
    if later != ZERO:
        t.say("A response counts only after it has begun.")
    at_start = [equation.discrete or k.point == 0 for k in known]
    if free.is_named and not all(at_start):
        raise UnsupportedError("with roots that have no short form, give all the conditions at 0")
    if free.is_named or (suits_weighting(free) and all(at_start)):
        own = starting_values(forced.value.xreplace({x: x + free.low}), x, len(known))
        rest = [tidy(k.value - y) for k, y in zip(known, own, strict=True)]
        values = (by_named_roots if free.is_named else by_weighting)(t, free, constants, rest)
        return flat_sum([free.combined(values), forced])
    y = equation.signal(flat_sum([free.combined(constants), forced]))
    orders = sorted({k.order for k in known} - {0})
    if orders and later == ZERO and not equation.is_long:
        t.say("Differentiating gives")
        for slope in (applied(y, x, order=order) for order in orders):
            t.equal(slope, regrouped(slope.value, x))
    t.say("and the starting values require" if equation.discrete else "The conditions require")
    signals = [y if early else equation.signal(y + later) for early in at_start]
    found = fitted(t, signals, known, x, constants)
    solution = flat_sum([free.combined([found[c] for c in constants]), forced])
    t.claim([where(y, found), solution])
    return solution


def _from(form: Form, k: Symbol, first: int) -> Form:
    """The form without pulses that lie before this index."""
    terms = (form + 0).children()
    return add(f for f in terms if all(k - d.args[0] >= first for d in f.value.atoms(Delta)))


def _from_rest(t: Tracer, free: Homogeneous, letter: str) -> Homogeneous:
    return replace(free, equation=replace(free.equation, name=t.names.numbered(letter)))


def _response(t: Tracer, free: Homogeneous, forcing: Pieces, place: Expr) -> list[Form]:
    """The response from rest to what begins at this place, delayed to there."""
    own = _from_rest(t, free, "w")
    w, x = own.equation, own.equation.x
    smooth = forcing.undelayed(place) if place != 0 else S.Zero
    struck = {
        (S.Zero, n): c for (d, n), c in forcing.impulses.items() if d == place and not w.discrete
    }
    cause = Pieces(x, {S.Zero: smooth} if smooth != 0 else {}, struck)
    if place != 0:
        struck_there = {(place, n): c for (_, n), c in struck.items()}
        begun = Pieces(x, {S.Zero: forcing.smooth.get(place, S.Zero)}, struck_there)
        t.claim([at(piecewise(cause), x, hold(x) - place), begun.expr])
    t.step(
        "classical.switch",
        "Respond to what happens at ${x} = {place}$.",
        "Timed from there, the forcing term gains {cause}. Let {w} be the response from rest.",
        x=x,
        place=place,
        cause=piecewise(cause),
        w=w.term(),
    )
    kicks, known = (
        ([], samples_as_known(w, dict.fromkeys(range(free.low, w.high), S.Zero)))
        if w.discrete
        else _after_impulses(t, own, cause)
    )
    constants = new_constants(t, own)
    with t.substeps():
        forced = particular(t, own, smooth)
        t.step("classical.constants", "Fit the constants.")
        response = _fit(t, own, constants, forced, known)
    if w.discrete:
        claim = t.claim([w.left(w.signal(response)), piecewise(cause)])
        return [postponed(_once_begun(t, w, response, claim), x, place, place + w.high)]
    y = w.signal(flat_sum([*kicks, response]))
    claim = t.claim([w.left_with_jumps(y, [S.Zero] * w.high), piecewise(cause)])
    t.say("So")
    t.show(t.definition(y, by=claim))
    return [postponed(part, x, place) for part in (*kicks, response)]


def _after_impulses(t: Tracer, free: Homogeneous, cause: Pieces) -> tuple[list[Form], list[Known]]:
    """The impulses of the response from rest, and its values just after 0."""
    w = free.equation
    polynomial, start = jumps(w, cause, free.polynomial.x)
    kicks = impulses(polynomial, w.x)
    if cause.impulses:
        t.say(
            "A jump in one derivative puts an impulse in the next. The impulses on the two sides "
            "match if, just afterwards, {values}.",
            values=[Chain((w.at(0, n), hold(value)), ("=",)) for n, value in enumerate(start)],
        )
    if kicks:
        t.say("The response itself must also hold {kicks}.", kicks=add(kicks))
    return kicks, [Known(w.name, n, S.Zero, value) for n, value in enumerate(start)]


def _once_begun(t: Tracer, w: Linear, response: Form, by: Claim) -> Form:
    """A sequence that starts from rest, from its first sample that need not be zero."""
    t.say("So, from ${k} = {high}$ on,", k=w.x, high=w.high)
    return t.let(w.term(), _from(response, w.x, w.high), by=by).content


def _pulses(t: Tracer, free: Homogeneous, forcing: Pieces) -> list[Form]:
    k, high = free.equation.x, free.equation.high
    kick = tidy(1 / free.polynomial.leading)
    basis = [moved(f, k, k - 1) if f.value.has(Delta) else f for f in free.basis]
    own = _from_rest(t, replace(free, basis=basis, low=free.low + 1), "h")
    h = own.equation
    t.step(
        "classical.pulse",
        "Respond to a unit pulse.",
        "From rest, $delta({k})$ makes {first}. After that the response obeys the homogeneous "
        "equation.",
        k=k,
        first=Chain((h.at(high), hold(kick)), ("=",)),
    )
    claim = t.claim([multiply([free.polynomial.leading, kick]), 1])
    known = samples_as_known(h, dict.fromkeys(range(own.low, high), S.Zero) | {high: kick})
    response = _once_begun(t, h, _fit(t, own, new_constants(t, own), ZERO, known), claim)
    return [
        scaled([hold(c)], postponed(response, k, place, place + high))
        for (place, _), c in forcing.impulses.items()
    ]
