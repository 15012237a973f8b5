"""A pair (A, B) or (A, C), so that one piece of working serves a property and its dual."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.exact import linear
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.matrices.scaling import nicely_scaled
from symctl.notation.forms.arrays import Array, array
from symctl.notation.forms.basic import Form, Label, multiply, raised
from symctl.notation.formulas import eye
from symctl.systems.realising.krylov import krylov


@dataclass(frozen=True)
class Pair:
    """`B` is the input matrix, or with `dual` the output matrix C as it stands."""

    A: Label
    B: Label
    dual: bool = False

    @property
    def n(self) -> int:
        return int(self.A.value.rows)

    @property
    def adjective(self) -> str:
        return "observable" if self.dual else "controllable"

    @property
    def noun(self) -> str:
        return "observability" if self.dual else "controllability"

    @property
    def line(self) -> str:
        return "row" if self.dual else "column"

    @property
    def state_line(self) -> str:
        """The line of B or C that belongs to one state."""
        return "column" if self.dual else "row"

    @property
    def letter(self) -> str:
        return "o" if self.dual else "c"

    def turned(self, matrix: Matrix) -> Matrix:
        """From the form that is shown to the form with columns, or back."""
        return matrix.T if self.dual else matrix

    def applied(self, first: Form, second: Form) -> Form:
        """A B, or C A."""
        return multiply([second, first] if self.dual else [first, second])

    def stacked(self, blocks: list[Form]) -> Array:
        """Blocks side by side, or one above another."""
        return array([[block] for block in blocks] if self.dual else [blocks])

    def power(self, k: int) -> Form:
        return self.applied(raised(self.A, k), self.B)

    def pencil(self, value: Expr) -> Form:
        """λI − A."""
        return -self.A if value == 0 else multiply([value, eye(self.n)]) - self.A

    def krylov(self) -> Matrix:
        """The controllability or observability matrix, as scratch work."""
        return self.turned(krylov(self.turned(self.A.value), self.turned(self.B.value), self.n))

    def is_complete(self) -> bool:
        """Whether it is controllable, or observable, for general values of the parameters."""
        return linear.rank(self.krylov()) == self.n

    def hidden_part(self) -> tuple[Matrix, Matrix]:
        """A basis V of the null space of Mᵀ, and H with AᵀV = VH, or their duals."""
        null = linear.nullspace(self.turned(self.krylov()).T)
        V = linear.from_columns([nicely_scaled(vector) for vector in null])
        H = linear.solve(V, linear.product(self.turned(self.A.value).T, V))
        assert H is not None
        return V, H

    def hidden_polynomial(self, x: Symbol) -> Polynomial:
        """Its roots are the hidden modes, of which there must be some."""
        return linear.characteristic_polynomial(self.hidden_part()[1], x)
