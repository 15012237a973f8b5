"""Judging an answer that has decimals and is not exact as it stands."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction

import flint
import sympy as sp
from flint import acb, arb
from sympy import Expr, Symbol

from symctl.exact.atoms import unfold
from symctl.exact.balls import enclose, excludes_zero, to_fmpq
from symctl.exact.decimals import midpoint, rounded
from symctl.notation.approximate import decimal_text
from symctl.notation.forms import Form, Letter, Numeral
from symctl.trace.sentences import Sentence, sentence
from symctl.verdicts.findings import Finding, significant_digits
from symctl.verdicts.fitting import PRECISION, Unknown, fit, fit_redundant, probes

_SLACK = sp.Rational(1, 10**25)  # so that a tie may be rounded either way


class Decimals:
    """The decimals of an answer, each replaced by an unknown."""

    def __init__(self, tolerance: Fraction) -> None:
        self.tolerance = sp.Rational(tolerance.numerator, tolerance.denominator)
        self.unknowns: list[Unknown] = []
        self._texts: dict[Symbol, str] = {}

    def loosened(self, form: Form) -> Form:
        def change(part: Form) -> Form | None:
            if not isinstance(part, Numeral) or part.places is None:
                return None
            symbol = sp.Dummy("decimal")
            self.unknowns.append(Unknown(symbol, part.number, sp.Integer(10) ** part.places))
            self._texts[symbol] = part.text
            return Letter("decimal", symbol)

        return form.map(change)

    def within(self, residuals: Sequence[Expr]) -> list[Unknown]:
        present = set().union(*(residual.free_symbols for residual in residuals))
        return [u for u in self.unknowns if u.symbol in present]

    def as_typed(self, value: Expr) -> Expr:
        return value.xreplace({u.symbol: u.typed for u in self.unknowns})

    def cannot_explain(self, residual: Expr) -> bool:
        """Whether the residual is certainly not zero for any values that the decimals allow."""
        unknowns = self.within([residual])
        with flint.ctx.workprec(PRECISION):
            box = {
                u.symbol: acb(arb(to_fmpq(u.typed), arb(to_fmpq(self._reach(u))))) for u in unknowns
            }
            return any(
                excludes_zero(enclose(unfold(residual), {**probe, **box}, PRECISION))
                for probe in probes(residual, unknowns)
            )

    def _reach(self, unknown: Unknown) -> Expr:
        relative = self.tolerance / max(1 - self.tolerance, sp.Rational(1, 100))
        return max(unknown.unit / 2, abs(unknown.typed) * relative) * (1 + _SLACK)

    def solve(self, residuals: Sequence[Expr]) -> Mapping[Symbol, acb] | None:
        return fit(residuals, self.within(residuals))

    def solve_constraints(self, residuals: Sequence[Expr]) -> Mapping[Symbol, acb] | None:
        return fit_redundant(residuals, self.within(residuals))

    def grade(self, right: Mapping[Symbol, acb], subject: Sentence) -> Finding:
        """Compare each decimal with the right value that it stands for."""
        slips: dict[str, list[Sentence]] = {"wrong": [], "close": []}
        held = []
        for unknown in (u for u in self.unknowns if u.symbol in right):
            value = sp.Rational(midpoint(right[unknown.symbol].real))
            error = abs(value - unknown.typed)
            if error > unknown.unit * _SLACK:
                held.append(self._digits_that_hold(unknown, error))
            if error > unknown.unit / 2 * (1 + _SLACK):
                verdict = "close" if error <= self.tolerance * abs(value) else "wrong"
                slips[verdict].append(self._slip(unknown, value))
        digits = min(held, default=None)
        for verdict, found in slips.items():
            if found:
                reason = sentence("In {s}, {found}.", s=subject, found=found[:4])
                return Finding(verdict, reason, digits)
        reason = sentence("Each decimal is a right value, correctly rounded.")
        return Finding("rounded", reason, digits)

    def _digits_that_hold(self, unknown: Unknown, error: Expr) -> int:
        """A digit holds if the error is at most half a unit of its place."""
        digits, unit = significant_digits(self._texts[unknown.symbol]), unknown.unit
        while digits and error > unit / 2 * (1 + _SLACK):
            digits, unit = digits - 1, unit * 10
        return digits

    def _slip(self, unknown: Unknown, value: Expr) -> Sentence:
        text = self._texts[unknown.symbol]
        digits = significant_digits(text) + 2
        right = rounded(value if abs(value) > unknown.unit * _SLACK else sp.S.Zero, digits)
        assert right is not None
        return sentence("{typed} should be {right}", typed=text, right=decimal_text(right[0]))
