"""The scalar functions that are applied to a matrix: e^(xt), x^k, and their common interface.

f(A) depends only on the Taylor coefficients of f at the eigenvalues, here called modes.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import factorial
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact import linear, submatrices
from symctl.exact.atoms import Delta
from symctl.exact.entries import entries_of
from symctl.exact.facts import current
from symctl.exact.polynomials.roots import Factor, factorise
from symctl.matrix_functions.projectors import projectors
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import Form, Label, hold, multiply, raised
from symctl.notation.forms.functions import call
from symctl.notation.formulas import formula, supplied
from symctl.notation.style import Style
from symctl.signals.domain import domain_of
from symctl.signals.modes import exponential, power_of
from symctl.steps.closed_form import wave_of
from symctl.trace.tracer import Tracer


class ScalarFunction(ABC):
    @property
    def is_real(self) -> bool:
        """Whether it takes conjugate values at conjugate points."""
        return True

    @property
    def wants_pairs(self) -> bool:
        """Whether a quadratic whose roots may or may not be real is taken to have a pair."""
        return self.is_real

    @property
    def is_signal(self) -> bool:
        """Whether its modes are functions of time, which are kept apart in a result."""
        return True

    @abstractmethod
    def written(self, argument: Form) -> Form:
        """Notation for the function of a matrix or of a letter."""

    def of(self, argument: Form) -> Form:
        return FunctionOf(self, argument)

    def found(self, A: Form, value: Any) -> Label:
        """f(A) with its value. To evaluate it would be to solve the problem again."""
        return supplied(self.of(A), value)

    @abstractmethod
    def prepare(self, t: Tracer, factors: Sequence[Factor]) -> None:
        """Make sure that it has its modes at these eigenvalues."""

    @abstractmethod
    def mode(self, root: Expr, order: int) -> Form:
        """The derivative of this order at the root, over the factorial of the order."""

    @abstractmethod
    def real_modes(self, t: Tracer, root: Expr, count: int) -> list[tuple[Form, Form]]:
        """The real and imaginary parts of the first modes of a complex root."""

    def sum_over(self, terms: Sequence[Expr]) -> Expr | None:
        """The sum of these terms, one for each root of a polynomial, if the roots drop out."""
        return None


@dataclass(frozen=True)
class FunctionOf(Form):
    """e^(At), A^k or f(A). It evaluates by Sylvester's formula, which no method uses."""

    f: ScalarFunction
    argument: Form

    def shape(self, style: Style) -> Form:
        return self.f.written(self.argument).shape(style)

    def evaluate(self) -> Any:
        f, A = self.f, self.argument.value
        if not is_matrix(A):
            return f.mode(A, 0).value
        terms = []
        with current().provisional():
            polynomial = linear.characteristic_polynomial(A, sp.Dummy())
            for factor in factorise(polynomial, f.wants_pairs, entries_of(A)):
                for root in factor.roots:  # one at a time, for the field of them all is large
                    P = projectors(A, polynomial, [replace(factor, roots=(root,))])[root]
                    for order in range(factor.multiplicity):
                        terms.append(f.mode(root, order).value * P)
                        P = linear.product(submatrices.plus_identity(A, -root), P)
        return sum(terms[1:], terms[0])


@dataclass(frozen=True)
class Transition(ScalarFunction):
    """e^(At) for a time, and A^k for an index."""

    time: Symbol
    discrete: bool

    @classmethod
    def over(cls, time: Symbol) -> Transition:
        return cls(time, domain_of(time).discrete)

    def written(self, argument: Form) -> Form:
        if self.discrete:
            return argument**self.time
        return formula("e^({A} {t})", A=argument, t=self.time)

    def prepare(self, t: Tracer, factors: Sequence[Factor]) -> None:
        for factor in factors if self.discrete else ():
            if factor.multiplicity > 1 and factor.roots != (0,):
                # k a^(k - 1) has no value at k = 0 when a = 0.
                t.require(factor.polynomial.coefficient(0), "!=")

    def mode(self, root: Expr, order: int) -> Form:
        if self.discrete and root == 0:
            return hold(Delta(self.time - order))
        return multiply(self._factors(root, order))

    def _factors(self, rate: Expr, order: int) -> list[Form]:
        x, scale = self.time, hold(sp.Rational(1, factorial(order)))
        if self.discrete:
            return [scale, *(hold(x - n) for n in range(order)), power_of(rate, x - order)]
        return [scale, raised(x, order), exponential(rate, x)]

    def real_modes(self, t: Tracer, root: Expr, count: int) -> list[tuple[Form, Form]]:
        x, wave, found = self.time, wave_of(t, root, self.time), []
        for order in range(count):
            lags = self.discrete and order
            phase = multiply([x - order, wave.frequency]) if lags else hold(wave.frequency * x)
            envelope = self._factors(wave.rate, order)
            cosine, sine = (multiply([*envelope, call(name, phase)]) for name in wave.functions)
            found.append((cosine, sine))
        return found
