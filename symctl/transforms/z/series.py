"""The inverse z-transform of exp(a/z), log(1 - a/z) and their kin, and of sums and delays."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Delta, Step
from symctl.exact.decisions.signals import sample
from symctl.exact.decisions.signs import signs
from symctl.exact.decisions.zero import is_zero
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.notation.forms.basic import Form, Label, Sum, add, hold, multiply, over, raised
from symctl.notation.forms.calculus import at, derivative
from symctl.notation.forms.functions import call
from symctl.notation.formulas import formula, label
from symctl.signals.forms import SampleName
from symctl.signals.linear_operators import first_samples
from symctl.signals.modes import power_of
from symctl.signals.writing import gated, moved, rescaled, scaled
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.ratios import ENTIRE
from symctl.transforms.tables import show_parts
from symctl.transforms.z.delays import cite_shift, invert_part
from symctl.transforms.z.long_division import first_index, in_negative_powers
from symctl.transforms.z.region import Region
from symctl.transforms.z.special import LOGARITHMIC, Special, ratio_in, refuse
from symctl.transforms.z.table import PAIRS
from symctl.transforms.z.table_form import table_form

_MACLAURIN = {
    sp.sin: "sin(w) = w - w^3/3! + w^5/5! - ...",
    sp.cos: "cos(w) = 1 - w^2/2! + w^4/4! - ...",
    sp.sinh: "sinh(w) = w + w^3/3! + w^5/5! + ...",
    sp.cosh: "cosh(w) = 1 + w^2/2! + w^4/4! + ...",
}


@dataclass(frozen=True)
class Series:
    """A sequence that is `body` from k = start on. If that is 1, `first` is the sample at 0."""

    body: Form
    start: int = 0
    first: Expr = sp.S.Zero

    def placed(self, k: Symbol, index: Expr, one_sided: bool = False) -> list[Form]:
        """Its terms at the index. A step that is on from k = 0 is left out if `one_sided`."""
        body, edge = moved(self.body, k, index), index - self.start
        always = one_sided and edge.xreplace({k: sp.S.Zero}) >= 0
        pulse = [scaled([hold(self.first)], hold(Delta(index)))] if self.first != 0 else []
        return [body if always else gated([body], Step(edge)), *pulse]

    def written(self, k: Symbol) -> Form:
        return add(self.placed(k, k))


def series_of(t: Tracer, F: Label, z: Symbol, k: Symbol, name: str, method: str | None) -> Series:
    """The sequence of one function that is a series in 1/z."""
    function = F.value
    line = _line_in_reciprocal(function.args[0], z, function) if function.func is sp.log else None
    if line and line[0] == 1:
        return _of_plain_logarithm(t, -line[1], z, k, name)
    if isinstance(function, LOGARITHMIC):
        return _by_differentiating(t, F, z, k, name, method)
    if isinstance(function, ENTIRE) or (function.is_Pow and not function.base.has(z)):
        body = _of_entire(t, F, z, k)
    elif function.is_Pow and not function.exp.has(z):
        body = _of_power(t, F, z, k)
    else:
        refuse(function)
    return Series(t.let(name + "({k})", body, k=k).content)


def _line_in_reciprocal(value: Expr, z: Symbol, whole: Expr) -> tuple[Expr, Expr] | None:
    """c and a, if the value is c + a/z."""
    line = ratio_in(value * z, z, whole)
    if line.denominator.degree or line.numerator.degree > 1:
        return None
    return line.numerator.coefficient(1), line.numerator.coefficient(0)


def _of_entire(t: Tracer, F: Label, z: Symbol, k: Symbol) -> Form:
    function = F.value
    argument = function.exp * sp.log(function.base) if function.is_Pow else function.args[0]
    constant, a = _line_in_reciprocal(argument, z, function) or refuse(function)
    term = over(power_of(a, k), call("factorial", k))
    if type(function) not in _MACLAURIN:
        t.step("inverse-z.exponential", "Use the exponential series.")
        if constant != 0 or function.is_Pow:
            t.equal(F, multiply([sp.exp(constant), call("exp", over(a, z))]))
        t.say("The coefficient of $w^{k}$ in $e^w$ is $1/{k}!$, which is the table's", k=k)
        PAIRS["factorial"].cite(t, "transform", "sequence", a=a, k=k, z=z)
        return multiply([sp.exp(constant), term])
    if constant != 0:
        refuse(function)
    if isinstance(function, (sp.sin, sp.cos)):
        pattern: Form = call(function.func.__name__, sp.pi * k / 2)
    else:
        swing = hold(-1) ** k
        pattern = (1 + swing if isinstance(function, sp.cosh) else 1 - swing) / 2
    t.claim([argument, a / z])
    t.step("inverse-z.series", "Expand in powers of ${z}^-1$.", "Put $w = {w}$ in", z=z, w=a / z)
    t.cite(_MACLAURIN[type(function)])
    t.say("The factor {p} gives these signs, and is 0 for the missing powers, so", p=pattern)
    return multiply([term, pattern])


def _of_power(t: Tracer, F: Label, z: Symbol, k: Symbol) -> Form:
    base, exponent = F.value.args
    line = _line_in_reciprocal(base, z, F.value)
    if line is None:
        line, exponent = _line_in_reciprocal(1 / base, z, F.value), -exponent
    if line is None or signs(line[0]) != {1}:
        refuse(F.value)
    scale, a = line[0] ** exponent, tidy(line[1] / line[0])
    t.step("inverse-z.binomial", "Use the binomial series.")
    t.say("The coefficient of $w^{k}$ in $(1 + w)^b$ is $binomial(b, {k})$. The base is", k=k)
    bracket = multiply([line[0], in_negative_powers([sp.S.One, a], z)])
    t.equal(base, bracket if exponent == F.value.exp else over(1, bracket))
    t.say("so with $w = {w}$ and $b = {b}$", w=a / z, b=exponent)
    body = multiply([scale, hold(sp.binomial(exponent, k, evaluate=False)), power_of(a, k)])
    t.claim([at(body, k, 1) / z, multiply([scale, exponent, a / z])])
    return body


def _of_plain_logarithm(t: Tracer, a: Expr, z: Symbol, k: Symbol, name: str) -> Series:
    t.step("inverse-z.logarithm", "Use the logarithmic series.")
    t.say("The series $-log(1 - w) = w + w^2/2 + w^3/3 + ...$ is the table's")
    PAIRS["reciprocal"].cite(t, "transform", "sequence", a=a, k=k, z=z)
    series = Series(-over(power_of(a, k), k), 1)
    t.let(name + "({k})", series.written(k), k=k)
    return series


def _by_differentiating(
    t: Tracer, F: Label, z: Symbol, k: Symbol, name: str, method: str | None
) -> Series:
    inner = ratio_in(F.value.args[0], z, F.value)
    first = F.value.func(first_samples(inner, 1)[0])
    if inner.relative_degree < 0 or first.has(sp.zoo, sp.oo, -sp.oo):
        refuse(F.value)
    letter = t.names.first_free("H", "V")
    t.step(
        "inverse-z.differentiate",
        "Differentiate.",
        "That leaves a ratio of polynomials, and by the differentiation theorem it is the "
        "transform of {weighted}.",
        weighted=formula("{k} " + name + "({k})", k=k),
    )
    slope = -(hold(z) * derivative(F, z))
    H = t.let(letter + "({z})", slope, table_form(slope.value, z), z=z)
    h = invert_part(t, H, z, k, method, None, letter.lower())
    t.step(
        "inverse-z.divide",
        "Divide by {k}.",
        "That gives the samples from ${k} = 1$ on, where $delta({k})$ is zero. The sample at 0 is "
        "the limit of {F} for large {z}, which is {first}.",
        k=k,
        F=F,
        z=z,
        first=hold(first),
    )
    terms = [term for term in (h.terms if isinstance(h, Sum) else [h]) if not term.value.has(Delta)]
    if h.value.has(Step(k - 1)):  # a a^(k - 1) u(k - 1), where the step now says nothing
        terms = [hold(sp.powsimp(h.value.xreplace({Step(k - 1): sp.S.One})))]
    series = Series(over(add(terms), k), 1, first)
    t.let(name + "({k})", series.written(k), k=k)
    return series


def invert_sum(
    t: Tracer,
    X: Label,
    z: Symbol,
    k: Symbol,
    rational: Expr,
    specials: Sequence[Special],
    method: str | None,
    region: Region | None,
) -> Form:
    """Invert each function and the rational part, and add them with their weights and delays."""
    if is_alone(rational, specials):
        series = series_of(t, label(X.name, specials[0].function), z, k, "x", method)
        return add(series.placed(k, k, one_sided=region is None))
    labels = [label(f"{letter}({{z}})", s.function, z=z) for letter, s in lettered(t, specials)]
    R = label("R({z})", table_form(rational, z), z=z)
    t.step("inverse-z.split", "Take the transform apart.")
    weighted = [
        scaled([hold(c)], raised(z, -d), F)
        for F, special in zip(labels, specials, strict=True)
        for d, c in special.weights.items()
    ]
    others = [R] * (R.value != 0)
    show_parts(t, X, add([*weighted, *others]), [*labels, *others])
    found = [
        _invert_special(t, F, special, z, k, letter.lower(), method)
        for F, (letter, special) in zip(labels, lettered(t, specials), strict=True)
    ]
    if region is None:
        R = _without_early_terms(t, R, specials, found, z, k)
    terms: list[Form] = []
    for special, series in zip(specials, found, strict=True):
        for d, c in special.weights.items():
            index = d - k if special.leftward else k - d
            terms += [rescaled(c, term) for term in series.placed(k, index, region is None)]
    if R.value != 0:
        rest = invert_part(t, R, z, k, method, region, "r")
        terms += rest.terms if isinstance(rest, Sum) else [rest]
    t.step("inverse-z.assemble", "Put the parts together.")
    if delays := [d for special in specials for d in special.weights if d]:
        # Once the early terms have cancelled, an advance is a shift like any other.
        cite_shift(t, z, k, two_sided=region is not None or min(delays) < 0)
    return t.let("x({k})", add(terms), k=k).content


def is_alone(rational: Expr, specials: Sequence[Special]) -> bool:
    """Whether the transform is one bare function of 1/z."""
    first, *others = specials
    return rational == 0 and not others and first.weights == {0: 1} and not first.leftward


def lettered(t: Tracer, specials: Sequence[Special]) -> list[tuple[str, Special]]:
    """The names are not reserved, so that the check can use the same ones."""
    names = t.names.copy()
    return [(names.numbered("F") if specials[1:] else "F", special) for special in specials]


def _invert_special(
    t: Tracer, F: Label, special: Special, z: Symbol, k: Symbol, name: str, method: str | None
) -> Series:
    t.step("inverse-z.piece", "Invert {F}.", F=F)
    if special.leftward:
        t.say(
            "In the region it is a series in {z}. Putting $1/{z}$ for {z} reverses time, so invert",
            z=z,
        )
        mirrored = special.rightward(z)
        F = t.let("W({z})", mirrored, by=t.claim([F, at(mirrored, z, 1 / z)]), z=z)
        t.say("and take {f}.", f=formula(name + "({k}) = w(-{k})", k=k))
    with t.substeps():
        return series_of(t, F, z, k, "w" if special.leftward else name, method)


def _without_early_terms(
    t: Tracer, R: Label, specials: Sequence[Special], found: Sequence[Series], z: Symbol, k: Symbol
) -> Label:
    """Positive powers of z must cancel among the parts. Then R can do without its own."""
    function = RationalFunction.of(R.value, z)
    start = min(first_index(function), *(d for s in specials for d in s.weights))
    if start >= 0:
        return R
    own = first_samples(function, -start, start)
    t.step(
        "inverse-z.early",
        "Look at the positive powers of {z}.",
        "They would be samples before ${k} = 0$. Their coefficients, over all the parts, are",
        z=z,
        k=k,
    )
    for n, coefficient in enumerate(own, start):
        shares = [
            tidy(c * sample(series.written(k).value, k, n - d))
            for special, series in zip(specials, found, strict=True)
            for d, c in special.weights.items()
            if n >= d
        ]
        parts = add([*shares, coefficient])
        name = label(SampleName(formula("x({n})", n=n)), parts)
        if is_zero(t.work(name, *[parts] * isinstance(parts, Sum))) is not True:
            t.no_solution(
                "The term in {power} would be a sample before $k = 0$, and a one-sided transform "
                "has none.",
                power=z**-n,
            )
    if not any(own):
        return R
    t.say("They cancel, so only the proper part of {R} counts:", R=R)
    proper = R - in_negative_powers(own, z, start)
    return t.let("R0({z})", proper, table_form(proper.value, z), z=z)
