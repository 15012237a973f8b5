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
from symctl.exact.decisions.signs import sign
from symctl.exact.fields.generators import NotRationalError
from symctl.exact.fields.rewrite import conjugate, is_real
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.inputs.kinds.basic import Function
from symctl.inputs.kinds.ratios import as_written
from symctl.inputs.variables import names_written
from symctl.notation.forms.basic import Form, Label, Quotient, add, hold, multiply, raised
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import label
from symctl.notation.parse import any_input
from symctl.notation.parse.labels import Heading
from symctl.notation.print.plain import to_plain
from symctl.notation.style import Style
from symctl.notation.text import brackets
from symctl.notation.text.context import Context
from symctl.systems.cancelling import claim_factor, in_factors
from symctl.trace.tracer import Tracer

_Z = Symbol("z")
_NAMES = ("p", "P", "q", "Q", "D", "F", "f", "Delta", "chi", "phi", "den", "poly", "charpoly")


@dataclass(frozen=True)
class _Equated(Form):
    """A formula with fractions that was set to zero, such as 1 + KG. Its roots are wanted."""

    body: Form
    typed: Chain

    def evaluate(self) -> Expr:
        return self.body.value

    def shape(self, style: Style) -> Form:
        return self.body


@dataclass(frozen=True)
class Characteristic(Function):
    """A polynomial, an equation between two, or coefficients in descending powers."""

    noun = "polynomial"

    def is_label(self, heading: Heading, rest: str) -> bool:
        """p(s) = ... names the polynomial, but K = -s(s + 1) is an equation for its roots."""
        name = heading.name or ""
        if heading.argument or name in _NAMES or brackets.is_list(rest) or "=" in rest:
            return name not in self.variables
        if name[:1] in "Kk" or name in self.variables or not re.search("[szwλ]|lambda", rest):
            return False
        x = self.variables[0]
        raise InputError(
            f"this has two readings: a polynomial called {name}, or an equation with the parameter "
            f"{name}; write {name}({x}) = ... for the first, and ... = 0 for the second"
        )

    def read(self, raw: Any, context: Context) -> Form:
        x = Symbol(context.variables[0] if context.variables else self.variables[0])
        if isinstance(raw, sp.Equality):
            left, right = (Function.read(self, side, context) for side in raw.args)
            return _equated(super().read(raw.lhs - raw.rhs, context), (left, right), x)
        if isinstance(raw, str) and len(sides := re.split(r"(?<![<>!=])=(?!=)", raw)) == 2:
            left, right = (Function.read(self, side, context) for side in sides)
            form = left if right.value == 0 else left - right
            return _equated(form, (left, right), x)
        bracketed = isinstance(raw, str) and brackets.is_list(raw)
        listed = isinstance(raw, (list, tuple)) or hasattr(raw, "tolist")
        if listed or (bracketed and x.name not in names_written(raw, context)):
            ascending = list(enumerate(any_input.list_form(raw, context).value[::-1]))
            return add(multiply([c, raised(x, n)]) for n, c in ascending[::-1] if c != 0)
        return super().read(raw, context)


def _ratio(value: Expr, x: Symbol) -> RationalFunction:
    try:
        return RationalFunction.of(value, x)
    except NotRationalError as error:
        raise UnsupportedError(
            f"p must be a polynomial in {x}, but it holds {to_plain(error.args[0])}"
        ) from None


def _has_fractions(value: Expr, x: Symbol) -> bool:
    """Powers of 1/z do not count."""
    below = _ratio(value, x).denominator
    return below.degree > 0 and (x != _Z or len(below.terms()) > 1)


def _equated(form: Form, sides: tuple[Form, Form], x: Symbol) -> Form:
    """One side must be a number, since G(s) = ... names a function and has no roots to test."""
    if not form.value.is_rational_function(x) or not _has_fractions(form.value, x):
        return form
    formula, number = sides[::-1] if sides[0].value.is_number else sides
    if not number.value.is_number:
        raise InputError(
            f"an equation with {x} below a fraction bar must have a number on one side, as in "
            "1 + K*G = 0"
        )
    return _Equated(add([formula, -number.value]), Chain(sides, ("=",)))


def _two_readings(form: Form, x: Symbol) -> InputError:
    top, bottom = as_written(form, x)
    return InputError(
        f"p must be a polynomial in {x} or an equation, and a transfer function has two readings: "
        f"for its own poles give its denominator, {to_plain(hold(bottom))}; for the loop closed "
        f"around it give {to_plain(hold(top + bottom))}; if it is 1 + G already, add = 0"
    )


def read_polynomial(t: Tracer) -> Polynomial:
    """The input p. Powers of 1/z, and the fractions of an equation, are multiplied up."""
    form, x = t.given("p").content, t.variable_of("p")
    if isinstance(form, _Equated):
        p = as_written(form.body, x)[0]
    elif _has_fractions(form.value, x):
        raise _two_readings(form, x)
    else:
        p = _ratio(form.value, x).numerator
    if p.degree < 1:
        raise InputError(f"p must be a polynomial in {x} of degree at least 1")
    return p


def statement(t: Tracer) -> tuple[str, Form]:
    """What p is, and how the problem shows it."""
    given = t.given("p", "p({x})", x=t.variable_of("p"))
    if isinstance(given.content, _Equated):
        return "equation", given.content.typed
    return "polynomial", given


def _clear_fractions(t: Tracer, body: Form, name: Label, x: Symbol) -> None:
    """A factor that would cancel is kept: it is a mode of the loop all the same."""
    top, bottom = as_written(body, x)
    t.say("Multiply by the denominator, and call the result {p}.", p=name)
    t.equal(name, multiply([in_factors(bottom), body]), top)
    if (common := top.gcd(bottom).monic()).degree > 0:
        t.note(
            "The factor {common} cancels in the equation, but it is a mode of the loop, so its "
            "roots are counted.",
            common=claim_factor(t, in_factors(common), top, bottom),
        )


def _note_cancelled(t: Tracer, form: Form, x: Symbol) -> None:
    """A polynomial may be typed as a fraction that cancels, and so lose roots."""
    quotients = [part for part in form.walk() if isinstance(part, Quotient)]
    if any(part.bottom.value.has(x) for part in quotients):
        top, bottom = as_written(form, x)
        if len((common := top.gcd(bottom).monic()).terms()) > 1:
            factor = claim_factor(t, in_factors(common), top, bottom)
            t.note("The factor {f} cancels, so its roots are not counted.", f=factor)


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
    if isinstance(given.content, _Equated):
        _clear_fractions(t, given.content.body, name, x)
    elif shift := RationalFunction.of(given.value, x).denominator.degree:
        t.say("Clear the negative powers, and call the result {p} from here on.", p=name)
        t.equal(raised(x, shift) * given.content, p)
    else:
        t.equal(given, p)
    if not isinstance(given.content, _Equated):
        _note_cancelled(t, given.content, x)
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
