"""Any function that is analytic at the eigenvalues, and the refusal of one that is not."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NoReturn

import sympy as sp
from sympy import Expr, Symbol

from symctl.display.decimals import Rounded
from symctl.errors import InputError
from symctl.exact.arithmetic.tidy import real_imaginary, size, tidy
from symctl.exact.atoms import Root
from symctl.exact.decisions.signs import signs
from symctl.exact.decisions.symmetric import sum_over_roots
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.derivatives import differentiate
from symctl.exact.facts import remembered
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.roots import Factor
from symctl.exact.substitution import put_in
from symctl.matrix_functions.principal import needs_polar_form, rectangular, split
from symctl.matrix_functions.scalar import ScalarFunction
from symctl.notation.forms.basic import Form, hold
from symctl.notation.forms.calculus import FunctionAt, at, derivative
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import formula, label
from symctl.notation.print.plain import to_plain
from symctl.notation.style import Style
from symctl.trace.briefly import show_named
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.ratios import argument_of, cut_of, functions_in, ratio
from symctl.transforms.contours.series import near


@dataclass(frozen=True)
class Analytic(ScalarFunction):
    f: Expr
    x: Symbol

    @property
    def is_real(self) -> bool:
        return _has_real_constants(self.f, self.x)

    @property
    def is_rational(self) -> bool:
        return bool(self.f.is_rational_function(self.x))

    @property
    def wants_pairs(self) -> bool:
        return self.is_real and not self.is_rational  # the roots drop out of a rational f(A)

    @property
    def is_signal(self) -> bool:
        return False

    def written(self, argument: Form) -> Form:
        return formula("f({A})", A=argument)

    def _at(self, root: Expr, order: int) -> Form:
        """f(2), f'(2), ..."""
        kind = _Removable if _is_removable(self.f, self.x, root) else FunctionAt
        return kind(label("f({x})", self.f, x=self.x), self.x, hold(root), order)

    def prepare(self, t: Tracer, factors: Sequence[Factor]) -> None:
        t.step(
            "function.values",
            "Evaluate $f$ at the eigenvalues.",
            "An eigenvalue of multiplicity $m$ also needs the first $m - 1$ derivatives."
            * any(factor.multiplicity > 1 for factor in factors),
        )
        for factor in factors:
            for root in factor.roots:
                if self._check(t, self.f, root):
                    self._show_series(t, root, factor.multiplicity)
                else:
                    self._show_values(t, root, factor.multiplicity)
        roots = [root for factor in factors if not factor.is_named for root in factor.roots]
        orders = {root: range(f.multiplicity) for f in factors for root in f.roots}
        self._show_rectangular(t, [(root, n) for root in roots for n in orders[root]])

    def _show_rectangular(self, t: Tracer, points: Sequence[tuple[Expr, int]]) -> None:
        values = {point: _derivative_at(self.f, self.x, *point) for point in points}
        changed = {point: v for point, v in values.items() if rectangular(v) != v}
        if any(map(needs_polar_form, changed.values())):
            t.say("For $w = r e^(j theta)$ with $-pi < theta < pi$, the principal values are")
            t.cite("log(w) = log(r) + j theta")
            t.cite("w^p = r^p (cos(p theta) + j sin(p theta))")
        if changed:
            t.say("In real and imaginary parts,")
        for point, value in changed.items():
            claim = t.claim([self._at(*point), rectangular(value)])
            if claim.check == "exact":
                t.show(claim)
            else:  # the zero test does not know the formulas for principal values
                t.cite(Chain(claim.sides, ("=",)))

    def _show_values(self, t: Tracer, root: Expr, count: int) -> None:
        for order in range(count):
            plain = _derivative_at(self.f, self.x, root, order)
            slope = [at(derivative(self.f, self.x, order), self.x, root)] if order else []
            t.equal(self._at(root, order), *slope, plain, decimals=isinstance(root, Root))

    def _check(self, t: Tracer, f: Expr, root: Expr) -> bool:
        """Refuse unless f is analytic at the root. True if it is so only as a limit."""
        x, removable = self.x, False
        top, bottom = ratio(f, x)
        for part in functions_in(top, x) + functions_in(bottom, x):
            if self._check(t, argument_of(part, x), root):
                self._refuse(root, f"the argument of {to_plain(part)} is 0/0 there")
            if (cut := cut_of(part, x)) is not None:
                self._stay_off_cut(t, part, tidy(cut.xreplace({x: root})), root)
        below = bottom.xreplace({x: root})
        if proves_zero(below):
            series, removable = near(f, x, root), True
            if series is None or series.low < 0:
                self._refuse(root, f"{to_plain(f)} has a pole there")
        else:
            t.require(below, "!=")
        return removable

    def _stay_off_cut(self, t: Tracer, part: Expr, value: Expr, root: Expr) -> None:
        real, imaginary = real_imaginary(value)
        if proves_zero(value):
            self._refuse(root, f"{to_plain(part)} has a branch point there")
        if not proves_zero(imaginary):
            if signs(real) != {1}:
                t.require(imaginary, "!=")
        elif 1 in signs(real):
            t.require(real, ">")
        else:
            why = f"it lies on the cut of the principal branch of {to_plain(part)}"
            general = part.is_Pow and part.base == self.x and part.exp.is_Symbol
            self._refuse(root, why + "; for whole powers use matrix-power" * general)

    def _refuse(self, root: Expr, why: str) -> NoReturn:
        rough = isinstance(root, Root) and not root.free_symbols
        place = "near " + to_plain(Rounded(hold(root)).shape(Style())) if rough else to_plain(root)
        raise InputError(f"f is not analytic at the eigenvalue {place}: {why}")

    def _show_series(self, t: Tracer, root: Expr, count: int) -> None:
        t.say(
            "At {root} the formula is $0/0$, but the singularity is removable: "
            "dividing the power series above and below gives the values.",
            root=root,
        )
        for order in range(count):
            t.equal(self._at(root, order), _derivative_at(self.f, self.x, root, order))

    def mode(self, root: Expr, order: int) -> Form:
        value = _derivative_at(self.f, self.x, root, order) / sp.factorial(order)
        return hold(value if isinstance(root, Root) else rectangular(value))

    def real_modes(self, t: Tracer, root: Expr, count: int) -> list[tuple[Form, Form]]:
        if isinstance(root, Root):
            return []
        parts = [split(self.mode(root, order).value) for order in range(count)]
        if any(part.has(sp.re, sp.im) for pair in parts for part in pair):
            t.step("function.parts", "Name the real and imaginary parts at {root}.", root=root)
        return [(hold(_kept(t, real)), hold(_kept(t, imaginary))) for real, imaginary in parts]

    def sum_over(self, terms: Sequence[Expr]) -> Expr | None:
        return sum_over_roots(sp.Add(*terms)) if self.is_rational else None


