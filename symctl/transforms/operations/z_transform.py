from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.errors import InputError, UnsupportedError
from symctl.exact.atoms import Delta, Impulse, Step
from symctl.exact.decisions.signs import signs
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.facts import Role
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.exact.substitution import put_in
from symctl.inputs.kinds.basic import Function, Scalar
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import hold, multiply, raised
from symctl.notation.forms.functions import call
from symctl.notation.forms.ordering import is_negative
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import formula, label
from symctl.notation.print.plain import to_plain
from symctl.signals.writing import from_zero
from symctl.trace.figures import PoleZero, Waveform
from symctl.trace.sentences import listed, sentence
from symctl.trace.tracer import Tracer
from symctl.transforms.z.arranging import rational_parts
from symctl.transforms.z.by_definition import ByDefinition
from symctl.transforms.z.by_table import ByTable
from symctl.transforms.z.checks import check_first_samples, check_recursion
from symctl.transforms.z.forward import as_samples
from symctl.transforms.z.inputs import SignalOrSamples
from symctl.transforms.z.pieces import has_pole_at_start, pieces, standard, tail
from symctl.transforms.z.sums import largest, magnitude, unstable_modes
from symctl.transforms.z.terms import Term, terms_of


@dataclass(frozen=True)
class _Sequence:
    """The input as a sequence: as it is first written, and with its switches made standard."""

    k: Symbol
    z: Symbol
    raw: Expr
    value: Expr
    delays: tuple[Expr, ...]
    """Those that are symbolic."""
    late: bool
    """Whether it is taken from k = 1 on, as 1/k is."""


def _sequence(t: Tracer, x: Expr, T: Expr | None) -> _Sequence:
    variable = t.variable_of("x")
    sampled = variable.name == "t"
    if x.has(Symbol("z")):
        raise InputError("a sequence cannot hold z; inverse-z goes from X(z) to x(k)")
    if x.has(Impulse):
        raise InputError("an impulse in t has no samples; write the unit pulse as delta(k)")
    if not sampled and x.has(Symbol("t")):
        raise InputError(
            f"x holds both t and {variable}; list {variable} under symbols if constant"
        )
    if sampled and T is None:
        raise InputError("a function of t needs the sample time T, which may be just the letter T")
    if not sampled:
        t.facts.declare(variable, Role.INDEX)
    k = t.symbol(Role.INDEX, "k", "n") if sampled else variable
    z = t.symbol(Role.VARIABLE, "z")
    if T is not None:
        if T.has(k, z, variable) or not is_real(T) or 1 not in signs(T):
            raise InputError("the sample time T must be a positive constant")
        t.require(T, ">")
        x = put_in(put_in(x, {Symbol("T"): T}), {variable: k * T} if sampled else {})
    delays: list[Expr] = []

    def settle(place: Expr) -> Expr:
        found = signs(place)
        if -1 in found and (1 not in found or all(map(is_negative, sp.Add.make_args(place)))):
            t.require(place, "<")  # step(k + n) is an advance: it switches before the first sample
            return sp.S.NegativeOne
        period = T.free_symbols if T is not None else set()
        if place.free_symbols & period or (sampled and not period):
            raise UnsupportedError(
                f"a delay of {to_plain(place)} samples need not be whole; give it as a number, "
                "or as a multiple of a symbolic T such as step(t - n T)"
            )
        t.require(place, ">=")
        delays.append(place)
        return place

    value = standard(x, k, settle)
    late = not delays and has_pole_at_start(value, k)
    value *= Step(k - 1) if late else 1
    return _Sequence(k, z, x, value, tuple(dict.fromkeys(delays)), late)


def _poles(x: Expr, k: Symbol) -> list[tuple[Term, int, int]]:
    """The term and the turn that write each mode that lasts, and the order of its pole."""
    terms = terms_of(tail(pieces(x, k)), k, start=None)
    ways = [(term, turn) for term in terms for turn in (1, -1)]

    def position(b: Expr) -> int:
        return next(
            n for n, (term, turn) in enumerate(ways) if proves_zero(term.pole(turn).value - b)
        )

    found = sorted((position(b), order) for b, order in unstable_modes(x, k))
    return [(*ways[n], order) for n, order in found]


def _is_plain(x: Expr, k: Symbol) -> bool:
    """Whether the zero test can follow x; it cannot binomial(4, k), sqrt(2^k) or step(k + n)."""
    roots = [p for p in x.atoms(sp.Pow) if p.base.has(k) and not p.exp.is_Integer]
    symbolic = [s for s in x.atoms(Step, Delta) if s.free_symbols != {k}]
    return not (roots or symbolic or x.has(sp.binomial, sp.S.Zero**k))


