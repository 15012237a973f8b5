"""The two tests that go eigenvalue by eigenvalue: Popov–Belevitch–Hautus, and the modal form."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from itertools import combinations, pairwise

from sympy import Expr, Pow, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.design.structure.inverting import invert
from symctl.design.structure.pairs import Pair
from symctl.display.room import Order
from symctl.errors import LimitError
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Root
from symctl.exact.conditions import vanishing_factors
from symctl.exact.decisions.zero import is_zero
from symctl.exact.facts import Role
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import Factor
from symctl.matrices.characteristic import find_eigenvalues
from symctl.matrices.decomposition import JordanForm, jordan_form_of
from symctl.matrices.formulas import multiplied
from symctl.matrices.jordan_blocks import Block, assemble
from symctl.matrices.spaces.steps import numbered
from symctl.matrices.spectral.eigen_checks import spectrum
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label, hold, raised
from symctl.notation.forms.functions import Accented, call
from symctl.notation.formulas import label
from symctl.steps.elimination.reduction import eliminate, show_reduction_as_routine
from symctl.trace.sentences import counted
from symctl.trace.tracer import Tracer


def _hidden_factors(factor: Factor, counts: dict[Expr, int]) -> list[Factor]:
    """The part of a factor that is hidden, given how often each of its roots is."""
    if len(set(counts.values())) == 1:
        times = counts[factor.roots[0]]
        return [replace(factor, multiplicity=times)] if times else []
    x = factor.polynomial.x
    return [_linear_factor(root, times, x) for root, times in counts.items() if times]


def _linear_factor(root: Expr, times: int, x: Symbol) -> Factor:
    return Factor(Polynomial.from_coefficients((1, -root), x), times, (root,))


def _models(pair: Pair, factor: Factor) -> dict[Expr, Expr]:
    """For each root, the root whose test settles it too."""
    entries = [*pair.A.value.flat(), *pair.B.value.flat()]
    if factor.is_named and len(factor.polynomial.factor(entries)) == 1:
        return dict.fromkeys(factor.roots, factor.roots[0])
    mirrors = {lower: upper for upper, lower in factor.pairs if all(map(is_real, entries))}
    return {root: mirrors.get(root, root) for root in factor.roots}


def by_pbh(t: Tracer, pair: Pair) -> list[Factor]:
    factors = find_eigenvalues(t, pair.A, t.symbol(Role.VARIABLE, "lambda", "mu"))
    x = factors[0].polynomial.x
    t.step(
        "structure.pbh",
        "Apply the Popov–Belevitch–Hautus test.",
        "An eigenvalue {x} is hidden exactly when {M} has rank below {n}.",
        x=x,
        M=pair.stacked([pair.pencil(x), pair.B]),
        n=pair.n,
    )
    hidden = []
    with t.substeps():
        for factor in factors:
            models, counts = _models(pair, factor), {}
            for model in dict.fromkeys(models.values()):
                others = [root for root in factor.roots if models[root] == model != root]
                counts[model] = _pbh_at(t, pair, factor, model, others)
            hidden += _hidden_factors(factor, {root: counts[models[root]] for root in models})
    return hidden


def _pbh_at(t: Tracer, pair: Pair, factor: Factor, root: Expr, others: list[Expr]) -> int:
    """Returns how many times the eigenvalue is hidden."""
    t.step("structure.pbh-mode", "Try ${x} = {root}$.", x=factor.polynomial.x, root=root)
    test = pair.stacked([pair.pencil(root), pair.B])
    lost = pair.n - _show_rank(t, test, pair.n, [] if pair.dual else [pair.n])
    general = " in general" * bool(not lost and test.value.free_symbols)
    t.say(f"So this mode is {'hidden' if lost else pair.adjective}{general}.")
    m = factor.multiplicity
    if 0 < lost < m:
        N = label("N", tidy(pair.pencil(root).value))
        blocks = [pair.applied(raised(N, k), pair.B) for k in range(m)]
        t.say(
            "It occurs {m} in {A}. With $N = {N}$, the rank that the next matrix lacks "
            "counts how many of those are hidden.",
            m=_times(m),
            A=pair.A,
            N=pair.pencil(root),
        )
        lost = pair.n - _show_rank(t, pair.stacked([N**m, *blocks]), pair.n, [])
        t.say("So it is hidden {times}.", times=_times(lost))
    if others:
        why = "The data are real"
        if factor.is_named:
            why = "The working used only the equation that these roots share"
        t.say(why + ", so the same holds for {others}.", others=others)
    return lost


def _times(count: int) -> str:
    return {1: "once", 2: "twice"}.get(count) or counted(count, "time")


def _show_rank(t: Tracer, M: Form, full: int, dividers: list[int]) -> int:
    matrix = tidy(M.value)
    shown = [call("rank", array(matrix, dividers))] if min(matrix.shape) <= Order.ONE_BY_ONE else []
    named = matrix.has(Root)  # eliminating would fill the page with polynomials in the root
    before = t.facts.conditions
    echelon = None if named else eliminate(matrix)
    rank = linear.rank(matrix) if echelon is None else len(echelon.pivots)
    sides = [x for side in (call("rank", M), *shown) for x in (side, "=")]
    t.compare(*sides, rank, *(["<", full] if rank < full else []))
    if needed := t.facts.since(before):
        t.say("The pivots need {these}.", these=needed)
    if echelon is not None:
        show_reduction_as_routine(t, echelon, dividers)
    return rank


def by_modal_form(t: Tracer, pair: Pair) -> list[Factor]:
    form, modal, from_left = _modal_coordinates(t, pair)
    first = pair.dual or from_left
    t.step("structure.modal", f"Read the {pair.state_line}s of {{B}}.", B=modal)
    if any(block.length > 1 for block in form.blocks):
        t.say(
            f"A Jordan block is {'seen' if pair.dual else 'driven'} through its "
            f"{'first' if first else 'last'} {pair.state_line}."
        )
    several = len(form.blocks) > len({block.eigenvalue for block in form.blocks})
    t.say(
        f"An eigenvalue is {pair.adjective} exactly when "
        + (
            f"its blocks have independent {pair.state_line}s there."
            if several
            else f"its {pair.state_line} is not zero."
        )
    )
    hidden = []
    for factor in form.factors:
        counts = {root: _read_mode(t, pair, form, modal, root, first) for root in factor.roots}
        hidden += _hidden_factors(factor, counts)
    return hidden


def _modal_coordinates(t: Tracer, pair: Pair) -> tuple[JordanForm, Label, bool]:
    """The Jordan form, B or C in its coordinates, and whether it is the form of Aᵀ."""
    t.step("structure.jordan", "Find the modal coordinates.")
    if form := _as_it_stands(pair.A.value, t.symbol(Role.VARIABLE, "lambda", "mu")):
        t.say("{A} is in Jordan form already, with its eigenvalues on the diagonal.", A=pair.A)
        for first, second in combinations(form.factors, 2):
            t.require(first.roots[0] - second.roots[0], "!=")
        return form, pair.B, False
    # Inverting T would mix all the roots. The left eigenvectors are the rows of T^-1 already.
    from_left = not pair.dual and _has_long_roots(pair.A.value)
    if from_left:
        t.say("Work with {M}, so that no inverse is needed.", M=pair.A.T)
    try:
        with t.substeps():
            form = jordan_form_of(t, label(pair.A.T, pair.A.value.T) if from_left else pair.A)
    except LimitError as error:
        cause = str(error).partition(";")[0]  # its advice is for the Jordan form itself
        raise LimitError(f"{cause}; use the method pbh or rank") from None
    return form, _to_modal(t, pair, label("T", form.T), from_left), from_left


def _as_it_stands(A: Matrix, x: Symbol) -> JordanForm | None:
    starts = [k for k in range(A.rows) if k == 0 or A[k - 1, k] == 0]
    blocks = [Block(A[k, k], end - k, False) for k, end in pairwise([*starts, A.rows])]
    times = Counter(A.diagonal())
    if assemble(blocks) != A or any(is_zero(a - b) for a, b in combinations(times, 2)):
        return None
    factors = [_linear_factor(root, count, x) for root, count in times.items()]
    return JordanForm(A, linear.identity(A.rows), blocks, factors)


def _has_long_roots(A: Matrix) -> bool:
    roots = spectrum(A)
    radicals = (p for root in roots for p in root.atoms(Pow) if not p.exp.is_Integer)
    return any(root.has(Root) for root in roots) or any(p.base.is_Add for p in radicals)


def _to_modal(t: Tracer, pair: Pair, T: Label, from_left: bool) -> Label:
    t.step("structure.transform", "Transform {B}.", B=pair.B)
    name = Accented("bar", pair.B.name)
    if from_left:
        t.say("In the coordinates $xi = T^T x$ the state matrix is $J^T$, and")
        return multiplied(t, name, T.T * pair.B)
    t.say("In the coordinates $x = T xi$ the state matrix is $J$, and")
    return multiplied(t, name, pair.B * T if pair.dual else invert(t, T) * pair.B)


def _read_mode(
    t: Tracer, pair: Pair, form: JordanForm, modal: Label, root: Expr, first: bool
) -> int:
    """Returns how many times the eigenvalue is hidden."""
    states: list[int] = []
    ends, start = [], 0
    for block in form.blocks:
        if block.eigenvalue == root:
            states += range(start, start + block.length)
            ends.append(start if first else start + block.length - 1)
        start += block.length
    B = pair.turned(modal.value)
    rank, where = linear.rank(B[ends, :]), numbered(pair.state_line, ends)
    slots = {"root": root, "where": where, "verdict": pair.adjective}
    if rank < len(ends):
        slots["verdict"] = "hidden"
    if len(ends) == 1:
        entries = [entry for entry in B[ends, :] if entry != 0]
        found = "is not zero" if rank else "is zero"
        found += " in general" * bool(entries and all(map(vanishing_factors, entries)))
        t.say(f"For {{root}}, {{where}} {found}, so this mode is {{verdict}}.", **slots)
    else:
        t.say("For {root} take {where}:", **slots)
        short = ["<", len(ends)] if rank < len(ends) else []
        t.compare(call("rank", pair.turned(B[ends, :])), "=", rank, *short)
        t.say("So this mode is {verdict}.", **slots)
    if rank == len(ends) or len(ends) == len(states):
        return len(ends) - rank
    J = form.J[states, states]
    N = tidy((J.T if first else J) - root * linear.identity(len(states)))
    part = Pair(label("N", pair.turned(N)), label("G", pair.turned(B[states, :])), pair.dual)
    t.say(
        "To see how often, let $G$ be {where} of {B}, and $N$ the matching part of the state "
        "matrix without its diagonal. Of these {m} states, the number that are {kind} is",
        kind=pair.adjective,
        where=numbered(pair.state_line, states),
        B=modal,
        m=len(states),
    )
    chain = part.stacked([part.power(k) for k in range(part.n)])
    reached = linear.rank(matrix := part.krylov())
    t.equal(call("rank", chain), call("rank", hold(matrix)), reached)
    t.say("So {root} is hidden {times}.", root=root, times=_times(part.n - reached))
    return part.n - reached
