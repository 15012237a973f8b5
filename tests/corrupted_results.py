"""Planting a false result in a solution, as a bug in its method would, for its certificate."""

from dataclasses import replace

import sympy as sp

from symctl.errors import CheckError
from symctl.exact.facts import Condition, assuming
from symctl.exact.ranges.regions import Region
from symctl.inputs.operation import call_with
from symctl.notation.forms.basic import hold
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer


def corrupted(value, kind):
    """Values of the same kind that differ from it, each with a word for how."""
    if isinstance(value, bool):
        yield "negated", not value
    elif isinstance(value, str):
        others = [option for option in getattr(kind, "options", ()) if option != value]
        yield from (("as " + other, other) for other in others or [value + " not"])
    elif isinstance(value, Region):
        yield from _regions(value)
    elif isinstance(value, tuple):
        yield from _lists(value, kind)
    elif isinstance(value, sp.MatrixBase):
        for n in sorted({0, len(value) - 1} if len(value) else ()):
            entries = [entry + int(m == n) for m, entry in enumerate(value.flat())]
            yield f"entry {n + 1} + 1", sp.ImmutableMatrix(*value.shape, entries)
        if not value.is_zero_matrix:
            yield "doubled", 2 * value
    elif value.has(sp.oo, -sp.oo):
        yield "finite", sp.S(7)
    else:
        yield "+ 1", value + 1
        if value != 0 and not value.is_Integer:
            yield "halved", value / 2
        elif value > 0:
            yield "- 1", value - 1


def _lists(items, kind):
    if not items:
        words = getattr(kind, "options", ())
        yield "one more", (words[0] if words else sp.S(7),)
        return
    yield "one fewer", items[:-1]
    for n in sorted({0, len(items) - 1}):
        for how, item in list(corrupted(items[n], kind))[:1]:
            yield f"item {n + 1} {how}", (*items[:n], item, *items[n + 1 :])


def _regions(region):
    yield "emptied or filled", Region.of([] if region != Region.of([]) else [[]])
    for first in region.conditions[:1]:
        moved = Condition(first.left, first.relation, first.right + 1)
        chains = [
            [[c.left, c.relation, c.right] for c in (moved if c == first else c for c in part)]
            for part in region.alternatives
        ]
        yield "an end moved", Region.of(chains)


def is_rejected(posed, t: Tracer, name, value):
    """Whether the certificate fails, once `t` has worked the method and this result is changed."""
    result = t.results[name]
    shown = result.shown
    if isinstance(shown, Claim):
        shown = replace(shown, sides=(shown.sides[0], hold(value)))
    t.results[name] = replace(result, value=value, shown=shown)
    try:
        with assuming(t.facts), t.facts.provisional():
            t.step("check", "")
            call_with(posed.operation.certificate, (t, t.values), posed.inputs)
    except CheckError:
        return True
    finally:
        t.results[name] = result
    return False


def survivors(posed, t):
    """Each corruption that the certificate lets through."""
    for name, result in dict(t.results).items():
        for how, value in corrupted(result.value, posed.operation.results[name]):
            if not is_rejected(posed, t, name, value):
                yield name, how, value
