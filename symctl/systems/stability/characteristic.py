"""Reading the polynomial to be tested, and bringing it to the form that the tables need."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.errors import InputError, UnsupportedError
from symctl.exact.atoms import ordered
from symctl.exact.conditions import parameters, require_nonzero
from symctl.exact.polynomials import NotRationalError, Polynomial, RationalFunction
from symctl.exact.rewrite import conjugate, is_real
from symctl.exact.signs import sign
from symctl.notation import foreign
from symctl.notation.context import Context
from symctl.notation.forms import Form, add, hold, multiply, raised
from symctl.notation.plain import to_plain
from symctl.notation.reading import label
from symctl.trace.kinds import Function
from symctl.trace.posing import names_written
from symctl.trace.tracer import Tracer

_Z = Symbol("z")


@dataclass(frozen=True)
class Characteristic(Function):
    """A polynomial, an equation between two, or coefficients in descending powers."""

    noun = "polynomial"

    def read(self, raw: Any, context: Context) -> Form:
        x = Symbol(context.variables[0] if context.variables else self.variables[0])
        if isinstance(raw, sp.Equality):
            return super().read(raw.lhs - raw.rhs, context)
        if isinstance(raw, str) and len(sides := re.split(r"(?<![<>!=])=(?!=)", raw)) == 2:
            left, right = (Function.read(self, side, context) for side in sides)
            return left if right.value == 0 else left - right
        bracketed = isinstance(raw, str) and re.fullmatch(r"\s*\[.*\]\s*", raw, re.DOTALL)
        listed = isinstance(raw, (list, tuple)) or hasattr(raw, "tolist")
        if listed or (bracketed and x.name not in names_written(raw, context)):
            ascending = list(enumerate(foreign.list_form(raw, context).value[::-1]))
            return add(multiply([c, raised(x, n)]) for n, c in ascending[::-1] if c != 0)
        return super().read(raw, context)


def polynomial_of(value: Expr, x: Symbol) -> Polynomial:
    """The polynomial in x. One in powers of 1/z is multiplied up."""
    try:
        function = RationalFunction.of(value, x)
    except NotRationalError as error:
        raise UnsupportedError(
            f"p must be a polynomial in {x}, but it holds {to_plain(error.args[0])}"
        ) from None
    below = function.denominator
    if below.degree > 0 and (x != _Z or len(below.terms()) > 1):
        raise InputError(
            f"p must be a polynomial in {x}, but it is divided by {to_plain(below.expr)}; give "
            "the denominator of a transfer function, or the numerator of 1 + G"
        )
    if function.numerator.degree < 1:
        raise InputError(f"p must be a polynomial in {x} of degree at least 1")
    return function.numerator


def chosen_gain(p: Polynomial, gain: Symbol | None) -> Symbol | None:
    """The gain that was named, or else the only parameter."""
    found = ordered(parameters(p.expr))
    if gain is not None and gain not in found:
        have = f"its parameters are {', '.join(map(str, found))}" if found else "it has none"
        raise InputError(f"the gain {gain} is not a parameter of p; {have}")
    return found[0] if len(found) == 1 else gain


def prepare(t: Tracer, p: Polynomial) -> Polynomial:
    """A real polynomial with a positive leading coefficient, and the roots of p.

    If p is complex it has their conjugates too, and so twice the degree.
    """
    given, x = t.given("p", "p({x})", x=p.x), p.x
    name = label("p({x})", p, x=x)
    for coefficient in p.coefficients:
        require_nonzero(coefficient.as_numer_denom()[1])
        if not is_real(coefficient.xreplace({sp.I: 1})) and parameters(coefficient):
            raise UnsupportedError(
                f"the coefficient {to_plain(coefficient)} may not be real; say with assume "
                "what makes it so"
            )
    if p.is_real and sign(p.leading) == 1 and t.reads_alike(given.content, p):
        return p
    t.step("stability.polynomial", "Write the polynomial in descending powers.")
    if shift := RationalFunction.of(given.value, x).denominator.degree:
        t.say("Clear the negative powers, and call the result {p} from here on.", p=name)
        t.equal(raised(x, shift) * given.content, p)
    else:
        t.equal(given, p)
    if sign(p.leading) not in (1, -1) and parameters(p.leading):
        t.say("The degree is taken to be {n}.", n=p.degree)
        t.require(p.leading, "!=")
    if not p.is_real:
        twin = Polynomial.from_coefficients(map(conjugate, p.coefficients), x)
        t.say(
            "The table needs real coefficients, so multiply by the conjugate polynomial. Its "
            "roots are the conjugates of those of {p}, so this doubles every count.",
            p=name,
        )
        t.equal(hold(p) * twin, p := p * twin)
    if sign(p.leading) == -1:
        t.say("Changing every sign keeps the roots, and makes the leading coefficient positive.")
        t.equal(-hold(p), p := -p)
    elif sign(p.leading) != 1:
        t.say("The sign of the leading coefficient is not known, so divide by it.")
        t.equal(hold(p) / p.leading, p := p.monic())
    return p
