"""Whether the modes of a matrix decay, as steps and as a check."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Dummy, Expr, S
from sympy import ImmutableMatrix as Matrix

from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Root
from symctl.exact.facts import Role
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.location import (
    AXIS,
    count,
    sides,
    sides_by_routh,
    stability_edge,
    stable_region,
)
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import Factor, factorise
from symctl.matrices.characteristic import find_eigenvalues
from symctl.notation.forms.basic import Form, Label, hold
from symctl.notation.forms.functions import call
from symctl.steps.stability.poles import unstable_pole
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.tracer import Tracer


def is_stable(A: Matrix, discrete: bool) -> bool | None:
    """Scratch work: None if it depends on the parameters."""
    return all_decay(linear.characteristic_polynomial(A, Dummy()), discrete)


def all_decay(polynomial: Polynomial, discrete: bool) -> bool | None:
    if not discrete and all(c.is_Rational for c in polynomial.coefficients):
        found = sides_by_routh(polynomial, AXIS)  # a zero in the first column rules stability out
        return found is not None and 1 not in found
    counts = count(polynomial, stability_edge(discrete))
    return None if counts is None else counts.inside == polynomial.degree


def unstable_mode(t: Tracer, factors: Sequence[Factor], discrete: bool) -> Sentence | None:
    """Add to the current step where the roots lie. Returns words for one that does not decay.

    Where the parameters decide, the conditions under which all decay are recorded.
    """
    boundary = stability_edge(discrete)
    placed = [(factor, sides(factor, boundary)) for factor in factors]
    for factor, found in placed:
        for root, side in zip(factor.roots, found, strict=True):
            if side is not None and side >= 0:
                _show_side(t, root, side, discrete)
                return sentence("{root} does not lie " + stable_region(boundary), root=root)
    undecided = []
    for factor, found in placed:
        if None in found or (len(found) > 1 and factor.roots[0].free_symbols):
            undecided.append((factor.polynomial, 1))
            continue
        lower = {pair[1] for pair in factor.pairs}
        for root in (root for root in factor.roots if root not in lower):
            _show_side(t, root, -1, discrete)
    return unstable_pole(t, S.One, undecided, boundary) if undecided else None


def _show_side(t: Tracer, root: Expr, side: int, discrete: bool) -> None:
    measure: Form = call("abs" if discrete else "re", root)
    if not side or root.free_symbols:
        edge = "the unit circle" if discrete else "the imaginary axis"
        places = ("inside", "on", "outside") if discrete else ("left of", "on", "right of")
        t.say(f"{{root}} lies {places[side + 1]} {edge}.", root=root)
    elif is_real(root) and not discrete:
        t.compare(hold(root), "<=>"[side + 1], 0)
    else:
        worked = ["=", tidy(measure.value)] if not (is_real(root) or root.has(Root)) else []
        t.compare(measure, *worked, "<=>"[side + 1], int(discrete))


def unstable_eigenvalue(t: Tracer, A: Label, discrete: bool) -> Sentence | None:
    """Two steps: the eigenvalues of A, and where they lie. See `unstable_mode`."""
    x = t.symbol(Role.VARIABLE, "lambda", "mu")
    with t.facts.provisional():  # eigenvalues that meet are no obstacle
        if A.value.rows == 1:
            factors = factorise(linear.characteristic_polynomial(A.value, x))
        else:
            factors = find_eigenvalues(t, A, x)
    region = stable_region(stability_edge(discrete))
    t.step(
        "structure.stability",
        "Test the stability of {A}.",
        f"Every eigenvalue must lie {region}.",
        A=A,
    )
    return unstable_mode(t, factors, discrete)


def certify_decay(t: Tracer, polynomial: Polynomial, discrete: bool, claimed: bool) -> None:
    """Count the roots that decay, where the facts settle the count."""
    decays = all_decay(polynomial, discrete)
    if decays is not None:
        t.claim([decays, claimed])
    if decays is not None and polynomial.degree > 1:
        share = "every root" if claimed else "not every root"
        region = stable_region(stability_edge(discrete))
        t.say(f"An exact count shows that {share} of {{p}} lies {region}.", p=polynomial)
