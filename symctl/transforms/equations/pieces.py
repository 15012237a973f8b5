"""A one-sided signal taken apart at its steps and impulses."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import sympy as sp
from sympy import Expr, S, Symbol

from symctl import limits
from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import Delta, Impulse, Step, ordered
from symctl.exact.decisions.signals import sample, slope_and_offset
from symctl.exact.decisions.signs import signs
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.derivatives import differentiate
from symctl.exact.facts import current
from symctl.exact.substitution import put_in
from symctl.notation.forms.basic import Form, hold
from symctl.notation.print.plain import to_plain
from symctl.signals.linear_operators import operated, starting_values
from symctl.signals.modes import regrouped, waves_of
from symctl.signals.writing import flat_sum, moved, scaled, times
from symctl.transforms.laplace.windows import delayed, impulse_weights, onsets

_SOON = 6


@dataclass
class Pieces:
    """The sum of `smooth[d]` from x = d on, and of impulses by place and order of derivative."""

    x: Symbol
    smooth: dict[Expr, Expr] = field(default_factory=dict)
    impulses: dict[tuple[Expr, int], Expr] = field(default_factory=dict)

    @property
    def places(self) -> list[Expr]:
        """Where something begins: 0 first, then the others in order."""
        found = {*self.smooth, *(place for place, _ in self.impulses)}
        return sorted(ordered(found), key=lambda d: (0, d) if d.is_number else (1, 0))

    @property
    def is_smooth(self) -> bool:
        return not self.impulses and all(place == 0 for place in self.smooth)

    @property
    def expr(self) -> Expr:
        return sp.Add(
            *(g * Step(self.x - d) if d != 0 else g for d, g in self.smooth.items()),
            *(c * impulse(self.x, *at) for at, c in self.impulses.items()),
        )

    def add_smooth(self, place: Expr, signal: Expr) -> None:
        self.smooth[place] = self.smooth.get(place, S.Zero) + signal

    def add_impulse(self, place: Expr, order: int, weight: Expr) -> None:
        total = tidy(self.impulses.pop((place, order), S.Zero) + weight)
        if not proves_zero(total):
            self.impulses[place, order] = total

    def undelayed(self, place: Expr) -> Expr:
        """The smooth part that begins at this place, in the time that has passed since."""
        return self.smooth.get(place, S.Zero).xreplace({self.x: self.x + place})

    def derivative(self, before: Expr = S.Zero) -> Pieces:
        """Each jump gives an impulse. `before` is the value just before 0."""
        slope = Pieces(self.x)
        slope.add_impulse(S.Zero, 0, -before)
        for place, signal in self.smooth.items():
            slope.add_smooth(place, differentiate(signal, self.x))
            slope.add_impulse(place, 0, signal.xreplace({self.x: place}))
        for (place, order), weight in self.impulses.items():
            slope.add_impulse(place, order + 1, weight)
        return slope

    def operated(self, coefficients: Sequence[Expr], before: Sequence[Expr]) -> Pieces:
        """P(d/dt) of the signal, at once. `before` are its derivatives just before 0."""
        found, rising = Pieces(self.x), coefficients[::-1]
        for place in {S.Zero: S.Zero, **self.smooth}:
            found.add_smooth(place, operated(coefficients, self.smooth.get(place, S.Zero), self.x))
            leaps = starting_values(self.undelayed(place), self.x, len(before))
            if place == 0:
                leaps = [after - value for after, value in zip(leaps, before, strict=True)]
            for n in range(len(leaps)):
                weights = zip(rising[n + 1 :], leaps, strict=False)
                found.add_impulse(place, n, sp.Add(*(c * leap for c, leap in weights)))
        for (place, order), weight in self.impulses.items():
            for n, c in enumerate(rising):
                found.add_impulse(place, order + n, c * weight)
        return found

    def just_before(self, point: Expr, order: int = 0) -> Expr:
        """The limit of a derivative from the left. Before 0 the first piece is continued."""
        begun = [g for d, g in self.smooth.items() if d == 0 or _is_later(point, d)]
        return put_in(differentiate(sp.Add(*begun), self.x, order), {self.x: point})


def _is_later(first: Expr, second: Expr) -> bool:
    found = signs(tidy(first - second))
    if found == {1} or 1 not in found:
        return found == {1}
    raise UnsupportedError(
        f"it is not known which of {to_plain(first)} and {to_plain(second)} comes first; "
        "say so with assume"
    )


def pieces_of(signal: Expr, x: Symbol) -> Pieces:
    """Raises UnsupportedError unless each piece is a sum of waves."""
    if current().is_index(x):
        found = _of_sequence(signal, x)
    else:
        found = Pieces(x, onsets(signal, x), impulse_weights(signal, x))
    for piece in found.smooth.values():
        waves_of(piece, x)
    return found


def _place(switch: Expr, k: Symbol) -> Expr:
    slope, offset = slope_and_offset(switch.args[0], k) or (k, k)
    if not (slope.is_Rational and offset.is_Rational):
        raise UnsupportedError(f"{to_plain(switch)} must switch at a known place, as step({k} - 2)")
    limits.enforce("the delay", abs(offset / slope), limits.DEGREE)
    return -offset / slope


def _of_sequence(signal: Expr, k: Symbol) -> Pieces:
    found = Pieces(k)
    places = {s: _place(s, k) for s in signal.atoms(Step, Delta) if s.has(k)}
    smooth = signal.xreplace({s: S.Zero for s in places if isinstance(s, Delta)})
    for place in {p for s, p in places.items() if isinstance(s, Delta)}:
        if place.is_Integer and place >= 0:
            found.add_impulse(place, 0, value_at(signal, k, place) - value_at(smooth, k, place))
    near = {sp.floor(place) + n for place in places.values() for n in (0, 1)}
    before = S.Zero
    for start in sorted({S.Zero, *(n for n in near if n > 0)}):
        now = smooth.xreplace({s: s.xreplace({k: start}) for s in smooth.atoms(Step)})
        if not proves_zero(now - before):
            found.add_smooth(start, now - before)
        before = now
    return found


def value_at(sequence: Expr, k: Symbol, n: Expr | int) -> Expr:
    value = sample(sequence, k, int(n))
    if value.has(sp.zoo, sp.nan):
        raise UnsupportedError(f"{to_plain(sequence)} is not defined at {k} = {n}")
    return value


def postponed(form: Form, x: Symbol, delay: Expr, start: Expr | None = None) -> Form:
    """g(x - delay), switched on at the delay or, for a sequence, at `start`."""
    if form == hold(0) or not current().is_index(x):
        return form if form == hold(0) else delayed(form, x, delay)
    later, start = moved(form, x, x - delay), delay if start is None else start
    return times(later, hold(Step(x - start))) if start > 0 else later


def piecewise(pieces: Pieces) -> Form:
    """The signal with each piece collected, in the time since it began."""
    x = pieces.x
    smooth = [
        postponed(regrouped(pieces.undelayed(d), x), x, d)
        for d in pieces.places
        if d in pieces.smooth
    ]
    kicks = sorted(pieces.impulses.items(), key=lambda i: (pieces.places.index(i[0][0]), -i[0][1]))
    return flat_sum([*smooth, *(scaled([hold(c)], hold(impulse(x, *at))) for at, c in kicks)])


def shortest(signal: Expr, x: Symbol) -> Form:
    """The signal collected. A sequence that soon settles has pulses in place of its steps."""
    pieces = pieces_of(signal, x)
    choices = [piecewise(pieces)]
    if current().is_index(x) and 0 < (last := max([0, *pieces.smooth])) <= _SOON:
        tail = sp.Add(*pieces.smooth.values())
        settled = Pieces(x, {S.Zero: tail}, dict(pieces.impulses))
        for n in range(last):
            early = sp.Add(*(g for d, g in pieces.smooth.items() if d > n))
            settled.add_impulse(sp.Integer(n), 0, -value_at(early, x, n))
        choices.append(piecewise(settled))
    return min(choices, key=lambda form: size(form.value))


def impulse(x: Symbol, place: Expr, order: int) -> Expr:
    return Delta(x - place) if current().is_index(x) else Impulse(x - place, order)
