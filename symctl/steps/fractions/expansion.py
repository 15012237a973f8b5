"""The one partial-fraction routine. Other operations nest its steps."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr, Symbol

from symctl.display.room import has_many_roots
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.exact.polynomials.roots import Factor
from symctl.notation.forms.basic import Form, Label, add, multiply, over
from symctl.notation.formulas import label
from symctl.steps.fractions import cover_up, equating
from symctl.steps.fractions.covering import Factored
from symctl.steps.fractions.named_pairs import join_pair
from symctl.steps.fractions.named_roots import Line, show
from symctl.steps.fractions.terms import Expansion, PartialFraction, product_of
from symctl.steps.fractions.unknowns import (
    Slot,
    expansion_of,
    show_ansatz,
    slots_of,
    terms_of,
    tops_of,
    unknowns_of,
)
from symctl.steps.roots import describe_roots, factored, find_roots, introduce_names
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.tracer import Tracer


def expand(
    t: Tracer,
    F: Label,
    x: Symbol,
    *,
    real: bool = True,
    method: str | None = None,
    title: str | Sentence = "Set up the expansion.",
    why: str | Sentence = "",
    real_pairs: bool = True,
    factors: Sequence[Factor] = (),
) -> Expansion:
    """Expand the rational function F in x. `title` and `why` open the first step.

    With `real`, each complex pair stays one quadratic. `real_pairs` takes a quadratic whose roots
    depend on the parameters to have a complex pair, and records that as a condition. `factors`
    are those of the denominator, if the caller has found them already.
    """
    function = RationalFunction.of(F.value, x)
    real = real and function.is_real
    _show_cancelling(t, F, function)
    polynomial, numerator = divmod(function.numerator, function.denominator)
    factors = factors or find_roots(
        t, function.denominator, real_pairs=real_pairs and function.is_real
    )
    if not factors:
        t.step(
            "expand.polynomial", "Multiply out.", "{F} is a polynomial, so it has no poles.", F=F
        )
        t.equal(F, polynomial)
        return Expansion(polynomial, (), factors)
    whole = over(function.numerator, factored(factors))
    if polynomial.degree >= 0:
        t.step(
            "expand.divide",
            "Divide first.",
            "The numerator's degree is not below the "
            "denominator's, so long division takes out a polynomial.",
        )
        proper = over(numerator, function.denominator)
        t.equal(F, over(function.numerator, function.denominator), add([polynomial, proper]))
    t.step("expand.setup", title, why)
    by_equating = method == "coefficients"
    slots = slots_of(t, factors, x, real, keep_named_whole=by_equating)
    introduce_names(t, factors)
    if not factors[0].is_named or factors[0].multiplicity > 1 or len(factors) > 1:
        t.say("It has {poles}.", poles=describe_roots(factors, "pole"))
    if len(slots) == 1 and len(slots[0].names) == slots[0].width and not factors[0].is_named:
        t.say("That makes one term, which is already a partial fraction.")
        values = [[numerator.coefficient(n) for n in reversed(range(slots[0].width))]]
        t.equal(
            F,
            *([] if polynomial.degree >= 0 else [whole]),
            expansion_of(polynomial, slots, values).form,
        )
        return expansion_of(polynomial, slots, values)
    find = _by_equating if by_equating else _by_cover_up
    is_new = polynomial.degree < 0 and not (has_many_roots(factors) and whole.value == F.value)
    terms = find(t, [F, *[whole] * is_new], polynomial, numerator, slots)
    if real and any(factor.is_named and factor.pairs for factor in factors):
        terms = _join_named_pairs(t, x, terms, factors)
    return Expansion(polynomial, tuple(terms), factors)


def _show_cancelling(t: Tracer, F: Label, function: RationalFunction) -> None:
    x = function.x
    below = [p.base**-p.exp for p in F.value.args if p.is_Pow and p.exp.is_negative and p.has(x)]
    if F.value.is_Mul and all(part.is_polynomial(x) for part in below):
        typed = Polynomial.from_coefficients([1], x)
        for part in below:
            typed = typed * part
        common, rest = divmod(typed.monic(), function.denominator)
        if common.degree > 0 and rest.degree < 0:
            t.step(
                "expand.cancel",
                "Cancel the common factor.",
                "The numerator and the denominator share {common}.",
                common=common,
            )
            t.claim([typed.monic(), multiply([common, function.denominator])])
            t.equal(F, over(function.numerator, function.denominator))


def _by_cover_up(
    t: Tracer,
    start: Sequence[Form],
    polynomial: Polynomial,
    numerator: Polynomial,
    slots: Sequence[Slot],
) -> list[PartialFraction]:
    factors = list({id(slot.factor): slot.factor for slot in slots}.values())
    F = Factored.named(t, label(start[0], start[0].value), numerator, factors)
    found: dict[Expr, tuple[Slot, list[Expr]]] = {}
    lines: list[Line] = []
    for slot in slots:
        values, more = _cover_up_slot(t, F, slot, found)
        found[slot.pole] = (slot, values)
        lines += more
    values_by_slot = [values for _, values in found.values()]
    ansatz = show_ansatz(t, start, polynomial, slots, values_by_slot)
    t.step("expand.cover-up", "Find the coefficients.")
    if any(slot.width == 1 for slot in slots):
        t.say("Cover up each factor and evaluate the rest at its pole.")
    if any(slot.width == 1 and slot.factor.multiplicity > 1 for slot in slots):
        t.say("Each lower power of a repeated pole takes one more derivative.")
    F.explain(t)
    show(t, lines, ansatz)
    return list(terms_of(slots, values_by_slot))


def _cover_up_slot(
    t: Tracer, F: Factored, slot: Slot, found: dict[Expr, tuple[Slot, list[Expr]]]
) -> tuple[list[Expr], list[Line]]:
    factor, pole, first = slot.factor, slot.pole, slot.factor.roots[0]
    in_full = all(other.width != slot.width for other, _ in found.values())
    if slot.width == 2 and F.is_long:
        return cover_up.brief_quadratic_coefficients(t, F, factor, slot.names, in_full)
    if slot.width == 2:
        return cover_up.quadratic_coefficients(t, F, factor, slot.names)
    if factor.is_named and pole != first:
        values, lines = cover_up.sibling_coefficients(t, found[first][1], first, pole, slot.names)
        lead = [sentence("The same holds at the other roots.")] * (pole == factor.roots[1])
        return values, [*lead, *lines]
    if factor.is_named and factor.multiplicity == 1:
        value, lines = cover_up.simple_named_coefficient(
            t, F.numerator, F.factors, factor, slot.names[0]
        )
        return [value], lines
    if factor.pairs and pole != first and F.numerator.is_real:
        return cover_up.conjugate_coefficients(t, unknowns_of(*found[first]), slot.names)
    return cover_up.pole_coefficients(t, F, factor, pole, slot.names, in_full)


def _by_equating(
    t: Tracer,
    start: Sequence[Form],
    polynomial: Polynomial,
    numerator: Polynomial,
    slots: Sequence[Slot],
) -> list[PartialFraction]:
    x = numerator.x
    cofactors = [[_cofactor(slots, slot, order) for order in slot.orders] for slot in slots]
    system = equating.System(numerator, _multipliers(slots, x))
    solution = iter(system.solution)
    values = [[next(solution) for _ in slot.names] for slot in slots]
    ansatz = show_ansatz(t, start, polynomial, slots, values)
    pairs = list(zip(slots, values, strict=True))
    cleared = add(
        multiply([top, cofactor])
        for (slot, found), row in zip(pairs, cofactors, strict=True)
        for top, cofactor in zip(tops_of(slot, found, x), row, strict=True)
    )
    unknowns = [unknown for slot, found in pairs for unknown in unknowns_of(slot, found)]
    equating.show_equating(t, system, cleared, unknowns, ansatz)
    terms: list[PartialFraction] = []
    for slot, found in pairs:
        own = list(terms_of([slot], [found]))
        terms += (
            _split_named(t, x, slot, own, [n for s in slots for n in s.names])
            if slot.factor.is_named
            else own
        )
    return terms


def _multipliers(slots: Sequence[Slot], x: Symbol) -> list[Polynomial]:
    """What multiplies each unknown when the denominators are cleared."""
    whole = Polynomial.of(product_of([(s.base, s.factor.multiplicity) for s in slots]).value, x)
    found = []
    for slot in slots:
        base = Polynomial.of(slot.base.value, x)
        for order in slot.orders:
            cofactor = whole // base**order
            found += [cofactor * x**n if n else cofactor for n in reversed(range(slot.width))]
    return found


def _cofactor(slots: Sequence[Slot], slot: Slot, order: int) -> Form:
    """The denominator without one term's share of it."""
    powers = [(s.base, s.factor.multiplicity - (order if s is slot else 0)) for s in slots]
    return product_of(powers)


def _split_named(
    t: Tracer, x: Symbol, slot: Slot, terms: Sequence[PartialFraction], taken: Sequence[str]
) -> list[PartialFraction]:
    """Equating is done in rational numbers; the part over a named factor is then covered up."""
    part = add(term.written(x) for term in terms)
    t.step(
        "expand.split", "Split the part over {f}.", "It has one term for each root.", f=slot.base
    )
    numerator = RationalFunction.of(part.value, x).numerator
    for name in taken:
        t.names.reserve(name)
    roots = slots_of(t, [slot.factor], x, real=False, keep_named_whole=False)
    return _by_cover_up(t, [part], Polynomial((), x), numerator, roots)


def _join_named_pairs(
    t: Tracer, x: Symbol, terms: Sequence[PartialFraction], factors: Sequence[Factor]
) -> list[PartialFraction]:
    t.step("expand.join", "Join the conjugate pairs.", "Their imaginary parts cancel.")
    pairs = [pair for factor in factors if factor.is_named for pair in factor.pairs]
    joined = [term for term in terms if not any(term.pole in pair for pair in pairs)]
    for upper, lower in pairs:
        joined += join_pair(
            t, x, *([term for term in terms if term.pole == p] for p in (upper, lower))
        )
    return joined
