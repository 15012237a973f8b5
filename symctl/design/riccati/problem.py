"""A Riccati problem, checked for size and symmetry, and what a method returns for it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from sympy import Expr, ImmutableMatrix, Symbol

from symctl.design.structure.pairs import Pair
from symctl.errors import InputError, UnsupportedError
from symctl.exact import linear
from symctl.exact.decisions.zero import is_zero
from symctl.exact.entries import entries_of
from symctl.exact.fields.rewrite import conjugate
from symctl.exact.polynomials.location import Boundary
from symctl.inputs.kinds.state_space import require_pair, require_size
from symctl.notation.forms.arithmetic import size_of
from symctl.notation.forms.basic import Form, Label, Letter, hold
from symctl.notation.forms.functions import Accented
from symctl.notation.formulas import supplied
from symctl.notation.print.plain import to_plain
from symctl.signals.domain import Domain, domain


@dataclass(frozen=True)
class Problem:
    """The cost is x'Qx + 2x'Su + u'Ru. A filter is held as its dual, with A' and C' for A and B."""

    A: ImmutableMatrix
    B: ImmutableMatrix
    Q: ImmutableMatrix
    R: ImmutableMatrix
    S: ImmutableMatrix
    """Zero when there is no cross term."""
    discrete: bool
    dual: bool = False
    barred: bool = False
    """Whether it is in changed coordinates, which a bar over each letter shows."""

    @property
    def states(self) -> int:
        return int(self.A.rows)

    @property
    def domain(self) -> Domain:
        return domain(self.discrete)

    @property
    def boundary(self) -> Boundary:
        return self.domain.boundary

    @property
    def owner(self) -> str:
        """What has the closed-loop poles and their mirror images as its eigenvalues."""
        return "symplectic pencil" if self.discrete else "Hamiltonian matrix"

    @property
    def pair(self) -> Pair:
        """(A, B), or for a filter (A, C)."""
        return Pair(self.label("A", self.dual), self.label("B", self.dual), self.dual)

    @property
    def crossed(self) -> bool:
        return any(entry != 0 for entry in entries_of(self.S))

    @property
    def matrices(self) -> tuple[ImmutableMatrix, ...]:
        return self.A, self.B, self.Q, self.R, self.S

    @property
    def is_rational(self) -> bool:
        return all(map(linear.is_rational, self.matrices))

    @property
    def symbols(self) -> set[Symbol]:
        return {x for matrix in self.matrices for e in entries_of(matrix) for x in e.free_symbols}

    def label(self, name: str, transposed: bool = False) -> Label:
        """A, B, Q, R or S as the reader knows it: for a filter, A is written A' and B is C'."""
        value = getattr(self, name).T if transposed else getattr(self, name)
        flipped = self.dual and name in "AB"
        letter: Form = Letter("C" if flipped and name == "B" else name)
        letter = Accented("bar", letter) if self.barred and name != "R" else letter
        if transposed == flipped:
            return Label(letter, hold(value))
        return supplied(Label(letter, hold(value.T)).T, value)


@dataclass(frozen=True)
class Solution:
    """The stabilising solution. Any entry may be a named constant."""

    P: ImmutableMatrix
    K: ImmutableMatrix | None = None
    """The gain, if the method has it more cheaply than the formula would give it."""
    poles: tuple[Expr, ...] | None = None
    """The eigenvalues of A - BK, repeated by multiplicity, if the method has found them."""


def regulator_problem(A: Any, B: Any, Q: Any, R: Any, S: Any, time: str) -> Problem:
    require_pair(A, B)
    inputs = f"B has {B.cols} column" + "s" * (B.cols > 1)
    require_size("Q", Q, A.rows, A.rows, f"A is {size_of(A)}")
    require_size("R", R, B.cols, B.cols, inputs)
    if S is not None:
        require_size("S", S, B.rows, B.cols, f"B is {size_of(B)}")
    S = linear.zeros(*B.shape) if S is None else S
    _require_entries({"A": A, "B": B, "Q": Q, "R": R, "S": S}, time)
    return Problem(A, B, Q, R, S, time == "discrete")


def filter_problem(A: Any, C: Any, Q: Any, R: Any, time: str) -> Problem:
    require_pair(A, C=C)
    require_size("Q", Q, A.rows, A.rows, f"A is {size_of(A)}")
    require_size("R", R, C.rows, C.rows, f"C has {C.rows} row" + "s" * (C.rows > 1))
    _require_entries({"A": A, "C": C, "Q": Q, "R": R}, time)
    return Problem(A.T, C.T, Q, R, linear.zeros(*C.T.shape), time == "discrete", True)


def require_real(name: str, matrix: ImmutableMatrix) -> None:
    for entry in matrix:
        if not entry.is_Rational and is_zero(entry - conjugate(entry)) is False:
            raise UnsupportedError(f"{name} must be real, but it holds {to_plain(entry)}")


def require_symmetric(name: str, matrix: ImmutableMatrix) -> None:
    for i in range(matrix.rows):
        for j in range(i):
            if not is_zero(matrix[i, j] - matrix[j, i]):
                raise InputError(
                    f"{name} must be symmetric, but its entry ({j + 1}, {i + 1}) is "
                    f"{to_plain(matrix[j, i])} and its entry ({i + 1}, {j + 1}) is "
                    f"{to_plain(matrix[i, j])}"
                )


def _require_entries(matrices: dict[str, ImmutableMatrix], time: str) -> None:
    for name, matrix in matrices.items():
        require_real(name, matrix)
    for name in "QR":
        require_symmetric(name, matrices[name])
    if time != "discrete" and is_zero(linear.determinant(matrices["R"])):
        raise InputError("R is singular, but in continuous time the equation needs its inverse")
