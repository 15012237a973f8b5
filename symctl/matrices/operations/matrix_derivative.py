from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr, ImmutableMatrix, Symbol

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import ordered
from symctl.exact.decisions.signs import signs
from symctl.exact.fields.rewrite import is_real
from symctl.inputs.kinds.basic import Choice, Matrix, Variable
from symctl.inputs.operation import operation
from symctl.matrices.calculus.antiderivatives import (
    BY_FRACTIONS,
    antiderivative,
    integrate_by_pieces,
)
from symctl.matrices.calculus.derivatives import differentiate, shortest, slope, smooth_matrix
from symctl.matrices.inverses.choice import find_inverse
from symctl.notation import boxes
from symctl.notation.forms.arithmetic import square
from symctl.notation.forms.basic import Form, Group, Label, hold
from symctl.notation.forms.calculus import at, derivative
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import label, supplied
from symctl.notation.style import Style
from symctl.trace.relations import same
from symctl.trace.tracer import Tracer


def certify(t: Tracer, answer: dict[str, Any], A: ImmutableMatrix, of: str) -> None:
    x, value = t.variable_of("A"), answer["value"]
    matrix = label("A", smooth_matrix(A, [x]))
    if of == "integral":
        t.say("Differentiating the answer $F$ gives $A$ back.")
        t.equal(derivative(label("F", smooth_matrix(value, [x])), x), matrix)
        if (start := _at_zero(value, x)) is not None:  # then the answer is the integral from 0
            t.claim([start, 0])
    elif of == "inverse":
        t.say("Differentiating the entries of $A^-1$ directly gives the same matrix.")
        t.equal(derivative(matrix**-1, x), value)
    else:
        t.say("Differentiating the matrix as a whole gives the same entries.")
        t.equal(derivative(matrix, x), value)


def with_their_constant(
    theirs: ImmutableMatrix, results: dict[str, Any], A: ImmutableMatrix, of: str, var: Any
) -> ImmutableMatrix:
    """Any antiderivative is right."""
    ours = results["value"]
    if of != "integral" or theirs.shape != ours.shape:
        return ours
    x = var or Symbol("t")

    def nearest(typed: Expr, right: Expr) -> Expr:
        bare = typed.replace(
            lambda part: isinstance(part, sp.log) and isinstance(part.args[0], sp.Abs),
            lambda logarithm: sp.log(logarithm.args[0].args[0]),
        )
        if not bare.has(sp.Abs) and same(bare.diff(x), right.diff(x)):
            return typed
        constant, own = (sp.expand_mul(v).as_independent(x, as_Add=True)[0] for v in (typed, right))
        return sp.expand_mul(right) - own + constant

    return ImmutableMatrix(*ours.shape, list(map(nearest, theirs, ours)))


@operation(
    "Derivative of a matrix",
    inputs={
        "A": Matrix("a matrix of functions of t", variables=("t",)),
        "var": Variable("the variable, if it is not t", optional=True),
        "of": Choice(
            "matrix for dA/dt, inverse for the derivative of A⁻¹, or integral",
            options=("matrix", "inverse", "integral"),
            default="matrix",
        ),
    },
    results={"value": Matrix("the derivative or the integral", reference=with_their_constant)},
    certificate=certify,
)
def matrix_derivative(t: Tracer, A: ImmutableMatrix, of: str) -> None:
    """Differentiate a matrix or its inverse, or integrate it, with respect to a scalar.

    The integral runs from 0 to t, as far as the entries are continuous; if it cannot start at 0,
    an antiderivative is given. Any antiderivative is accepted as an answer. Entries to be
    integrated may be polynomials times exponentials and waves, powers, logarithms, rational
    functions whose denominators have linear and quadratic factors, and plain substitutions.
    """
    x = t.variable_of("A")
    wanted = {"matrix": "derivative of", "inverse": "derivative of the inverse of"}
    t.ask(
        "With respect to {x}, find the {what}",
        t.given("A"),
        x=x,
        what=wanted.get(of, "integral of"),
    )
    matrix = label("A", smooth_matrix(A, [x]))
    if of == "integral":
        _integrate(t, matrix, x)
    elif of == "inverse":
        _of_inverse(t, matrix, x)
    else:
        found = _of_entries(t, matrix, x)
        t.result("value", found.value, found.name)


