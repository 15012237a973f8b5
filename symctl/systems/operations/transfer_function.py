from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy as sp
from sympy import Expr

from symctl.errors import InputError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import parameters
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.exact.polynomials.roots import Factor
from symctl.inputs.dynamics import read_dynamics, transform_equation
from symctl.inputs.kinds.basic import Function, Scalar, Truth, Values
from symctl.inputs.kinds.equations import Equations
from symctl.inputs.kinds.ratios import is_written_in
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import Form, Label, hold, multiply
from symctl.notation.forms.calculus import applied, at
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import formula, label
from symctl.signals.domain import Domain, domain_of_transform
from symctl.steps.roots import describe_roots, factored, find_roots, introduce_names, listed_roots
from symctl.steps.stability.check import check_decay, check_lasting, claim_verdict, claimed_count
from symctl.steps.stability.poles import unstable_root
from symctl.systems.cancelling import lowest_terms, reduce_transfer
from symctl.systems.inputs import SYSTEM, Transfer, read_transfer, transfer_of
from symctl.systems.quantities import LimitFromAbove
from symctl.systems.standard_forms import (
    root_product,
    show_time_constants,
    show_zero_pole_gain,
)
from symctl.trace.figures import PoleZero
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer


def certify(t: Tracer, answer: dict[str, Any], equation: tuple[Chain, ...] | None) -> None:
    if equation is None:
        x = t.variable_of("G")
        t.say("The answer is the function that was given:")
        t.equal(t.given("G").content, label("G({x})", answer["reduced"], x=x))
    else:
        dynamics = read_dynamics(equation, t.variable_of("equation"))
        x, wave = dynamics.x, "e^(s t)" if dynamics.x.name == "s" else "z^k"
        t.say(
            "The input {wave} and the output $G({x}) {wave}$ satisfy the equation. "
            "Divided by {wave}, it reads",
            wave=formula(wave),
            x=x,
        )
        t.equal(*dynamics.with_signals(label("G({x})", answer["reduced"], x=x), hold(1)))
    F = RationalFunction.of(answer["reduced"], x)
    parts = (("poles", "denominator", F.denominator), ("zeros", "numerator", F.numerator))
    for noun, part, p in parts:
        t.claim([len(answer[noun]), max(p.degree, 0)])
        if p.degree == 1:
            t.say("Its {part} vanishes at the {noun}:", noun=noun[:-1], part=part)
            t.equal(at(hold(p), x, answer[noun][0]), 0)
        elif p.degree > 1:
            t.say("The {noun} multiply out to its {part}:", noun=noun, part=part)
            product = multiply([p.leading, *root_product(answer[noun], x)])
            name = label(part[0].upper() + "({x})", p, x=x)
            t.equal(product, name if t.reads_alike(product, p) else p)
    domain = domain_of_transform(x)
    gain = LimitFromAbove(hold(answer["reduced"]), x, domain.rest)
    t.claim([sp.oo if gain.value is -sp.oo else gain, answer["dc_gain"]])
    _check_stability(t, F, domain, answer["stable"])


def _check_stability(t: Tracer, F: RationalFunction, domain: Domain, stable: bool) -> None:
    if F.relative_degree < 0:
        t.claim([False, stable])
    elif stable:
        lead = "The coefficients too show that it is stable"
        check_decay(t, F.denominator.factor(), domain, lead)
    else:
        pieces = F.denominator.factor() if F.denominator.is_real else []
        if not any(check_lasting(t, p, domain) for p, _ in pieces if p.degree > 1):
            claim_verdict(t, F.denominator, domain, stable)


def _unreduced(t: Tracer, form: Form) -> str | None:
    for x in (x for x in t.facts.roles if x.name in ("s", "z") and is_written_in(form, x)):
        if transfer_of(label("G", form), x).common.degree > 0:
            return "its numerator and its denominator still have a common factor"
    return None


