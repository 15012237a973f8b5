"""The one partial-fraction routine. Other operations nest its steps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from sympy import Expr, Symbol

from symctl.exact.polynomials import Polynomial, RationalFunction
from symctl.exact.roots import Factor
from symctl.notation.forms import Form, Label, Letter, add, hold, multiply, over, raised
from symctl.notation.reading import label
from symctl.trace.root_steps import describe_roots, factored, find_roots, introduce_names, minus
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.tracer import Tracer
from symctl.transforms.fractions import cover_up, equating
from symctl.transforms.fractions.named_pairs import join_pair
from symctl.transforms.fractions.terms import Expansion, Term, product_of


@dataclass(frozen=True)
class _Slot:
    """The terms over one base in the expansion, before their coefficients are known."""

    factor: Factor
    pole: Expr
    base: Form
    width: int
    """The degree of the base, and so the number of unknowns in each term."""
    names: tuple[str, ...] = ()

    @property
    def orders(self) -> range:
        return range(self.factor.multiplicity, 0, -1)

    def numerators(self, values: Sequence[object]) -> list[tuple[object, ...]]:
        return [tuple(values[n : n + self.width]) for n in range(0, len(values), self.width)]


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
) -> Expansion:
    """Expand the rational function F in x. `title` and `why` open the first step.

    With `real`, each complex pair stays one quadratic. `real_pairs` takes a quadratic whose roots
    depend on the parameters to have a complex pair, and records that as a condition.
    """
    function = RationalFunction.of(F.value, x)
    real = real and function.is_real
    _show_cancelling(t, F, function)
    polynomial, numerator = divmod(function.numerator, function.denominator)
    factors = find_roots(t, function.denominator, real_pairs=real_pairs and function.is_real)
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
    slots = _slots(t, factors, x, real, keep_named_whole=by_equating)
    introduce_names(t, factors)
    if not factors[0].is_named or factors[0].multiplicity > 1 or len(factors) > 1:
        t.say("It has {poles}.", poles=describe_roots(factors, "pole"))
    if len(slots) == 1 and len(slots[0].names) == slots[0].width and not factors[0].is_named:
        t.say("That makes one term, which is already a partial fraction.")
        values = [[numerator.coefficient(n) for n in reversed(range(slots[0].width))]]
        t.equal(
            F,
            *([] if polynomial.degree >= 0 else [whole]),
            _expansion(polynomial, slots, values).form,
        )
        return _expansion(polynomial, slots, values)
    find = _by_equating if by_equating else _by_cover_up
    terms = find(t, [F, *([whole] if polynomial.degree < 0 else [])], polynomial, numerator, slots)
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
            t.equal(F, over(function.numerator, function.denominator))


def _slots(
    t: Tracer, factors: Sequence[Factor], x: Symbol, real: bool, keep_named_whole: bool
) -> list[_Slot]:
    slots = []
    for f in sorted(factors, key=lambda factor: factor.roots != (0,)):
        if keep_named_whole if f.is_named else real and f.pairs:
            slots.append(_Slot(f, f.roots[0], hold(f.polynomial), f.polynomial.degree))
        else:
            slots += [_Slot(f, root, minus(x, root), 1) for root in f.roots]
    counts = [slot.width * slot.factor.multiplicity for slot in slots]
    names = iter(t.names.capitals(sum(counts)))
    return [
        replace(s, names=tuple(next(names) for _ in range(n)))
        for s, n in zip(slots, counts, strict=True)
    ]


def _terms(slots: Sequence[_Slot], values: Sequence[Sequence[Expr]]) -> Iterator[Term]:
    for slot, found in zip(slots, values, strict=True):
        for order, numerator in zip(slot.orders, slot.numerators(found), strict=True):
            if any(c != 0 for c in numerator):
                yield Term(numerator, slot.base, order, slot.pole)


def _expansion(
    polynomial: Polynomial, slots: Sequence[_Slot], values: Sequence[Sequence[Expr]]
) -> Expansion:
    return Expansion(polynomial, tuple(_terms(slots, values)), [slot.factor for slot in slots])


def _unknowns(slot: _Slot, values: Sequence[Expr]) -> list[Label]:
    return [label(Letter(name), value) for name, value in zip(slot.names, values, strict=True)]


def _tops(slot: _Slot, values: Sequence[Expr], x: Symbol) -> list[Form]:
    """A, or Bx + C, for each order."""
    return [
        add(multiply([u, raised(x, slot.width - 1 - n)]) for n, u in enumerate(unknowns))
        for unknowns in slot.numerators(_unknowns(slot, values))
    ]


def _show_ansatz(
    t: Tracer,
    start: Sequence[Form],
    polynomial: Polynomial,
    slots: Sequence[_Slot],
    values: Sequence[Sequence[Expr]],
) -> None:
    """The form with its unknowns. They carry the values found, so this line is checked too."""
    fractions = [
        over(top, raised(slot.base, order))
        for slot, found in zip(slots, values, strict=True)
        for order, top in zip(slot.orders, _tops(slot, found, polynomial.x), strict=True)
    ]
    t.equal(*start, add([polynomial, *fractions]))


def _by_cover_up(
    t: Tracer,
    start: Sequence[Form],
    polynomial: Polynomial,
    numerator: Polynomial,
    slots: Sequence[_Slot],
) -> list[Term]:
    factors = list({id(slot.factor): slot.factor for slot in slots}.values())
    found: dict[Expr, tuple[_Slot, list[Expr]]] = {}
    lines: list[cover_up.Line] = []
    for slot in slots:
        values, more = _cover_up_slot(t, numerator, factors, slot, found)
        found[slot.pole] = (slot, values)
        lines += more
    values_by_slot = [values for _, values in found.values()]
    _show_ansatz(t, start, polynomial, slots, values_by_slot)
    t.step("expand.cover-up", "Find the coefficients.")
    if any(slot.width == 1 for slot in slots):
        t.say("Cover up each factor and evaluate the rest at its pole.")
    if any(slot.width == 1 and slot.factor.multiplicity > 1 for slot in slots):
        t.say("Each lower power of a repeated pole takes one more derivative.")
    for line in lines:
        t.say(line) if isinstance(line, Sentence) else t.show(line)
    return list(_terms(slots, values_by_slot))


def _cover_up_slot(
    t: Tracer,
    numerator: Polynomial,
    factors: Sequence[Factor],
    slot: _Slot,
    found: dict[Expr, tuple[_Slot, list[Expr]]],
) -> tuple[list[Expr], list[cover_up.Line]]:
    factor, pole, first = slot.factor, slot.pole, slot.factor.roots[0]
    if slot.width == 2:
        return cover_up.quadratic_coefficients(t, numerator, factors, factor, slot.names)
    if factor.is_named and pole != first:
        values, lines = cover_up.sibling_coefficients(t, found[first][1], first, pole, slot.names)
        lead = [sentence("The same holds at the other roots.")] * (pole == factor.roots[1])
        return values, [*lead, *lines]
    if factor.is_named and factor.multiplicity == 1:
        value, lines = cover_up.simple_named_coefficient(
            t, numerator, factors, factor, slot.names[0]
        )
        return [value], lines
    if factor.pairs and pole != first and numerator.is_real:
        return cover_up.conjugate_coefficients(t, _unknowns(*found[first]), slot.names)
    cover = cover_up.covered(numerator, factors, factor, pole)
    return cover_up.pole_coefficients(t, cover, pole, slot.names, keep_named=factor.is_named)


def _by_equating(
    t: Tracer,
    start: Sequence[Form],
    polynomial: Polynomial,
    numerator: Polynomial,
    slots: Sequence[_Slot],
) -> list[Term]:
    x = numerator.x
    cofactors = [[_cofactor(slots, slot, order) for order in slot.orders] for slot in slots]
    multipliers = [
        Polynomial.of(cofactor.value * x**n, x)
        for slot, row in zip(slots, cofactors, strict=True)
        for cofactor in row
        for n in reversed(range(slot.width))
    ]
    solution = iter(equating.solve_for_coefficients(numerator, multipliers))
    values = [[next(solution) for _ in slot.names] for slot in slots]
    _show_ansatz(t, start, polynomial, slots, values)
    pairs = list(zip(slots, values, strict=True))
    cleared = add(
        multiply([top, cofactor])
        for (slot, found), row in zip(pairs, cofactors, strict=True)
        for top, cofactor in zip(_tops(slot, found, x), row, strict=True)
    )
    unknowns = [unknown for slot, found in pairs for unknown in _unknowns(slot, found)]
    equating.show_equating(t, numerator, cleared, unknowns, multipliers)
    terms: list[Term] = []
    for slot, found in pairs:
        own = list(_terms([slot], [found]))
        terms += (
            _split_named(t, x, slot, own, [n for s in slots for n in s.names])
            if slot.factor.is_named
            else own
        )
    return terms


def _cofactor(slots: Sequence[_Slot], slot: _Slot, order: int) -> Form:
    """The denominator without one term's share of it."""
    powers = [(s.base, s.factor.multiplicity - (order if s is slot else 0)) for s in slots]
    return product_of(powers)


def _split_named(
    t: Tracer, x: Symbol, slot: _Slot, terms: Sequence[Term], taken: Sequence[str]
) -> list[Term]:
    """Equating is done in rational numbers; the part over a named factor is then covered up."""
    part = add(term.written(x) for term in terms)
    t.step(
        "expand.split", "Split the part over {f}.", "It has one term for each root.", f=slot.base
    )
    numerator = RationalFunction.of(part.value, x).numerator
    for name in taken:
        t.names.reserve(name)
    roots = _slots(t, [slot.factor], x, real=False, keep_named_whole=False)
    return _by_cover_up(t, [part], Polynomial((), x), numerator, roots)


def _join_named_pairs(
    t: Tracer, x: Symbol, terms: Sequence[Term], factors: Sequence[Factor]
) -> list[Term]:
    t.step("expand.join", "Join the conjugate pairs.", "Their imaginary parts cancel.")
    pairs = [pair for factor in factors if factor.is_named for pair in factor.pairs]
    joined = [term for term in terms if not any(term.pole in pair for pair in pairs)]
    for upper, lower in pairs:
        joined += join_pair(
            t, x, *([term for term in terms if term.pole == p] for p in (upper, lower))
        )
    return joined
