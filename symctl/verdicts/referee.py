"""Reaching a verdict: by comparison where the answer is unique, by the certificate where not."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sympy import Expr, Rational, ShapeError, oo, zoo

from symctl.errors import InputError
from symctl.exact.enclosures.balls import enclose
from symctl.exact.enclosures.decimals import midpoint
from symctl.exact.enclosures.sample_points import generic_point
from symctl.exact.facts import Condition, assuming, current
from symctl.inputs.kinds.basic import Kind
from symctl.inputs.kinds.equations import Solution
from symctl.inputs.kinds.inequalities import Inequalities
from symctl.inputs.operation import call_with
from symctl.inputs.posing import Posed
from symctl.notation.forms.basic import Form, Label
from symctl.notation.forms.units import Measured
from symctl.problem import about
from symctl.trace.checker import ClaimError, agree_numerically
from symctl.trace.relations import EQUAL, MismatchError, entry_pairs, same
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.steps import Derivation
from symctl.trace.tracer import Tracer
from symctl.verdicts.constants import with_their_constants
from symctl.verdicts.digits import too_few_digits, too_many_turns
from symctl.verdicts.findings import Finding, beside, decimals_in, difference, shown_name, worst
from symctl.verdicts.fitting import PRECISION
from symctl.verdicts.regions import compare_regions
from symctl.verdicts.rounding import Decimals, Tolerance

PROVED = Finding("exact", sentence("It is proved equal to the right answer."))


class Referee:
    """Judges answers to one solved problem, under the facts that are in force."""

    def __init__(
        self, posed: Posed, derivation: Derivation, tolerance: Tolerance, alone: bool = True
    ) -> None:
        self.alone = alone
        """False for decimals beside an exact value, which may have as few digits as they like."""
        self.posed, self.derivation, self.tolerance = posed, derivation, tolerance
        self.operation, self.inputs, self.results = posed.operation, posed.inputs, derivation.values
        self.t = Tracer(current(), posed.givens, posed.names(), derivation.style)
        self.t.names.table.update(derivation.style.names)

    def compared(self, name: str, form: Form, value: Any) -> str:
        """The verdict that the form would get if `value` were right."""
        arranged = self.operation.results[name].arranged(form.value, value)
        return self._compared(name, form, arranged).verdict

    def certified(self, claimed: Mapping[str, Form]) -> str:
        """The verdict on the results that are not unique, in a trial that leaves no trace."""
        kinds = self.operation.results
        with assuming(self.derivation.facts.copy()):
            trial = Referee(self.posed, self.derivation, self.tolerance)
            settled = {n: trial.right_value(n, claimed) for n in claimed if kinds[n].unique}
            free = {name: form for name, form in claimed.items() if name not in settled}
            return trial._certified(free, settled).verdict

    def finding(self, claimed: Mapping[str, Form]) -> Finding:
        kinds = self.operation.results
        findings, settled = [], {}
        for name in (name for name in claimed if kinds[name].unique):
            settled[name] = self.right_value(name, claimed)
            findings.append(self._compared(name, claimed[name], settled[name]))
        free = {name: form for name, form in claimed.items() if name not in settled}
        if free and all(finding.verdict != "wrong" for finding in findings):
            findings.append(self._certified(free, settled))
        found = worst(findings)
        for name, form in claimed.items():
            test = kinds[name].written
            if test and found.verdict != "wrong":
                if complaint := call_with(test, (self.t, form), self.inputs):
                    lead = "The value is right, but" if found.verdict == "exact" else "As written,"
                    return Finding("wrong", sentence("{lead} {why}.", lead=lead, why=complaint))
        return found

    def right_value(self, name: str, claimed: Mapping[str, Form]) -> Any:
        kind, form = self.operation.results[name], claimed[name]
        with about("answer", f"answer {name}: "):
            if kind.reference is not None:
                # A reference may ask for `answer`, where one result is ordered by another.
                wanted = {**self.inputs, "answer": {n: f.value for n, f in claimed.items()}}
                wanted["written"] = form
                return call_with(kind.reference, (form.value, self.results), wanted)
            if name not in self.results:
                have = ", ".join(self.results)
                raise InputError(f"this problem has no such result; its results are {have}")
        return kind.arranged(form.value, self.results[name])

    def _compared(self, name: str, form: Form, ours: Any) -> Finding:
        kind, subject = self.operation.results[name], shown_name(name)
        if isinstance(kind, Inequalities):
            return compare_regions(subject, form, ours, Decimals(self.tolerance))
        if isinstance(form, Measured) and isinstance(ours, Expr):
            found = self._in_unit(kind, subject, form, ours)
        else:
            found = self.by_entries(kind, subject, form, ours)
        if found.verdict in ("rounded", "close"):
            right = self._general(kind, form.value, ours)
            return self._too_coarse(name, form.value, right) or found
        return found

    def _in_unit(self, kind: Kind, subject: Sentence, form: Measured, ours: Expr) -> Finding:
        right = form.unit.from_base(ours)
        right = -oo if right is zoo else right  # 0 in decibels
        found = self.by_entries(kind, subject, form.amount, right)
        if found.verdict != "wrong" or right.free_symbols or not enclose(right).is_finite():
            return found
        text = "The value of {s} is {theirs}, but it should be {ours}."
        near = Measured(beside(form.amount.value, right), form.unit)
        return Finding("wrong", sentence(text, s=subject, theirs=form, ours=near))

    def _general(self, kind: Kind, theirs: Any, ours: Any) -> Any:
        return (
            with_their_constants(theirs, ours, self.posed) if isinstance(kind, Solution) else ours
        )

    def by_entries(self, kind: Kind, name: Sentence, form: Form, ours: Any) -> Finding:
        decimals = Decimals(self.tolerance)
        values = [form.value, *([decimals.loosened(form).value] if decimals_in(form) else [])]
        try:
            pairs = [list(kind.pairs(value, self._general(kind, value, ours))) for value in values]
        except MismatchError as error:
            return Finding("wrong", sentence("{n} is not right: {why}.", n=name, why=str(error)))
        findings = [PROVED]
        for (place, *typed), (_, *loose) in zip(pairs[0], pairs[-1], strict=True):
            subject = sentence("{place} of {n}" if place else "{n}", place=place, n=name)
            findings.append(_scalar(subject, typed, loose, decimals))
            if findings[-1].verdict == "wrong":
                break
        return worst(findings)

    def _too_coarse(self, name: str, typed: Any, right: Any) -> Finding | None:
        why = self.alone and too_few_digits(name, typed, right, self.posed, self.results)
        why = why or too_many_turns(name, typed, right)
        return Finding("wrong", why) if why else None

    def _certified(self, free: Mapping[str, Form], settled: Mapping[str, Any]) -> Finding:
        answer = {**settled, **{name: form.value for name, form in free.items()}}
        try:
            self.t.step("check", "")
            call_with(self.operation.certificate, (self.t, answer), self.inputs)
        except ClaimError as error:
            failure = Finding("wrong" if error.refuted else "undecided", _explained(error))
            if any(map(decimals_in, free.values())):
                return self._rounds_ours(free, settled) or self._rounded(free, settled, failure)
            return failure
        claims = [
            claim for top in self.t.take_steps() for step in top.walk() for claim in step.claims
        ]
        if any(claim.check == "numerical" for claim in claims):
            return Finding(
                "undecided", sentence("The defining property holds numerically, unproved.")
            )
        return Finding("exact", sentence("It is proved to have the defining property."))

    def _rounds_ours(self, free: Mapping[str, Form], settled: Mapping[str, Any]) -> Finding | None:
        """The quick case: the decimals are a rounding of the very answer that was found."""
        if any(name not in self.results for name in (*free, *settled)):
            return None
        if any(value != self.results[name] for name, value in settled.items()):
            return None
        found = worst(self._compared(name, form, self.results[name]) for name, form in free.items())
        return found if found.verdict == "rounded" else None

    def _rounded(
        self, free: Mapping[str, Form], settled: Mapping[str, Any], failure: Finding
    ) -> Finding:
        """Look for a right answer that the decimals are a rounding of."""
        as_typed = sentence("Taken as typed:") + failure.reason
        if self.operation.constraints is None:
            return Finding("undecided", as_typed)
        decimals = Decimals(self.tolerance)
        answer = {**settled, **{name: decimals.loosened(form).value for name, form in free.items()}}
        typed = {**settled, **{name: form.value for name, form in free.items()}}
        try:
            wanted = {**self.inputs, "typed": typed}  # for a choice that the decimals settle
            constraints = call_with(self.operation.constraints, (answer,), wanted)
        except ShapeError:
            return failure
        residuals = [
            a - b
            for c in constraints
            if c.relation == "="
            for _, a, b in entry_pairs(c.left, c.right)
            if a != b
        ]
        if any(map(decimals.cannot_explain, residuals)):
            return failure
        right = decimals.solve_constraints(residuals) if decimals.within(residuals) else None
        if right is None:
            return Finding("undecided", as_typed) if decimals.within(residuals) else failure
        point = {u.symbol: u.typed for u in decimals.unknowns} | dict(right)
        if not all(_holds(c, point) for c in constraints if c.relation != "="):
            return failure
        graded = decimals.grade(
            right, sentence("{names}", names=[shown_name(name) for name in free])
        )
        if graded.verdict == "wrong":
            return Finding("wrong", failure.reason + graded.reason)
        fitted = {u.symbol: u.typed for u in decimals.unknowns}
        fitted |= {x: Rational(midpoint(ball.real)) for x, ball in right.items()}
        coarse = (self._too_coarse(n, typed[n], answer[n].xreplace(fitted)) for n in free)
        return next(filter(None, coarse), graded)


def _scalar(subject: Sentence, typed: list[Any], vague: list[Any], decimals: Decimals) -> Finding:
    """Their value and ours: as typed, and with an unknown for each decimal."""
    (theirs, ours), (loose, aim) = typed, vague
    equal = same(theirs, ours)
    if equal:
        return PROVED
    residual = loose - aim if isinstance(loose, Expr) and isinstance(ours, Expr) else None
    if residual is not None and decimals.may_explain(residual):
        right = decimals.solve([residual])
        if right is None:
            why = (
                "The decimals of {s} are near, but no right values were found that they stand for."
            )
            return Finding("undecided", sentence(why, s=subject))
        graded = decimals.grade(right, subject)
        if graded.verdict != "wrong":
            return graded
    if equal is False:
        return Finding("wrong", decimals.refutation(subject, theirs, ours, loose))
    evidence = "agrees to 60 digits" if agree_numerically(theirs, ours) else "could not be compared"
    why = "No proof or witness was found: {s} {evidence} with the right value at the sample points."
    return Finding("undecided", sentence(why, s=subject, evidence=evidence))


def _holds(condition: Condition, point: Mapping[Any, Any]) -> bool:
    """Whether an inequality holds at fitted values, by more than the fit's own error."""
    others = generic_point(condition.difference.free_symbols - point.keys()) or {}
    ball = enclose(condition.difference, {**others, **point}, PRECISION)
    if abs(ball) * 10**30 < 1:
        return 0 in condition.signs
    return condition.relation == "!=" or (1 if ball.real > 0 else -1) in condition.signs


