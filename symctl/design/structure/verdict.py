"""A whole test of controllability or observability: its method, its results and its check."""

from __future__ import annotations

from collections import Counter
from typing import Any

from sympy import ImmutableMatrix as Matrix

from symctl.design.structure.gramians import by_gramian
from symctl.design.structure.krylov import (
    build_matrix,
    find_hidden_modes,
    find_reach,
    require_same_rank,
    split_pair,
)
from symctl.design.structure.modes import by_modal_form, by_pbh
from symctl.design.structure.pairs import Pair
from symctl.design.structure.special_parameters import find_special_values
from symctl.display.room import Order
from symctl.errors import LimitError
from symctl.exact import linear
from symctl.exact.arithmetic.splitting import are_the_roots
from symctl.exact.conditions import parameters, require_defined
from symctl.exact.facts import Role
from symctl.exact.polynomials.roots import Factor
from symctl.matrices.determinants.continuity import lift
from symctl.notation.forms.basic import Label, hold, multiply, raised
from symctl.notation.forms.functions import call
from symctl.notation.formulas import eye, label
from symctl.signals.domain import domain
from symctl.steps.roots import listed_roots, minus
from symctl.steps.stability.check import check_verdict
from symctl.steps.stability.poles import unstable_root
from symctl.trace.briefly import let_briefly
from symctl.trace.relations import EQUAL, Relation
from symctl.trace.sentences import Sentence, counted, sentence
from symctl.trace.tracer import Tracer


def _weaker(pair: Pair) -> str:
    return "detectable" if pair.dual else "stabilizable"


def examine(t: Tracer, pair: Pair, discrete: bool, method: str | None) -> None:
    """Work the test, and give all its results."""
    require_defined(pair.A.value)
    require_defined(pair.B.value)
    with t.facts.provisional() as assumed:
        M, hidden = _by_method(t, pair, discrete, method or "rank")
    modes = listed_roots(hidden)
    rank = pair.n - len(modes)
    special = _special_values(t, pair, M) if parameters(M.value) and rank else Sentence()
    lift(t, assumed, "the hidden modes vary continuously wherever the rank stays the same")
    decays, verdict = _conclude(t, pair, hidden, discrete)
    words = sentence(
        "The pair is {no}{what}{when}.",
        no="not " * bool(modes),
        what=pair.adjective,
        when=" in general" * bool(special and not modes),
    )
    t.result(pair.adjective, not modes, words)
    if special:
        t.result(
            "rank", rank, sentence("The rank of {M} is {r} in general.", M=M, r=rank) + special
        )
    else:
        t.result("rank", rank, call("rank", M))
    if pair.n > Order.ONE_BY_ONE:
        t.keep("matrix", M.value)
    else:
        t.result("matrix", M.value, M.name)
    if modes:
        text = "In general the hidden " if special else "The hidden "
        text += "modes are {modes}." if modes[1:] else "mode is {modes}."
        t.result("hidden_modes", modes, sentence(text, modes=modes))
    else:
        t.keep("hidden_modes", modes)
    t.result(_weaker(pair), decays, verdict)


def _by_method(t: Tracer, pair: Pair, discrete: bool, method: str) -> tuple[Label, list[Factor]]:
    if method == "rank":
        reach = find_reach(t, pair)
        return reach.matrix, find_hidden_modes(t, pair, split_pair(t, pair, reach))
    if method == "gramian":
        hidden = by_gramian(t, pair, discrete)
    else:
        hidden = by_pbh(t, pair) if method == "pbh" else by_modal_form(t, pair)
    M, lost = build_matrix(t, pair), len(listed_roots(hidden))
    t.say("Its rank is the number of states, less one for each hidden mode.")
    t.equal(call("rank", M), *([hold(pair.n) - lost] if lost else []), pair.n - lost)
    return M, hidden


def _special_values(t: Tracer, pair: Pair, M: Label) -> Sentence:
    full = linear.rank(M.value) == pair.n
    what = f"{pair.noun} is lost" if full else "more modes are hidden"
    t.step("structure.losses", f"Find the parameter values at which {what}.")
    try:
        words = find_special_values(t, pair, M)
    except LimitError as error:
        t.say("That is left open, because {why}.", why=str(error))
        require_same_rank(t, M.value)
        return sentence("It may be less where the conditions below fail.")
    return words


