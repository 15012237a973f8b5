"""Feedback in the canonical form, where it sets the free rows and nothing else."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import mul

import sympy as sp
from sympy import ImmutableMatrix as Matrix

from symctl.design.placement.canonical import Canonical, filled, find_canonical
from symctl.design.placement.poles import Wanted, real_factors
from symctl.design.structure.inverting import invert
from symctl.display.room import is_bulky
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation.forms.basic import Form, Label, hold, multiply
from symctl.notation.formulas import formula
from symctl.systems.realising.forms import companion
from symctl.trace.briefly import let_briefly
from symctl.trace.tracer import Tracer


def by_canonical_form(t: Tracer, A: Label, B: Label, wanted: Wanted, name: Form) -> Label:
    """The gain for a controllable pair."""
    first = name == formula("K")  # otherwise T may name an earlier change of coordinates
    form = find_canonical(t, A, B, None if first else "T_c")
    target = _target(t, form, wanted)
    rows, columns = form.free_rows, list(range(A.value.cols))
    t.say("Let $Delta$ be what must be taken from the free rows of {A} to get there.", A=form.A)
    change = hold(form.A.value.extract(rows, columns)) - target.extract(rows, columns)
    numbers = [] if is_bulky(change.value) else [change]
    return gain_from(t, form, let_briefly(t, "Delta", *numbers, tidy(change.value)), name)


def _dealt(factors: Sequence[Polynomial], sizes: Sequence[int]) -> list[Polynomial] | None:
    """The factors dealt out so that their degrees add up to each size, if a greedy deal does it.

    With degrees of one and two, taking the larger first never misses a deal.
    """
    left, blocks = sorted(factors, key=lambda factor: -factor.degree), []
    for size in sizes:
        hand: list[Polynomial] = []
        for factor in list(left):
            if sum(f.degree for f in hand) + factor.degree <= size:
                hand.append(factor)
                left.remove(factor)
        if sum(f.degree for f in hand) < size:
            return None
        blocks.append(reduce(mul, hand))
    return blocks


def _target(t: Tracer, form: Canonical, wanted: Wanted) -> Matrix:
    """The closed loop to aim for, which differs from the open loop only in the free rows."""
    t.step("place.target", "Choose the closed loop.")
    sizes, phi = [form.indices[i] for i in form.active], wanted.named
    blocks = _dealt(real_factors(wanted), sizes) if len(sizes) > 1 else None
    if blocks:
        t.say(
            "Feedback can set the free rows at will, so there are many gains. Split {phi} into "
            "a factor for each block, of degrees {sizes}.",
            phi=phi,
            sizes=sizes,
        )
        t.equal(phi, multiply(blocks))
        t.say("Make each block the companion matrix of its factor, and uncouple the blocks.")
    elif len(sizes) > 1:
        t.say(
            "Feedback can set the free rows at will, so there are many gains. Join the blocks "
            "into one companion matrix, whose last row holds the coefficients of {phi}, negated.",
            phi=phi,
        )
    else:
        t.say(
            "Feedback can set the last row at will. Make it the coefficients of {phi}, negated.",
            phi=phi,
        )
    target = Matrix(sp.diag(*map(companion, blocks or [wanted.polynomial])))
    return let_briefly(t, r"\hat A_f", target).value


def gain_from(t: Tracer, form: Canonical, change: Label, name: Form) -> Label:
    """A step to the gain that takes `change` from the free rows: K = M⁻¹ΔT⁻¹."""
    t.step("place.gain", "Find the gain.")
    active, inputs = form.active, len(form.indices)
    idle = [i + 1 for i in range(inputs) if i not in active]
    if idle:
        t.say(
            "{inputs} {idle} can do nothing that the others cannot, and may stay idle: "
            "{its} of {K} can be zero.",
            inputs="Input" if len(idle) == 1 else "Inputs",
            idle=idle,
            its="its row" if len(idle) == 1 else "their rows",
            K=name,
        )
    M = form.B.value.extract(form.free_rows, active)
    factors = [change, form.inverse]
    where = ", without the idle inputs," if idle else ""
    if linear.identity(len(active)) == M:
        t.say(
            "Each free row has an input to itself, so the gain on $xi${where} is $Delta$. "
            "Put $xi = {inverse} x$.",
            where=where,
            inverse=form.inverse,
        )
    else:
        t.say("The free rows of {B}{where} form", B=form.B, where=where)
        factors.insert(0, invert(t, t.let("M", M)))
        t.say(
            "So the gain $M^-1 Delta$ on $xi$ takes $Delta$ from the free rows of {A}. "
            "Put $xi = {inverse} x$.",
            A=form.A,
            inverse=form.inverse,
        )
    product = multiply(factors)
    if not idle:
        return let_briefly(t, name, *filled(product), product.value)
    t.equal(*filled(product), product.value)
    spread = linear.identity(inputs).extract(list(range(inputs)), active)
    return t.let(name, linear.product(spread, product.value))
