"""The z-transform from the table and the theorems."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from math import factorial
from typing import Any

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.display.room import Run
from symctl.errors import InputError
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import Delta, Step
from symctl.exact.decisions.zero import proves_zero
from symctl.notation.big_operators import substituted
from symctl.notation.forms.basic import Form, Label, Letter, add, hold, multiply, over, raised
from symctl.notation.forms.calculus import applied, derivative
from symctl.notation.formulas import formula, label
from symctl.signals.modes import power_of
from symctl.signals.pieces import value_at
from symctl.signals.writing import J, with_coefficient
from symctl.transforms.z.forward import Forward
from symctl.transforms.z.inputs import as_samples, standard
from symctl.transforms.z.sums import wave_exponential, wave_logarithm, z_of
from symctl.transforms.z.table import PAIRS, Pair, power_pair
from symctl.transforms.z.terms import SequenceTerm
from symctl.transforms.z.theorems import THEOREMS

_MOST_TERMS = 6  # a limit on cost: every subset of the terms is tried as part of a difference


class ByTable(Forward):
    def of(self, x: Any) -> Form:
        return z_of(x, self.k, self.z)

    def _theorem(self, name: str, **letters: Letter) -> None:
        self.t.cite(THEOREMS[name].statement(k=self.k, **letters))

    def _shift_letter(self, n: Expr) -> Letter:
        """The n of the shift theorems, unless the problem has another use for it."""
        if self.k.name == "n":
            return Letter("d")
        return self.t.names.for_formula({"n": n}).get("n", Letter("n"))

    def begin(self, rule: str, n: Expr = S.Zero) -> None:
        t, letter = self.t, self._shift_letter(n)
        if rule == "linearity":
            t.step("z-transform.linearity", "Combine by linearity.")
        elif rule == "pulses":
            t.step("z-transform.pulses", "Transform the pulses.", "The table has")
            t.cite(PAIRS["delayed-pulse"].statement(k=self.k, n=letter))
            t.say("so")
        else:
            t.step(f"z-transform.{rule}", "Use the {name} theorem.", name=rule)
            self._theorem(rule, n=letter)
            if str(n) != letter.name:
                t.say("Here ${letter} = {n}$.", letter=letter, n=n)
            t.say(
                "Put ${k} + {n}$ for {k} to find what is delayed:"
                if rule == "delay"
                else "Put ${k} - {n}$ for {k} to find what is advanced:",
                k=self.k,
                n=n,
            )

    def transform(self, x: Label, X: Form) -> Form:
        difference = _first_difference(x.value, self.k)
        return self._difference(x, X, *difference) if difference else super().transform(x, X)

    def _difference(self, x: Label, X: Form, way: str, inner: Expr) -> Form:
        t, k, z = self.t, self.k, self.z
        letter = t.names.first_free("f", "g", "h")
        f = label(letter + "({k})", inner, k=k)
        t.step(
            "z-transform.difference",
            "Recognise a difference.",
            "The sequence is the {way} difference of",
            way=way,
        )
        t.show(t.definition(f))
        with t.substeps():
            F = super().transform(f, formula(letter.upper() + "({z})", z=z))
        t.step(f"z-transform.{way}-difference", "Use the {way} difference theorem.", way=way)
        self._theorem(f"{way}-difference")
        if way == "backward":
            work = multiply([1 - raised(z, -1), F])
        else:
            first = tidy(value_at(inner, k, 0))
            t.claim([applied(f, k, 0), first])
            t.say("Here ${name} = {value}$, so", name=applied(f, k, 0), value=first)
            start = [with_coefficient(-first, hold(z))] if first != 0 else []
            work = add([multiply([hold(z) - 1, F]), *start])
        result = self.neat(work.value)
        t.equal(Label(X, self.of(x)), work, result)
        return result

    def _decay(self, term: SequenceTerm) -> Expr | None:
        """a, if the term is a sampled function that the table has with e^(-akT)."""
        if self.T is None or term.divisor:
            return None
        if term.ratio == 1:
            return S.Zero
        base, exponent = term.ratio.as_base_exp()
        return tidy(-exponent / self.T) if base is sp.E else None

    def unit(self, term: SequenceTerm) -> tuple[Expr, Form]:
        if self._decay(term) is None or term.wave or self.T is None:
            return super().unit(term)
        p, time = term.power, self.k * self.T
        power = over(raised(time, p), factorial(p))
        return self.T**p / factorial(p), multiply([power, power_of(term.ratio, self.k)])

    def basic(self, term: SequenceTerm) -> Form:
        if row := self._row(term):
            return self._look_up(term, *row)
        if term.divisor == "linear":
            return self._integrated(term)
        if term.divisor and not term.power:
            return self._by_euler(term)
        if term.ratio != 1 and not term.wave and not term.divisor:
            return self._scaled(term)
        return self._differentiated(term)

    def _row(self, term: SequenceTerm) -> tuple[Pair, dict[str, Any]] | None:
        p, r, a = term.power, term.ratio, self._decay(term)
        if a is not None and not (p and term.wave):
            values: dict[str, Any] = {"a": a} if a != 0 else {}
            if term.wave:
                pair = PAIRS["damped-" * (a != 0) + term.wave]
                return pair, values | {"b": tidy(term.angle / self.T), "T": self.T}
            values |= {"m": p + 1} if p > 3 else {}
            return power_pair(p + 1, a != 0), values | ({"T": self.T} if p or a != 0 else {})
        if term.divisor:
            plain = term.divisor == "factorial" and not p and not term.wave
            return (PAIRS["factorial"], {"a": r}) if plain else None
        if term.wave:
            return None if p else (PAIRS["geometric-" + term.wave], {"r": r, "theta": term.angle})
        if p > 1:
            return None
        if r == 1:
            return PAIRS[("step", "index")[p]], {}
        return PAIRS[("geometric", "ramp-geometric")[p]], {"a": r}

    def _look_up(self, term: SequenceTerm, pair: Pair, values: dict[str, Any]) -> Form:
        t, x = self.t, self.unit(term)[1]
        t.step("z-transform.table", "Look up {x}.", x=self.of(x))
        t.say("Partial differentiation gives the general row" if "m" in values else "The table has")
        pair.cite(t, k=self.k, **values)
        filled = pair.form("transform", z=self.z, **values)
        if all(str(value) == name for name, value in values.items()) and self.z.name == "z":
            t.claim([self.of(x), filled])  # the row itself, which needs no second line
            return filled
        result = self.neat(filled.value)
        t.equal(self.of(x), filled, result)
        return result

    def _differentiated(self, term: SequenceTerm) -> Form:
        t, z = self.t, self.z
        lower = replace(term, power=term.power - 1)
        X, x = self.term(lower), term.written(self.k)
        t.step("z-transform.differentiation", "Find {x} by complex differentiation.", x=self.of(x))
        if term.power < Run.FEW:
            self._theorem("differentiation")
        t.say("With $x({k}) = {lower}$:", k=self.k, lower=lower.written(self.k))
        slope = -(hold(z) * derivative(X, z))
        result = self.neat(slope.value)
        t.equal(self.of(x), slope, result)
        return result

    def _scaled(self, term: SequenceTerm) -> Form:
        t, z = self.t, self.z
        if term.ratio.free_symbols or self.T is not None:  # scaling would need a != 0
            return self._differentiated(term)
        plain = replace(term, ratio=S.One)
        X, x = self.term(plain), term.written(self.k)
        t.step("z-transform.scaling", "Find {x} by the scaling theorem.", x=self.of(x))
        a = Letter(t.names.usual("a"))
        self._theorem("scaling", a=a)
        t.say(
            "With ${a} = {r}$ and $x({k}) = {x}$:",
            a=a,
            r=term.ratio,
            k=self.k,
            x=plain.written(self.k),
        )
        scaled = substituted(X, z, hold(z / term.ratio))
        result = self.neat(scaled.value)
        t.equal(self.of(x), scaled, result)
        return result

    def _integrated(self, term: SequenceTerm) -> Form:
        t, k, z = self.t, self.k, self.z
        top = replace(term, divisor="")
        self.known.append(top.denominator(z))
        whole = self.term(top)
        t.step("z-transform.integration", "Divide by {k} with complex integration.", k=k)
        self._theorem("integration")
        t.say("Leave out the sample at ${k} = 0$:", k=k)
        later = multiply([top.written(k), Step(k - 1)])
        less = whole if term.wave == "sin" else whole - 1
        X = self.neat(less.value)
        t.equal(self.of(later), less, X)
        t.say("The integral is the function that vanishes at infinity and has the slope $-X(z)/z$:")
        result = self.neat(wave_logarithm(term, z))
        t.equal(derivative(result, z), self.neat(-X.value / z))
        t.say("So")
        t.equal(self.of(term.written(k)), result)
        return result

    def _by_euler(self, term: SequenceTerm) -> Form:
        t, z = self.t, self.z
        x = term.written(self.k)
        t.step("z-transform.euler", "Find {x} by Euler's formula.", "The table has", x=self.of(x))
        a = Letter(t.names.usual("a"))
        t.cite(PAIRS["factorial"].statement(k=self.k, a=a))
        up, down = term.pole(1), term.pole(-1)
        t.say("Take ${a} = {up}$ and ${a} = {down}$:", a=a, up=up, down=down)
        first, second = (PAIRS["factorial"].form("transform", a=p, z=z) for p in (up, down))
        mixed = (first + second) / 2 if term.wave == "cos" else (first - second) / (2 * J)
        result = self.neat(wave_exponential(term, z))
        t.equal(self.of(x), mixed, result)
        return result


def _first_difference(x: Expr, k: Symbol) -> tuple[str, Expr] | None:
    """("backward", f) if the terms of x are f(k) - f(k - 1), or ("forward", f) likewise.

    Only the way that x is written counts, since every sequence is the difference of some other.
    """
    if not x.is_Add or len(x.args) > _MOST_TERMS or x.has(Delta) or as_samples(x, k) != x:
        return None
    if any(step.free_symbols != {k} for step in x.atoms(Step)):
        return None
    return min(_readings(x, k), key=lambda reading: size(reading[1]), default=None)


def _readings(x: Expr, k: Symbol) -> Iterator[tuple[str, Expr]]:
    for part in _partial_sums(x, k):
        earlier = part.xreplace({k: k - 1})
        if _alike(x, part - earlier * Step(k - 1), k) or (
            _alike(x, part - earlier, k) and _starts_from_rest(part, k)
        ):
            yield "backward", part
    for part in _partial_sums(-x, k):
        if _alike(x, part.xreplace({k: k + 1}) - part, k):
            yield "forward", part


def _partial_sums(x: Expr, k: Symbol) -> Iterator[Expr]:
    terms = [term for term in x.args if term.has(k)]
    for count in range(1, len(x.args) // 2 + 1):
        yield from (sp.Add(*chosen) for chosen in combinations(terms, count))


def _alike(x: Expr, candidate: Expr, k: Symbol) -> bool:
    """Equal term by term, whether or not a(k - 1) is multiplied out."""
    other = standard(candidate, k, lambda place: place)
    return len(other.args) == len(x.args) and sp.expand_mul(x) == sp.expand_mul(other)


def _starts_from_rest(f: Expr, k: Symbol) -> bool:
    try:
        return proves_zero(value_at(f, k, -1))
    except InputError:
        return False