def _conclude(t: Tracer, pair: Pair, hidden: list[Factor], discrete: bool) -> tuple[bool, Sentence]:
    weaker = _weaker(pair)
    t.step("structure.decay", f"Decide whether the pair is {weaker}.")
    if not hidden:
        t.say(f"No mode is hidden, so the pair is {pair.adjective}, and therefore {weaker}.")
        return True, sentence(f"When no mode is hidden, the pair is also {weaker}.")
    t.say(
        f"With {{count}} the pair is not {pair.adjective}. It is {weaker} exactly when every "
        f"hidden mode decays by itself, that is, lies {domain(discrete).place()}.",
        count=counted(len(listed_roots(hidden)), "hidden mode"),
    )
    before = t.facts.conditions
    if why := unstable_root(t, hidden, domain(discrete)):
        return False, sentence(f"The pair is not {weaker}: {{why}}.", why=why)
    if needed := t.facts.since(before):
        return True, sentence(f"The pair is {weaker} only when {{these}}.", these=needed)
    return True, sentence(f"The pair is {weaker}.")


def certify(t: Tracer, answer: dict[str, Any], pair: Pair, discrete: bool) -> None:
    """The rank, and the polynomial of the hidden modes by way of the null space."""
    M, rank = label(f"M_{pair.letter}", answer["matrix"]), int(answer["rank"])
    _certify_blocks(t, pair, M.value)
    t.claim([answer[pair.adjective], rank == pair.n])
    t.claim([len(answer["hidden_modes"]), pair.n - rank])
    with t.facts.provisional():
        if rank == pair.n:
            _certify_full_rank(t, pair, M)
            t.claim([answer[_weaker(pair)], True])
        else:
            _certify_hidden(t, pair, M, answer, discrete)


def _certify_blocks(t: Tracer, pair: Pair, M: Matrix) -> None:
    """The first block is B, and each of the others is A times the one before."""
    A, B, columns = (pair.turned(matrix) for matrix in (pair.A.value, pair.B.value, M))
    t.claim([columns.shape, (pair.n, pair.n * B.cols)])
    t.claim([columns[:, : B.cols], B])
    if pair.n > 1:
        t.claim([columns[:, B.cols :], hold(A) * columns[:, : -B.cols]])


def _certify_full_rank(t: Tracer, pair: Pair, M: Label) -> None:
    t.say("{M} has {lines}.", M=M, lines=counted(pair.n, "independent " + pair.line))
    t.equal(call("rank", M), pair.n)


def _certify_hidden(
    t: Tracer, pair: Pair, M: Label, answer: dict[str, Any], discrete: bool
) -> None:
    basis, block = pair.hidden_part()
    t.say(
        "The {lines} of $V$ span the {side}null space of {M}, and {A} acts on them as $H$ does. "
        "So the hidden modes are the eigenvalues of $H$.",
        lines=pair.state_line + "s",
        side="left " * (not pair.dual),
        M=M,
        A=pair.A,
    )
    V, H = let_briefly(t, "V", pair.turned(basis.T)), let_briefly(t, "H", pair.turned(block.T))
    t.claim([call("rank", V), hold(pair.n) - call("rank", M), len(answer["hidden_modes"])])
    t.equal(pair.applied(V, M), 0)
    t.equal(pair.applied(V, pair.A), pair.applied(H, V))
    x = t.symbol(Role.VARIABLE, "lambda", "mu")
    pencil = hold(x) * eye(block.rows) - H
    modes, polynomial = answer["hidden_modes"], linear.characteristic_polynomial(block, x)
    if len(modes) > Order.PRINTED and linear.is_rational(block):
        # No field could hold all the roots.
        t.claim([polynomial.coefficients, tuple(modes)], [Relation(EQUAL.symbol, are_the_roots)])
        t.say("The roots of {det} are exactly the modes of the answer.", det=call("det", pencil))
    else:
        powers = (raised(minus(x, root), k) for root, k in Counter(modes).items())
        t.equal(call("det", pencil), multiply(powers))
    check_verdict(t, polynomial, domain(discrete), answer[_weaker(pair)])
