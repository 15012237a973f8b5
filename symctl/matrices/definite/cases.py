"""Finding where the kind changes, when the signs depend on parameters."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sympy import Expr, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.errors import InputError, UnsupportedError
from symctl.exact import conditions
from symctl.exact.arithmetic.tidy import real_imaginary
from symctl.exact.atoms import ordered, unfold
from symctl.exact.decisions.signs import sign, signs
from symctl.exact.facts import Condition, Facts, assuming, current
from symctl.exact.ranges.intervals import (
    RealSet,
    SignChart,
    UnsolvedError,
    allowed_values,
    sign_chart,
)
from symctl.exact.ranges.regions import ALWAYS, NEVER, Region, impossible
from symctl.matrices.definite.criteria import (
    DIRECTION,
    INDEFINITE,
    KINDS,
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    POSITIVE,
    Indicator,
    kind_from_signs,
)
from symctl.notation.forms.basic import hold
from symctl.notation.forms.statements import Chain
from symctl.steps.sign_table import name_edges, sign_table
from symctl.trace.sentences import Sentence, listed, sentence
from symctl.trace.tracer import Tracer

Cases = dict[str, Region]  # where each kind holds, the strongest kind first


def always(kind: str) -> Cases:
    return {kind: ALWAYS}


def by_sign_chart(
    t: Tracer,
    A: Matrix,
    indicators: Sequence[Indicator],
    divisors: Sequence[Expr] = (),
    apart: Callable[[Symbol, Expr], str] | None = None,
) -> Cases | None:
    """Every case, if A is rational in one parameter. `apart` treats the zeros of the divisors."""
    symbols = ordered(A.free_symbols)
    if not symbols:
        raise UnsupportedError("the sign of a constant in this matrix could not be decided")
    x, values = symbols[0], [indicator.value for indicator in indicators]
    allowed = allowed_values(x)
    try:
        chart = sign_chart([*values, *divisors], x, allowed.edges) if len(symbols) == 1 else None
    except UnsolvedError:
        chart = None
    if chart is None:
        return None
    t.step(
        "definite.cases",
        "Follow the signs as {x} varies.",
        "A sign can change only at a zero or a pole, so one value of {x} settles each stretch "
        "between those points.",
        x=x,
    )
    name_edges(t, chart.edges, x)
    kinds, orders = {}, [indicator.order for indicator in indicators]
    for cell in (cell for cell, inside in enumerate(allowed.on(chart.edges)) if inside):
        found = [row[cell] for row in chart.signs]
        if apart is not None and not all(found[len(values) :]):
            kinds[cell] = apart(x, chart.edges[cell // 2])
        elif None not in found:
            kinds[cell] = kind_from_signs([s or 0 for s in found[: len(values)]], orders)
    shown = [n for n, value in enumerate(values) if value.has(x) and value not in values[:n]]
    columns = SignChart(chart.edges, tuple(chart.signs[n] for n in shown))
    sign_table(t, columns, x, [indicators[n].name for n in shown], kinds, "kind")
    present = [kind for kind in KINDS if kind in kinds.values()]
    if len(present) == 1:
        return always(present[0])
    cells = range(2 * len(chart.edges) + 1)
    sets = {k: RealSet.of(chart.edges, (kinds.get(c) == k for c in cells)) for k in present}
    return {kind: Region.from_set(found, x) for kind, found in sets.items()}


def _reduced(required: Sequence[tuple[Expr, str]]) -> Region:
    """The inequalities `value relation 0`, less what the facts and the others imply."""
    before = current().known
    with assuming(current().copy()) as facts:
        try:
            for value, relation in required:
                conditions.require(unfold(value), relation)
        except InputError:
            return NEVER
        added = facts.since(before)
    if impossible(added):
        return NEVER
    for condition in added[::-1]:
        with assuming(Facts([*before, *(other for other in added if other != condition)])):
            if signs(condition.difference) <= condition.signs:
                added.remove(condition)
    return Region.of([added])


def _where_each_holds(
    t: Tracer, kinds: Sequence[str], needs: Callable[[str], tuple[Sentence, list[tuple[Expr, str]]]]
) -> Cases:
    """`needs` gives what a kind needs, in words and as inequalities."""
    regions = {}
    for kind in kinds:
        words, required = needs(kind)
        region = _reduced(required)
        outcome = {NEVER: "cannot be", ALWAYS: "always holds"}.get(region, "means {region}")
        text = "To be {kind} it needs {words}, which " + outcome + "."
        t.say(text, kind=kind, words=words, region=region)
        if region == ALWAYS:
            return always(kind)
        if region != NEVER:
            regions[kind] = region
    return regions


def definite_cases(t: Tracer, indicators: Sequence[Indicator]) -> Cases:
    """The inequalities that make A definite: none if it is seen that it never is."""
    leading = [indicator for indicator in indicators if indicator.leading]

    def needs(kind: str) -> tuple[Sentence, list[tuple[Expr, str]]]:
        side = DIRECTION[kind]
        wanted = [Chain((i.name, hold(0)), (">" if side**i.order > 0 else "<",)) for i in leading]
        return listed(wanted), [(i.towards(side), ">") for i in leading]

    t.step("definite.conditions", "State the conditions.")
    return _where_each_holds(t, (POSITIVE, NEGATIVE), needs)


def remaining_cases(t: Tracer, A: Matrix, indicators: Sequence[Indicator]) -> Cases:
    """The other kinds, for a matrix that is never definite."""

    def needs(kind: str) -> tuple[Sentence, list[tuple[Expr, str]]]:
        side = DIRECTION[kind]
        words = sentence(f"the signs of the definite case or zeros, and a {kind.split()[0]} trace")
        return words, [*((i.towards(side), ">=") for i in indicators), (side * A.trace(), ">")]

    t.step("definite.semidefinite", "See where it is semidefinite.")
    if regions := _where_each_holds(t, (NONNEGATIVE, NONPOSITIVE), needs):
        return regions
    t.say("So it is indefinite wherever it is not zero.")
    parts = ordered({p for entry in A for p in real_imaginary(entry) if sign(p) != 0})
    if any(0 not in signs(part) for part in parts):
        return always(INDEFINITE)
    unequal: list[Condition] = list(dict.fromkeys(conditions.balanced(p, "!=") for p in parts))
    return {INDEFINITE: Region.of([c] for c in unequal)}


def all_cases(t: Tracer, A: Matrix, indicators: Sequence[Indicator]) -> Cases:
    return (
        by_sign_chart(t, A, indicators)
        or definite_cases(t, indicators)
        or remaining_cases(t, A, indicators)
    )
