"""First-order difference equations whose coefficients are polynomials in the index."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, S, Symbol

from symctl import limits
from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Step
from symctl.exact.decisions.signals import sample
from symctl.exact.fields.generators import NotRationalError
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.inputs.kinds.equations import Known
from symctl.notation.forms.basic import Form, hold, multiply, over
from symctl.notation.forms.calculus import applied
from symctl.notation.forms.statements import Chain
from symctl.notation.print.plain import to_plain
from symctl.signals.modes import power_of, unmixed, waves_of
from symctl.signals.pieces import Pieces, pieces_of, piecewise
from symctl.signals.writing import flat_sum, pulses_form, scaled, times
from symctl.trace.tracer import Tracer
from symctl.transforms.equations.algebra import by_transform
from symctl.transforms.equations.constants import solved
from symctl.transforms.equations.homogeneous import subscripted
from symctl.transforms.equations.linear import Linear
from symctl.transforms.equations.starting import Start, show_start, starting


def cleared(equation: Linear) -> Linear:
    """The equation multiplied through, so that no coefficient has the index in a denominator."""
    k = equation.x
    common = Polynomial.of(S.One, k)
    for c in equation.coefficients.values():
        if c.has(k) and c.is_rational_function(k):
            below = RationalFunction.of(c, k).denominator
            common = common * below // common.gcd(below)
    if common.degree == 0:
        return equation
    coefficients = {i: tidy(c * common.expr) for i, c in equation.coefficients.items()}
    terms = sp.Add.make_args(equation.forcing)
    forcing = sp.Add(
        *(tidy(f * common.expr) if f.is_rational_function(k) else f * common.expr for f in terms)
    )
    return Linear(equation.name, k, coefficients, forcing)


def _polynomials(forward: Linear) -> tuple[Polynomial, Polynomial]:
    """a and b of a(k) y(k + 1) = b(k) y(k) + f(k)."""
    try:
        if set(forward.coefficients) == {0, 1}:
            a, b = forward.coefficients[1], -forward.coefficients[0]
            return Polynomial.of(a, forward.x), Polynomial.of(b, forward.x)
    except NotRationalError:
        pass
    raise UnsupportedError(
        f"coefficients that depend on {forward.x} must be polynomials, in an equation of order 1"
    )


def _offsets(p: Polynomial) -> list[Expr]:
    """The c of each factor k + c."""
    factors = p.factor()
    if any(f.degree > 1 or not f.coefficient(0).is_Rational for f, _ in factors):
        raise UnsupportedError(
            f"the coefficient {to_plain(p.expr)} must be a constant times factors {p.x} + c "
            "with rational c"
        )
    offsets = [f.coefficient(0) for f, count in factors for _ in range(count)]
    limits.enforce("a root of a coefficient", max(map(abs, [0, *offsets])), limits.MATRIX_SIZE)
    return offsets


def settled_from(forward: Linear, forcing: Pieces) -> int:
    """The index from which no coefficient vanishes and the forcing term is one formula."""
    zeros = [-c for p in _polynomials(forward) for c in _offsets(p) if c.is_Integer]
    pulses = [place for place, _ in forcing.impulses]
    return int(max([0, *(n + 1 for n in (*zeros, *pulses)), *forcing.smooth]))


def by_products(t: Tracer, forcing: Pieces, start: Start, first: int) -> Form:
    equation, k = start.forward, start.forward.x
    a, b = _polynomials(equation)
    free = _product(t, equation, a, b, first)
    forced = _particular(t, equation, a, b, forcing.tail)
    t.step("classical.constants", "Fit the constant.", "The general solution is")
    C = Symbol(t.names.first_free("C"))
    t.let(equation.term(), flat_sum([multiply([C, free]), forced]))
    t.say("and at ${k} = {first}$ it gives", k=k, first=first)
    at_first = [tidy(sample(f.value, k, first)) for f in (forced, free)]
    gap = start.sample(first) - at_first[0] if at_first[0] != 0 else start.sample(first)
    ratio = over(gap, at_first[1])
    constant = t.let(hold(C), ratio, tidy(ratio.value)).value
    formula = flat_sum([scaled([hold(constant)], free) if constant != 0 else hold(0), forced])
    return _with_early_samples(t, formula, start, first) if first else formula


def by_substitution(t: Tracer, forcing: Pieces, start: Start, first: int) -> Form:
    """Divide out the homogeneous solution, and take the z-transform of what is left."""
    equation, k = start.forward, start.forward.x
    a, b = _polynomials(equation)
    free = _product(t, equation, a, b, first)
    divisor = multiply([a.expr, free.value.xreplace({k: k + 1})])
    tail = forcing.tail
    try:
        rest = pieces_of(tail * tidy(1 / divisor.value), k)
    except UnsupportedError:
        raise UnsupportedError(
            "with these coefficients the z-transform is not a ratio of polynomials; "
            "try the classical method"
        ) from None
    plain = Linear(t.names.first_free("w", "v"), k, {1: S.One, 0: -S.One}, rest.expr)
    t.step(
        "varying.substitute",
        "Make the coefficients constant.",
        "Put {y}:" if tidy(divisor.value) == 1 else "Put {y}, and divide by {divisor}:",
        y=Chain((equation.term(), multiply([free, plain.term()])), ("=",)),
        divisor=tidy(divisor.value),
    )
    t.claim([over(tail, tidy(divisor.value)), over(tail, divisor), piecewise(rest)])
    t.cite(Chain((plain.combination(plain.term), piecewise(rest)), ("=",)))
    t.say("The new unknown starts from")
    ratio = over(start.sample(first), tidy(sample(free.value, k, first)))
    value = t.work(plain.starting_value(first, ratio), ratio)
    begun = starting(t, plain, [Known(plain.name, 0, sp.Integer(first), value)])
    show_start(t, begun, [0])
    w = by_transform(t, plain, rest, begun.samples)
    t.step("varying.restore", "Undo the substitution.")
    whole = multiply([free, w])
    short = hold(tidy(whole.value)) if whole.value.is_rational_function(k) else whole
    formula = t.let(equation.term(), whole, *[short] * (short is not whole)).content
    return _with_early_samples(t, formula, start, first) if first else formula


def _product(t: Tracer, equation: Linear, a: Polynomial, b: Polynomial, first: int) -> Form:
    k = equation.x
    ratio = RationalFunction.of(b.expr / a.expr, k)
    t.step(
        "varying.product",
        "Solve the homogeneous equation.",
        "From ${k} = {first}$ on no coefficient vanishes, and each sample is {ratio} times the one "
        "before. A constant ratio gives a power, and a factor ${k} + c$ gives $({k} + c - 1)!$:",
        k=k,
        first=first,
        ratio=tidy(ratio.expr),
    )
    t.require(a.leading, "!=")
    if first:
        t.require(b.leading, "!=")
    above, below = _offsets(ratio.numerator), _offsets(ratio.denominator)
    size = S.One
    for c in above:  # factorials a whole number apart cancel down to a few factors
        partner = next((d for d in below if (c - d).is_Integer), None)
        if partner is None:
            size *= sp.factorial(k + c - 1)
            continue
        below.remove(partner)
        size *= sp.Mul(*(k + partner + n for n in range(c - partner)))
        size /= sp.Mul(*(k + c + n for n in range(partner - c)))
    size /= sp.Mul(*(sp.factorial(k + d - 1) for d in below))
    top, bottom = sp.fraction(size)
    free = over(multiply([power_of(ratio.numerator.leading, k), top]), bottom)
    y = t.let(equation.term(0, subscripted(equation, "h")), free)
    t.claim([applied(y, k, k + 1), multiply([tidy(ratio.expr), y])])
    t.equal(equation.left(y), 0)
    return free


def _denominator(a: Polynomial, b: Polynomial) -> Expr:
    """A pole of a solution spreads from a root of b(k) to one of a(k - 1), and no further."""
    k = a.x
    gaps = [(c, d - 1 - c) for c in _offsets(b) for d in _offsets(a)]
    return sp.Mul(*(k + c + n for c, gap in gaps if gap.is_Integer for n in range(gap + 1)))


def _particular(t: Tracer, equation: Linear, a: Polynomial, b: Polynomial, forcing: Expr) -> Form:
    k, found = equation.x, unmixed(waves_of(forcing, equation.x))
    if not found:
        return hold(0)
    if any(wave.rate.has(sp.I) for wave in found):
        raise UnsupportedError("with varying coefficients the forcing term cannot oscillate")
    below = _denominator(a, b)
    t.step(
        "varying.particular",
        "Find a particular solution.",
        "For each exponential in the forcing term, try it times a polynomial in {k}"
        + ("" if below == 1 else " over {below}, which the roots of the coefficients allow")
        + ". Matching the powers of {k} gives",
        k=k,
        below=below,
    )
    forced = flat_sum(
        [scaled([hold(_multiplier(a, b, wave.rate, p))], wave.growth) for wave, p in found.items()]
    )
    t.equal(equation.left(t.let(equation.term(0, subscripted(equation, "p")), forced)), forcing)
    return forced


def _multiplier(a: Polynomial, b: Polynomial, rate: Expr, p: Expr) -> Expr:
    """A rational R with rate a(k) R(k + 1) - b(k) R(k) = p(k)."""
    k, below = a.x, _denominator(a, b)
    later = {k: k + 1}
    # Where the leading terms cancel, the degree is set by the sums of the roots.
    spread = abs(sum(_offsets(a)) - sum(_offsets(b)))
    degree = Polynomial.of(p * below, k).degree + 1 + int(spread)
    limits.enforce("the degree of the trial solution", degree, limits.MATRIX_SIZE)
    unknowns: Sequence[Symbol] = [sp.Dummy() for _ in range(degree + 1)]
    top = sp.Add(*(c * k**n for n, c in enumerate(unknowns)))
    residual = (
        rate * a.expr * top.xreplace(later) * below
        - b.expr * top * below.xreplace(later)
        - p * below * below.xreplace(later)
    )
    values = solved(Polynomial.of(residual, k).coefficients, unknowns)
    if values is None:
        raise UnsupportedError(
            f"the solution is a sum that has no closed form in powers and factorials of {k}"
        )
    return tidy(top.xreplace(values).xreplace(dict.fromkeys(unknowns, S.Zero)) / below)


def _with_early_samples(t: Tracer, formula: Form, start: Start, first: int) -> Form:
    k = start.forward.x
    early = [sample(formula.value, k, n) for n in range(first)]
    undefined = [n for n in range(first) if not _is_defined(formula.value, k, n)]
    if undefined:
        formula = times(formula, hold(Step(k - undefined[-1] - 1)))
        early[: undefined[-1] + 1] = [S.Zero] * (undefined[-1] + 1)
    pulses = pulses_form({n: tidy(start.samples[n] - y) for n, y in enumerate(early)}, k)
    whole = flat_sum([formula, *pulses])
    t.step(
        "varying.early",
        "Include the samples before ${k} = {first}$.",
        "The formula has no value at the start, so a step switches it on." if undefined else "",
        k=k,
        first=first,
    )
    t.say("Unit pulses make up the difference:" if pulses else "Nothing else is needed:")
    t.let(start.forward.term(), whole)
    return whole


def _is_defined(value: Expr, k: Symbol, n: int) -> bool:
    parts = [value, *value.atoms(sp.factorial)]
    return not any(part.xreplace({k: sp.Integer(n)}).has(sp.zoo, sp.nan) for part in parts)
