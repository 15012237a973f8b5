from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.atoms import ordered
from symctl.exact.decisions.signs import signs
from symctl.exact.facts import Role
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.inputs.kinds.basic import Function, Scalar, Signal
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import Form, hold, multiply, raised
from symctl.notation.formulas import formula, label
from symctl.signals.modes import complex_modes
from symctl.signals.pieces import cut
from symctl.signals.writing import powers_of
from symctl.steps.roots import minus
from symctl.trace.figures import PoleZero, Waveform
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer
from symctl.transforms.convergence import Reaches, claim_edge, outermost
from symctl.transforms.laplace.check import certify_pair
from symctl.transforms.laplace.definition import by_definition
from symctl.transforms.laplace.integral import defining_integral
from symctl.transforms.laplace.lookup import by_table


@dataclass(frozen=True)
class _Abscissa(Scalar):
    """A real number, or minus infinity."""

    def convert(self, form: Form, variable: Symbol | None) -> Any:
        return tidy(form.value)


def _variable(t: Tracer) -> Symbol:
    return t.symbol(Role.VARIABLE, "s", "p")


def certify(t: Tracer, answer: dict[str, Any], f: Expr) -> None:
    time, s = t.variable_of("f"), _variable(t)
    if "F" in answer:
        certify_pair(t, f, answer["F"], time, s)
    if "abscissa" in answer:
        # The poles of the modes that last are those of the transform of the last stretch.
        tail = cut(f, time).tail
        F = answer["F"] if tail == f and "F" in answer else defining_integral(tail, time, s)
        lasting = complex_modes(tail, time).items()
        factors = (raised(minus(s, p), powers_of(c, time)[0][0] + 1) for p, c in lasting)
        t.claim([RationalFunction.of(F, s, limited=False).denominator, multiply(factors)])
        claim_edge(t, _reaches(f, time), time, answer["abscissa"])


def _reaches(f: Expr, time: Symbol) -> Reaches:
    """Only the last stretch matters, and there the growth of each exponential."""
    return [(hold(p), real_imaginary(p)[0]) for p in complex_modes(cut(f, time).tail, time)]


@operation(
    "Laplace transform",
    inputs={"f": Signal("the signal, a function of t", variables=("t",))},
    results={
        "F": Function("the transform", variables=("s",)),
        "abscissa": _Abscissa("the integral converges to the right of it; -inf if everywhere"),
    },
    methods={
        "table": "the table, with the theorems on delay and on multiplication by t",
        "definition": "integrate f(t) e^(-st), stretch by stretch",
    },
    certificate=certify,
)
def laplace(t: Tracer, f: Expr, method: str | None) -> None:
    """Find the Laplace transform F(s) of a signal f(t), and where it converges.

    The integral starts just before t = 0, so an impulse at 0 counts in full. The signal may hold
    sums and products of whole powers of t, exp, sin, cos, sinh, cosh, step(t - T) and impulses;
    delta(t, n) is the n-th derivative of the impulse. Symbolic instants are taken to be positive,
    and in some order, and so is what stands under a square root, as conditions. The abscissa is
    that for general values of the parameters: where they make the fastest-growing term vanish, the
    integral converges further to the left.
    """
    time, s = t.variable_of("f"), _variable(t)
    given = t.given("f", "f({t})", t=time)
    t.ask("Find $F({s})$ for", given, s=s)
    _require_real_roots(t, f, time)
    transform = by_definition if method == "definition" else by_table
    t.result("F", transform(t, label(given.name, f), time, s), "F({s})", s=s)
    abscissa = _abscissa(t, f, time, s)
    t.figure(Waveform("f", f, time), PoleZero("F", t.values["F"], s, (abscissa, S.Infinity)))
    if abscissa is S.NegativeInfinity:
        t.result("abscissa", abscissa, sentence("It converges for every {s}.", s=s))
    else:
        region = formula("Re({s}) > {edge}", s=s, edge=abscissa)
        t.result("abscissa", abscissa, sentence("It converges for {region}.", region=region))


def _require_real_roots(t: Tracer, f: Expr, time: Symbol) -> None:
    """sin(sqrt(k) t) is meant to oscillate, and its abscissa depends on that."""
    roots = [r for r in f.atoms(sp.Pow) if r.exp.is_Rational and r.exp.q == 2 and not r.has(time)]
    for radicand in ordered({root.base for root in roots}):
        # k > 0 and m > 0 say more to a reader than km > 0.
        pieces = [factor.as_base_exp()[0] for factor in sp.Mul.make_args(radicand)]
        for piece in (*pieces[:-1], radicand):
            if piece.free_symbols and is_real(piece) and {-1, 1} <= signs(piece):
                t.require(piece, ">")


def _abscissa(t: Tracer, f: Expr, time: Symbol, s: Symbol) -> Expr:
    reaches = _reaches(f, time)
    rates = ordered({rate for _, rate in reaches})
    edge = outermost(t, sorted(reaches, key=lambda reach: rates.index(reach[1])), time)
    t.step("laplace.abscissa", "Find where the integral converges.")
    if not rates:
        t.say("The signal is zero from some time on, so any {s} will do.", s=s)
        return edge
    t.say(
        "In the long run the signal is made of terms whose size goes as $e^(sigma {t})$, apart "
        "from powers of {t}, with $sigma$ equal to {rates}. The factor $e^(-{s} {t})$ overcomes "
        "such a term when $Re({s}) > sigma$.",
        t=time,
        s=s,
        rates=rates,
    )
    return edge
