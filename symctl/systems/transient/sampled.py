"""The largest sample of the step response of G(z), with a proof that no later one is larger."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

import sympy as sp
from sympy import Expr, S

from symctl.display.decimals import Rounded
from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.signs import sign
from symctl.exact.enclosures.balls import enclose
from symctl.exact.enclosures.decimals import midpoint
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.exact.polynomials.roots import roots_of
from symctl.notation.forms.basic import Form, add, hold, multiply
from symctl.notation.forms.functions import call
from symctl.notation.formulas import formula, label
from symctl.systems.transient.continuous import NO_PEAK, Peak
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.tracer import Tracer

_MOST, _SHOWN = 400, 12  # samples
_OUTLASTS = (
    "The slowest mode of the excess is $c p^k$, with $c = {c}$ and $p = {p}$. Divided by $p^k$, "
    "the other modes obey a recurrence that never lets them exceed their last {m} values in size. "
    "By $k = {k}$ those are all within $abs(c)$, so the excess is never positive again."
)


def step_samples(G: RationalFunction) -> Iterator[Expr]:
    """y(0), y(1), ... from the difference equation."""
    N, D, y = G.numerator, G.denominator, [S.Zero] * G.denominator.degree
    for k in range(_MOST):
        drive = sp.Add(*(N.coefficient(D.degree - i) for i in range(min(k, D.degree) + 1)))
        y.append(tidy(drive - sp.Add(*(a * y[-i] for i, a in enumerate(D.coefficients[1:], 1)))))
        yield y[-1]


def _size(value: Expr) -> Expr:
    return -value if sign(value) == -1 else value


def _contraction(D: Polynomial) -> tuple[int, Polynomial] | None:
    """The least m for which the coefficients of z^m mod D have sizes that add up to 1 at most."""
    rest = Polynomial.of(D.x**D.degree, D.x) % D
    for m in range(D.degree, _MOST):
        if sign(sp.Add(*map(_size, rest.coefficients)) - 1) != 1:
            return m, rest
        rest = (rest * D.x) % D
    return None


def _stays_below(D: Polynomial, poles: Sequence[Expr], last: Sequence[Expr]) -> bool:
    """Whether e is never positive again, given its last n values.

    So it is if the recurrence has no negative weight; or if, for poles p >= 0, each sequence in the
    chain w(k + 1) - p w(k) is not positive now, since each then keeps the one before it so.
    """
    if any(sign(value) == 1 for value in last):
        return False
    if all(sign(c) != 1 for c in D.coefficients[1:]):
        return True
    for pole in poles[:-1]:
        last = [b - pole * a for a, b in pairwise(last)]
        if sign(pole) not in (0, 1) or sign(last[0]) not in (-1, 0):
            return False
    return sign(poles[-1]) in (0, 1)


def _slow_mode(
    G: RationalFunction, final: Expr, poles: Sequence[Expr]
) -> tuple[Expr, Expr, int] | None:
    """c < 0 and p > 0 of a mode c p^k that outlasts the others, and m for their contraction."""
    p, D = poles[-1], G.denominator
    if sign(p) != 1 or not all(abs(enclose(q)) < abs(enclose(p)) for q in poles[:-1]):
        return None
    c = tidy(G.numerator(p) / (final * (p - 1) * D.derivative()(p)))
    others = (D // (D.x - p)).coefficients
    scaled = Polynomial.from_coefficients((a / p**i for i, a in enumerate(others)), D.x)
    shrink = _contraction(scaled) if sign(c) == -1 else None
    return (c, p, shrink[0]) if shrink else None


def _outlasts(c: Expr, p: Expr, m: int, excess: Sequence[Expr]) -> bool:
    """Whether the other modes have been no larger than c p^k for m samples, and so remain."""
    recent = range(len(excess) - m, len(excess))
    return len(excess) >= m and all(
        sign(excess[k]) != 1 and sign(excess[k] - 2 * c * p**k) != -1 for k in recent
    )


def sampled_peak(t: Tracer, G: RationalFunction, final: Expr) -> Peak:
    D, n = G.denominator, G.denominator.degree
    shrink = _contraction(D)
    poles = sorted(roots_of(D), key=lambda p: midpoint(enclose(p).real))
    excess: list[Expr] = []
    slow, why = None, None
    best, calm = 0, 0  # calm: how many samples in a row are no larger in size than the peak
    for k, y in enumerate(step_samples(G)):
        excess.append(tidy(y / final - 1))
        best = k if sign(excess[k] - excess[best]) == 1 else best
        calm = calm + 1 if sign(_size(excess[k]) - excess[best]) != 1 else 0
        if k == 2 * n + _SHOWN:  # it is dear, so the simple arguments have their turn first
            slow = _slow_mode(G, final, poles)
        if shrink is not None and calm >= shrink[0]:
            break
        if k + 1 >= n and _stays_below(D, poles, excess[-n:]):
            why = _why_below(D, k)
            break
        if slow and _outlasts(*slow, excess):
            why = sentence(_OUTLASTS, c=_brief(slow[0]), p=_brief(slow[1]), m=slow[2], k=k)
            break
    else:
        raise UnsupportedError(f"the highest sample could not be settled within {_MOST} samples")
    _show_samples(t, G, final, excess, best)
    t.step("step-specs.later", "Rule out later samples.")
    if why is None and shrink is not None and shrink[1].degree >= 0:
        _show_bound(t, *shrink, len(excess), excess[best])
    else:
        t.say(why or "Every pole is at the origin, so the response has now settled exactly.")
    return (excess[best], sp.Integer(best)) if sign(excess[best]) == 1 else NO_PEAK


def _why_below(D: Polynomial, k: int) -> Sentence:
    return sentence(
        "By $k = {k}$ the excess is not positive, and the recurrence keeps it so: {why}.",
        k=k,
        why="none of its weights is negative"
        if all(sign(c) != 1 for c in D.coefficients[1:])
        else "it is a chain of first-order lags without negative poles, and no lag holds a "
        "positive value",
    )


def _show_samples(
    t: Tracer, G: RationalFunction, final: Expr, excess: Sequence[Expr], best: int
) -> None:
    N, D, k = G.numerator, G.denominator, formula("k")
    t.step(
        "step-specs.samples",
        "Run the difference equation.",
        "The input $u$ is 1 from $k = 0$ on. The excess is $e(k) = (y(k))/(y(oo)) - 1$.",
    )
    terms = [
        multiply([c, formula(name + "({k})", k=k - (D.degree - power) if power < D.degree else k)])
        for name, p in (("y", -D), ("u", N))
        for power, c in p.terms()[name == "y" :]
    ]
    t.cite("y(k) = {right}", right=add(terms))
    samples = list(islice(step_samples(G), len(excess)))
    rows = sorted({*range(min(len(excess), _SHOWN)), *range(max(best - 1, 0), best + 2)})
    t.table(
        [formula("k"), formula("y(k)"), formula("e(k)")],
        [[n, _brief(samples[n]), _brief(excess[n])] for n in rows if n < len(excess)],
    )
    if sign(excess[best]) == 1:
        t.say("Up to $k = {last}$, the largest is at $k = {n}$:", last=len(excess) - 1, n=best)
        y = label("y({n})", samples[best], n=best)
        t.let("M_p", y / label("y(oo)", final) - 1, excess[best], decimals=True)


def _brief(value: Expr) -> Form:
    return hold(value) if value.is_Rational and value.q < 1000 else Rounded(hold(value))


def _show_bound(t: Tracer, m: int, rest: Polynomial, count: int, peak: Expr) -> None:
    terms = [
        multiply([_brief(c), formula("e({k})", k=formula("k") + n if n else formula("k"))])
        for n, c in rest.terms()
    ]
    t.say("The excess obeys the free recurrence. Used repeatedly, that gives")
    t.cite("e(k + {m}) = {right}", m=m, right=add(terms))
    t.compare(add(call("abs", _brief(c)) for _, c in rest.terms()), "<=", 1)
    t.say(
        "No sample of the excess from $k = {first}$ to $k = {last}$ is larger in size than {peak}, "
        "so no later one is.",
        first=count - m,
        last=count - 1,
        peak=_brief(peak),
    )
