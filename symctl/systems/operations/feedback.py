from __future__ import annotations

from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.decisions.zero import proves_zero
from symctl.exact.fields.generators import NotRationalError
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.inputs.kinds.basic import Function
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import Form, Label, hold, multiply, over
from symctl.notation.formulas import formula, label
from symctl.systems.cancelling import lowest_terms, reduce_transfer
from symctl.systems.diagrams.reading import Block
from symctl.systems.inputs import shared_variable, transfer_of
from symctl.systems.loop_sign import LOOP_SIGN
from symctl.trace.figures import PoleZero
from symctl.trace.tracer import Tracer


def _blocks(t: Tracer, H: Expr | None) -> tuple[Symbol, list[Label]]:
    names = "G" if H is None else "GH"
    x = shared_variable(t, *names)
    return x, [t.given(name, name + "({x})", x=x) for name in names]


def _closing(one: Any, loop: Form, sign: int) -> Form:
    """1 + loop, for negative feedback."""
    return hold(one) - loop if sign > 0 else hold(one) + loop


def certify(t: Tracer, answer: dict[str, Any], H: Expr | None, sign: int) -> None:
    x, (G, *back) = _blocks(t, H)
    closed = label("T({x})", answer["closed"], x=x)
    t.say("With the input 1 and the output {T}, the equation of the loop holds:", T=closed)
    t.equal(G * _closing(1, multiply([*back, closed]), -sign), closed)


@operation(
    "Closed loop",
    inputs={
        "G": Block("the forward path, in s or z", variables=("s", "z")),
        "H": Block("the return path; 1 if it is left out", variables=("s", "z"), optional=True),
        "sign": LOOP_SIGN,
    },
    results={"closed": Function("the transfer function from the reference to the output")},
    certificate=certify,
)
def feedback(t: Tracer, H: Expr | None, sign: int) -> None:
    """Close a feedback loop: G/(1 + GH), or G/(1 - GH) with positive feedback.

    A block may be a bare symbol, written G or G(s), or hold a delay. Where both are ratios of
    polynomials, a factor that cancels is named, with a warning if its mode does not decay.
    """
    x, blocks = _blocks(t, H)
    kind = ("unity " if H is None else "") + ("positive" if sign > 0 else "negative")
    t.ask(f"Find the closed loop, with {kind} feedback, for", *blocks)
    T, loop = formula("T({x})", x=x), multiply(blocks)
    t.step(
        "feedback.formula",
        "Solve the loop for its output.",
        "The output is $Y = {G} {error}$. Collecting $Y$ gives the ratio $Y/R$:",
        G=blocks[0],
        error=_closing(formula("R"), multiply([*blocks[1:], formula("Y")]), -sign),
    )
    below = _closing(1, loop, sign)
    if proves_zero(below.value):
        t.equal(below, 0)
        t.no_solution("The gain around the loop is exactly 1, so the output is not determined.")
    general = blocks[0] / below
    t.let(T, general, general.filled())
    closed = label(T, general)
    if all(block.value.is_Symbol and block.value != x for block in blocks):
        t.result("closed", general.filled(), T)
    elif all(_is_rational(block.value, x) for block in blocks):
        t.result("closed", _of_ratios(t, closed, blocks, sign, x), T)
        t.figure(PoleZero("T", t.values["closed"], x))
    else:
        t.result("closed", _of_others(t, closed, blocks, sign), T)


def _is_rational(value: Expr, x: Symbol) -> bool:
    try:
        RationalFunction.of(value, x)
    except NotRationalError:
        return False
    return True


def _cleared(t: Tracer, ratios: list[tuple[Expr, Expr]], sign: int) -> Form:
    """N_G D_H/(D_G D_H + N_G N_H)."""
    tops, bottoms = zip(*ratios, strict=True)
    common = multiply(bottoms)
    if common == hold(1):
        t.step("feedback.clear", "Multiply out.")
    else:
        t.step(
            "feedback.clear",
            "Clear the inner fractions.",
            "Multiply above and below by {common}:",
            common=common,
        )
    return multiply([tops[0], *bottoms[1:]]) / _closing(common, multiply(tops), sign)


def _of_ratios(t: Tracer, T: Label, blocks: list[Label], sign: int, x: Symbol) -> Form:
    parts = [transfer_of(block, x) for block in blocks]
    cleared = _cleared(t, [(p.numerator.expr, p.denominator.expr) for p in parts], sign)
    closed = transfer_of(label(T.name, cleared), x)
    t.equal(T, *dict.fromkeys([cleared, over(closed.numerator, closed.denominator)]))
    order = sum(part.denominator.degree for part in parts)
    if closed.denominator.degree < order:
        t.say(
            "Warning: the highest power of {x} drops out of the denominator, so the loop is not "
            "well posed: at infinite frequency the gain around it is exactly 1.",
            x=x,
        )
    elif closed.denominator.degree > 0:
        t.say("The denominator is the characteristic polynomial of the loop.")
    reduce_transfer(t, closed)
    return lowest_terms(closed)


def _fraction(value: Expr) -> tuple[Expr, Expr]:
    """SymPy would take a delay e^(-s) for a denominator."""
    marks = {delay: sp.Dummy() for delay in value.atoms(sp.exp)}
    top, bottom = sp.fraction(sp.together(value.xreplace(marks)))
    delays = {mark: delay for delay, mark in marks.items()}
    return top.xreplace(delays), bottom.xreplace(delays)


def _of_others(t: Tracer, T: Label, blocks: list[Label], sign: int) -> Form:
    cleared = _cleared(t, [_fraction(block.value) for block in blocks], sign)
    t.equal(T, cleared)
    t.say("A block is not a ratio of polynomials, so hidden modes are not looked for.")
    return cleared
