"""Slips of convention and of method: the answer is right, but to another question."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl import catalogue
from symctl.exact import linear
from symctl.exact.atoms import unfold
from symctl.exact.facts import current
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import Form, Group, Sum, hold
from symctl.notation.forms.functions import Call
from symctl.solving.solve import solve
from symctl.trace.tracer import Given
from symctl.verdicts.diagnosis.case import Case, Slip
from symctl.verdicts.diagnosis.scaling import is_negated
from symctl.verdicts.findings import decimals_in
from symctl.verdicts.referee import Referee

_LAWS = {
    "K": "the sign of the feedback. As given, {it} is the gain for $u = K x$, but here $u = -K x$.",
    "L": "the sign of the feedback. As given, {it} is the gain for $A + L C$, but here the error "
    "follows $A - L C$.",
}
_DEGREE = sp.pi / 180
_MOST_ROUNDED_ROWS = 3  # each decimal becomes a letter, and the inverse is then symbolic


def feedback_sign(case: Case) -> Slip | None:
    if case.name in _LAWS and is_negated(case):
        return case.slip("feedback-sign", _LAWS[case.name])
    return None


def transpose(case: Case) -> Slip | None:
    if is_matrix(case.form.value) and case.is_mended_by(case.form.T):
        return case.slip("transpose", "a transpose. With rows and columns swapped, {it} is right.")
    return None


def inverse_change(case: Case) -> Slip | None:
    """Books differ on whether x = Tξ or ξ = Tx."""
    if case.name == "T" and _is_inverted(case):
        return case.slip("inverse", "$T$ for its inverse. The inverse of the {it} given is right.")
    T = case.inputs.get("T") or case.referee.derivation.values.get("T")
    M = case.inputs.get(case.name)
    if case.name in ("A", "B", "C") and is_matrix(T) and is_matrix(M):
        inverse = linear.inverse(T)
        factors, written = {
            "A": ((T, M, inverse), "$T A T^-1$, but it should be $T^-1 A T$."),
            "B": ((T, M), "$T B$, but it should be $T^-1 B$."),
            "C": ((M, inverse), "$C T^-1$, but it should be $C T$."),
        }[case.name]
        if case.equals(linear.product(*factors)):
            return case.slip("inverse", "$T$ for its inverse. The matrix given is " + written)
    return None


def _is_inverted(case: Case) -> bool:
    T = case.form.value
    if not is_matrix(T) or not T.is_square:
        return False
    if not decimals_in(case.form):
        return case.is_mended_by(hold(linear.inverse(T)))
    if case.ours is not None and case.equals(linear.inverse(case.ours)):
        return True
    return T.rows <= _MOST_ROUNDED_ROWS and case.is_mended_by(case.form**-1)


def missing_hold(case: Case) -> Slip | None:
    posed, held = case.referee.posed, case.inputs.get("hold")
    if case.operation == "c2d" and case.name == "Gz" and case.inputs["prewarp"] is None:
        held = posed.method or "zoh"
        givens = {name: posed.givens[name] for name in ("G", "T") if name in posed.givens}
        posed = replace(posed, operation=catalogue.load("sampled-z"), givens=givens, method=None)
    if held not in ("zoh", "foh"):
        return None
    z = Symbol("z")
    if case.name == "Gz" and held == "zoh" and case.is_ours((z / (z - 1)).__mul__):
        return case.slip("hold", "a missing hold. As given, {it} lacks the factor $1 - z^-1$.")
    if "G" not in posed.givens:
        return None
    posed = replace(posed, givens={**posed.givens, "hold": Given(hold("none"), "none", None)})
    other = solve(posed)
    if other.no_solution is None:
        referee = Referee(posed, other, case.referee.tolerance)
        if case.equals(referee.right_value(case.name, case.claimed)):
            text = "a missing hold. As given, {it} is right for the plant with no hold."
            return case.slip("hold", text)
    return None


def entry_wise(case: Case) -> Slip | None:
    f, A = _scalar_function(case), case.inputs.get("A")
    if f is None or not isinstance(A, sp.MatrixBase):
        return None
    sparse = A.applyfunc(lambda a: f(a) if a != 0 else a)  # zeros are often left alone
    if case.equals(sparse) or case.equals(A.applyfunc(f)):
        text = "an entry-wise function. It was applied to each entry of $A$, not to the matrix."
        return case.slip("entry-wise", text)
    return None


def _scalar_function(case: Case) -> Callable[[Expr], Expr] | None:
    """The function of A that the result is."""
    inputs, x = case.inputs, next(iter(case.variables or current().roles), None)
    functions: dict[tuple[str, str], Callable[[Any], Expr]] = {
        ("matrix-exp", "exp"): lambda a: sp.exp(a * x),
        ("matrix-power", "power"): lambda a: a**x,
        ("matrix-function", "value"): lambda a: inputs["f"].xreplace(
            {case.referee.posed.givens["f"].variable: a}
        ),
        ("cayley-hamilton", "power"): lambda a: a ** inputs["power"],
        ("inverse", "inverse"): lambda a: 1 / a,
        ("c2d", "Ad"): lambda a: sp.exp(a * inputs["T"]),
    }
    return functions.get((case.operation, case.name))


def degrees(case: Case) -> Slip | None:
    if any(form != case.form and case.is_mended_by(form) for form in _in_radians(case)):
        text = "degrees for radians. With the angles in it read in degrees, {it} is right."
        return case.slip("degrees", text)
    if case.is_ours(_in_degree_mode):
        text = "degrees for radians. In {it}, sines and cosines were taken of degrees."
        return case.slip("degrees", text)
    return None


def _in_radians(case: Case) -> Iterator[Form]:
    """The answer with its phases converted, and then with its whole angles converted."""
    moving = set(case.variables)

    def converted(part: Form, whole: bool) -> Form | None:
        if not isinstance(part, Call) or part.name not in ("sin", "cos"):
            return None
        angle = (
            part.arguments[0].body if isinstance(part.arguments[0], Group) else part.arguments[0]
        )
        terms = angle.terms if isinstance(angle, Sum) else (angle,)
        scaled = (
            term * _DEGREE if whole or not term.value.free_symbols & moving else term
            for term in terms
        )
        return replace(part, arguments=(Sum(tuple(scaled)),))

    yield case.form.map(lambda part: converted(part, False))
    yield case.form.map(lambda part: converted(part, True))


def _in_degree_mode(value: Expr) -> Expr:
    """What a calculator that is set to degrees makes of the value."""
    value = unfold(value)
    waves = [wave for wave in value.atoms(sp.sin, sp.cos) if wave.args[0].is_number]
    return value.xreplace({wave: wave.func(wave.args[0] * _DEGREE) for wave in waves})
