"""The unit that an answer is in: the one it states, or else the first that fits."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import sympy as sp
from sympy import Expr

from symctl.errors import InputError
from symctl.exact.enclosures.balls import enclose
from symctl.inputs.operation import call_with
from symctl.notation.forms import units
from symctl.notation.forms.basic import Form
from symctl.notation.forms.units import Measured, Polar, Unit
from symctl.trace.sentences import Sentence, sentence
from symctl.verdicts.findings import ACCEPTED, shown_name
from symctl.verdicts.referee import Referee

_IN_REAL_TIME = {
    unit.quantity: unit
    for unit in (units.SECOND, units.PER_SECOND, units.VELOCITY, units.ACCELERATION)
}
_USUAL = {"gain": units.DECIBEL, "fraction": units.PER_CENT}


def in_its_unit(referee: Referee, name: str, form: Form) -> tuple[Form, Sentence]:
    """The form with its unit settled, and words that say which was taken."""
    if isinstance(form, Measured):
        return replace(form, unit=_per_sample(form.unit, referee)), Sentence()
    readings = list(_readings(referee, name, form))
    if len(readings) < 2:
        return form, _missing_unit(referee, name, form)
    for reading, words in readings:
        if _fits(referee, name, reading):
            return reading, sentence("The {n} is read {words}.", n=shown_name(name), words=words)
    nearest = min((reading for reading, _ in readings), key=lambda r: _distance(referee, name, r))
    neither = [words for _, words in readings]
    return nearest, sentence("It is right neither {a} nor {b}.", a=neither[0], b=neither[1])


def _fits(referee: Referee, name: str, form: Form) -> bool:
    return referee.compared(name, form, referee.right_value(name, {name: form})) in ACCEPTED


def _distance(referee: Referee, name: str, form: Form) -> float:
    ours = referee.results.get(name)
    gap = abs(enclose(form.value - ours)) if isinstance(ours, Expr) else None
    return float(gap.mid()) if gap is not None and gap.is_finite() else 0


def _is_bare(form: Form) -> bool:
    value: Any = form.value
    is_number = isinstance(value, Expr) and not value.is_Matrix and not value.free_symbols
    is_plain = is_number and value != 0 and not value.has(sp.oo, -sp.oo)
    return is_plain and not any(isinstance(part, Measured) for part in form.walk())


def _is_bare_angle(form: Form) -> bool:
    return _is_bare(form) and form.value.is_Rational


def _readings(referee: Referee, name: str, form: Form) -> Iterator[tuple[Form, str]]:
    kind = referee.operation.results[name]

    def in_degrees(part: Form) -> Form | None:
        if isinstance(part, Polar) and _is_bare_angle(part.angle):
            return replace(part, angle=Measured(part.angle, units.DEGREE))
        return None

    if kind.quantity == "angle" and _is_bare(form):
        if not form.value.has(sp.I) and not (form.value / sp.pi).is_Rational:
            yield from ((form, "in radians"), (Measured(form, units.DEGREE), "in degrees"))
    elif kind.unique and any(map(in_degrees, form.walk())):
        yield from (
            (form, "with angles in radians"),
            (form.map(in_degrees), "with angles in degrees"),
        )
    elif _is_bare(form) and _period(referee) is not None:
        power = call_with(kind.seconds, (), referee.inputs) if kind.seconds else 0
        unit = Unit("for time in seconds", "", seconds=power) if power else None
        if unit := unit or _IN_REAL_TIME.get(kind.quantity or ""):
            yield form, "with time in samples"
            yield Measured(form, _per_sample(unit, referee)), "with time in seconds"


def _missing_unit(referee: Referee, name: str, form: Form) -> Sentence:
    """A ratio is never taken for decibels or per cent, but the reason says if that would fit."""
    unit = _USUAL.get(referee.operation.results[name].quantity or "")
    if unit is None or not _is_bare(form) or not form.value.is_Rational or abs(form.value) > 1000:
        return Sentence()
    if _fits(referee, name, form) or not _fits(referee, name, Measured.of(form, unit)):
        return Sentence()
    return sentence("Without a unit it is a ratio; {it} would be right.", it=Measured(form, unit))


def _is_discrete(referee: Referee) -> bool:
    return sp.Symbol("z") in referee.posed.facts.roles


def _period(referee: Referee) -> Expr | None:
    T = referee.inputs.get("T")
    return T if _is_discrete(referee) and isinstance(T, Expr) and not T.is_Matrix else None


def _per_sample(unit: Unit, referee: Referee) -> Unit:
    """A discrete result counts in samples, so a unit of real time is scaled by the period."""
    if not _is_discrete(referee):
        if "sample" in unit.plain:
            raise InputError(f"it is in {unit.plain}, but the system is continuous")
        return unit
    if not unit.seconds:
        return unit
    if (T := _period(referee)) is None:
        raise InputError(f"it is in {unit.plain}, which needs the sample time; give it as T (--T)")
    return replace(unit, scale=unit.scale / T**unit.seconds)
