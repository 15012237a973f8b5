"""The largest sample of the step response of G(z), with a proof that no later one is larger."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import sympy as sp
from sympy import Expr, S

from symctl.display.decimals import Rounded
from symctl.display.room import Room, Run
from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.signs import sign
from symctl.exact.enclosures.balls import enclose
from symctl.exact.enclosures.decimals import midpoint
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.exact.polynomials.roots import roots_of
from symctl.notation.forms.basic import Form, Label, add, hold, multiply
from symctl.notation.forms.functions import call
from symctl.notation.formulas import formula, label
from symctl.steps.stability.poles import claim_terms
from symctl.systems.cancelling import claim_factor
from symctl.systems.quantities import final_value
from symctl.systems.transient.continuous import NO_PEAK, Peak
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.limits import Limit

MOST_SAMPLES, _BEFORE_MODES = 400, 12  # limits on cost


def step_samples(G: RationalFunction) -> Iterator[Expr]:
    """y(0), y(1), ... from the difference equation."""
    N, D, y = G.numerator, G.denominator, [S.Zero] * G.denominator.degree
    for k in range(MOST_SAMPLES):
        drive = sp.Add(*(N.coefficient(D.degree - i) for i in range(min(k, D.degree) + 1)))
        y.append(tidy(drive - sp.Add(*(a * y[-i] for i, a in enumerate(D.coefficients[1:], 1)))))
        yield y[-1]


def _size(value: Expr) -> Expr:
    return -value if sign(value) == -1 else value


def _contraction(D: Polynomial) -> tuple[int, Polynomial] | None:
    """The least m for which the coefficients of z^m mod D have sizes that add up to 1 at most."""
    rest = Polynomial.of(D.x**D.degree, D.x) % D
    for m in range(D.degree, MOST_SAMPLES):
        if sign(sp.Add(*map(_size, rest.coefficients)) - 1) != 1:
            return m, rest
        rest = (rest * D.x) % D
    return None


def _none_positive(values: Iterable[Expr]) -> bool:
    return all(sign(value) in (-1, 0) for value in values)


def _chain_of_lags(poles: Sequence[Expr], last: Sequence[Expr]) -> Iterator[Expr]:
    """If none of these is positive, e is never positive again, given its last n values.

    For poles p >= 0, each sequence in the chain w(k + 1) - p w(k) keeps the one before it so.
    """
    yield from (*last, *(-pole for pole in poles))
    for pole in poles[:-1]:
        last = [b - pole * a for a, b in pairwise(last)]
        yield last[0]


def _slow_mode(
    t: Tracer, G: RationalFunction, final: Expr, poles: Sequence[Expr]
) -> tuple[Expr, Expr, int] | None:
    """c < 0 and p > 0 of a mode c p^k that outlasts the others, and m for their contraction."""
    p, D = poles[-1], G.denominator
    if sign(p) != 1 or not all(abs(enclose(q)) < abs(enclose(p)) for q in poles[:-1]):
        return None
    c = tidy(G.numerator(p) / (final * (p - 1) * D.derivative()(p)))
    t.scratch().claim([Limit((hold(G) / final - 1) * (D.x - p) / (D.x - 1), D.x, p), c])
    others = (D // (D.x - p)).coefficients
    scaled = Polynomial.from_coefficients((a / p**i for i, a in enumerate(others)), D.x)
    shrink = _contraction(scaled) if sign(c) == -1 else None
    return (c, p, shrink[0]) if shrink else None


def _beside_slow_mode(c: Expr, p: Expr, m: int, excess: Sequence[Expr]) -> Iterator[Expr]:
    """If none is positive, the other modes have been no larger than c p^k for m samples."""
    for k in range(len(excess) - m, len(excess)):
        yield from (excess[k], 2 * c * p**k - excess[k])


def sampled_peak(t: Tracer, G: RationalFunction, final: Expr) -> Peak:
    D, n = G.denominator, G.denominator.degree
    shrink = _contraction(D)
    poles = sorted(roots_of(D), key=lambda p: midpoint(enclose(p).real))
    samples: list[Expr] = []
    excess: list[Expr] = []
    slow, why = None, None
    best, calm = 0, 0  # calm: how many samples in a row are no larger in size than the peak
    for k, y in enumerate(step_samples(G)):
        samples.append(y)
        excess.append(tidy(y / final - 1))
        best = k if sign(excess[k] - excess[best]) == 1 else best
        calm = calm + 1 if sign(_size(excess[k]) - excess[best]) != 1 else 0
        if k == 2 * n + _BEFORE_MODES:  # it is dear, so the simple arguments have their turn first
            slow = _slow_mode(t, G, final, poles)
        if shrink is not None and calm >= shrink[0]:
            break
        if why := _why_below(t, D, poles, excess) or (slow and _why_outlasted(t, *slow, excess)):
            break
    else:
        raise UnsupportedError(
            f"the highest sample could not be settled within {MOST_SAMPLES} samples"
        )
    _show_samples(t, G, final_value(final), samples, excess, best)
    t.step("step-specs.later", "Rule out later samples.")
    if why:
        t.say(why)
    elif shrink is not None and shrink[1].degree >= 0:
        _show_bound(t, D, *shrink, excess, excess[best])
    else:
        t.claim([D, D.x**n])
        t.say("Every pole is at the origin, so the response has now settled exactly.")
    return (excess[best], sp.Integer(best)) if sign(excess[best]) == 1 else NO_PEAK


def _claim_none_positive(t: Tracer, values: Iterable[Expr]) -> None:
    aside = t.scratch()  # the roots in them are not shown, so they take no names
    for value in values:
        aside.claim([value, 0], ["<="])


def _why_below(
    t: Tracer, D: Polynomial, poles: Sequence[Expr], excess: Sequence[Expr]
) -> Sentence | None:
    last = excess[-D.degree :]
    if len(last) < D.degree:
        return None
    if _none_positive(values := [*last, *D.coefficients[1:]]):
        why = "none of its weights is negative"
    elif _none_positive(_chain_of_lags(poles, last)):
        values = list(_chain_of_lags(poles, last))
        why = "it is a chain of first-order lags without negative poles, and no lag holds a "
        why += "positive value"
    else:
        return None
    _claim_none_positive(t, values)
    k = len(excess) - 1
    return sentence(
        f"By $k = {k}$ the excess is not positive, and the recurrence keeps it so: {why}."
    )


def _why_outlasted(t: Tracer, c: Expr, p: Expr, m: int, excess: Sequence[Expr]) -> Sentence | None:
    if len(excess) < m or not _none_positive(_beside_slow_mode(c, p, m, excess)):
        return None
    _claim_none_positive(t, _beside_slow_mode(c, p, m, excess))
    t.claim([c, 0, p], ["<", "<"])
    return sentence(
        "The slowest mode of the excess is $c p^k$, with $c = {c}$ and $p = {p}$. Divided by "
        f"$p^k$, the other modes obey a recurrence that never lets them exceed their last {m} "
        f"values in size. By $k = {len(excess) - 1}$ those are all within $abs(c)$, so the excess "
        "is never positive again.",
        c=_brief(c),
        p=_brief(p),
    )


def _sample(letter: str, shift: int) -> Form:
    return formula(f"{letter}(k {shift:+})" if shift else f"{letter}(k)")


def _show_samples(
    t: Tracer,
    G: RationalFunction,
    final: Label,
    samples: Sequence[Expr],
    excess: Sequence[Expr],
    best: int,
) -> None:
    N, D = G.numerator, G.denominator
    t.step(
        "step-specs.samples",
        "Run the difference equation.",
        "The input $u$ is 1 from $k = 0$ on. The excess is $e(k) = (y(k))/(y(oo)) - 1$.",
    )
    past = [(c, power - D.degree) for power, c in (-D).terms()[1:]]
    driven = [(c, power - D.degree) for power, c in N.terms()]
    above, below = (add(hold(c) * G.x**shift for c, shift in some) for some in (driven, past))
    with t.facts.provisional():
        t.claim([above / (1 - below), G])
    terms = [multiply([c, _sample("y", n)]) for c, n in past]
    terms += [multiply([c, _sample("u", n)]) for c, n in driven]
    t.cite("y(k) = {right}", right=add(terms))
    rows = []
    for k in (k for k in range(len(samples)) if k < Run.MANY or abs(k - best) <= 1):
        given = [hold(c) * samples[k + n] for c, n in past if k + n >= 0]
        given += [hold(c) for c, n in driven if k + n >= 0]
        cells = (samples[k], add(given)), (excess[k], samples[k] / final - 1)
        rows.append([formula(str(k)), *(t.cell(_brief(value), work) for value, work in cells)])
    t.table([formula("k"), formula("y(k)"), formula("e(k)")], rows)
    if sign(excess[best]) == 1:
        t.say(f"Up to $k = {len(excess) - 1}$, the largest is at $k = {best}$:")
        y = label(f"y({best})", samples[best])
        t.let("M_p", y / final - 1, excess[best], decimals=True)


def _brief(value: Expr) -> Form:
    return hold(value) if value.is_Rational and Room.NAME.holds(value) else Rounded(hold(value))


def _show_bound(
    t: Tracer, D: Polynomial, m: int, rest: Polynomial, excess: Sequence[Expr], peak: Expr
) -> None:
    claim_factor(t, hold(D), Polynomial((S.One, *[S.Zero] * m), D.x) - rest)
    claim_terms(t, rest)
    terms = [multiply([_brief(c), _sample("e", n)]) for n, c in rest.terms()]
    t.say("The excess obeys the free recurrence. Used repeatedly, that gives")
    t.cite("{left} = {right}", left=_sample("e", m), right=add(terms))
    t.compare(add(call("abs", _brief(c)) for _, c in rest.terms()), "<=", 1)
    for value in excess[-m:]:
        t.claim([-peak, value, peak], ["<=", "<="])
    t.say(
        f"No sample of the excess from $k = {len(excess) - m}$ to $k = {len(excess) - 1}$ is "
        "larger in size than {peak}, so no later one is.",
        peak=_brief(peak),
    )
