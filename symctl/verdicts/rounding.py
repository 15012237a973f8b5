"""Judging an answer that has decimals and is not exact as it stands."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import flint
import sympy as sp
from flint import acb, arb
from sympy import Expr, Symbol

from symctl.display.decimals import decimal_text
from symctl.exact.enclosures.balls import Point, enclose, excludes_zero, to_fmpq
from symctl.exact.enclosures.decimals import midpoint, rounded
from symctl.notation.forms.basic import Form, Letter, Numeral
from symctl.trace.sentences import Sentence, sentence
from symctl.verdicts.findings import Finding, difference, impulse_difference, significant_digits
from symctl.verdicts.fitting import PRECISION, Unknown, far_probes, fit, fit_redundant, probes
from symctl.verdicts.switches import separated

_SLACK = sp.Rational(1, 10**25)  # so that a tie may be rounded either way
_FIT_ERROR = sp.Rational(1, 10**10)  # in units of the last digit; a double solution is inexact


@dataclass(frozen=True)
class Tolerance:
    """How far off a decimal may be and still be `close`."""

    relative: Fraction
    units: int = 0
    """Of its last place, for a decimal of three or more digits."""


USUAL_TOLERANCE = Tolerance(Fraction(1, 1000), 2)
NO_TOLERANCE = Tolerance(Fraction(0))


class Decimals:
    """The decimals of an answer, each replaced by an unknown."""

    def __init__(self, tolerance: Tolerance) -> None:
        self.tolerance = sp.Rational(tolerance.relative.numerator, tolerance.relative.denominator)
        self._units = tolerance.units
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

    def cannot_explain(self, residual: Expr) -> bool:
        """Whether the residual is certainly not zero for any values that the decimals allow."""
        return any(self._refuting(part) is not None for part in self._parts([residual]))

    def may_explain(self, residual: Expr) -> bool:
        """Whether the residual has decimals, and their rounding may be all that it comes from."""
        return bool(self.within([residual])) and not self.cannot_explain(residual)

    def refutation(self, subject: Sentence, theirs: Any, ours: Any, loose: Any) -> Sentence:
        """Where the values differ, at a point where rounding is not to blame if there is one."""
        if not (isinstance(loose, Expr) and isinstance(ours, Expr) and self.within([loose])):
            return difference(subject, theirs, ours)
        point = self._refuting(self._parts([loose - ours])[0])
        if point is None and (impulse := impulse_difference(subject, theirs, ours)):
            return impulse
        rational = {x: value for x, value in (point or {}).items() if isinstance(value, Expr)}
        return difference(subject, theirs, ours, rational if rational == point else None)

    def _parts(self, residuals: Sequence[Expr]) -> list[Expr]:
        return [part for residual in residuals for part in separated(residual, self.unknowns)]

    def _refuting(self, residual: Expr, right: Mapping[Symbol, acb] | None = None) -> Point | None:
        """A point where the residual is not zero: near `right`, or for all that rounding allows."""
        unknowns = self.within([residual])
        with flint.ctx.workprec(PRECISION):
            box = {
                u.symbol: acb(arb(to_fmpq(u.typed), arb(to_fmpq(self._reach(u)))))
                if right is None
                else right[u.symbol] + arb(0, to_fmpq(u.unit * _FIT_ERROR))
                for u in unknowns
            }
            near = probes(residual, unknowns) if right is None else []
            for probe in (*near, *far_probes(residual, unknowns)):
                if excludes_zero(enclose(residual, {**probe, **box}, PRECISION)):
                    return probe
        return None

    def _reach(self, unknown: Unknown) -> Expr:
        relative = self.tolerance / max(1 - self.tolerance, sp.Rational(1, 100))
        return max(self._last_places(unknown), abs(unknown.typed) * relative) * (1 + _SLACK)

    def _last_places(self, unknown: Unknown) -> Expr:
        """Working from rounded steps moves the last digit."""
        text = self._texts.get(unknown.symbol, "")
        is_long = significant_digits(text) >= 3 and not text.isdigit()
        return unknown.unit * max(self._units * is_long, sp.S.Half)

    def solve(self, residuals: Sequence[Expr]) -> Mapping[Symbol, acb] | None:
        parts = self._parts(residuals)
        right = fit(parts, self.within(parts))
        if right is None or any(self._refuting(part, right) is not None for part in parts):
            return None
        return right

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
                allowed = max(self.tolerance * abs(value), self._last_places(unknown))
                verdict = "close" if error <= allowed * (1 + _SLACK) else "wrong"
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
