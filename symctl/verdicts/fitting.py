"""Finding the right values that an answer's decimals stand for.

Each decimal becomes an unknown, and Newton's method at 150 digits looks for the values nearest
to the typed ones that satisfy the equations. That works wherever the decimals stand: in a matrix,
in an exponent, or in an answer that is not unique. It is numerical, so it never yields `exact`.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import flint
import sympy as sp
from flint import acb, arb, arb_mat
from sympy import Expr, Symbol

from symctl.exact.atoms import ordered, unfold
from symctl.exact.decisions import signals
from symctl.exact.enclosures.balls import Point, enclose, to_fmpq
from symctl.exact.enclosures.sample_points import sample_points
from symctl.exact.facts import Role, current

PRECISION = 512
_NEWTON_STEPS = 40
_REWEIGHTINGS = 60
_SLIDES = 4
_LATER = (7, 24, 61)


@dataclass(frozen=True)
class Unknown:
    """A typed decimal: its value, and the size of one unit in its last digit."""

    symbol: Symbol
    typed: Expr
    unit: Expr


def probes(residual: Expr, unknowns: Sequence[Unknown]) -> list[Point]:
    """Enough values of the other symbols to pin down every unknown, and some to spare."""
    typed = residual.xreplace({u.symbol: u.typed for u in unknowns})
    free = residual.free_symbols - {u.symbol for u in unknowns}
    count = sum(u.symbol in residual.free_symbols for u in unknowns) + 4
    moving = [x for x in ordered(free) if x in current().roles]
    bases = sample_points(free)[2:] or sample_points(free)
    if not moving:
        return list(bases)
    x, role = moving[0], current().roles[moving[0]]
    if role is Role.VARIABLE:
        places = [
            acb(n + 2, 3 * n + 1) ** 3 / (abs(acb(n + 2, 3 * n + 1)) ** 3) * (n + 1) / 3
            for n in range(count)
        ]
        places = [acb(p.real.mid(), p.imag.mid()) for p in places]
    else:
        marks = signals.landmarks(typed, x)
        step = 1 if current().is_index(x) else sp.Rational(3, 11)
        places = [*marks, *(max(marks) + step * n for n in range(1, count))]
    return [{**base, x: place} for base in bases[: 3 if free - {x} else 1] for place in places]


def far_probes(residual: Expr, unknowns: Sequence[Unknown]) -> list[Point]:
    """Late times, which would upset the fit but show what vanishes only at the early ones."""
    near = probes(residual, unknowns)
    last = near[-1] if near else {}
    times = [x for x in last if current().roles.get(x, Role.VARIABLE) is not Role.VARIABLE]
    return [{**last, x: last[x] + later} for x in times for later in _LATER]


class _System:
    """The residuals at their probes, as functions of the offsets from the typed values."""

    def __init__(self, residuals: Sequence[Expr], unknowns: Sequence[Unknown]) -> None:
        self.unknowns = unknowns
        self.scales: list[arb] = []
        start = self.point([arb(0)] * len(unknowns))
        self.samples = [
            (residual, probe)
            for residual in map(unfold, residuals)
            for probe in probes(residual, unknowns)
            if enclose(residual, {**probe, **start}, PRECISION).is_finite()
        ]

    def point(self, offsets: Sequence[arb]) -> dict[Symbol, acb]:
        return {
            u.symbol: acb((to_fmpq(u.typed) + offset * to_fmpq(u.unit)).mid())
            for u, offset in zip(self.unknowns, offsets, strict=True)
        }

    def offsets(self, point: Mapping[Symbol, acb]) -> list[arb]:
        return [(point[u.symbol].real - to_fmpq(u.typed)) / to_fmpq(u.unit) for u in self.unknowns]

    def values(self, offsets: Sequence[arb]) -> list[arb]:
        point = self.point(offsets)
        balls = [
            enclose(residual, {**probe, **point}, PRECISION) for residual, probe in self.samples
        ]
        return [part.mid() for ball in balls for part in (ball.real, ball.imag)]

    def linearised(self, offsets: list[arb], rescale: bool = True) -> tuple[arb_mat, arb_mat]:
        """The Jacobian and the residuals, each row scaled by how far the decimals can move it.

        Without `rescale`, rows keep the scales that they had last.
        """
        h, here = arb(2) ** (-PRECISION // 2), self.values(offsets)
        moved = [
            self.values([o + h * (i == j) for j, o in enumerate(offsets)])
            for i in range(len(offsets))
        ]
        rows = [
            [((column[n] - value) / h).mid() for column in moved] for n, value in enumerate(here)
        ]
        if rescale:
            sums = [sum(map(abs, rows[n] + rows[n ^ 1]), arb(0)).mid() for n in range(len(rows))]
            self.scales = [s if s > arb(10) ** -50 else arb(1) for s in sums]
        scales = self.scales
        jacobian = arb_mat(
            [[entry / s for entry in row] for row, s in zip(rows, scales, strict=True)]
        )
        return jacobian.mid(), arb_mat([[v / s] for v, s in zip(here, scales, strict=True)]).mid()


def _nearest(jacobian: arb_mat, target: arb_mat) -> list[arb]:
    """The solution of J x = target whose largest entry is least, by Lawson's reweighting."""
    normal, right = jacobian.transpose() * jacobian, jacobian.transpose() * target
    size, tiny = normal.nrows(), arb(10) ** -60
    weights, best = [arb(1)] * size, None
    for _ in range(_REWEIGHTINGS):
        damping = arb_mat(
            [[tiny * weights[i] * (i == j) for j in range(size)] for i in range(size)]
        )
        found = [x.mid() for x in (normal + damping).solve(right, algorithm="approx").entries()]
        largest = max(abs(x).mid() for x in found)
        if best is not None and abs(largest - best[0]) < 1e-9:
            break
        if best is None or largest < best[0]:
            best = (largest, found)
        if largest < 0.499:
            break
        weights = [
            (w * (abs(x) / largest + 1e-3)).mid() for w, x in zip(weights, found, strict=True)
        ]
        weights = [(w / max(weights) + 1e-12).mid() for w in weights]
    assert best is not None
    return best[1]


