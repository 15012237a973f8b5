"""Judging inequalities as the set that they describe."""

from __future__ import annotations

from symctl.exact.ranges.intervals import UnsolvedError, solve_inequalities
from symctl.exact.ranges.regions import Point, Region, same_region, solved_together, witnesses
from symctl.notation.forms.basic import Form, hold
from symctl.notation.forms.statements import Chain
from symctl.trace.relations import same
from symctl.trace.sentences import Sentence, sentence
from symctl.verdicts.findings import Finding, decimals_in, readable, worst
from symctl.verdicts.rounding import Decimals


def compare_regions(subject: Sentence, form: Form, ours: Region, decimals: Decimals) -> Finding:
    theirs = form.value
    if same_region(theirs, ours):
        return Finding("exact", sentence("It is proved to hold for exactly the right values."))
    loose = decimals.loosened(form).value if decimals_in(form) else theirs
    graded = _rounded_ends(subject, theirs, loose, ours, decimals) if loose != theirs else None
    if graded is not None and graded.verdict != "wrong":
        return graded
    points = witnesses(theirs, ours)
    for point in points:
        if not _hangs_on_decimals(loose, point, decimals):
            return _refuted(subject, theirs, point)
    if solved_together(theirs, ours):
        return _refuted(subject, theirs, next(witnesses(theirs, ours)))
    why = "No proof or witness was found: {s} agrees with the right one at the points tried."
    return Finding("undecided", sentence(why, s=subject))


def _refuted(subject: Sentence, theirs: Region, point: Point) -> Finding:
    where = [Chain((hold(x), readable(value, {})), ("=",)) for x, value in point.items()]
    fault = "holds, but it should not" if theirs.holds_at(point) else "fails, but it should hold"
    text = "At {where}, the {s} given {fault}." if where else "The {s} given {fault}."
    return Finding("wrong", sentence(text, where=where, s=subject, fault=fault))


def _hangs_on_decimals(loose: Region, point: Point, decimals: Decimals) -> bool:
    gaps = [c.difference.xreplace(dict(point)) for c in loose.conditions]
    return any(map(decimals.may_explain, gaps))


def _rounded_ends(
    subject: Sentence, theirs: Region, loose: Region, ours: Region, decimals: Decimals
) -> Finding | None:
    """Grade the decimals that place each end, if the sets differ in nothing but their ends."""
    solved = solved_together(theirs, ours)
    if solved is None or solved[1].inside != solved[2].inside:
        return None
    x, typed, right = solved
    findings = []
    for end, true_end in zip(typed.edges, right.edges, strict=True):
        if same(end, true_end):
            continue
        try:
            gaps = [
                vague.difference.xreplace({x: true_end})
                for exact, vague in zip(theirs.conditions, loose.conditions, strict=True)
                if end in solve_inequalities([exact], x).edges
            ]
        except UnsolvedError:
            return None
        gaps = list(filter(decimals.may_explain, gaps))
        fitted = decimals.solve(gaps) if gaps else None
        if fitted is None:
            return None
        findings.append(decimals.grade(fitted, subject))
    return worst(findings)