def _of_entries(t: Tracer, A: Label, x: Symbol) -> Label:
    t.step("derivative.entries", "Differentiate each entry.")
    if not all(entry.has(x) for entry in A.value):
        t.say("An entry without {x} gives zero.", x=x)
    slopes = {e: differentiate(t, e, x) for e in dict.fromkeys(A.value.flat())}
    found = A.value.applyfunc(slopes.get)
    t.say("In their places these make")
    return t.let(derivative(A, x), found)


def _of_inverse(t: Tracer, A: Label, x: Symbol) -> None:
    square(A.value, "an inverse")
    t.step("derivative.inverse", "Find the inverse.")
    with t.substeps():
        inverted = find_inverse(t, A)
    slopes = _of_entries(t, A, x)
    t.step(
        "derivative.product",
        "Multiply out.",
        "Wherever $A$ is invertible, differentiating $A A^-1 = I$ by the product rule and solving "
        "for the derivative of $A^-1$ gives",
    )
    name, middle = derivative(inverted, x), Group(slopes)
    t.cite(Chain((name, -(inverted * middle * inverted)), ("=",)))
    half = t.work(inverted * middle, inverted.content * slopes.content)
    value = t.let(name, -(hold(half) * inverted.content), tidy(-half * inverted.value)).value
    t.result("value", value, name)


def _integrate(t: Tracer, A: Label, x: Symbol) -> None:
    t.step(
        "integral.entries",
        "Integrate each entry.",
        "Each line shows an antiderivative, with its derivative as the proof.",
    )
    found, last = {sp.S.Zero: sp.S.Zero}, ""
    for entry in (entry for entry in dict.fromkeys(A.value.flat()) if entry != 0):
        pieces = integrate_by_pieces(entry, x)
        for piece in pieces:
            t.say(piece.how if piece.how != last else "")
            split = [slope(piece.antiderivative, x)] if piece.how == BY_FRACTIONS else []
            t.equal(piece.integrand, *split, derivative(piece.antiderivative, x))
            last = piece.how
        found[entry] = sp.Add(*(piece.antiderivative for piece in pieces))
    t.say("In their places these make")
    whole = A.value.applyfunc(found.get)
    G = t.let("G", whole, by=t.claim([derivative(whole, x), A]))
    if (start := _at_zero(whole, x)) is None:
        t.say("It cannot be evaluated at ${x} = 0$, so any constant matrix may be added.", x=x)
        t.result("value", whole, supplied(_Integral(A, x, from_zero=False), whole))
        return
    t.step("integral.limits", "Put in the limits.")
    for inside in ordered(logarithm.args[0] for logarithm in start.atoms(sp.log)):
        if inside.free_symbols and is_real(inside) and 1 in signs(inside):
            t.require(inside, ">")
    t.say("The integral from 0 is")
    value = (whole - tidy(start)).applyfunc(shortest)
    name = supplied(_Integral(A, x, from_zero=True), value)
    t.let(name, G - at(G, x, 0), G - tidy(start), value)
    t.result("value", value, name)


def _at_zero(G: ImmutableMatrix, x: Symbol) -> ImmutableMatrix | None:
    """None if it may be infinite there, as t^a is for an exponent of unknown sign."""
    start = G.xreplace({x: sp.S.Zero})
    is_infinite = start.has(sp.zoo, sp.nan, sp.oo, -sp.oo, sp.AccumBounds)
    return None if is_infinite or any(p.base == 0 for p in start.atoms(sp.Pow)) else start


@dataclass(frozen=True)
class _Integral(Form):
    """The integral of a named matrix from 0 to x, or else an antiderivative."""

    of: Label
    x: Symbol
    from_zero: bool

    def evaluate(self) -> Any:
        G = hold(self.of.value.applyfunc(lambda entry: antiderivative(entry, self.x)))
        return (G - at(G, self.x, 0) if self.from_zero else G).value

    def layout(self, style: Style) -> boxes.Box:
        sign: boxes.Box = boxes.Glyph("mark", "∫", r"\int")
        inner = boxes.name(self.x.name)
        if self.from_zero:
            sign = boxes.Script(sign, boxes.number(0), inner)
            inner = boxes.name("u" if self.x.name == "tau" else "tau")
        body = self.of.layout(style), boxes.parenthesised(inner), boxes.THIN, boxes.name("d"), inner
        return boxes.row(sign, boxes.THIN, *body)
