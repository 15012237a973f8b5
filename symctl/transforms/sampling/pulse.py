"""The z-transform of the samples of G(s), ordinary or modified. Other operations nest its steps.

pulse = pulse_transform(t, label("G(s)", G), s, T, hold="zoh")
pulse.form, pulse.value, pulse.region
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import cached_property

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.display.abridging import abridged
from symctl.display.room import Room, is_large
from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import real_imaginary, size
from symctl.exact.atoms import Named, Root
from symctl.exact.decisions.signs import signs
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, over, raised
from symctl.notation.forms.functions import call
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import formula, label
from symctl.signals.writing import flat_sum, greatest
from symctl.trace.tracer import Tracer
from symctl.transforms.sampling.by_residues import by_residues
from symctl.transforms.sampling.by_table import by_table
from symctl.transforms.sampling.collecting import exponential
from symctl.transforms.sampling.delays import Part
from symctl.transforms.sampling.fractions import Fraction, PoleFactor, total
from symctl.transforms.sampling.grid import Grid
from symctl.transforms.sampling.holds import HOLDS
from symctl.transforms.sampling.plan import Plan, admit, admit_fraction, admit_period, plan
from symctl.transforms.sampling.setting_up import set_up

Summed = tuple[Label, tuple[Fraction, ...]]
"""The transform of the samples of one part under its name, and the fractions that make it up."""


@dataclass(frozen=True)
class Pulse:
    form: Form
    """In the table's own form. Long coefficients are `Named`."""
    terms: tuple[Fraction, ...]
    """One fraction, or one for each pole if they are left apart; without a symbolic delay z^-n."""
    region: Form | None
    """|z| > radius, or None if there is no pole but at 0."""
    plan: Plan

    @property
    def value(self) -> Expr:
        return self.form.value

    @cached_property
    def fraction(self) -> Fraction:
        return self.terms[0] if len(self.terms) == 1 else total(self.terms)


def pulse_transform(
    t: Tracer,
    G: Label,
    s: Symbol,
    T: Expr,
    *,
    hold: str = "none",
    m: Expr | None = None,
    method: str | None = None,
    name: str | Form = "G(z)",
    apart: bool = False,
) -> Pulse:
    """Z{hold times G}; with `m`, the modified transform. `method` is table or residues.

    `apart` allows a sum of fractions for many poles, whose common numerator would be huge.
    """
    admit({"z"}, "G", G.value)
    admit_period(T)
    if m is not None:
        admit_fraction(m)
    grid, shown = Grid.of(t, T, s), formula(name) if isinstance(name, str) else name
    if m == 1:
        ordinary = pulse_transform(t, G, s, T, hold=hold, method=method)
        return _without_first_sample(grid, ordinary, shown)
    found = plan(grid, G.value, HOLDS[hold], m)
    if not found.parts:
        t.step("sampled.zero", "The signal is zero.", "So are all its samples.")
        t.equal(G, 0)
        return Pulse(add([]), (Fraction(()),), None, found)
    direct = m is None and hold == "none" and not found.is_delayed
    apart = apart and _has_many_poles(found, s)
    sums = []
    for F, part, total_name in set_up(grid, G, found, shown, direct):
        if len(found.parts) > 1:
            t.step("sampled.part", "Transform the samples of {F}.", F=F)
        with t.substeps() if len(found.parts) > 1 else nullcontext():
            terms = _terms_of_part(grid, F, part, method)
            if apart:
                sums.append(_left_apart(grid, terms, total_name))
            else:
                sums.append(_added(grid, terms, total_name, last=direct))
    if direct:
        fractions, form = sums[0][1], sums[0][0].content
        form = form.content if isinstance(form, Label) else form  # in full, if it was abridged
    else:
        fractions, form = (_assemble_apart if apart else _assemble)(grid, found, sums, shown)
    return Pulse(form, fractions, _region(grid, fractions), found)


