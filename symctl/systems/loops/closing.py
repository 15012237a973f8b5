"""Closing a sampled loop, and the samples of its output."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from sympy import Expr, Mul, S

from symctl.display.room import Room, Run
from symctl.exact.arithmetic.tidy import size
from symctl.exact.atoms import Named, Root
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, over, raised
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import formula, label
from symctl.notation.style import Style
from symctl.signals.domain import DISCRETE
from symctl.signals.writing import scaled
from symctl.steps.fractions.named_roots import show_where
from symctl.systems.cancelling import report_hidden
from symctl.systems.loops.blocks import Loop, transform
from symctl.systems.loops.opaque_constants import (
    common_factor,
    formally,
    plain_series,
    ratio_of,
    series_of,
)
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer
from symctl.transforms.sampling.collecting import collected
from symctl.transforms.sampling.grid import Grid
from symctl.transforms.z.long_division import dividend_and_divisor, equal_so_far

_COSTLY = 192  # the size above which it takes too long to collect the terms of a value
FEW_TERMS = 4  # how many samples are listed by default, if they are long


@dataclass(frozen=True)
class _ClosedLoop(Form):
    """C(z)/R(z): one name, and no division."""

    @property
    def is_name(self) -> bool:
        return True

    def shape(self, style: Style) -> Form:
        return formula("C(z)") / formula("R(z)")


CLOSED = _ClosedLoop()


def _claim(t: Tracer, *sides: Form, decimals: bool = False) -> Claim:
    shown = list(dict.fromkeys(sides))
    return t.claim(shown, [formally()] * (len(shown) - 1), decimals=decimals)


def _first_sample(grid: Grid, X: Form) -> Expr:
    (first,) = series_of(X.value, grid.z, 1)
    grid.t.claim([X, first], [formally(equal_so_far(grid.z, 0))])
    return first


def _neat(value: Expr) -> Expr:
    if value.has(Root) or size(value) > _COSTLY:
        return value
    return min(collected(value), value, key=size)


def _in_powers(grid: Grid, p: Polynomial, stem: str, names: list[Named]) -> Form:
    """The polynomial, with a name for each long coefficient."""
    t, terms = grid.t, []
    for power, c in p.terms():
        c = _neat(c)
        if not c.has(Root) and not Room.PHRASE.holds(c):
            c = t.names.numbered_constant(stem, c)
            names.append(c)
        terms.append(c if power == 0 else scaled([hold(c)], raised(grid.z, power)))
    return add(terms)


def one_fraction(grid: Grid, name: Form, working: Form) -> Label:
    """`name = working = the numbers put in = one fraction`."""
    t, names = grid.t, list[Named]()
    ratio = ratio_of(working.value, grid.z)
    top, bottom = (
        _in_powers(grid, p, stem, names)
        for p, stem in ((ratio.numerator, "n"), (ratio.denominator, "a"))
    )
    found = label(name, over(top, bottom))
    filled = [working.filled()] * Room.HALF_PAGE.holds(working.value)
    show_where(t, _claim(t, found, working, *filled, found.content, decimals=True), names)
    return found


def report_cancelled_modes(grid: Grid, around: Sequence[Label]) -> None:
    """A zero of one block on a pole of another leaves that pole where it was."""
    ratios = [ratio_of(block.value, grid.z) for block in around]
    if len(ratios) < 2 or any(ratio.numerator.degree < 0 for ratio in ratios):
        return
    sides = [Mul(*(r.numerator.expr for r in ratios)), Mul(*(r.denominator.expr for r in ratios))]
    common = common_factor(grid.t, sides, grid.z)
    if common.degree > 0:
        grid.t.step(
            "system.cancel",
            "Note what cancels around the loop.",
            "In {product}, the factor {common} is in both a numerator and a denominator.",
            product=multiply(around),
            common=common,
        )
        report_hidden(grid.t, common, DISCRETE)


def close(grid: Grid, forward: Sequence[Label], around: Sequence[Label]) -> Label:
    """C(z)/R(z), from the blocks on the way to the output and those around the loop."""
    t, L = grid.t, multiply(around)
    report_cancelled_modes(grid, around)
    t.step("loop.close", "Close the loop.", "At the sampling instants,")
    E, R = formula("E(z)"), formula("R(z)")
    t.cite(Chain((E, R - L * E), ("=",)))
    t.cite(Chain((formula("C(z)"), multiply([*forward, E])), ("=",)))
    _require_well_posed(grid, L)
    t.say("Solve the first for $E(z)$, and put that into the second:")
    return one_fraction(grid, CLOSED, over(multiply(forward), 1 + L))


def _require_well_posed(grid: Grid, L: Form) -> None:
    t = grid.t
    direct = _first_sample(grid, L)
    if direct == 0:
        return
    t.say(
        "The loop has a direct term: each sample of the error comes straight back, times {d}.",
        d=direct,
    )
    if proves_zero(1 + direct):
        t.equal(1 + hold(direct), 0)
        t.no_solution(
            "The loop is not well posed: the present error drops out of its own equation, so "
            "no causal response exists."
        )
    t.require(1 + direct, "!=")


def output_transform(
    loop: Loop, closed: Label, forward: list[Label], around: list[Label], R: Label, m: Expr
) -> Label:
    """The transform whose coefficients are the samples that are wanted."""
    grid, t, z = loop.grid, loop.grid.t, loop.grid.z
    if m not in (0, 1):
        modified = transform(loop, loop.between(m))
        t.step(
            "loop.output",
            "Find the transform of the output between the samples.",
            "The error is unchanged, so only the last factor of the numerator changes. A modified "
            "transform holds a factor ${z}^-1$, so multiply by {z} to start at $k = 0$.",
            z=z,
        )
        working = multiply([z, *forward[:-1], modified, R]) / (1 + multiply(around))
        return one_fraction(grid, formula("z C(z, {m})", m=m), working)
    t.step("loop.output", "Find the transform of the output.")
    C = one_fraction(grid, formula("C(z)"), closed * R)
    if m == 0:
        return C
    t.say("With $m = 1$ the samples are those at the sampling instants, from the second on:")
    first = label("c(0)", _first_sample(grid, C))
    return one_fraction(grid, formula("z C(z, 1)"), hold(z) * (C - first))


def _values(C: Label, ratio: RationalFunction, count: int) -> list[Expr]:
    """The first samples, and any others until one is long, are put in their neatest form."""
    plain = plain_series(ratio, count) if count > FEW_TERMS else []
    neat = next((k for k in range(FEW_TERMS, count) if size(plain[k]) > _COSTLY), count)
    return [*map(_neat, series_of(C.value, ratio.x, neat)), *plain[neat:]]


def samples_of(grid: Grid, C: Label, count: int, m: Expr) -> list[Expr]:
    """The coefficients of C in powers of 1/z, by the recursion that its denominator sets."""
    t, z = grid.t, grid.z
    ratio = ratio_of(C.value, z)
    if ratio.numerator.degree < 0:
        t.step("loop.samples", "List the samples.", "They are all zero.")
        t.claim([C, 0])
        return [S.Zero] * count
    t.step(
        "loop.recursion",
        "Turn it into a recursion.",
        "Write it in powers of ${z}^-1$:",
        z=z,
    )
    top, bottom = (
        [label(f"{stem}_{n}", _neat(c)) for n, c in enumerate(coefficients)]
        for stem, coefficients in zip(("beta", "alpha"), dividend_and_divisor(ratio), strict=True)
    )
    above, below = (
        add(multiply([c, raised(z, -n)]) for n, c in enumerate(side) if c.value != 0)
        for side in (top, [hold(1), *bottom[1:]])
    )
    t.show(in_powers := _claim(t, C, over(above, below)))
    t.say("where")
    for weight in (w for w in (*top, *bottom[1:]) if w.value != 0):
        t.show(t.definition(weight, decimals=True, by=in_powers))
    t.step(
        "loop.samples",
        "List the samples.",
        "Multiply by the denominator and compare the powers of ${z}^-1$. Each sample $c_k$, the "
        "output at the time {time}, then follows from those before it.",
        z=z,
        time=formula("(k + {m}) T" if m != 0 else "k T", m=m),
    )
    values = _values(C, ratio, count)
    c = [label(f"c_{k}", value) for k, value in enumerate(values)]
    for k in range(min(count, Run.MANY + ratio.relative_degree)):
        earlier = [-(a * c[k - n]) for n, a in enumerate(bottom[: k + 1]) if n and a.value != 0]
        terms = [term for term in (*top[k : k + 1], *earlier) if term.value != 0]
        written = [c[k].content] * (not values[k].has(Root) and Room.PHRASE.holds(values[k]))
        t.show(_claim(t, c[k], add(terms), *written, decimals=True))
    t.say("The later ones go the same way." * (count > Run.MANY + ratio.relative_degree))
    return values
