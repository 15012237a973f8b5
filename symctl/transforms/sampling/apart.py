"""A transform with many poles, left as a sum of fractions.

Over one denominator, n different poles give a numerator with up to 2^n products of exponentials.
"""

from __future__ import annotations

from dataclasses import replace

from sympy import S

from symctl.display.abridging import abridged
from symctl.notation.forms.basic import Form, Label, add, multiply, raised
from symctl.signals.writing import flat_sum
from symctl.transforms.sampling.fractions import Fraction, total
from symctl.transforms.sampling.grid import Grid
from symctl.transforms.sampling.plan import Plan

Summed = tuple[Label, tuple[Fraction, ...]]
"""The transform of the samples of one part under its name, and the fractions that make it up."""


def left_apart(grid: Grid, terms: list[tuple[Form, Fraction]], name: Form) -> Summed:
    grid.t.step(
        "sampled.add",
        "Add the terms.",
        "Over a common denominator they would be far longer, so leave them apart.",
    )
    whole = abridged(flat_sum([form for form, _ in terms]))
    return grid.t.let(name, whole), tuple(fraction for _, fraction in terms)


def assembled_apart(
    grid: Grid, found: Plan, sums: list[Summed], name: Form
) -> tuple[tuple[Fraction, ...], Form]:
    """The delays and the hold go into each term, where they may cancel its pole."""
    by_pole: dict[object, list[Fraction]] = {}
    for part, (_, fractions) in zip(found.parts, sums, strict=True):
        for fraction in fractions:
            delayed = (fraction.times([delay.weight], -delay.periods) for delay in part.delays)
            pole = frozenset(base.coefficients for base in fraction.bases)
            by_pole.setdefault(pole, []).extend(delayed)
    terms = []
    for fraction in map(total, by_pole.values()):
        for _ in range(found.hold.differences):
            fraction = fraction.times([S.One, -S.One], -1).reduced()
        terms.append(replace(fraction, shift=fraction.shift - (found.m is not None)))
    written, delay = add(map(grid.form, terms)), raised(grid.z, -found.count)
    grid.t.step("sampled.assemble", "Multiply by the factors in ${z}^-1$.", z=grid.z)
    outline = found.in_z(grid, [named for named, _ in sums])
    grid.let(name, outline, multiply([delay, abridged(written)]))
    return tuple(terms), multiply([delay, written])
