"""The length and the angle of a complex value whose parts may depend on the frequency."""

from __future__ import annotations

from itertools import product

import sympy as sp
from sympy import Expr, I, S

from symctl.display.room import Room
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.conditions import imply
from symctl.exact.decisions.signs import sign, signs
from symctl.exact.decisions.zero import is_zero
from symctl.exact.fields.normal_form import factors
from symctl.exact.fields.rewrite import conjugate
from symctl.exact.polynomials.polar import angle_of
from symctl.exact.polynomials.roots import square_root
from symctl.exact.ranges.angles import same_angle
from symctl.notation import boxes
from symctl.notation.forms.basic import Form, add, hold, raised
from symctl.notation.forms.functions import call
from symctl.trace.relations import Relation
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.complex_forms import times_j


def same_size(left: Expr, right: Expr) -> bool | None:
    """Values that are not negative are equal if their squares are, which is easier to prove."""
    if all(_is_size(side) for side in (left, right)):
        return is_zero(_square(left) - _square(right))
    return is_zero(left - right)


def _square(value: Expr) -> Expr:
    if isinstance(value, sp.Abs):
        return value.args[0] * conjugate(value.args[0])
    return sp.Mul(*map(_square, value.args)) if value.is_Mul else value**2


def _is_size(value: Expr) -> bool:
    """Go by the form first: the sign test would adjoin every square root to a field."""
    if isinstance(value, sp.Abs) or (value.is_Mul and all(map(_is_size, value.args))):
        return True
    if value.is_Pow and value.exp.is_Rational and _is_size(value.base):
        return True
    return signs(value) <= {0, 1}


SAME_SIZE = Relation(boxes.RELATIONS["="], same_size)


def rectangular(across: Expr, up: Expr) -> Form:
    return add([across, times_j(up)])


def pythagoras(across: Expr, up: Expr) -> Form:
    parts = [part for part in (across, up) if part != 0]
    if len(parts) == 1:
        return hold(parts[0]) if sign(parts[0]) == 1 else call("abs", parts[0])
    return call("sqrt", add(raised(part, 2) for part in parts))


def length(t: Tracer, across: Expr, up: Expr) -> Expr:
    if across == 0 or up == 0:
        part = across + up
        side = sign(part)
        return sp.Abs(part, evaluate=False) if side is None else tidy(side * part)
    square = tidy(across**2 + up**2)
    imply(square, ">" if sign(across) or sign(up) else ">=")
    if square.has(sp.cos, sp.sin):  # a search for its root among the half angles is dear
        constant, rest = square.as_content_primitive()
        imply(rest, ">=")
        return sp.sqrt(constant) * sp.sqrt(rest)
    root = square_root(square)
    plain = min(sp.sqrt(square), sp.sqrt(across**2 + up**2), key=size)
    if not _is_size(root):
        return plain
    return root if Room.PHRASE.holds(root) else min(root, plain, key=size)


def _without_common(across: Expr, up: Expr) -> tuple[Expr, Expr]:
    """A positive common factor does not change the angle."""
    (first, mine), (second, others) = factors(across), factors(up)
    common, powers = sp.gcd(first, second), dict(others)
    for piece, count in mine:
        if count * powers.get(piece, 0) > 0 and (side := sign(piece)):
            common *= (side * piece) ** min(count, powers[piece], key=abs)
    return tidy(across / common), tidy(up / common)


def angle(across: Expr, up: Expr) -> Expr:
    """The angle of across + j up, in the right quadrant for all values of the symbols."""
    if not (across.free_symbols or up.free_symbols):
        return angle_of(across, up)
    if across == 0 or up == 0:
        if sign(across + up):
            return angle_of(across, up)
        return sp.arg(across + I * up, evaluate=False)
    across, up = _without_common(across, up)
    return angle_of(across, up) if sign(across) else sp.atan2(up, across, evaluate=False)


def straightened(phase: Expr, theta: Expr, degree: int) -> Expr:
    """On the unit circle a phase may be linear: that of z + 1 is theta/2."""
    if theta != 0 and phase.has(sp.cos, sp.sin):
        for halves, quarters in product(range(-2 * degree, 2 * degree + 1), (0, 1, -1, 2)):
            if same_angle(phase, line := halves * theta / 2 + quarters * sp.pi / 2):
                return line
    return phase


def describe_quadrant(across: Expr, up: Expr) -> str:
    """Why the angle is what it is."""
    x, y = sign(across), sign(up)
    if S.Zero in (across, up) or 0 in (x, y):
        return "The value lies on the " + ("real axis." if y == 0 else "imaginary axis.")
    if x == 1:
        return "The real part is positive, so the arctangent gives the angle."
    if x == -1 and y:
        which, shift = ("second", "add $pi$ to") if y == 1 else ("third", "take $pi$ from")
        return f"The value lies in the {which} quadrant, so {shift} the arctangent."
    return "The quadrant varies, so the arctangent takes both parts, the imaginary one first."
