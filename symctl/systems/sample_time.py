"""The units of a discrete answer, which counts in samples, and its values in real time."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import sympy as sp
from sympy import Expr

from symctl.display.decimals import Rounded, is_hard_to_read
from symctl.display.room import Room
from symctl.errors import InputError
from symctl.exact.decisions.signs import signs
from symctl.exact.fields.rewrite import is_real
from symctl.inputs.kinds.basic import Scalar
from symctl.notation.forms.basic import Form, Label, Mark, Numeral, hold, multiply, over, raised
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import label
from symctl.notation.style import Style
from symctl.notation.text.context import Context
from symctl.systems.frequency.results import is_finite
from symctl.systems.inputs import Transfer
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class _SampleTime(Scalar):
    """It takes no part in the working, so a typed 0.1 must not turn that into decimals."""

    def read(self, raw: Any, context: Context) -> Form:
        form = super().read(raw, context)
        return Mark(form.layout(Style()), form.value) if isinstance(form, Numeral) else form


SAMPLE_TIME = _SampleTime(
    "the sample time of G(z) in seconds, for a note that gives the answer in real time",
    optional=True,
    quantity="time",
)


def admit_sample_time(G: Transfer, T: Expr) -> None:
    if not is_real(T) or T.has(*sp.symbols("s z")):
        raise InputError("T must be a real constant")
    if not G.discrete and G.given.value.has(G.x):
        raise InputError("T is the sample time of a G in z, but G is in s; see c2d")
    if 1 not in signs(T):
        raise InputError("T must be positive")


def read_period(t: Tracer, G: Transfer, T: Expr | None, *others: Any) -> Label | None:
    """The input T. It is called T_s if G or the other inputs hold a different T."""
    if T is None:
        return None
    admit_sample_time(G, T)
    if T.is_Symbol:
        return Label(hold(T), hold(T))
    taken = any(isinstance(v, Expr) and v.has(sp.Symbol("T")) for v in (G.given.value, T, *others))
    return t.given("T", t.names.first_free("T_s", "T_0") if taken else "T")


def stated(period: Label | None) -> list[Label]:
    """For the statement of the problem."""
    return [] if period is None or period.value.is_Symbol else [period]


def in_real_time(t: Tracer, period: Label, named: Label, power: int, unit: str = "") -> Sentence:
    """A value times this power of the period, as in ω/T ≈ 31.42 rad/s."""
    scale, scaled = raised(period, abs(power)), named.value * period.value**power
    left = multiply([named, scale]) if power > 0 else over(named, scale)
    digits = f"{Decimal(scaled.p) / scaled.q:f}" if scaled.is_Rational and scaled > 0 else ""
    if digits and len(digits) <= Room.ENTRY and sp.Rational(digits) == scaled:
        relation, right = "=", hold(Numeral(digits, scaled))
    elif is_hard_to_read(scaled):
        relation, right = "~=", Rounded(hold(scaled))
    else:
        relation, right = "=", hold(scaled)
    with t.facts.provisional():
        t.claim([left, right])
    return sentence("{it}" + f" {unit}".rstrip(), it=Chain((left, right), (relation,)))


def note_units(
    t: Tracer, units: str | Sentence, period: Label | None, converted: list[Sentence]
) -> None:
    real = sentence("For the sample time {T}, {these}." * bool(period), T=period, these=converted)
    t.note(sentence(units) + real)


def note_frequencies(t: Tracer, period: Label | None, results: Mapping[str, str]) -> None:
    """`results` has the name that each frequency is shown under."""
    found = {shown: t.values[n] for n, shown in results.items() if is_finite(t.values.get(n))}
    if not found:
        return
    units = "Frequencies are in radians per sample"
    if period is None:
        t.note(units + "; divide by the sample time for rad/s.")
    else:
        converted = [in_real_time(t, period, label(*it), -1, "rad/s") for it in found.items()]
        note_units(t, units + ".", period, converted)