def certify(t: Tracer, answer: dict[str, Any], x: Expr, T: Expr | None) -> None:
    given = _sequence(t, x, T)
    k, z, value = given.k, given.z, as_samples(given.value, given.k)
    X = label("X({z})", answer["X"], z=z)
    if list(rational_parts(X.value, z)) != [1]:
        t.say("The defining series, summed mode by mode, gives the same:")
        t.equal(ByDefinition(t, k, z, None).of(label("x({k})", value, k=k)), t.written("X", answer))
        if not given.delays:
            check_first_samples(t, X, given.value, k, z)
        return
    check_recursion(t, X, given.value, k, z)
    below = RationalFunction.of(X.value, z, limited=False).denominator
    if poles := _poles(value, k):
        t.say("The radius is that of the outermost pole, as the denominator shows:")
        factors = [raised(hold(z) - term.pole(turn), n) for term, turn, n in poles]
        t.equal(below, multiply([raised(z, below.terms()[-1][0]), *factors]))


@operation(
    "z-transform",
    inputs={
        "x": SignalOrSamples(
            "a sequence in k or n, a function of t, or a list of samples", variables=("k", "t", "n")
        ),
        "T": Scalar("the sample time, for a function of t", optional=True, quantity="time"),
    },
    results={
        "X": Function("the transform", variables=("z",)),
        "radius": Scalar("the sum converges where abs(z) exceeds this"),
    },
    methods={
        "table": "split into terms, and use the table and the theorems",
        "definition": "sum the defining series",
    },
    certificate=certify,
)
def z_transform(t: Tracer, x: Expr, T: Expr | None, method: str | None) -> None:
    """Find the one-sided z-transform X(z) of a sequence, and where it converges.

    x is made of sums and products of polynomials (up to degree 30), a^k, exp, sin, cos, sinh,
    cosh, steps and pulses, and may be divided by (k + n)! or by distinct factors k + n with n
    whole. A sequence that ends may hold any function, or be a list such as [1, 2, 3]. Only k >= 0
    counts, and step(0) = 1. A sequence with a simple pole at k = 0, such as 1/k, is taken from
    k = 1 on; otherwise every sample must exist. A delay may be up to 200 samples, or a letter,
    which is then taken to be a whole number. The table method uses the difference theorems where
    x is typed as f(k) - f(k - 1) or f(k + 1) - f(k). For a running sum, convolve with 1.
    """
    variable = t.variable_of("x")
    stated = t.given("x", "x({v})", v=variable)
    t.ask(
        "Find $X(z)$ for", stated, *([t.given("T")] if T is not None and Symbol("T") != T else [])
    )
    given = _sequence(t, x, T)
    k, z = given.k, given.z
    sequence = label("x({k})", given.value, k=k)
    if variable != k:
        t.step("z-transform.sample", "Take the samples.", "Put $t = {kT}$.", kT=k * T)
    if given.late:
        t.step(
            "z-transform.late",
            "Start at ${k} = 1$.",
            "The formula has no value at ${k} = 0$, so take that sample to be 0, as tables do.",
            k=k,
        )
    if variable != k or given.late:
        t.show(t.definition(sequence))
    elif given.value != x:
        t.step("z-transform.one-sided", "Write it for whole ${k} >= 0$.", k=k)
        if given.raw != x or not _is_plain(x, k):
            t.show(t.definition(sequence))
        else:
            t.equal(label(sequence.name, x), given.value, qualifier=from_zero(k))
    name = formula("X({z})", z=z)
    way = (ByDefinition if method == "definition" else ByTable)(
        t, k, z, T if variable != k else None
    )
    X = way.transform(sequence, name)
    radius = _converge(t, given)
    t.figure(Waveform("x", given.value, k), PoleZero("X", X.value, z, (radius, sp.oo)))
    t.result("X", X, name, qualifier=Chain((call("abs", z), hold(radius)), (">",)))
    if given.delays:
        noun = "is a whole number" if len(given.delays) == 1 else "are whole numbers"
        t.result("radius", radius, sentence("Here {n} {noun}.", n=given.delays, noun=noun))
    elif given.late:
        t.result("radius", radius, sentence("The sequence is taken from ${k} = 1$ on.", k=k))
    else:
        t.keep("radius", radius)


def _converge(t: Tracer, given: _Sequence) -> Expr:
    k, z = given.k, given.z
    value = as_samples(given.value, k)
    bases = list(dict.fromkeys(term.ratio for term, _, _ in _poles(value, k)))
    t.step("z-transform.radius", "Find where the sum converges.")
    if not bases:
        ends = not any(f.has(k) for f in value.atoms(sp.factorial))
        reason = "The sequence ends" if ends else "A factorial outgrows every power"
        t.say("{reason}, so the sum converges for all ${z} != 0$.", reason=reason, z=z)
        return sp.S.Zero
    radius = largest([magnitude(base) for base in bases])
    t.say(
        "A term that grows or decays like $p^{k}$ needs $abs({z}) > abs(p)$. "
        "Here $p$ is {bases}, so {need} $abs({z}) > {radius}$.",
        k=k,
        z=z,
        bases=listed(bases, "or"),
        need="the sum needs" if len(bases) == 1 else "all of them converge for",
        radius=radius,
    )
    return radius
