"""Joining systems, and changing between their two descriptions. No mode is ever dropped."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp
from sympy import Expr, ImmutableMatrix, Matrix

from symctl.errors import InputError, UnsupportedError
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.inputs.kinds.basic import rational_function
from symctl.inputs.systems.values import (
    Model,
    StateModel,
    TransferModel,
    common_time,
    static,
    variable_for,
)
from symctl.notation.parse import guards


def polynomials(G: TransferModel) -> tuple[Polynomial, Polynomial]:
    top, bottom = (rational_function(part, G.x) for part in G.parts)
    return top.numerator * bottom.denominator, bottom.numerator * top.denominator


def as_transfer(system: Model) -> TransferModel:
    """The denominator is det(xI - A), and C adj(xI - A) B = det(xI - A + BC) - det(xI - A)."""
    if isinstance(system, TransferModel):
        return system
    if system.D.shape != (1, 1):
        raise UnsupportedError(
            f"the system has {_ports(system)}, but a transfer function here has one of each; "
            "ss-to-tf gives the whole matrix"
        )
    if system.is_static:
        return TransferModel(system.D[0], sp.S.One, system.dt, system.spelling)
    x = variable_for(system.dt)
    bottom = linear.characteristic_polynomial(system.A, x)
    closed = linear.characteristic_polynomial(system.A - system.B * system.C, x)
    top = closed + bottom * (system.D[0] - 1)
    return TransferModel(top.expr, bottom.expr, system.dt, system.spelling)


def as_state(system: Model) -> StateModel:
    """The controllable form, with the coefficients in the last row."""
    if isinstance(system, StateModel):
        return system
    top, bottom = polynomials(system)
    n = bottom.degree
    if top.degree > n:
        raise InputError("an improper transfer function has no state-space form")
    direct, rest = divmod(top, bottom)
    D = ImmutableMatrix([[direct.coefficient(0)]])
    if not n:
        return static(D, system.dt, system.spelling)
    last = [-bottom.coefficient(j) / bottom.leading for j in range(n)]
    A = ImmutableMatrix(n, n, lambda i, j: last[j] if i == n - 1 else int(j == i + 1))
    B = ImmutableMatrix(n, 1, lambda i, _: int(i == n - 1))
    C = ImmutableMatrix(1, n, lambda _, j: rest.coefficient(j) / bottom.leading)
    return StateModel(tidy(A), B, tidy(C), D, system.dt, system.spelling)


def series(left: Model, right: Model) -> Model:
    """The product: the signal passes through `right` first."""
    G, H = _alike(left, right)
    if isinstance(G, TransferModel) and isinstance(H, TransferModel):
        return _transfer(G, G.numerator * H.numerator, G.denominator * H.denominator)
    G, H = as_state(G), as_state(H)
    G, H = _widened(G, H.D.rows), _widened(H, G.D.cols)
    _require_fit(G.D.cols == H.D.rows, "in series", G, H)
    A = _blocks([[H.A, sp.zeros(H.A.rows, G.A.cols)], [G.B * H.C, G.A]])
    return _state(G, A, _blocks([[H.B], [G.B * H.D]]), _blocks([[G.D * H.C, G.C]]), G.D * H.D)


def parallel(left: Model, right: Model) -> Model:
    G, H = _alike(left, right)
    if isinstance(G, TransferModel) and isinstance(H, TransferModel):
        top = sp.expand(G.numerator * H.denominator + H.numerator * G.denominator)
        return _transfer(G, top, G.denominator * H.denominator)
    G, H = as_state(G), as_state(H)
    _require_fit(G.D.shape == H.D.shape, "in parallel", G, H)
    return _state(G, _diagonal(G.A, H.A), _blocks([[G.B], [H.B]]), _blocks([[G.C, H.C]]), G.D + H.D)


def negated(G: Model) -> Model:
    if isinstance(G, TransferModel):
        return replace(G, numerator=-G.numerator)
    return replace(G, C=-G.C, D=-G.D)


def feedback(forward: Model, back: Model, sign: int) -> Model:
    """The loop in which the input of `forward` is r + sign·(the output of `back`)."""
    G, H = _alike(forward, back)
    if isinstance(G, TransferModel) and isinstance(H, TransferModel):
        bottom = sp.expand(G.denominator * H.denominator - sign * G.numerator * H.numerator)
        if proves_zero(bottom):
            raise InputError("the loop has no transfer function: the gain around it is exactly 1")
        return _transfer(G, G.numerator * H.denominator, bottom)
    G = as_state(G)
    H = _widened(as_state(H), G.D.rows)
    _require_fit(G.D.shape == H.D.shape[::-1], "in a loop", G, H)
    direct = tidy(linear.identity(G.D.cols) - sign * H.D * G.D)
    if proves_zero(linear.determinant(direct)):
        raise InputError(
            "the loop is not well posed: its direct terms leave the input undetermined"
        )
    # With both states stacked in x, the input of G is u = Fx + Er, and its output y = Cx + Dr.
    E = linear.inverse(direct)
    F = sign * E * _blocks([[H.D * G.C, H.C]])
    C, D = _blocks([[G.C, sp.zeros(G.C.rows, H.A.cols)]]) + G.D * F, G.D * E
    A = _diagonal(G.A, H.A) + _blocks([[G.B * F], [H.B * C]])
    return _state(G, A, _blocks([[G.B * E], [H.B * D]]), C, D)


def _alike(G: Model, H: Model) -> tuple[Model, Model]:
    """Both with the sample time that they share. A plain gain fits any."""
    timed = [system.dt for system in (G, H) if system.dt is not None or not system.is_static]
    dt = common_time(timed[0], timed[-1]) if timed else None
    spelling = G.spelling | H.spelling
    return replace(G, dt=dt, spelling=spelling), replace(H, dt=dt, spelling=spelling)


def _widened(G: StateModel, size: int) -> StateModel:
    """A scalar gain acts on each of the channels."""
    if not G.is_static or G.D.shape != (1, 1):
        return G
    return static(G.D[0] * linear.identity(size), G.dt, G.spelling)


def _ports(G: StateModel) -> str:
    outputs, inputs = G.D.shape
    return f"{inputs} input{'s' * (inputs != 1)} and {outputs} output{'s' * (outputs != 1)}"


def _require_fit(fits: bool, how: str, G: StateModel, H: StateModel) -> None:
    if not fits:
        raise InputError(f"a system with {_ports(G)} cannot be {how} with one with {_ports(H)}")


def _blocks(rows: Sequence[Sequence[Matrix]]) -> Matrix:
    return Matrix.vstack(*(Matrix.hstack(*row) for row in rows))


def _diagonal(A: Matrix, B: Matrix) -> Matrix:
    return _blocks([[A, sp.zeros(A.rows, B.cols)], [sp.zeros(B.rows, A.cols), B]])


def _transfer(like: Model, top: Expr, bottom: Expr) -> TransferModel:
    guards.check_after((top, bottom))  # G = G * G in a loop doubles the size each time
    return TransferModel(top, bottom, like.dt, like.spelling)


def _state(like: Model, *matrices: Matrix) -> StateModel:
    guards.check_shape(*matrices[0].shape)
    A, B, C, D = (ImmutableMatrix(matrix).applyfunc(tidy) for matrix in matrices)
    return StateModel(A, B, C, D, like.dt, like.spelling)