def _halves(before: Sequence[arb], move: Sequence[arb]) -> bool:
    """Whether a move is half of the one before, as it is near a double solution.

    e^(at)(b cos ct + d sin ft) has one: at c = f, a change in a can be undone by c and f.
    """
    gap = max(abs(2 * m - b).mid() for b, m in zip(before, move, strict=True))
    return bool(gap * 10 < max(abs(b).mid() for b in before))


def fit(residuals: Sequence[Expr], unknowns: Sequence[Unknown]) -> Mapping[Symbol, acb] | None:
    """Values of the unknowns at which all the residuals vanish, or None if none are found."""
    if (found := _newton(residuals, unknowns)) is not None:
        return found
    # cos(1.571k) is at a peak for even k, and those samples slow Newton's method to a crawl.
    with flint.ctx.workprec(PRECISION):
        system = _System(residuals, unknowns)
        best = _slid(system) if system.samples else None
        return None if best is None else system.point(best)


def _newton(residuals: Sequence[Expr], unknowns: Sequence[Unknown]) -> Mapping[Symbol, acb] | None:
    with flint.ctx.workprec(PRECISION):
        system = _System(residuals, unknowns)
        offsets = before = [arb(0)] * len(unknowns)
        for step in range(_NEWTON_STEPS if system.samples else 0):
            jacobian, values = system.linearised(offsets)
            if not all(v.is_finite() for v in (*values.entries(), *jacobian.entries())):
                return None
            if all(abs(value) < arb(10) ** -40 for value in values.entries()):
                return system.point(offsets)
            # The first steps head for the typed values; later ones only close the residuals.
            origin = arb_mat([[o if step < 3 else 0] for o in offsets])
            try:
                move = _nearest(jacobian, jacobian * origin - values)
            except ZeroDivisionError:
                return None
            if step > 3 and all(abs(m) < arb(10) ** -45 for m in move):
                return None  # a least-squares fit that is not a solution
            if step > 3 and _halves(before, move):
                move = [2 * m for m in move]  # the sum of all the moves to come
            before = move
            offsets = (
                move if step < 3 else [(o + m).mid() for o, m in zip(offsets, move, strict=True)]
            )
    return None


def fit_redundant(
    residuals: Sequence[Expr], unknowns: Sequence[Unknown]
) -> Mapping[Symbol, acb] | None:
    """`fit` for equations that may follow from one another, as the entries of N² = 0 do.

    Off the solutions their Jacobian has too high a rank, and Newton's method strays. So damped
    steps first land on a solution, which then slides along the others towards the typed values.
    """
    with flint.ctx.workprec(PRECISION):
        system = _System(residuals, unknowns)
        best = _slid(system) if system.samples else None
        if best is not None and _largest(best) <= 0.5:
            return system.point(best)
        plain = _newton(residuals, unknowns)
        if best is None or (plain is not None and _largest(system.offsets(plain)) < _largest(best)):
            return plain
        return system.point(best)


def _largest(offsets: Sequence[arb]) -> arb:
    return max(abs(offset).mid() for offset in offsets)


def _slid(system: _System) -> list[arb] | None:
    """The solution nearest to the typed values that a few slides find."""
    start, found = [arb(0)] * len(system.unknowns), list[list[arb]]()
    system.linearised(start)
    try:
        while len(found) < _SLIDES and (landed := _landed(system, start)):
            offsets, jacobian = landed
            found.append(offsets)
            if _largest(offsets) <= 0.5:
                break
            start = _nearest(jacobian, jacobian * arb_mat([[o] for o in offsets]))
            if _largest(start) > 0.999 * _largest(offsets):
                break
    except ZeroDivisionError:
        pass
    return min(found, key=_largest, default=None)


def _landed(system: _System, offsets: list[arb]) -> tuple[list[arb], arb_mat] | None:
    """A solution near the offsets and its Jacobian, by the method of Levenberg and Marquardt."""
    size = len(offsets)
    for _ in range(_NEWTON_STEPS):
        jacobian, values = system.linearised(offsets, rescale=False)
        if not all(v.is_finite() for v in (*values.entries(), *jacobian.entries())):
            return None
        if (error := _largest(values.entries())) < arb(10) ** -40:
            return offsets, jacobian
        weight = min(error**2, error).mid() / 100
        damping = arb_mat([[weight * (i == j) for j in range(size)] for i in range(size)])
        normal = jacobian.transpose() * jacobian + damping
        move = normal.solve(jacobian.transpose() * values, algorithm="approx").entries()
        if _largest(move) < error * 1e-9:
            return None  # a least-squares fit that is not a solution
        offsets = [(o - m).mid() for o, m in zip(offsets, move, strict=True)]
    return None
