"""The inverse Laplace transform of a rational function by the inversion integral."""

from __future__ import annotations

from sympy import Symbol

from symctl.display.room import has_many_roots
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, over
from symctl.signals.writing import flat_sum, impulses
from symctl.steps.closed_form import closed_form
from symctl.steps.fractions.covering import Factored
from symctl.steps.roots import describe_roots, factored, find_roots, introduce_names
from symctl.trace.tracer import Tracer
from symctl.transforms.inversion_integral import ModeKernel, residue_modes
from symctl.transforms.laplace.fractions import invert_polynomial


def by_residues(t: Tracer, F: Label, s: Symbol, time: Symbol) -> tuple[list[Form], Form]:
    """The impulses, and the rest of the signal."""
    function = RationalFunction.of(F.value, s)
    polynomial, top = divmod(function.numerator, function.denominator)
    factors = find_roots(t, function.denominator, real_pairs=function.is_real)
    proper = over(top, factored(factors))
    if polynomial.degree >= 0:
        if factors:
            t.step(
                "inverse-laplace.divide",
                "Divide first.",
                "The inversion integral needs a function that vanishes at infinity.",
            )
            t.equal(F, add([polynomial, proper]))
        invert_polynomial(t, polynomial, time)
    if not factors:
        return impulses(polynomial, time), hold(0)
    kernel = ModeKernel(s, time)
    t.step(
        "inverse-laplace.integrand",
        "Set up the inversion integral.",
        "For ${t} > 0$ the contour closes to the left, so the signal is the sum of the residues of",
        t=time,
    )
    integrand = multiply([proper, kernel.form])
    given = multiply([F - polynomial.expr if polynomial.degree >= 0 else F, kernel.form])
    if t.reads_alike(given, integrand):  # F has no name, and is in factors already
        t.cite(integrand)
    elif has_many_roots(factors) and proper.value == F.value:
        t.cite(given)
    else:
        t.equal(given, integrand)
    introduce_names(t, factors)
    t.say("It has {poles}.", poles=describe_roots(factors, "pole"))
    modes = residue_modes(t, Factored.named(t, F, top, factors), kernel, factors, function.is_real)
    joined = closed_form(t, time, modes, factors, function.is_real)
    return impulses(polynomial, time), flat_sum(joined)
