"""Testing that every pole lies left of the imaginary axis, or inside the unit circle."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr

from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Root
from symctl.exact.conditions import imply, parameters, require
from symctl.exact.decisions.signs import sign, signs
from symctl.exact.facts import assuming, current
from symctl.exact.fields.rewrite import conjugate, is_real
from symctl.exact.polynomials.location import sides
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import Factor
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, add, hold, raised
from symctl.notation.forms.calculus import applied, at
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.signals.domain import Domain
from symctl.steps.fractions.terms import Pieces
from symctl.steps.roots import describe_roots, find_roots, introduce_names
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.tracer import Tracer


def unstable_pole(t: Tracer, top: Expr, pieces: Pieces, domain: Domain) -> Sentence | None:
    """Test the irreducible factors under `top`. Returns words for a pole whose term lasts.

    Where that depends on the parameters, it records the conditions under which no term does.
    """
    symbolic = [p for p, _ in pieces if parameters(p.expr)]
    for p, count in pieces:
        if p not in symbolic and (why := _by_roots(t, p**count, domain)):
            _require_uncancelled(t, top, p)
            return why
    return _by_coefficients(t, top, symbolic, domain)


def _require_uncancelled(t: Tracer, top: Expr, p: Polynomial) -> None:
    """For special values of the parameters, the numerator may take the pole away."""
    if p.degree == 1:
        t.require(tidy(top.xreplace({p.x: -p.coefficient(0)})), "!=")
    elif top.is_polynomial(p.x):
        left = (Polynomial.of(top, p.x) % p).terms()
        if all(0 in signs(c) for _, c in left):
            t.require(
                left[0][1] if len(left) == 1 else sp.Add(*(c * conjugate(c) for _, c in left)), "!="
            )


def _by_roots(t: Tracer, p: Polynomial, domain: Domain) -> Sentence | None:
    factors = find_roots(t, p)
    introduce_names(t, factors)
    for factor in factors:
        if not factor.is_named:
            t.say("{f} gives {poles}:", f=factor.polynomial, poles=describe_roots([factor], "pole"))
        for pole, side in _placed(factor, domain).items():
            if side is None:
                raise UnsupportedError("a pole is too near the edge of stability to be placed")
            show_side(t, pole, side, domain)
            if side >= 0:
                return sentence("the pole {p} lies {where}", p=pole, where=domain.region(side))
    return None


def show_side(t: Tracer, root: Expr, side: int, domain: Domain) -> None:
    """Compare the real part of a root with 0, or its size with 1."""
    relation, boundary = "<=>"[side + 1], domain.boundary
    if root.free_symbols or root == domain.rest or (root.has(Root) and not side):
        if not root.has(Root) and sign(excess := boundary.excess(root)) is not None:
            t.claim([excess, 0], [relation])
        elif isinstance(root, Root) and not side:  # its real part is dear, but it is its own image
            x = sp.Dummy()
            t.claim([at(boundary.mirrored(Polynomial(root.coefficients, x)), x, root), 0])
        t.say("{root} lies {where}.", root=root, where=domain.place(side))
    elif is_real(root) and not domain.discrete:
        t.compare(root, relation, 0)
    else:
        measure = call("abs" if domain.discrete else "re", root)
        is_plain = not side or is_real(root) or root.has(Root)
        worked = [] if is_plain else ["=", tidy(measure.value)]
        t.compare(measure, *worked, relation, domain.rest)


def _placed(factor: Factor, domain: Domain) -> dict[Expr, int | None]:
    """The side of each root, but for the lower one of a pair."""
    lower = {pair[1] for pair in factor.pairs}
    found = zip(factor.roots, sides(factor, domain.boundary), strict=True)
    return {root: side for root, side in found if root not in lower}


def unstable_root(
    t: Tracer, factors: Sequence[Factor], domain: Domain, top: Expr = sp.S.One
) -> Sentence | None:
    """As `unstable_pole`, for roots that have been shown already."""
    placed = {factor: _placed(factor, domain) for factor in factors}
    for root, side in (item for found in placed.values() for item in found.items()):
        if side is not None and side >= 0:
            show_side(t, root, side, domain)
            return sentence("{root} does not lie {where}", root=root, where=domain.place())
    undecided = []
    for factor, found in placed.items():
        if None in found.values() or (factor.roots[1:] and factor.roots[0].free_symbols):
            undecided.append((factor.polynomial, 1))
        else:
            for root in found:
                show_side(t, root, -1, domain)
    return unstable_pole(t, top, undecided, domain) if undecided else None


def _by_coefficients(
    t: Tracer, top: Expr, factors: Sequence[Polynomial], domain: Domain
) -> Sentence | None:
    where = domain.place()
    tests = {p: claimed_tests(t, p, domain) for p in factors}
    for p, (lead, forms) in tests.items():
        for form in forms:
            if 1 not in signs(value := tidy(form.value)):
                t.say("{lead} only if {all} positive. But", lead=lead, all=_all_of(forms))
                t.compare(*_worked(form), *([] if value == 0 and form != hold(0) else ["<=", 0]))
                _require_uncancelled(t, top, p)
                return sentence("a root of {p} does not lie {where}", p=p, where=where)
    needed = _essential([tidy(form.value) for _, forms in tests.values() for form in forms])
    if needed is None:
        for lead, forms in tests.values():
            t.say("{lead} only if {all} positive.", lead=lead, all=_all_of(forms))
        return sentence("no values of the parameters put all the poles {where}", where=where)
    for value in needed:
        require(value, ">")
    for lead, forms in tests.values():
        t.say("{lead} exactly when", lead=lead)
        for form in forms:
            _require_positive(tidy(form.value))
            t.compare(*_worked(form), ">", 0)
    return None


def _require_positive(value: Expr) -> None:
    """a/b > 0 is recorded as ab > 0, from which the sign test cannot get back."""
    require(value, ">")
    imply(value)


def _all_of(forms: Sequence[Form]) -> Sentence:
    return sentence("{forms} are" if forms[1:] else "{forms} is", forms=forms)


def _worked(form: Form) -> list[Form | str]:
    value = hold(tidy(form.value))
    return [form] if form == value else [form, "=", value]


def _essential(values: Sequence[Expr]) -> list[Expr] | None:
    """Those whose being positive does not follow from the rest; None if they cannot all be."""

    def signs_given(others: Sequence[Expr], value: Expr) -> frozenset[int]:
        with assuming(current().copy()):
            for other in others:
                if 1 not in signs(other):
                    return frozenset()
                require(other, ">")
            return signs(value)

    kept = list(dict.fromkeys(values))
    for value in kept[::-1]:
        others = [other for other in kept if other != value]
        found = signs_given(others, value)
        if 1 not in found:
            return None
        kept = others if found == {1} else kept
    return kept


def claim_terms(t: Tracer, p: Polynomial) -> None:
    """For a test of the coefficients: that they are those of the polynomial which is shown."""
    with t.facts.provisional():
        t.claim([add(hold(p.coefficient(n)) * p.x**n for n in range(p.degree + 1)), p])


def claimed_tests(t: Tracer, p: Polynomial, domain: Domain) -> tuple[Sentence, list[Form]]:
    """`decay_tests`, with claims for the pole or the mapped polynomial that its words give."""
    x, (lead, tests) = p.x, decay_tests(p, domain)
    claim_terms(t, p)
    with t.facts.provisional():
        if p.degree == 1:
            t.claim([at(p, x, tidy(-p.coefficient(0))), 0])
            if p.is_real:
                t.claim([tests, [at(p, x, domain.rest), -at(p, x, -1)][: len(tests)]])
        elif domain.discrete and p.degree > 2:
            claim_terms(t, q := domain.boundary.straightened(p))
            t.claim([raised(1 - x, p.degree) * at(p, x, (1 + x) / (1 - x)), q])
    return lead, tests


def decay_tests(p: Polynomial, domain: Domain, letter: str = "P") -> tuple[Sentence, list[Form]]:
    """Words that lead up to them, and values that are all positive just when the roots decay."""
    where, boundary = domain.place(), domain.boundary
    P = label(letter + "({x})", p, x=p.x)
    slots = {"x": p.x, "p": p, "P": P, "where": where}
    if p.degree == 1:
        pole = tidy(-p.coefficient(0))
        by_parts = not domain.discrete or not p.is_real
        values = [-boundary.excess(pole)] if by_parts else [1 - pole, 1 + pole]
        lead = sentence("The pole {pole} lies {where}", pole=pole, where=where)
        return lead, [hold(tidy(value)) for value in values]
    if not p.is_real:
        raise UnsupportedError("a factor with parameters and complex coefficients must be linear")
    if not domain.discrete:
        return sentence("By Hurwitz's test, the roots of {p} lie {where}", **slots), _hurwitz(p)
    if p.degree == 2:
        lead = sentence("By Jury's test, the roots of ${P} = {p}$ lie {where}", **slots)
        return lead, [applied(P, p.x, 1), applied(P, p.x, -1), 1 - applied(P, p.x, 0)]
    q = boundary.straightened(p)
    lead = sentence(
        "Putting $(1 + {x})/(1 - {x})$ for {x} in {p} gives the numerator {q}. By Hurwitz's test "
        "on that, the poles lie {where}",
        q=q,
        **slots,
    )
    return lead, _hurwitz(q) if q.degree == p.degree else [applied(P, p.x, -1)]


def _hurwitz(p: Polynomial) -> list[Form]:
    """The coefficients and every other Hurwitz determinant, as Liénard and Chipart showed."""
    n = p.degree
    rows = [[p.coefficient(n - 1 + r - 2 * c) for c in range(n)] for r in range(n)]
    minors = [array([row[:m] for row in rows[:m]], bars=True) for m in range(n - 1, 1, -2)]
    open_ones = (c for c in dict.fromkeys(p.coefficients) if not (c.is_Rational and c > 0))
    return [*map(hold, open_ones), *minors]
