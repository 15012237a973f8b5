"""The JSON record of a problem. It holds every step, whatever the level of detail."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from symctl.display.decimals import Rounded
from symctl.display.letters import Name
from symctl.errors import SymctlError
from symctl.exact.facts import assuming
from symctl.notation.forms.basic import hold
from symctl.notation.forms.statements import condition_form
from symctl.notation.print.latex import to_latex
from symctl.notation.print.plain import to_plain
from symctl.notation.print.terminal import to_line
from symctl.notation.style import Style
from symctl.problem import Problem
from symctl.trace.answer import claim_box, definition_style
from symctl.trace.sentences import Sentence
from symctl.trace.steps import Claim, Derivation, Result, Step
from symctl.verdicts.judging import Judgement
from symctl.verdicts.working import LineReport


def record(
    problem: Problem, derivation: Derivation, digits: int, judgement: Judgement | None = None
) -> dict[str, Any]:
    style = replace(derivation.style, digits=digits)
    with assuming(derivation.facts):
        found = {
            "id": problem.id,
            "operation": derivation.operation,
            "status": "solved" if derivation.no_solution is None else "no-solution",
            "result": {name: _result(r, style) for name, r in derivation.results.items()},
            "where": {name.name: name_record(name, style) for name in derivation.names},
            "conditions": [to_plain(condition_form(c), style) for c in derivation.conditions],
            "steps": [step_record(s, style) for s in (*derivation.steps, *derivation.certificate)],
        }
        if notes := (*derivation.readings, *derivation.notes):
            found["notes"] = [note.text(style) for note in notes]
        if derivation.no_solution is not None:
            found["reason"] = derivation.no_solution.text(style)
        if judgement is not None:
            found |= _verdict(judgement, style)
    return found


def _verdict(judgement: Judgement, style: Style) -> dict[str, Any]:
    found: dict[str, Any] = {
        "answer": claimed_texts(judgement, style),
        "verdict": judgement.verdict,
        "reason": judgement.reason.text(style),
        "slips": list(judgement.slips),
    }
    if judgement.working is not None:
        found["first_error"] = judgement.first_error
        found["working"] = [_line(line, style) for line in judgement.working.lines]
    return found


def claimed_texts(judgement: Judgement, style: Style) -> dict[str, str]:
    """The answer as it was read, with its decimals as they were typed."""
    return {name: to_plain(form, style) for name, form in judgement.claimed.items()}


def _line(line: LineReport, style: Style) -> dict[str, str]:
    found = {"text": line.text, "status": line.status, "reason": line.reason.text(style)}
    if line.corrected is not None:
        found["corrected"] = to_line(line.corrected.layout(style))
    return found


def error_record(problem: Problem, error: SymctlError, message: str) -> dict[str, Any]:
    return {
        "id": problem.id,
        "operation": problem.operation,
        "status": "error",
        "error": {"code": error.code, "message": message},
    }


def _result(result: Result, style: Style) -> dict[str, str]:
    form = result.shown.sides[-1] if isinstance(result.shown, Claim) else hold(result.value)
    return {"text": to_plain(result.value, style), "latex": to_latex(form.layout(style))}


def name_record(name: Name, style: Style) -> dict[str, str]:
    own = definition_style(name, style)
    found = {"text": to_plain(name.value, own), "latex": to_latex(hold(name.value).layout(own))}
    if not name.value.free_symbols:
        found["approx"] = to_plain(Rounded(hold(name.value)).shape(style), style)
    return found


def step_record(step: Step, style: Style) -> dict[str, Any]:
    words = sum((item for item in step.body if isinstance(item, Sentence)), step.title)
    return {
        "rule": step.rule,
        "text": words.text(style),
        "claims": [{"latex": to_latex(claim_box(c, style)), "check": c.check} for c in step.claims],
        "steps": [step_record(inner, style) for inner in step.steps],
    }
