"""Placing the poles of any pair: split off what cannot move, then use the method that suits."""

from __future__ import annotations

from dataclasses import replace

from symctl.design.placement.ackermann import by_ackermann
from symctl.design.placement.canonical import filled
from symctl.design.placement.coefficients import by_coefficients
from symctl.design.placement.free_rows import by_canonical_form
from symctl.design.placement.one_input import through_one_input
from symctl.design.placement.poles import Wanted, show_wanted
from symctl.design.structure.krylov import (
    Split,
    find_hidden_modes,
    find_reach,
    split_pair,
)
from symctl.design.structure.pairs import Pair
from symctl.exact import linear
from symctl.exact.conditions import require_defined, vanishing_factors
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import Factor
from symctl.notation.forms.basic import Form, Group, Label, hold, over
from symctl.notation.formulas import formula, label, supplied, zero
from symctl.steps.roots import listed_roots
from symctl.trace.briefly import let_briefly
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.tracer import Tracer

_FOR_ONE_INPUT = {"ackermann": by_ackermann, "coefficients": by_coefficients}


def place_poles(
    t: Tracer, A: Label, B: Label, wanted: Wanted, method: str | None = None, dual: bool = False
) -> Label:
    """Steps to a gain K for A - BK; or with `dual`, where B is C, to L for A - LC."""
    pair, letter = Pair(A, B, dual), "L" if dual else "K"
    require_defined(A.value)
    require_defined(B.value)
    show_wanted(t, wanted)
    if pair.is_complete():
        return _place_all(t, pair, wanted, method, formula(letter))
    split = split_pair(t, pair, find_reach(t, pair))
    rest = _without_fixed_modes(t, pair, split, wanted, find_hidden_modes(t, pair, split))
    n, r, inputs = pair.n, split.rank, pair.turned(B.value).cols
    if not r:
        t.say("No pole has to move, so any gain will do.")
        return t.let(letter, pair.turned(linear.zeros(inputs, n)))
    t.say("Its roots are left to be placed in the {part} part.", part=pair.adjective)
    part = Pair(
        let_briefly(t, "A_11", split.A[:r, :r]),
        t.let("C_1" if dual else "B_1", split.B[:, :r] if dual else split.B[:r, :]),
        dual,
    )
    first = _place_all(t, part, rest, method, formula(f"{letter}_1"))
    t.step("place.return", "Return to the given coordinates.")
    t.say("The gain on the other states moves no pole, so leave it zero.")
    blocks = pair.stacked([first, zero(*((n - r, inputs) if dual else (inputs, n - r)))])
    whole, T = label(blocks, blocks.value), label("T", split.T)
    back = T if dual else supplied(T**-1, split.inverse)
    gain = pair.applied(whole, back)
    return let_briefly(t, letter, *filled(gain), gain.value)


def _place_all(t: Tracer, pair: Pair, wanted: Wanted, method: str | None, name: Form) -> Label:
    single = pair.turned(pair.B.value).cols == 1
    method = method or ("ackermann" if single else "canonical")
    if single and method != "canonical":
        return _FOR_ONE_INPUT[method](t, pair, wanted, name)
    if pair.dual:
        return _through_dual(t, pair, wanted, method, name)
    if method == "canonical":
        return by_canonical_form(t, pair.A, pair.B, wanted, name)
    return through_one_input(t, pair.A, pair.B, wanted, name, _FOR_ONE_INPUT[method])


def _through_dual(t: Tracer, pair: Pair, wanted: Wanted, method: str, name: Form) -> Label:
    t.step("observer.dual", "Pass to the dual pair.")
    t.say(
        "A matrix and its transpose have the same eigenvalues. So {L} is the transpose of a "
        "feedback gain $K_d$ that gives these poles to $A_d - B_d K_d$, where",
        L=name,
    )
    A = let_briefly(t, "A_d", pair.A.T, pair.A.value.T)
    B = t.let("B_d", pair.B.T, pair.B.value.T)
    gain = _place_all(t, Pair(A, B), wanted, method, formula("K_d"))
    t.step("observer.transpose", "Transpose the gain.")
    return let_briefly(t, name, gain.T, gain.value.T)


def named_modes(factors: list[Factor]) -> Sentence:
    """ "the mode at 1", or "the modes at 1 and 2"."""
    roots = list(dict.fromkeys(listed_roots(factors)))
    return sentence("the mode" + "s" * (len(roots) > 1) + " at {roots}", roots=roots)


def _without_fixed_modes(
    t: Tracer, pair: Pair, split: Split, wanted: Wanted, modes: list[Factor]
) -> Wanted:
    """What is left to place. There is no solution unless every fixed mode is wanted."""
    x, phi = wanted.x, wanted.named
    fixed = linear.characteristic_polynomial(split.hidden, x)
    t.step("place.fixed", "Compare the hidden modes with the wanted poles.")
    t.say(
        "No gain moves a hidden mode, so their polynomial {p} must divide {phi}.", p=fixed, phi=phi
    )
    quotient, remainder = divmod(wanted.polynomial, fixed)
    if remainder.degree < 0:
        rest = replace(
            wanted, polynomial=quotient, poles=(), typed=None, letter=wanted.letter + "_1"
        )
        t.let(rest.named.name, over(phi, fixed), quotient)
        return rest
    t.equal(phi, (Group(hold(fixed)) if quotient.expr == 1 else hold(quotient) * fixed) + remainder)
    t.say("The remainder is not zero.")
    t.require(min((c for _, c in remainder.terms()), key=lambda c: len(vanishing_factors(c))), "!=")
    missing = [f for f in modes if not _is_wanted(f, wanted.polynomial)]
    repeats = any(_is_wanted(replace(f, multiplicity=1), wanted.polynomial) for f in missing)
    lack = "do not include" + " in full" * (len(listed_roots(missing)) > 1)
    t.no_solution(
        "The pair is not {adjective}: no gain moves {modes}, which the wanted poles {lack}.",
        adjective=pair.adjective,
        modes=named_modes(missing),
        lack="do not include often enough" if repeats else lack,
    )


def _is_wanted(mode: Factor, polynomial: Polynomial) -> bool:
    divisor = Polynomial(mode.polynomial.coefficients, polynomial.x) ** mode.multiplicity
    return (polynomial % divisor).degree < 0
