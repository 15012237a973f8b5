"""Finding and showing the roots of a polynomial, for poles and eigenvalues alike."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from string import ascii_letters

import sympy as sp
from sympy import Expr

from symctl.display.decimals import near
from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.atoms import Root
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import Factor, factorise
from symctl.notation.forms.basic import Form, Letter, PlusMinus, Sum, hold, multiply, raised
from symctl.trace.sentences import Sentence, listed, sentence
from symctl.trace.tracer import Tracer

_MULTIPLE = {1: "simple", 2: "double", 3: "triple"}


def find_roots(
    t: Tracer,
    polynomial: Polynomial,
    stem: str = "p",
    real_pairs: bool = False,
    extension: Iterable[Expr] = (),
) -> list[Factor]:
    """Factor a polynomial, and name the roots that have no short form: p1, p2, ..."""
    factors = factorise(polynomial, real_pairs, extension)
    for factor in factors:
        for root in factor.roots if factor.is_named else ():
            t.names.root(root, stem, polynomial.x)
    claim_roots(t, polynomial, factors)
    return factors


def claim_roots(t: Tracer, polynomial: Polynomial, factors: Sequence[Factor]) -> None:
    """What stands behind any sentence about the roots and their multiplicities."""
    with t.facts.provisional():  # what the monic factors divide by is for the caller to state
        t.claim([polynomial, factored(factors, polynomial.leading)])
        t.claim([len(set(listed_roots(factors))), sum(f.polynomial.degree for f in factors)])
        for factor in factors:
            p = factor.polynomial
            if p.degree > 2:  # a named root is one by definition, and is dear to multiply out
                every = [Root.of(p.coefficients, n) for n in range(p.degree)]
                t.claim([sorted(factor.roots, key=lambda root: root.index), every])
                continue
            t.claim([multiply(hold(p.x) - root for root in factor.roots), p])
            if p.degree == 2:
                t.claim([[both_roots(factor)], list(map(tidy, factor.roots))])


def listed_roots(factors: Iterable[Factor]) -> tuple[Expr, ...]:
    """Each root as often as it occurs."""
    return tuple(root for f in factors for root in f.roots for _ in range(f.multiplicity))


def factored(factors: Sequence[Factor], leading: Expr = sp.S.One) -> Form:
    """The product of the factors, with a bare power of the variable first."""
    in_order = sorted(factors, key=lambda factor: factor.roots != (0,))
    return multiply([leading, *(raised(f.polynomial, f.multiplicity) for f in in_order)])


def minus(x: Expr, root: Expr) -> Form:
    """x - root, written s + 3 - j4 and not s - (-3 + j4)."""
    if root == 0:
        return hold(x)
    if root.is_Add and not root.has(sp.I) and all(t.as_coeff_Mul()[0].q > 1 for t in root.args):
        is_negative = all(term.could_extract_minus_sign() for term in root.args)
        return hold(x) + -root if is_negative else hold(x) - root  # z - (1 + sqrt 5)/2
    return hold(x - root)


def both_roots(factor: Factor) -> Form:
    """The roots of a quadratic as centre ± spread."""
    centre = tidy((factor.roots[0] + factor.roots[1]) / 2)
    spread: Form = hold(tidy(factor.roots[0] - centre))
    if factor.pairs:
        spread = multiply([Letter("j", sp.I), real_imaginary(factor.roots[0])[1]])
    return PlusMinus(spread) if centre == 0 else Sum((hold(centre), PlusMinus(spread)))


def describe_roots(factors: Sequence[Factor], noun: str) -> Sentence:
    """ "a simple pole at 1 and a double pole at 1/2"."""
    groups: dict[int, list[Form]] = {}
    counts: dict[int, int] = {}
    for factor in factors:
        shown = [both_roots(factor)] if factor.polynomial.degree == 2 else map(hold, factor.roots)
        groups.setdefault(factor.multiplicity, []).extend(shown)
        counts[factor.multiplicity] = counts.get(factor.multiplicity, 0) + len(factor.roots)
    phrases = []
    for multiplicity, places in sorted(groups.items()):
        name = noun if counts[multiplicity] == 1 else noun + "s"
        adjective = _MULTIPLE.get(multiplicity)
        kind = f"{adjective} {name}" if adjective else f"{name} of order {multiplicity}"
        article = "" if counts[multiplicity] > 1 else "an " if kind[0] in "aeiou" else "a "
        phrases.append(sentence(article + kind + " at {places}", places=places))
    return listed(phrases, "and" if all(len(p) == 1 for p in groups.values()) else "as well as")


def introduce_names(t: Tracer, factors: Sequence[Factor]) -> None:
    """Say what the named roots are, and roughly where they lie."""
    for factor in (factor for factor in factors if factor.is_named):
        if factor.roots[0].free_symbols:
            t.say(
                "The roots of {f} have no short form, so call them {roots}.",
                f=factor.polynomial,
                roots=factor.roots,
            )
        else:
            t.say(
                "{f} does not factor further, so call its roots {roots}.",
                f=factor.polynomial,
                roots=[near(root) for root in factor.roots],
            )


def named_parts(t: Tracer, root: Expr) -> tuple[Expr, Expr]:
    """The real and imaginary parts of an upper root; those of p2 are called σ2 and ω2."""
    real, imaginary = real_imaginary(root)
    if isinstance(root, Root):
        number = root_number(t, root)
        return t.names.part("sigma" + number, real), t.names.part("omega" + number, imaginary)
    return real, imaginary


def root_number(t: Tracer, root: Root) -> str:
    """The 2 of p2."""
    return t.names.table[root].lstrip(ascii_letters)