@dataclass(frozen=True)
class _Removable(FunctionAt):
    """A derivative where the formula is 0/0, by Leibniz's rule on top = f × bottom."""

    def evaluate(self) -> Expr:
        def taylor(g: Expr) -> Iterator[Expr]:
            for n in itertools.count():
                yield tidy(put_in(g, {self.x: self.point.value}) / sp.factorial(n))
                g = differentiate(g, self.x)

        pairs = zip(*map(taylor, ratio(self.body.value, self.x)), strict=True)
        kept = itertools.islice(
            itertools.dropwhile(lambda pair: proves_zero(pair[1]), pairs), self.order + 1
        )
        top, bottom = zip(*kept, strict=True)
        series: list[Expr] = []
        for a in top:
            earlier = zip(bottom[1:], reversed(series), strict=False)
            series.append((a - sp.Add(*(b * c for b, c in earlier))) / bottom[0])
        return series[-1] * sp.factorial(self.order)


def _has_real_constants(f: Expr, x: Symbol) -> bool:
    """A principal branch mirrors about the real axis, so only a constant can break the symmetry."""
    if not f.has(x):
        return is_real(f)
    if f.is_Pow and not f.base.has(x) and signs(f.base) != {1}:
        return False
    return all(_has_real_constants(part, x) for part in f.args)


def _is_removable(f: Expr, x: Symbol, root: Expr) -> bool:
    return proves_zero(put_in(ratio(f, x)[1], {x: root}))


@remembered
def _derivative_at(f: Expr, x: Symbol, root: Expr, order: int) -> Expr:
    if _is_removable(f, x, root):
        series = near(f, x, root)
        assert series is not None
        return series.terms(order).get(order, sp.S.Zero) * sp.factorial(order)
    value = put_in(derivative(f, x, order).value, {x: root})
    return min(tidy(value), value, key=size)


def _kept(t: Tracer, part: Expr) -> Expr:
    """A part without a closed form gets a name, or tidying would bring back the conjugate."""
    return show_named(t, t.names.numbered("c"), part) if part.has(sp.re, sp.im) else part