def _has_many_poles(found: Plan, s: Symbol) -> bool:
    """An advance is left out: only one fraction shows whether its early samples cancel."""
    if any(delay.periods < 0 for part in found.parts for delay in part.delays):
        return False
    below = [RationalFunction.of(part.F, s).denominator for part in found.parts]
    distinct = (p.factor() for p in below if is_large(p.degree))
    return any(len(pieces) > 1 or pieces[0][0].degree > 2 for pieces in distinct)


def _terms_of_part(
    grid: Grid, F: Label, part: Part, method: str | None
) -> list[tuple[Form, Fraction]]:
    t, function = grid.t, RationalFunction.of(part.F, grid.s)
    terms: list[tuple[Form, Fraction]] = []
    if function.relative_degree == 0:
        constant, rest = divmod(function.numerator, function.denominator)
        terms.append((hold(constant), Fraction(constant.coefficients)))
        t.step(
            "sampled.impulse",
            "Take out the constant.",
            "It is an impulse at a sampling instant. By the convention of the tables that counts "
            "as a unit pulse of the same weight, whose transform is the same constant.",
        )
        proper = label("R({s})", over(rest, function.denominator), s=grid.s)
        t.equal(F, add([constant, *[proper.content] * (rest.degree >= 0)]))
        t.say("Call the rest {R}." * (rest.degree >= 0), R=proper)
        F = proper
    if function.denominator.degree > 0:
        terms += (by_residues if method == "residues" else by_table)(grid, F, part.offset)
    return terms


def _added(grid: Grid, terms: list[tuple[Form, Fraction]], name: Form, last: bool) -> Summed:
    t, fraction = grid.t, total(term for _, term in terms)
    form, names = written_with_names(grid, fraction) if last else (grid.form(fraction), [])
    separate = add(term for term, _ in terms)
    if not last and len(terms) > 1 and _is_long(fraction):
        form = separate  # one long numerator, that of the answer, is enough
    if separate == form and len(terms) == 1:
        t.say("This is {name}.", name=name)
        return label(name, form), (fraction,)
    t.step(
        "sampled.add",
        "Add the terms." if len(terms) > 1 else "Simplify.",
        "Put them over a common denominator." * (len(terms) > 1 and separate != form),
    )
    return grid.let(name, separate, form, names=names), (fraction,)


def _left_apart(grid: Grid, terms: list[tuple[Form, Fraction]], name: Form) -> Summed:
    """Over one denominator, n poles give a numerator with up to 2^n products of exponentials."""
    why = "Over a common denominator they would be far longer, so leave them apart."
    grid.t.step("sampled.add", "Add the terms.", why)
    whole = abridged(flat_sum([form for form, _ in terms]))
    return grid.t.let(name, whole), tuple(fraction for _, fraction in terms)


def _is_long(fraction: Fraction) -> bool:
    top = fraction.numerator
    return not Room.LINES.holds(top) or any(c.has(Named) for c in top)


def written_with_names(grid: Grid, fraction: Fraction) -> tuple[Form, list[Expr]]:
    """The form of an answer, and the names that stand in it for long coefficients."""
    t, names = grid.t, []

    def named(value: Expr) -> Expr:
        if Room.NAME.holds(value):
            return value
        names.append(t.names.numbered_constant("b", value))
        return names[-1]

    long = _is_long(fraction) and len(fraction.numerator) > 1
    return fraction.form(grid.z, t.style.decimals, named if long else None), names


def _assemble(
    grid: Grid, found: Plan, sums: list[Summed], name: Form
) -> tuple[tuple[Fraction, ...], Form]:
    fraction = _held(found, _delayed(found, sums))
    if fraction.numerator and fraction.excess + (found.m is not None) > 0 and found.count == 0:
        raise UnsupportedError(
            "an advance in G puts samples before k = 0, where a one-sided transform has none"
        )
    written, names = written_with_names(grid, fraction)
    form = multiply([raised(grid.z, -found.count), written]) if fraction.numerator else written
    grid.t.step("sampled.assemble", "Multiply by the factors in ${z}^-1$.", z=grid.z)
    outline = found.in_z(grid, [total for total, _ in sums])
    grid.let(name, outline, outline.filled(), form, names=names)
    return (fraction,), form