@operation(
    "Transfer function",
    inputs={
        "G": SYSTEM["G"],
        "equation": Equations(
            "in place of G: a differential or difference equation, such as y'' + 3y' = u' + u",
            variables=("t", "k", "n"),
            optional=True,
        ),
    },
    results={
        "reduced": Function("G in lowest terms", written=_unreduced),
        "poles": Values("the poles that are left", unordered=True),
        "zeros": Values("the zeros that are left", unordered=True),
        "dc_gain": Scalar("G at s = 0 or z = 1; inf if that is a pole", quantity="gain"),
        "stable": Truth("whether every bounded input gives a bounded output"),
    },
    certificate=certify,
)
def transfer_function(t: Tracer, G: Expr | None, equation: tuple[Chain, ...] | None) -> None:
    """Reduce a transfer function, and find its poles, zeros, DC gain and stability.

    Each cancellation is named, with a warning if the hidden mode does not decay. The results are
    those of the reduced function, so `stable` is stability from input to output; an improper
    function is not stable. Where stability depends on parameters, the answer states the conditions
    for it. The steps give the zero-pole-gain form, and in s the time-constant form.

    An equation is linear, with constant coefficients. Its output is y, or else the first signal
    that is not u or r. Its input is the other signal, or a bare u, r, f, x, v, e, w, F or U.
    """
    given = _posed(t, G, equation)
    x, F = given.x, reduce_transfer(t, given)
    form = lowest_terms(given)
    named = Label(given.given.name, form)
    t.result("reduced", form, named.name)
    t.figure(PoleZero("G", form.value, x))
    poles = _roots(t, F.denominator, given.denominator // given.common, "pole", "denominator")
    zeros = _roots(t, F.numerator, given.numerator // given.common, "zero", "numerator")
    _require_apart(t, zeros, poles)
    for name, factors in (("poles", poles), ("zeros", zeros)):
        words = describe_roots(factors, name[:-1]) if factors else f"no {name}"
        t.result(name, listed_roots(factors), sentence("It has {words}.", words=words))
    if poles or zeros:
        lists = listed_roots(zeros), listed_roots(poles)
        show_zero_pole_gain(t, named, F.numerator.leading, *lists, x)
        if not given.discrete:
            show_time_constants(t, named, F, zeros, poles)
    _dc_gain(t, given, named)
    stable = _is_stable(t, given, poles)
    t.result("stable", stable, sentence(_verdict(t, given) if stable else "It is not stable."))


def _verdict(t: Tracer, G: Transfer) -> str:
    """The answer repeats the warning, for a reader who sees no steps."""
    hidden = claimed_count(t, G.common, G.domain)
    if hidden is None:
        return "It is stable from input to output, but a cancelled mode may not be."
    if hidden.on + hidden.outside:
        return "It is stable from input to output, but a cancelled mode does not decay."
    return "It is stable."


def _posed(t: Tracer, G: Expr | None, equation: tuple[Chain, ...] | None) -> Transfer:
    if (G is None) == (equation is None):
        raise InputError("give either G or equation (--equation)" + ", not both" * (G is not None))
    if equation is None:
        given = read_transfer(t)
        t.ask("Find the poles, the zeros, the DC gain and the stability of", given.given)
        return given
    dynamics = read_dynamics(equation, t.variable_of("equation"))
    t.ask(
        "Find the transfer function from {u} to {y}, with its poles, zeros, DC gain and "
        "stability, for",
        equation[0],
        u=sp.Symbol(dynamics.input),
        y=sp.Symbol(dynamics.output),
    )
    return transfer_of(transform_equation(t, dynamics), dynamics.x)


def _roots(t: Tracer, p: Polynomial, written: Polynomial, noun: str, part: str) -> list[Factor]:
    t.step(f"transfer-function.{noun}s", f"Find the {noun}s.")
    if p.degree < 1:
        t.say(
            f"The {part} is a constant, so there are none."
            if p.degree == 0
            else "The function vanishes everywhere, so no single point is listed."
        )
        if p.degree == 0:
            t.require(written.leading, "!=")
        return []
    factors = find_roots(t, p, stem="p" if noun == "pole" else "q")
    product = factored(factors, written.leading)
    is_split = len(factors) > 1 or factors[0].multiplicity > 1
    is_split = is_split and not t.reads_alike(written, product)
    is_shown = is_split or factors[0].is_named
    t.say(f"They are the roots of the {part}" + ("." if is_shown else " {p}."), p=written)
    t.require(written.leading, "!=")
    if is_split:
        t.equal(written, product)
    introduce_names(t, factors)
    t.say("So there {verb} {roots}.", verb=_verb(factors), roots=describe_roots(factors, noun))
    return factors


def _verb(factors: Sequence[Factor]) -> str:
    least = min(factor.multiplicity for factor in factors)
    return "is" if sum(len(f.roots) for f in factors if f.multiplicity == least) == 1 else "are"


def _require_apart(t: Tracer, zeros: Sequence[Factor], poles: Sequence[Factor]) -> None:
    """For special values of the parameters, a zero would cancel a pole."""
    before = len(t.facts.conditions)
    pairs = [(zero.polynomial, pole.polynomial) for zero in zeros for pole in poles]
    for p, q in pairs:
        if parameters(p.expr) or parameters(q.expr):
            t.require(_resultant(p, q), "!=")
    if len(t.facts.conditions) > before:
        t.say("Otherwise a zero would cancel a pole.")


def _resultant(p: Polynomial, q: Polynomial) -> Expr:
    stand_ins = {c: sp.Dummy() for c in (*p.coefficients, *q.coefficients) if not c.is_Rational}
    first, second = (sp.Poly([stand_ins.get(c, c) for c in f.coefficients], p.x) for f in (p, q))
    general = sp.S(first.resultant(second)).as_expr()
    return tidy(general.xreplace({dummy: c for c, dummy in stand_ins.items()}))


def _dc_gain(t: Tracer, G: Transfer, named: Label) -> None:
    point = G.domain.rest
    t.step(
        "transfer-function.dc-gain",
        "Find the DC gain.",
        "A constant input corresponds to ${x} = {point}$.",
        x=G.x,
        point=point,
    )
    name, F = applied(named, G.x, point), G.reduced
    if F.denominator(point) == 0:
        t.say("That is a pole, so the gain is infinite.")
        t.result("dc_gain", sp.oo, sentence("Its DC gain is infinite."))
        return
    gain = tidy(F.numerator(point) / F.denominator(point))
    t.equal(name, at(named.content, G.x, point), gain)
    t.result("dc_gain", gain, name)


def _is_stable(t: Tracer, G: Transfer, poles: Sequence[Factor]) -> bool:
    where, F = G.domain.place(), G.reduced
    t.step(
        "transfer-function.stability",
        "Judge the stability.",
        "Bounded inputs give bounded outputs just when {G} is proper and every pole lies {where}.",
        G=G.given,
        where=where,
    )
    if F.relative_degree < 0:
        t.say("It is improper, since its numerator has the higher degree, so it is not stable.")
        return False
    why = unstable_root(t, poles, G.domain, F.numerator.expr)
    if parameters(F.denominator.expr):
        t.say(sentence("So it is not stable: {why}.", why=why) if why else "It is then stable.")
    else:
        t.say(
            "So it is not stable." if why else "So it is stable." if poles else "It has no poles."
        )
    return why is None
