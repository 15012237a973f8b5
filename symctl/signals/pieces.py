"""A one-sided signal cut at its steps and impulses, in t or in k."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cmp_to_key
from math import log

import sympy as sp
from sympy import Expr, S, Symbol

from symctl import limits
from symctl.display.room import Run, is_large
from symctl.errors import InputError, UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Delta, Impulse, Step, ordered
from symctl.exact.conditions import require
from symctl.exact.decisions.signals import modes, sample, slope_and_offset, split_impulses
from symctl.exact.decisions.signs import sign, signs
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.derivatives import differentiate
from symctl.exact.enclosures.balls import enclose
from symctl.exact.facts import remembered
from symctl.exact.fields.normal_form import expanded
from symctl.exact.fields.rewrite import is_real
from symctl.exact.substitution import put_in
from symctl.notation.forms.basic import Form, hold
from symctl.notation.forms.functions import call
from symctl.notation.print.plain import to_plain
from symctl.signals.domain import domain_of
from symctl.signals.linear_operators import derivative_by_modes, operated, starting_values
from symctl.signals.modes import regrouped, waves_of
from symctl.signals.writing import flat_sum, moved, scaled, shorter, times, with_argument

_SIGNALS = "sums and products of t^n, exp, sin, cos, sinh, cosh, steps and impulses"


@dataclass(frozen=True)
class Window:
    """From `start` to `end` (None: for ever), the signal is `signal`."""

    start: Expr
    end: Expr | None
    signal: Expr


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
    def tail(self) -> Expr:
        """The signal after its last step and impulse."""
        return sp.Add(*self.smooth.values())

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
        begun = sp.Add(*(g for d, g in self.smooth.items() if d == 0 or _is_later(point, d)))
        # Modes are quicker, but away from 0 they would leave complex exponentials.
        slope = derivative_by_modes if point == 0 or is_large(order) else differentiate
        return put_in(slope(begun, self.x, order), {self.x: point})


def cut(signal: Expr, x: Symbol) -> Pieces:
    return Pieces(x, onsets(signal, x), impulse_weights(signal, x))


def pieces_of(signal: Expr, x: Symbol) -> Pieces:
    """Raises UnsupportedError unless each piece is a sum of waves, and begins at a known sample."""
    for switch in signal.atoms(Step, Delta) if domain_of(x).discrete else ():
        slope, offset = slope_and_offset(switch.args[0], x) or (x, x)
        if slope != 0 and not (slope.is_Rational and offset.is_Rational):
            raise UnsupportedError(
                f"{to_plain(switch)} must switch at a known place, as step({x} - 2)"
            )
        limits.enforce("the delay", abs(offset / slope) if slope else 0, limits.DEGREE)
    found = cut(signal, x)
    for piece in found.smooth.values():
        waves_of(piece, x)
    return found


@remembered
def onsets(signal: Expr, x: Symbol) -> dict[Expr, Expr]:
    """For each place, what is switched on there: the signal is the sum of g(x) u(x - place)."""
    changes = []
    for w in windows_by_term(signal, x):
        changes += [(w.start, w.signal), *[(w.end, -w.signal)] * (w.end is not None)]
    return earliest_first({d: g for d, g in gathered(changes).items() if not proves_zero(g)})


def windows_by_term(signal: Expr, x: Symbol) -> list[Window]:
    """The windows of each term, so that steps in different terms need not be put in order."""
    return [window for term in _terms(signal) for window in windows(term, x)]


def _terms(signal: Expr) -> list[Expr]:
    """A sum of steps is multiplied out, unless further steps multiply it."""
    switched = [factor for factor in sp.Mul.make_args(signal) if factor.has(Step, Delta)]
    if len(switched) != 1 or not switched[0].is_Add:
        return [signal]
    rest = sp.Mul(*(factor for factor in sp.Mul.make_args(signal) if factor != switched[0]))
    return [rest * term for part in switched[0].args for term in _terms(part)]


def windows(signal: Expr, x: Symbol) -> list[Window]:
    """The signal without its impulses, on each stretch between its steps from 0 on."""
    smooth = without_impulses(signal, x)
    switches = {u: _switch(u, x) for u in ordered(smooth.atoms(Step)) if u.has(x)}
    places = [S.Zero, *(place for _, place in switches.values() if not signs(place) <= {-1, 0})]
    starts, found = _in_order(places, x), []
    for start in starts:
        _check_growth(smooth, x, start)
    for start, end in zip(starts, [*starts[1:], None], strict=True):
        states = {
            u: S(int((_compare(place, start, x) <= 0) == rises))
            for u, (rises, place) in switches.items()
        }
        found.append(Window(start, end, smooth.xreplace(states)))
        if found[-1].signal.has(sp.zoo, sp.nan):
            raise UnsupportedError("the signal divides by a step that is zero for part of the time")
        if not domain_of(x).discrete:  # a sequence may also be divided by k + n or (k + n)!
            _check_elementary(found[-1].signal, x)
    return found


def without_impulses(signal: Expr, x: Symbol) -> Expr:
    kind = Delta if domain_of(x).discrete else Impulse
    return signal.xreplace({i: S.Zero for i in signal.atoms(kind) if i.has(x)})


def impulse_weights(signal: Expr, x: Symbol) -> dict[tuple[Expr, int], Expr]:
    """The weight of each impulse from 0 on, by its place and the order of its derivative."""
    found = _pulses(signal, x) if domain_of(x).discrete else _impulses(signal, x)
    return {(tidy(place), n): tidy(c) for (place, n), c in found.items() if not proves_zero(c)}


def _impulses(signal: Expr, time: Symbol) -> dict[tuple[Expr, int], Expr]:
    markers = {i: sp.Dummy() for i in ordered(signal.atoms(Impulse)) if i.has(time)}
    marked = signal.xreplace(markers)
    for kick, marker in markers.items():
        _check_growth(marked, time, _switch(kick, time)[1])
        if not kick.args[1].is_Integer or not 0 <= kick.args[1] <= limits.DEGREE:
            raise _unsupported(kick, ", whose order is not a small whole number")
        if differentiate(marked, marker).has(*markers.values()):
            raise _unsupported(kick, " in a product of impulses or inside a function")
    weights = split_impulses(signal, time)[1]
    if any(weight.has(sp.zoo, sp.nan) for weight in weights.values()):
        raise UnsupportedError("an impulse stands where its factor is not defined")
    return {at: weight for at, weight in weights.items() if signs(at[0]) != {-1}}


def _pulses(sequence: Expr, k: Symbol) -> dict[tuple[Expr, int], Expr]:
    found = []
    for term in _terms(sequence):
        for place in {_switch(pulse, k)[1] for pulse in term.atoms(Delta) if pulse.has(k)}:
            if (place.is_Integer or place.free_symbols) and signs(place) != {-1}:
                states = {s: _state(s, k, place) for s in term.atoms(Step, Delta) if s.has(k)}
                excess = term.xreplace(states) - without_impulses(term, k).xreplace(states)
                found.append((place, value_at(excess, k, place)))
    return {(place, 0): c for place, c in earliest_first(gathered(found)).items()}


def _state(switch: Expr, k: Symbol, place: Expr) -> Expr:
    """The value of a step or a pulse at a sample, which may be symbolic."""
    found = signs(switch.args[0].xreplace({k: place}))
    on = {0} if isinstance(switch, Delta) else {0, 1}
    if found & on and found - on:
        raise _unordered(place, _switch(switch, k)[1])
    return S(int(found <= on))


def value_at(sequence: Expr, k: Symbol, n: Expr | int) -> Expr:
    """One sample. A step that is off hides whatever it multiplies."""
    at = {k: S(n)}
    switched = sequence.xreplace({s: s.xreplace(at) for s in sequence.atoms(Step, Delta)})
    value = switched.xreplace(at)
    if value.has(sp.zoo, sp.nan, sp.oo, -sp.oo):
        raise undefined(k, n)
    return value


def undefined(k: Symbol, n: Expr | int) -> InputError:
    return InputError(
        f"the sequence has no value at {k} = {n}; to start it later, multiply it by "
        f"step({to_plain(k - n - 1)})"
    )


def _switch(switch: Expr, x: Symbol) -> tuple[bool, Expr]:
    """Whether the argument of a step or an impulse rises, and where it switches."""
    line = slope_and_offset(switch.args[0], x)
    if line is None or not all(map(is_real, line)):
        raise _unsupported(switch, f", whose argument is not real and linear in {x}")
    if sign(line[0]) is None:
        require(line[0], ">")
    rises, place = sign(line[0]) != -1, tidy(-line[1] / line[0])
    if {-1, 1} <= signs(place):
        # Parameters are mostly positive: step(t + T) has come on before 0.
        early = all(term.could_extract_minus_sign() for term in sp.Add.make_args(place))
        require(place, "<" if early else ">")
    is_sampled = domain_of(x).discrete and isinstance(switch, Step)
    return rises, switching_sample(place, rises) if is_sampled else place


def switching_sample(place: Expr, rises: bool) -> Expr:
    """The first k at which a step has switched. A symbolic place is taken to be whole."""
    if place.free_symbols:
        return place if rises else place + 1
    return sp.ceiling(place) if rises else sp.floor(place) + 1


def _compare(first: Expr, second: Expr, x: Symbol) -> int:
    """The order of two places. Where the facts leave that of instants open, it is a condition."""
    if proves_zero(first - second):
        return 0
    found = signs(first - second)
    if found <= {0, 1} or found <= {0, -1}:
        return 1 if 1 in found else -1
    if domain_of(x).discrete:
        raise _unordered(first, second)
    require(second - first, ">")
    return -1


def _in_order(places: Iterable[Expr], x: Symbol) -> list[Expr]:
    found: list[Expr] = []
    for place in ordered(set(places)):
        n = next((n for n, other in enumerate(found) if _compare(other, place, x) >= 0), None)
        if n is None or _compare(found[n], place, x):
            found.insert(len(found) if n is None else n, place)
    return found


def _is_later(first: Expr, second: Expr) -> bool:
    found = signs(tidy(first - second))
    if found == {1} or 1 not in found:
        return found == {1}
    raise _unordered(first, second)


def _numeric_order(first: Expr, second: Expr) -> int:
    return sign(first - second) or 0


def earliest_first(parts: dict[Expr, Expr]) -> dict[Expr, Expr]:
    numeric = sorted((d for d in parts if d.is_number), key=cmp_to_key(_numeric_order))
    return {d: parts[d] for d in (*numeric, *ordered(parts.keys() - set(numeric)))}


def gathered(items: Iterable[tuple[Expr, Expr]]) -> dict[Expr, Expr]:
    """The sum of the parts for each delay."""
    found: dict[Expr, Expr] = {}
    for delay, part in items:
        found[expanded(delay)] = found.get(expanded(delay), S.Zero) + part
    return found


def _unordered(first: Expr, second: Expr) -> UnsupportedError:
    return UnsupportedError(
        f"it is not known which of {to_plain(first)} and {to_plain(second)} comes first; "
        "say so with assume"
    )


def _unsupported(part: Expr, why: str = "") -> UnsupportedError:
    return UnsupportedError(f"the signal holds {to_plain(part)}{why}; supported are {_SIGNALS}")


def _check_growth(signal: Expr, time: Symbol, instant: Expr) -> None:
    """At t = ln 2, e^(nt) is 2^n, which SymPy would work out however long it is."""
    if instant.has(sp.log):
        lengths = (abs(enclose(rate * instant)) for rate, _ in modes(signal, time))
        longest = max((float(n.upper()) for n in lengths if n.is_finite()), default=0)
        limits.enforce_roughly("the number of digits", longest / log(10), limits.DIGITS)


def _check_elementary(signal: Expr, time: Symbol) -> None:
    """Refuse what is no sum of polynomials times exponentials."""
    for power in signal.atoms(sp.Pow):
        if power.base.has(time) and power.exp.is_Integer:
            limits.enforce("the power", abs(int(power.exp)), limits.DEGREE)
    for _, coefficient in modes(signal, time):
        if not _is_polynomial(coefficient, time):
            parts = (p for p in sp.postorder_traversal(coefficient) if not _is_polynomial(p, time))
            raise _unsupported(next(parts))


def _is_polynomial(value: Expr, time: Symbol) -> bool:
    if value.is_Add or value.is_Mul:
        return all(_is_polynomial(part, time) for part in value.args)
    if value.is_Pow and value.exp.is_Integer and value.exp > 0:
        return _is_polynomial(value.base, time)
    return value == time or not value.has(time)


def postponed(form: Form, x: Symbol, delay: Expr, start: Expr | None = None) -> Form:
    """g(x - delay), switched on at the delay or, for a sequence, at `start`."""
    if form == hold(0) or (delay == 0 and start is None):
        return form
    if domain_of(x).discrete:
        later, start = moved(form, x, x - delay), delay if start is None else start
        return times(later, hold(Step(x - start))) if start > 0 else later
    _check_growth(form.value, x, delay)
    later = with_argument(form, x, hold(x) - delay)
    return later if form.value.has(Impulse) else times(later, call("step", hold(x) - delay))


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
    if domain_of(x).discrete and 0 < (last := max([0, *pieces.smooth])) <= Run.SEVERAL:
        settled = Pieces(x, {S.Zero: pieces.tail}, dict(pieces.impulses))
        for n in range(last):
            early = sp.Add(*(g for d, g in pieces.smooth.items() if d > n))
            settled.add_impulse(sp.Integer(n), 0, -sample(early, x, n))
        choices.append(piecewise(settled))
    return shorter(*choices)


def impulse(x: Symbol, place: Expr, order: int) -> Expr:
    return Delta(x - place) if domain_of(x).discrete else Impulse(x - place, order)