def _gap(pair: tuple[str, Any, Any]) -> float:
    _, a, b = pair
    gap = abs(enclose(a - b)) if isinstance(a, Expr) and isinstance(b, Expr) else None
    return float(gap.mid()) if gap is not None and gap.is_finite() else 0.0


def _explained(error: ClaimError) -> Sentence:
    """A failed claim of a certificate, with its witness."""
    verb = "fails" if error.refuted else "could be neither proved nor refuted"
    reason = error.meaning if error.meaning and error.refuted else None
    reason = reason or sentence("The test {claim} {verb}.", claim=error.statement, verb=verb)
    if not error.refuted or error.claim.relations[error.link] is not EQUAL:
        return reason
    left, right = error.claim.sides[error.link : error.link + 2]
    if error.meaning and not isinstance(left, Label) and isinstance(left.value, (bool, tuple)):
        return reason  # a test of a size or a property, with no entry to point to
    try:
        # With rounded entries nearly all differ a little; the widest gap is the telling one.
        for place, a, b in sorted(entry_pairs(left.value, right.value), key=_gap, reverse=True):
            if same(a, b) is False:
                subject = sentence(
                    "{place} of {side}" if place else "{side}", place=place, side=left
                )
                return reason + difference(subject, a, b)
    except (MismatchError, InputError, ZeroDivisionError) as cause:
        return reason + sentence("The sides cannot be compared: {why}.", why=str(cause))
    return reason
