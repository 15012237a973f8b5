"""What makes a Kalman decomposition right, with its four parts in any order."""

from __future__ import annotations

import random
from dataclasses import dataclass
from itertools import accumulate, permutations
from typing import Any

import sympy as sp
from sympy import ImmutableMatrix as Matrix

from symctl.design.structure.pairs import Pair
from symctl.errors import InputError
from symctl.exact import linear
from symctl.exact.enclosures.balls import enclose
from symctl.exact.enclosures.sample_points import generic_point
from symctl.exact.facts import Condition
from symctl.matrices.spaces.steps import numbered
from symctl.matrices.spectral.eigen_checks import insist
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label
from symctl.notation.forms.functions import Accented, call
from symctl.notation.formulas import formula, label
from symctl.trace.relations import equal
from symctl.trace.tracer import Tracer

_TRIES = 3


@dataclass(frozen=True)
class Layout:
    """Which columns of T must be controllable, and which unobservable."""

    controllable: tuple[int, ...]
    unobservable: tuple[int, ...]


class Subspaces:
    def __init__(self, A: Matrix, B: Matrix, C: Matrix) -> None:
        self.M_c = Pair(label("A", A), label("B", B)).krylov()
        self.M_o = Pair(label("A", A), label("C", C), dual=True).krylov()
        self.normals = linear.from_columns(linear.nullspace(self.M_c.T), A.rows).T

    def layouts(self) -> list[Layout]:
        """One for each order of the parts, symctl's own first."""
        reached, seen = linear.rank(self.M_c), linear.rank(self.M_o)
        both = linear.rank(linear.product(self.M_o, self.M_c))
        sizes = [both, reached - both, seen - both, self.M_c.rows - reached - seen + both]
        found = []
        for order in permutations(range(4)):
            ends = dict(zip(order, accumulate(sizes[k] for k in order), strict=True))
            co, c, _, neither = (range(ends[k] - sizes[k], ends[k]) for k in range(4))
            found.append(Layout(tuple(sorted([*co, *c])), tuple(sorted([*c, *neither]))))
        return list(dict.fromkeys(found))

    def residuals(self, T: Matrix, layout: Layout) -> list[sp.Expr]:
        """All zero exactly when the columns lie where the layout says."""
        tests = ((self.normals, layout.controllable), (self.M_o, layout.unobservable))
        products = (linear.raw_product(M, T[:, list(js)]) for M, js in tests if M.rows and js)
        return [entry for product in products for entry in product.flat()]

    def nearest(self, T: Matrix) -> Layout:
        def misfit(layout: Layout) -> float:
            residuals = self.residuals(T, layout)
            if all(equal(entry, sp.S.Zero) for entry in residuals):
                return -1.0
            point = generic_point(set().union(*(e.free_symbols for e in residuals))) or {}
            return sum(float(abs(enclose(entry, point, 256)).mid()) for entry in residuals)

        return min(self.layouts(), key=misfit)


def _links(T: Label, answer: dict[str, Any], system: dict[str, Matrix]) -> list[tuple[Form, Form]]:
    """The equations that tie each new matrix in the answer to the old one."""
    links = []
    for name in (name for name in "ABC" if name in answer):
        old, new = label(name, system[name]), label(Accented("bar", formula(name)), answer[name])
        links.append({"A": (old * T, T * new), "B": (old, T * new), "C": (old * T, new)}[name])
    return links


def _implied_T(
    spaces: Subspaces, answer: dict[str, Any], system: dict[str, Matrix]
) -> Matrix | None:
    """A T that gives these matrices. Every demand on it is linear, but for invertibility."""
    n = system["A"].rows
    unknowns = [sp.Dummy() for _ in range(n * n)]
    T, rng = Matrix(n, n, unknowns), random.Random(0)
    links = [e for a, b in _links(label("T", T), answer, system) for e in a.value - b.value]
    for layout in spaces.layouts():
        equations = Matrix([*links, *spaces.residuals(T, layout)])
        coefficients = equations.jacobian(unknowns)
        one = linear.solve(coefficients, -equations.xreplace(dict.fromkeys(unknowns, sp.S.Zero)))
        if one is None:
            continue
        free = linear.nullspace(coefficients)
        # If any solution is invertible then nearly all are, so a few random ones decide.
        for _ in range(_TRIES):
            found = Matrix(sum((rng.randrange(10**9) * v for v in free), one)).reshape(n, n)
            if linear.rank(found) == n:
                return found
    return None


def certify(t: Tracer, answer: dict[str, Any], A: Matrix, B: Matrix, C: Matrix) -> None:
    system, spaces = {"A": A, "B": B, "C": C}, Subspaces(A, B, C)
    for name, value in answer.items():
        shape = system.get(name, A).shape
        insist(t, value.shape == shape, f"${name}$ must be {shape[0]} × {shape[1]}.")
    found = answer["T"] if "T" in answer else _implied_T(spaces, answer, system)
    insist(t, found is not None, "No change of coordinates into the four parts gives this.")
    T = label("T", found)
    t.say("$T$ is invertible, and it turns the old matrices into the new ones.")
    t.equal(call("rank", T), A.rows, fails="$T$ is singular.")
    for left, right in _links(T, answer, system):
        t.equal(left, right, fails="The new matrices do not go with this $T$.")
    layout = spaces.nearest(T.value)
    fails = "The columns of $T$ do not fall into the four parts."
    M_c, M_o = label("M_c", spaces.M_c), label("M_o", spaces.M_o)
    if 0 < (r := len(layout.controllable)) < A.rows:
        where = numbered("column", layout.controllable)
        t.say("The controllable subspace is spanned by $T_c$, which is {j} of $T$.", j=where)
        T_c = label("T_c", T.value[:, list(layout.controllable)])
        t.equal(call("rank", array([[M_c, T_c]])), call("rank", M_c), r, fails=fails)
    if 0 < (r := len(layout.unobservable)) < A.rows:
        where = numbered("column", layout.unobservable)
        t.say("The unobservable subspace is spanned by $T_u$, which is {j} of $T$.", j=where)
        t.equal(M_o * label("T_u", T.value[:, list(layout.unobservable)]), 0, fails=fails)
        t.equal(call("rank", M_o), A.rows - r)


def constraints(
    answer: dict[str, Any], typed: dict[str, Any], A: Matrix, B: Matrix, C: Matrix
) -> list[Condition]:
    system = {"A": A, "B": B, "C": C}
    if any(value.shape != system.get(name, A).shape for name, value in answer.items()):
        raise sp.ShapeError("a matrix has the wrong size")
    if "T" not in answer:
        raise InputError("rounded A, B or C can only be judged together with their T")
    T, spaces = answer["T"], Subspaces(A, B, C)
    residuals = spaces.residuals(T, spaces.nearest(typed["T"]))
    return [
        *(Condition(entry, "=", sp.S.Zero) for entry in residuals),
        *(Condition(a.value, "=", b.value) for a, b in _links(label("T", T), answer, system)),
        Condition(linear.determinant(T), "!=", sp.S.Zero),
    ]
