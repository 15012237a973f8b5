"""The z-transform of a sequence by either method, and its radius of convergence."""

from __future__ import annotations

from collections.abc import Iterable

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.atoms import Delta, Step
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.fields.rewrite import is_real
from symctl.matrices.spectral.magnitudes import magnitude
from symctl.notation.forms.basic import Form, Label, multiply
from symctl.notation.formulas import formula, label
from symctl.signals.pieces import cut
from symctl.signals.writing import from_zero
from symctl.trace.sentences import listed
from symctl.trace.tracer import Tracer
from symctl.transforms.convergence import Reaches, outermost
from symctl.transforms.z.by_definition import ByDefinition
from symctl.transforms.z.by_table import ByTable
from symctl.transforms.z.inputs import OneSided, as_samples
from symctl.transforms.z.sums import unstable_modes
from symctl.transforms.z.terms import SequenceTerm, terms_of


def find_transform(t: Tracer, given: OneSided, method: str | None = None) -> tuple[Form, Expr]:
    """The transform and the radius."""
    k, z = given.k, given.z
    way = (ByDefinition if method == "definition" else ByTable)(t, k, z, given.T)
    return way.transform(_show_sequence(t, given), formula("X({z})", z=z)), _converge(t, given)


def _show_sequence(t: Tracer, given: OneSided) -> Label:
    k, T = given.k, given.T
    sequence = label("x({k})", given.value, k=k)
    if T is not None:
        time = multiply([T, k] if T.is_number else [k, T])
        t.step("z-transform.sample", "Take the samples.", "Put $t = {kT}$.", kT=time)
    if given.late:
        t.step(
            "z-transform.late",
            "Start at ${k} = 1$.",
            "The formula has no value at ${k} = 0$, so take that sample to be 0, as tables do.",
            k=k,
        )
    elif T is None:
        if given.value == given.typed:
            return sequence
        t.step("z-transform.one-sided", "Write it for whole ${k} >= 0$.", k=k)
    if given.late or given.raw == given.value or not _is_plain(given.raw, k):
        t.show(t.definition(sequence))
    else:
        t.equal(label(sequence.name, given.raw), given.value, qualifier=from_zero(k))
    return sequence


def _is_plain(x: Expr, k: Symbol) -> bool:
    """Whether the zero test can follow x; it cannot binomial(4, k), sqrt(2^k) or step(k + n)."""
    roots = [p for p in x.atoms(sp.Pow) if p.base.has(k) and not p.exp.is_Integer]
    symbolic = [s for s in x.atoms(Step, Delta) if s.free_symbols != {k}]
    return not (roots or symbolic or x.has(sp.binomial, sp.S.Zero**k))


def lasting_poles(x: Expr, k: Symbol) -> list[tuple[SequenceTerm, int, int]]:
    """The term and the turn that write each mode that lasts, and the order of its pole."""
    terms = terms_of(cut(x, k).tail, k, start=None)
    ways = [(term, turn) for term in terms for turn in (1, -1)]

    def position(b: Expr) -> int:
        return next(
            n for n, (term, turn) in enumerate(ways) if proves_zero(term.pole(turn).value - b)
        )

    found = sorted((position(b), order) for b, order in unstable_modes(x, k))
    return [(*ways[n], order) for n, order in found]


def _base(term: SequenceTerm, turn: int) -> Expr:
    """The p for which the mode grows like p^k."""
    return term.ratio if is_real(term.angle) else term.pole(turn).value


def reaches_of(poles: Iterable[tuple[SequenceTerm, int, int]]) -> Reaches:
    return [(term.pole(turn), magnitude(_base(term, turn))) for term, turn, _ in poles]


def _converge(t: Tracer, given: OneSided) -> Expr:
    k, z = given.k, given.z
    value = as_samples(given.value, k)
    poles = lasting_poles(value, k)
    bases = list(dict.fromkeys(_base(term, turn) for term, turn, _ in poles))
    radius = outermost(t, reaches_of(poles), k)
    t.step("z-transform.radius", "Find where the sum converges.")
    if not bases:
        ends = not any(f.has(k) for f in value.atoms(sp.factorial))
        reason = "The sequence ends" if ends else "A factorial outgrows every power"
        t.say("{reason}, so the sum converges for all ${z} != 0$.", reason=reason, z=z)
        return radius
    t.say(
        "A term that grows or decays like $p^{k}$ needs $abs({z}) > abs(p)$. "
        "Here $p$ is {bases}, so {need} $abs({z}) > {radius}$.",
        k=k,
        z=z,
        bases=listed(bases, "or"),
        need="the sum needs" if len(bases) == 1 else "all of them converge for",
        radius=radius,
    )
    return radius