def _assemble_apart(
    grid: Grid, found: Plan, sums: list[Summed], name: Form
) -> tuple[tuple[Fraction, ...], Form]:
    """The delays and the hold go into each term, where they may cancel its pole."""
    by_pole = defaultdict(list)
    for fraction in _delayed(found, sums):
        by_pole[frozenset(base.coefficients for base in fraction.bases)].append(fraction)
    terms = tuple(_held(found, group) for group in by_pole.values())
    written, delay = add(map(grid.form, terms)), raised(grid.z, -found.count)
    grid.t.step("sampled.assemble", "Multiply by the factors in ${z}^-1$.", z=grid.z)
    outline = found.in_z(grid, [named for named, _ in sums])
    grid.let(name, outline, multiply([delay, abridged(written)]))
    return terms, multiply([delay, written])


def _delayed(found: Plan, sums: list[Summed]) -> Iterator[Fraction]:
    for part, (_, fractions) in zip(found.parts, sums, strict=True):
        yield from (f.times([d.weight], -d.periods) for f in fractions for d in part.delays)


def _held(found: Plan, fractions: Iterable[Fraction]) -> Fraction:
    """Their sum, times the factors in 1/z of the hold and of the modified transform."""
    fraction = total(fractions)
    for _ in range(found.hold.differences):
        fraction = fraction.times([S.One, -S.One], -1).reduced()
    return replace(fraction, shift=fraction.shift - (found.m is not None))


def _without_first_sample(grid: Grid, ordinary: Pulse, name: Form) -> Pulse:
    t, whole, found = grid.t, ordinary.fraction, ordinary.plan
    if found.count != 0 or any(d.periods < 0 for part in found.parts for d in part.delays):
        raise UnsupportedError("m = 1 is not supported with an advance or a symbolic delay")
    first = whole.numerator[0] if whole.numerator and whole.excess == 0 else S.Zero
    fraction = total([whole, Fraction((-first,))])
    form, names = written_with_names(grid, fraction)
    t.step(
        "modified.whole-period",
        "Leave out the first sample.",
        "With $m = 1$ the sum is that of $G(z)$ from its second term on. The first is "
        "$g(0) = {first}$, the limit of $G(z)$ for large $z$.",
        first=first,
    )
    G = label("G(z)", ordinary.value)
    t.claim([fraction.excess if fraction.numerator else -1, 0], ["<"])
    grid.let(name, G - first, form, names=names)
    return Pulse(form, (fraction,), ordinary.region, found)


def _region(grid: Grid, fractions: Iterable[Fraction]) -> Form | None:
    """Outside the largest pole. Sizes that the facts cannot compare are all kept."""
    bases = dict.fromkeys(base for fraction in fractions for base in fraction.bases)
    reals = {base: _real_part(base.rate / grid.T) for base in bases}
    if not (rates := greatest(dict.fromkeys(reals.values()))):
        return None
    for base, real in reals.items():
        _claim_size(grid, base, real, rates)
    radii = [exponential(rate * grid.T) for rate in sorted(rates, key=size)]
    radius = call("max", *radii) if len(radii) > 1 else hold(radii[0])
    return Chain((call("abs", grid.z), radius), (">",))


def _claim_size(grid: Grid, base: PoleFactor, real: Expr, rates: list[Expr]) -> None:
    """The roots of the base have the size e^(real T), which is not beyond all those of `rates`."""
    last, degree = base.coefficients[-1], len(base.coefficients) - 1
    radius = hold(exponential(real * grid.T))
    if is_real(last):
        grid.t.claim([hold(last) ** 2, radius ** (2 * degree)])
    else:
        grid.t.claim([last, -call("exp", base.rate)])
        grid.t.claim([radius, call("exp", call("re", base.rate / grid.T) * grid.T)])
    grid.t.claim([all(signs(real - rate) == {1} for rate in rates), False])


def _real_part(value: Expr) -> Expr:
    if is_real(value):
        return value
    if value.has(Root) or not is_real(value.xreplace({sp.I: S.One})):
        return sp.re(value, evaluate=False)
    return real_imaginary(value)[0]
