"""What both methods of the z-transform do: cut at the steps, shift, split into terms, and add."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.display.room import Order, Room
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Delta, Step
from symctl.exact.decisions.zero import proves_zero
from symctl.notation.forms.basic import Form, Group, Label, Sum, add, hold, multiply, raised
from symctl.signals.pieces import cut, value_at
from symctl.signals.writing import from_zero, shorter, with_coefficient
from symctl.trace.tracer import Tracer
from symctl.transforms.z.arranging import arranged
from symctl.transforms.z.inputs import as_samples, step_from
from symctl.transforms.z.terms import SequenceTerm, terms_of


class Forward(ABC):
    def __init__(self, t: Tracer, k: Symbol, z: Symbol, T: Expr | None) -> None:
        self.t, self.k, self.z, self.T = t, k, z, T
        self.known: list[Expr] = []
        self._done: dict[SequenceTerm, Form] = {}

    @abstractmethod
    def of(self, x: Any) -> Form:
        """The transform of x, not yet worked out."""

    @abstractmethod
    def begin(self, rule: str, n: Expr = S.Zero) -> None:
        """Begin the step for "pulses", "linearity", "delay" or "advance", and give its reason."""

    @abstractmethod
    def basic(self, term: SequenceTerm) -> Form:
        """Work out the transform of `self.unit(term)[1]`."""

    def unit(self, term: SequenceTerm) -> tuple[Expr, Form]:
        """The multiple of a term that is transformed, and how that is written."""
        return S.One, term.written(self.k)

    def neat(self, value: Expr) -> Form:
        return arranged(value, self.z, self.known)

    def transform(self, x: Label, X: Form) -> Form:
        """The steps from a standard sequence to its transform, which is called X."""
        t, k = self.t, self.k
        parts = cut(as_samples(x.value, k), k)
        steps, pulses = parts.smooth, {place: c for (place, _), c in parts.impulses.items()}
        if parts.is_smooth and (steps or not x.value.has(Step, Delta)):
            return self.smooth(parts.tail if steps else x.value, x, X)
        gated = [with_coefficient(f, hold(step_from(k, n))) for n, f in steps.items()]
        kicks = [with_coefficient(c, hold(Delta(k - n))) for n, c in pulses.items()]
        if (total := add([*gated, *kicks])).value != x.value:
            self._show_pieces(x, total, all(n.is_Integer for n in parts.places))
        found = [self._stretch(n, steps[n], form) for n, form in zip(steps, gated, strict=True)]
        if pulses:
            self.begin("pulses")
            found.append(add(with_coefficient(c, raised(self.z, -n)) for n, c in pulses.items()))
            t.equal(self.of(add(kicks)), found[-1])
        if len(found) == 1:
            return found[0] if steps else self.neat(found[0].value)
        result = self.neat(add(found).value)
        if isinstance(result, Sum) and len(result.terms) - len(found) > Order.ONE_BY_ONE:
            result = add(found)  # a long window is shorter as the difference of two steps
        if not Room.HALF_LINE.holds(result.value):
            result = shorter(result, add(found))  # one denominator may only make it longer
        if found:
            t.step("z-transform.add", "Add the parts.")
            t.equal(Label(X, self.of(x)), add(found), result)
        return result

    def _show_pieces(self, x: Label, total: Form, numeric: bool) -> None:
        t = self.t
        t.step("z-transform.pieces", "Sort the sequence by its steps and pulses.")
        if total.value.has(Delta):
            t.say("A pulse picks out one sample.")
        if numeric:
            t.equal(x, total, qualifier=from_zero(self.k))
        else:
            t.equal(self.of(x), self.of(total))

    def _stretch(self, n: Expr, f: Expr, written: Form) -> Form:
        """The transform of f(k) step(k - n)."""
        t, k = self.t, self.k
        if n == 0:
            return self.smooth(f)
        if n == 1 and (terms := terms_of(f, k, 1)):
            if all(term.divisor == "linear" and term.offset == 0 for term in terms):
                return self.smooth(f * Step(k - 1), terms=terms)
        if n.is_Integer:
            terms_of(f, k, int(n))  # so that an error names the user's own k
        g = _moved(f, k, n)
        self.begin("delay", n)
        t.equal(self.of(written), hold(self.z) ** -hold(n) * self.of(g))
        with t.substeps():
            G = self.smooth(g)
        result = self.neat(self.z**-n * G.value)
        t.say("So")
        t.equal(self.of(written), multiply([raised(self.z, -n), G]), result)
        return result

    def smooth(
        self,
        f: Expr,
        name: Form | None = None,
        X: Form | None = None,
        terms: dict[SequenceTerm, Expr] | None = None,
    ) -> Form:
        """The transform of a sequence that has no steps."""
        t, k = self.t, self.k
        terms = terms_of(f, k) if terms is None else terms
        weights = {term: tidy(c / self.unit(term)[0]) for term, c in terms.items()}
        total = add(with_coefficient(c, self.unit(term)[1]) for term, c in weights.items())
        if total.value != f or not terms:
            t.step("z-transform.terms", "Write it as a sum of standard terms.", _how(f, k))
            t.equal(name or hold(f), total, qualifier=from_zero(k))
        self.known += [term.denominator(self.z) for term in terms if not term.divisor]
        found = {term: self.term(term) for term in terms}
        if not terms or list(weights.values()) == [1]:
            return add(found.values())
        self.begin("linearity")
        combined = add(with_coefficient(c, found[term]) for term, c in weights.items())
        result = self.neat(combined.value)
        whole = self.of(name or f)
        t.equal(Label(X, whole) if X else whole, combined, result)
        return result

    def term(self, term: SequenceTerm) -> Form:
        if term not in self._done:
            advanced = term.offset and not term.power
            self._done[term] = self._advanced(term) if advanced else self.basic(term)
        return self._done[term]

    def _advanced(self, term: SequenceTerm) -> Form:
        """A term over k + n or (k + n)! is a term over k or k!, taken n samples early."""
        t, k, z, n = self.t, self.k, self.z, term.offset
        g = term.written(k).value.xreplace({k: k - n})
        terms = terms_of(g, k, 1)
        g *= Step(k - 1) if term.divisor == "linear" else 1
        self.begin("advance", S(n))
        first = add(
            with_coefficient(tidy(value_at(g, k, m)), raised(z, -m))
            for m in range(n)
            if _on(g, k, m)
        )

        def early(G: Form) -> Form:
            return raised(z, n) * (G if first == hold(0) else Group(G - first, "[]"))

        t.equal(self.of(term.written(k)), early(self.of(g)))
        with t.substeps():
            G = self.smooth(g, terms=terms)
        result = self.neat(early(G).value)
        t.say("So")
        t.equal(self.of(term.written(k)), early(G), result)
        return result


def _on(g: Expr, k: Symbol, m: int) -> bool:
    return not proves_zero(value_at(g, k, m))


def _moved(f: Expr, k: Symbol, n: Expr) -> Expr:
    """f(k + n), with the arguments of its functions multiplied out."""
    moved = f.xreplace({k: k + n})
    return moved.replace(
        lambda part: isinstance(part, (sp.exp, sp.cos, sp.sin)),
        lambda part: part.func(sp.expand_mul(part.args[0])),
    )


def _how(f: Expr, k: Symbol) -> str:
    waves = [w for w in f.atoms(sp.cos, sp.sin) if w.has(k)]
    reasons = {
        "The addition formulas separate each phase from its wave.": any(
            w.args[0].xreplace({k: S.Zero}) != 0 for w in waves
        ),
        "Products and powers of waves turn into sums of waves.": any(
            p.is_Pow and p.base.has(*waves) for p in f.atoms(sp.Pow)
        )
        or any(sum(a.has(*waves) for a in p.args) > 1 for p in f.atoms(sp.Mul)),
        "Hyperbolic functions are sums of exponentials.": f.has(sp.cosh, sp.sinh),
    }
    return " ".join(reason for reason, applies in reasons.items() if applies)
