"""Statements about roots and eigenvectors, where the writer is free to number and scale them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import unfold
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.exact.polynomials.roots import roots_of
from symctl.inputs.kinds.basic import nearest_order
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import ZERO, Form, Letter, Listed, hold
from symctl.notation.forms.statements import Chain
from symctl.trace.relations import equal
from symctl.trace.sentences import listed, sentence
from symctl.verdicts.attempts import CannotJudgeError
from symctl.verdicts.rounding import Tolerance
from symctl.verdicts.working.comparing import Outcome, best, compare, residuals, worst
from symctl.verdicts.working.scope import Scope, variables_in
from symctl.verdicts.working.unknowns import solve_for

LAMBDA = Symbol("lambda")
EIGENVALUE = re.compile(r"lambda\d*")
EIGENVECTOR = re.compile(r"[vx]\d+|v")


def matrix_of(scope: Scope) -> Any:
    given = scope.posed.givens.get("A")
    return given.value if given and is_matrix(given.value) and given.value.is_square else None


def is_spectral(scope: Scope) -> bool:
    """Whether lambda can only mean an eigenvalue of A, and not one of a closed loop."""
    return matrix_of(scope) is not None and not {"B", "C", "Q"} & scope.posed.givens.keys()


def polynomials(scope: Scope, x: Symbol) -> list[Polynomial]:
    """The polynomials in x whose roots the problem is about."""
    if (A := matrix_of(scope)) is None:
        values = [g.value for g in scope.posed.givens.values() if g.variable == x]
        found = [RationalFunction.of(v, x).denominator for v in values if v.is_rational_function(x)]
        return found + [p * Polynomial.of(x, x) for p in found if x.name == "z"]
    found = [linear.characteristic_polynomial(A, x)]
    if poles := scope.posed.inputs.get("poles"):
        found.append(Polynomial.of(sp.Mul(*(x - pole for pole in poles)), x))
    return found


def check_equation(side: Form, scope: Scope, tolerance: Tolerance) -> Outcome:
    """`side = 0` as the characteristic equation, up to a constant factor."""
    value = scope.settled(side.value)
    x, *others = variables_in(value)
    if not others and isinstance(value, Expr) and value.is_polynomial(x):
        lead = Polynomial.of(value, x).leading
        for p in polynomials(scope, x):
            found = compare(hold(lead * p.monic().expr), side, scope.settled, tolerance)
            if found.holds:
                return Outcome(found.status, sentence("It is the characteristic equation."))
            if is_spectral(scope) and p.degree == Polynomial.of(value, x).degree:
                why = sentence("Its roots are not the eigenvalues.")
                return Outcome(found.status, why, Chain((hold(p.expr), ZERO), ("=",)))
    raise CannotJudgeError(f"it is an equation for {x}, but not one that the problem gives")


def check_roots(
    name: Form, values: Sequence[Form], roots: Sequence[Expr], tolerance: Tolerance
) -> tuple[Outcome, list[Expr]]:
    """Whether each value is one of the roots, none used twice. Returns the nearest roots too."""
    if len(values) > len(roots):
        return Outcome("wrong", sentence("There are not that many eigenvalues.")), []
    nearest = [roots[n] for n in nearest_order([v.value for v in values], roots)]
    pairs = zip(nearest, values, strict=True)
    found = worst(compare(hold(root), v, lambda value: value, tolerance) for root, v in pairs)
    if found.status != "wrong":
        return found, nearest
    left = listed(list(dict.fromkeys(roots)), "or")
    why = sentence("Counting multiplicities, {name} can only be {left}.", name=name, left=left)
    return Outcome("wrong", why, Chain((name, Listed(tuple(map(hold, nearest)))), ("=",))), nearest


def roots_left(polynomial: Polynomial, scope: Scope, name: str) -> list[Expr]:
    """The roots that the other numbered eigenvalues have not taken."""
    roots = [unfold(root) for root in roots_of(polynomial)]
    for other, value in scope.names.items():
        if EIGENVALUE.fullmatch(other) and other != name and name != "lambda":
            taken = next((root for root in roots if equal(root, value)), None)
            roots = roots if taken is None else _without(roots, taken)
    return roots


def _without(roots: list[Expr], root: Expr) -> list[Expr]:
    place = roots.index(root)
    return roots[:place] + roots[place + 1 :]


def check_vector(name: str, side: Form, scope: Scope, tolerance: Tolerance) -> Outcome:
    """Whether it is an eigenvector, or in a Jordan chain."""
    A, vector = matrix_of(scope), scope.settled(side.value)
    if not is_matrix(vector) or sorted(vector.shape) != [1, A.rows]:
        raise CannotJudgeError(f"{name} is not a vector with {A.rows} entries")
    column = side if vector.cols == 1 else side.T
    roots = list(dict.fromkeys(map(unfold, roots_of(polynomials(scope, LAMBDA)[0]))))
    own = scope.names.get("lambda" + name[1:])
    candidates = [own] if own is not None and len(roots) == A.rows else roots
    shifted = {root: A - root * linear.identity(A.rows) for root in candidates}
    if new := scope.strangers(vector):
        if len(candidates) > 1 and own is None:
            raise CannotJudgeError(f"it does not say which eigenvalue {name} belongs to")
        product = shifted[candidates[0] if own is None else own] * scope.settled(column.value)
        scope.learn(solve_for(residuals(product, 0), new) or {})
    value = scope.settled(column.value)
    if not equal(value, 0):
        for root, N in shifted.items():
            found = compare(ZERO, hold(N) * column, scope.settled, tolerance)
            if found.status != "wrong":
                why = sentence("It is an eigenvector for {root}.", root=root)
                return Outcome(found.status, why if found.holds else found.reason)
        for root, N in shifted.items() if scope.posed.operation.name != "eigen" else ():
            if equal(linear.product(linear.power(N, A.rows), value), 0):
                return _in_chain(name, value, root, N, scope)
    root = own if own in shifted else candidates[0]
    right = linear.nullspace(shifted[root])[0]
    lead = next((a / b for a, b in zip(value, right, strict=True) if a != 0 and b != 0), 1)
    right = tidy(right * lead)
    text = "An eigenvector is not zero." if equal(value, 0) else "$(A - {p} I) {v} = {r}$, not 0."
    why = sentence(text, p=root, v=Letter(name), r=tidy(shifted[root] * value))
    return Outcome("wrong", why, Chain((Letter(name), hold(right)), ("=",)))


def _in_chain(name: str, value: Any, root: Expr, N: Any, scope: Scope) -> Outcome:
    """Where the eigenvalue has one chain, a vector must lead to the one numbered before it."""
    before = f"{name[0]}{int(name[1:] or 0) - 1}"
    if is_matrix(below := scope.names.get(before)) and linear.rank(N) == N.rows - 1:
        below, image = scope.settled(below), linear.product(N, value)
        same_root = equal(linear.product(linear.power(N, N.rows), below), 0)
        right = linear.solve(N, below) if same_root and equal(image, below) is False else None
        if right is not None:
            slots = {"p": root, "v": Letter(name), "r": image, "w": Letter(before)}
            why = sentence("$(A - {p} I) {v} = {r}$, but a chain needs {w}.", **slots)
            return Outcome("wrong", why, Chain((Letter(name), hold(right)), ("=",)))
    return Outcome("right", sentence("It is a generalised eigenvector for {p}.", p=root))


def check_pole(x: Symbol, values: Sequence[Form], scope: Scope, tolerance: Tolerance) -> Outcome:
    """z = 1 may name a pole, or only a value to put in, so it is never wrong."""
    lists = [[unfold(root) for root in roots_of(p)] for p in polynomials(scope, x)]
    found = [check_roots(hold(x), values, roots, tolerance)[0] for roots in lists]
    if not found or not best(found).holds:
        raise CannotJudgeError(f"it gives {x} a value that is not a pole of the problem")
    return Outcome(best(found).status, sentence("It is a pole."))
