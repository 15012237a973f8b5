"""What is to be sampled, and when: G(s) and its hold as rational parts with their delays."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr, S

from symctl.errors import InputError, UnsupportedError
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.conditions import drop_implied, require
from symctl.exact.decisions.signs import signs
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.notation.forms.basic import Form, add, multiply, raised
from symctl.notation.print.plain import to_plain
from symctl.transforms.sampling.delays import (
    Part,
    counted_periods,
    delayed_terms,
    grouped,
    whole_periods,
)
from symctl.transforms.sampling.grid import Grid
from symctl.transforms.sampling.holds import Hold


@dataclass(frozen=True)
class Plan:
    hold: Hold
    parts: tuple[Part, ...]
    """The rational factor of the hold is in each."""
    m: Expr | None
    """None for the ordinary transform."""
    count: Expr
    """A symbolic number of periods by which every part is delayed as well."""
    assumed: bool
    """Whether the number of whole periods in a delay had to be assumed."""

    @property
    def is_delayed(self) -> bool:
        return any(delay.time != 0 for part in self.parts for delay in part.delays)

    @property
    def marks(self) -> list[str]:
        """The subscript of each part, if there are several."""
        return [f"_{n}" * (len(self.parts) > 1) for n in range(1, len(self.parts) + 1)]

    @property
    def letter(self) -> str:
        """That of the signals which are sampled: g, if that is G's own."""
        return "f" if self.hold.differences or self.is_delayed else "g"

    def in_s(self, grid: Grid, names: list[Form]) -> Form:
        """The hold times G(s), with these forms for the rational parts."""
        terms = (multiply([*p.in_s(grid.s), F]) for p, F in zip(self.parts, names, strict=True))
        return multiply([self.hold.in_s(grid.s, grid.T), add(terms)])

    def in_z(self, grid: Grid, sums: list[Form]) -> Form:
        """The transform, from those of the samples of the parts."""
        z = grid.z
        terms = (multiply([*p.in_z(z), total]) for p, total in zip(self.parts, sums, strict=True))
        late = raised(z, -1 if self.m is not None else 0)
        return multiply([late, self.hold.in_z(z), raised(z, -self.count), add(terms)])


def plan(grid: Grid, G: Expr, hold: Hold, m: Expr | None) -> Plan:
    """Records the conditions that place each delay between two sampling instants."""
    s, T, lead = grid.s, grid.T, (m or S.Zero) * grid.T
    terms = delayed_terms(G, s)
    count = counted_periods([time for time, _ in terms], T)
    timed, assumed = [], False
    for time, F in terms:
        periods = whole_periods(time - count * T, T, lead)
        offset = tidy((periods + count) * T + lead - time)
        assumed |= any([require(offset, ">="), require(T - offset, ">")])
        if count != 0:
            require(count + min(periods, 0), ">=")
        held = F * hold.rational(s, T).value
        _refuse_impulses(RationalFunction.of(held, s), offset)
        timed.append((time, min(held, tidy(held), key=size), periods, offset))
    if assumed and m is not None:
        drop_implied(lambda c: c.left == m and c.right.is_Integer)  # m < 1 beside m < 1/4
    return Plan(hold, tuple(grouped(timed, s)), m, count, assumed)


def _refuse_impulses(F: RationalFunction, offset: Expr) -> None:
    if F.relative_degree < 0:
        raise UnsupportedError(
            "G has more zeros than poles, those of a hold included, so its signal holds a "
            "derivative of an impulse, which has no samples"
        )
    if F.relative_degree == 0 and offset != 0:
        raise UnsupportedError(
            "G has as many zeros as poles, those of a hold included, so its signal holds an "
            "impulse, which counts only at a sampling instant; use a strictly proper G or a hold"
        )


def admit(letters: set[str], name: str, value: Expr) -> None:
    """Refuse an input that is written in one of the letters of the transforms."""
    if clash := sorted(x.name for x in value.free_symbols if x.name in letters):
        raise InputError(f"{name} must not depend on {clash[0]}")


def admit_period(T: Expr) -> None:
    """Refuse a period that cannot be positive, and otherwise record that it is."""
    admit({"s", "z", "t", "k"}, "the period T", T)
    if not is_real(T) or 1 not in signs(T):
        raise InputError(f"the period T must be positive, but it is {to_plain(T)}")
    require(T, ">")


def admit_fraction(m: Expr) -> None:
    """Refuse an m that cannot lie between 0 and 1, and otherwise record that it does."""
    admit({"s", "z", "t", "k"}, "m", m)
    if m != 1:
        if not is_real(m) or signs(m) == {-1} or 1 not in signs(1 - m):
            raise InputError(f"m must lie between 0 and 1, but it is {to_plain(m)}")
        require(m, ">=")
        require(1 - m, ">")
