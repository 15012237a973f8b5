"""The step that finds φ, the factor of the characteristic polynomial with the stable roots."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from operator import mul

import sympy as sp
from sympy import Expr, Symbol

from symctl.design.riccati.formulas import claim_roots
from symctl.design.riccati.problem import Problem
from symctl.design.riccati.spectral.choices import Generated, generate, matching
from symctl.design.riccati.spectral.obstacles import refuse_boundary
from symctl.design.riccati.spectral.pencil import Pencil
from symctl.design.riccati.spectral.stable_roots import (
    Half,
    Piece,
    mixed_factors,
    pieces_of,
    stable_half,
)
from symctl.display.decimals import Rounded, near
from symctl.display.room import Room, has_long_polynomial
from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.field import Field
from symctl.exact.arithmetic.primitive import Primitive, primitive_element
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Named, Root
from symctl.exact.enclosures.balls import enclose
from symctl.exact.fields.number_field import NumberField
from symctl.exact.polynomials.location import AXIS
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import roots_of
from symctl.notation.forms.basic import Form, add, hold, multiply, raised
from symctl.notation.formulas import formula, label
from symctl.notation.print.plain import to_plain
from symctl.trace.briefly import name_values
from symctl.trace.relations import ROUNDS_TO
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class StableFactor:
    """1, a1, ..., an, a field that holds them and the data, and the roots if they are numbers."""

    coefficients: tuple[Expr, ...]
    field: Field | NumberField
    roots: tuple[Expr, ...] | None


def find_stable_factor(
    t: Tracer, problem: Problem, pencil: Pencil, polynomial: Polynomial
) -> StableFactor:
    matrices = (*problem.matrices, *(m.value for m in (pencil.M, pencil.N) if m is not None))
    data = [entry for matrix in matrices for entry in matrix if not entry.is_Rational]
    pieces = pieces_of(polynomial, data, problem.boundary)
    _introduce(t, problem, polynomial, pieces)
    symbolic = any(c.free_symbols for c in polynomial.coefficients)
    for piece in pieces:
        if piece.stable is not None and (on := piece.roots(0)):
            refuse_boundary(t, problem, pencil, piece.polynomial, on)
    roots = None if symbolic else _stable_roots(t, pieces, pencil.x)
    claim_roots(t, problem, polynomial, roots or (), -1)
    halves = [half for half in map(stable_half, pieces) if half is not None]
    in_surds = len(halves) == len(pieces)
    short = in_surds and all(Room.LINE.holds(h.polynomial.coefficients) for h in halves)
    fixed = _product(
        [(p.polynomial, p.multiplicity) for p in pieces if not p.is_mixed and p.stable]
    )
    fixed = fixed or Polynomial.from_coefficients([1], pencil.x)
    known = [c for p in (fixed, *(p.polynomial for p in pieces)) for c in p.coefficients]
    alpha = None if short or not mixed_factors(pieces) else primitive_element([*data, *known])
    if alpha is not None and not (in_surds and len(mixed_factors(pieces)) > 2):
        generated = generate(fixed, mixed_factors(pieces), alpha, problem.discrete)
        coefficients = _by_theta(t, problem, polynomial, generated, alpha, roots or ())
        if any(c.has(generated.field.theta) for c in coefficients):
            return StableFactor(coefficients, generated.field, roots)
    elif in_surds:
        coefficients = _by_surds(t, pieces, halves)
    else:
        hard = next(piece for piece in pieces if stable_half(piece) is None)
        raise UnsupportedError(
            f"the stable roots of {to_plain(hard.polynomial.expr)} cannot be separated: with "
            "parameters or numbers such as pi, the spectral method needs factors of degree at "
            "most 4 whose stable roots `assume` settles; rational data and surds always work"
        )
    return StableFactor(coefficients, Field([*data, *coefficients]), roots)


def _product(powers: Sequence[tuple[Polynomial, int]]) -> Polynomial | None:
    return reduce(mul, (p**count for p, count in powers)) if powers else None


def _stable_roots(t: Tracer, pieces: Sequence[Piece], x: Symbol) -> tuple[Expr, ...]:
    roots = [root for p in pieces for root in p.roots(-1) for _ in range(p.multiplicity)]
    for root in roots:
        if isinstance(root, Root):
            t.names.root(root, "lambda", x)
    return tuple(roots)


def _introduce(t: Tracer, problem: Problem, polynomial: Polynomial, pieces: list[Piece]) -> None:
    pairs = "$lambda$ and $1/lambda$" if problem.discrete else "$lambda$ and $-lambda$"
    place = problem.domain.region(-1)
    zero = problem.discrete and polynomial.coefficients[-1] == 0
    t.step(
        "riccati.stable-factor",
        "Take the stable factor.",
        f"The roots come in pairs {pairs}{', where 0 goes with infinity' * zero}. A solution takes "
        f"one root of each pair as a closed-loop pole, and only those {place} give a stable loop. "
        "Let $phi({x})$ be the monic polynomial with those roots.",
        x=polynomial.x,
    )
    if len(pieces) > 1 or pieces[0].multiplicity > 1:
        t.say("First factor the monic characteristic polynomial.")
        t.equal(polynomial, multiply(raised(p.polynomial, p.multiplicity) for p in pieces))


def _by_surds(t: Tracer, pieces: list[Piece], halves: list[Half]) -> tuple[Expr, ...]:
    kept = []
    for piece, half in zip(pieces, halves, strict=True):
        for value in half.positive:
            t.require(value, ">")
        if piece.is_mixed:
            _split(t, piece, half.polynomial)
        if half.polynomial.degree > 0:
            kept.append((half.polynomial, piece.multiplicity))
    phi = reduce(mul, (p**count for p, count in kept))
    t.say("Keep the factors whose roots are stable." if len(kept) > 1 else "The stable part is")
    sides = [multiply(raised(p, count) for p, count in kept)] if phi != kept[0][0] else []
    t.let("phi({x})", *sides, phi, x=phi.x, decimals=True)
    return tuple(phi.coefficients)


def _split(t: Tracer, piece: Piece, half: Polynomial) -> None:
    p, middle = piece.polynomial, []
    if p.degree == 2:
        t.say("The quadratic formula gives one stable root and one unstable.")
    elif piece.boundary == AXIS:
        t.say("Complete the square, which leaves a difference of two squares.")
        _, a1, a0 = half.coefficients
        middle = [hold(p.x**2 + a0) ** 2 - multiply([tidy(a1**2), p.x**2])]
    else:
        t.say(
            "With ${x} = (1 + w)/(1 - w)$ this quartic becomes a quadratic in $w^2$. Write that as "
            "a difference of two squares, and go back to {x}.",
            x=p.x,
        )
    t.equal(p, *middle, hold(half) * hold(p // half))


def _by_theta(
    t: Tracer,
    problem: Problem,
    polynomial: Polynomial,
    generated: Generated,
    data: Primitive,
    roots: Sequence[Expr],
) -> tuple[Expr, ...]:
    x, field = polynomial.x, generated.field
    values = field.values(generated.coefficients)
    theta, minimal = field.theta, Polynomial(field.theta.coefficients, Symbol("x"))
    if surds := _in_surds(theta, minimal, values):
        theta, values = surds
    else:
        t.names.root(theta, "theta", minimal.x, alone=True)
    named = [_coefficient(t, value) for value in values]
    t.say(
        "The stable roots are {roots}. To have their polynomial exactly, write", roots=_near(roots)
    )
    terms = (multiply([a, raised(x, len(named) - n)]) for n, a in enumerate([1, *named]))
    t.let("phi({x})", add(terms), x=x)
    _match_coefficients(t, problem, polynomial, [sp.S.One, *named])
    weighted = zip(generated.weights, [*named, data.alpha], strict=True)
    combination = add(multiply([w, a]) for w, a in weighted if w)
    _define_theta(
        t, label("theta", theta) if surds else hold(theta), combination, minimal, generated
    )
    name_values(t, named)
    shown = [a.value if surds or a.value.is_Rational else a for a in named]
    return (sp.S.One, *shown)


def _coefficient(t: Tracer, value: Expr) -> Named:
    name = t.names.numbered("a")  # θ has its name already, and a second would hide that one
    return Named(name, value) if isinstance(value, Root) else t.names.constant(name, value)


def _near(roots: Sequence[Expr]) -> list[Form]:
    return [hold(r) if r.is_Rational else near(r) for r in roots]


def _in_surds(
    theta: Root, minimal: Polynomial, values: list[Expr]
) -> tuple[Expr, list[Expr]] | None:
    """θ and the values in square roots, if those are short."""
    candidates = roots_of(minimal) if minimal.degree <= 4 else [theta]
    if minimal.degree > 4 or any(isinstance(root, Root) for root in candidates):
        return None
    surd = matching(candidates, enclose(theta, prec=1024))
    written = [tidy(value.xreplace({theta: surd})) for value in values]
    short = minimal.degree <= 2 or Room.LINE.holds(written)
    return (surd, written) if short else None


def _match_coefficients(t: Tracer, problem: Problem, polynomial: Polynomial, a: list[Expr]) -> None:
    """The equations for a1, ..., an, from φ times its mirror image."""
    n, x = len(a) - 1, polynomial.x
    if problem.discrete:
        last = n - next(k for k in range(n + 1) if polynomial.coefficient(k) != 0)
        t.say(
            "The mirror image ${x}^{n} phi(1/{x})$ has the other roots, so the product of the two "
            "is {c} times the monic characteristic polynomial. Match the coefficients.",
            x=x,
            n=n,
            c=a[last],
        )
        for k in reversed(range(last)):
            terms = (
                multiply([a[i], a[i + k]]) if k else raised(a[i], 2) for i in range(last - k + 1)
            )
            total = add(terms) if k else add([1, *(raised(c, 2) for c in a[1 : last + 1])])
            t.equal(total, multiply([polynomial.coefficient(n + k), a[last]]))
        return
    t.say(
        "Then ${sign}$ is the characteristic polynomial. Match the coefficients.",
        sign=formula("-phi({x}) phi(-{x})" if n % 2 else "phi({x}) phi(-{x})", x=x),
    )
    for k in range(1, n + 1):
        indices = range(max(0, 2 * k - n), min(n, 2 * k) + 1)
        total = sp.Add(*((-1) ** i * a[i] * a[2 * k - i] for i in indices))
        t.equal(total, polynomial.coefficient(2 * n - 2 * k))


def _define_theta(
    t: Tracer, theta: Form, combination: Form, minimal: Polynomial, generated: Generated
) -> None:
    t.say(
        "These equations hold for each of the {count} ways to take one root from every pair. "
        "Multiplying $x - {sum}$ over all of them"
        + (" and over the conjugates of the data" if generated.weights[-1] else "")
        + " gives a polynomial with rational coefficients. The stable choice gives its root",
        count=generated.choices,
        sum=combination,
    )
    t.compare(theta, "=", combination, ROUNDS_TO, Rounded(theta))
    if Room.LINES.holds(minimal.expr) and not has_long_polynomial(generated.field.theta):
        t.say("The irreducible factor that has this root is")
        terms = (multiply([c, raised(theta, n)]) for n, c in minimal.terms())
        t.equal(add(terms), 0)
    else:
        t.say(
            "The irreducible factor that has this root has degree {degree}, and is too long to "
            "print here.",
            degree=minimal.degree,
        )
    t.say(
        "Interpolating over the same choices makes each coefficient a polynomial in {x}.", x=theta
    )
