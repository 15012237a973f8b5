"""The discrete regulator over finitely many steps: the recursion, and a check without it."""

from __future__ import annotations

from sympy import ImmutableMatrix as Matrix

from symctl.design.riccati import formulas
from symctl.design.riccati.problem import Problem
from symctl.display.room import Room, Run, bulk
from symctl.errors import LimitError, UnsupportedError
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.signs import signs
from symctl.notation.forms.basic import Form, Label, hold
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer

MOST_STEPS = 100
_MOST_BULK = 3000  # of a P with parameters, beyond which a further step takes minutes


def _update(problem: Problem, P: Form, K: Form) -> Form:
    first = problem.label("Q") + problem.label("A", True) * P * problem.label("A")
    return first - formulas.transposed_coupling(problem, P) * K


def recurse(t: Tracer, problem: Problem, steps: int, final: Matrix) -> tuple[Matrix, Matrix]:
    """K and P at step 0."""
    later, gain = label("P_(k + 1)", 0), label("K_k", 0)
    t.step(
        "lqr.recursion",
        "Work backwards from the end.",
        "The least cost from step $k$ on is $x^T P_k x$. Minimising over one input at a time gives "
        "$u(k) = -K_k x(k)$, with",
    )
    t.cite(Chain((gain, formulas.gain(problem, later)), ("=",)))
    t.cite(Chain((label("P_k", 0), _update(problem, later, gain)), ("=",)))
    t.say("At the end only the final weight is left.")
    P = t.let(f"P_{steps}", final)
    folded = range(steps - Run.SAMPLES, 0, -1) if steps > Run.SAMPLES + 1 else range(0)
    for k in reversed(range(steps)):
        if k not in folded:
            K, P = _stage(t, problem, k, P)
            continue
        if k == folded[0]:
            t.step("lqr.onward", "Go on in the same way.", "Repeat down to $k = 1$, which gives")
        with t.substeps(routine=True):
            K, P = _stage(t, problem, k, P)
        if k == 1:
            t.let(P.name, P.value, decimals=True)
    return K.value, P.value


def _stage(t: Tracer, problem: Problem, k: int, P: Label) -> tuple[Label, Label]:
    if P.value.free_symbols and bulk(P.value) > _MOST_BULK:
        raise LimitError("with parameters the recursion grows too long; shorten the horizon")
    t.step("lqr.stage", f"Step $k = {k}$.")
    weight, pull = formulas.input_weight(problem, P), formulas.coupling(problem, P)
    W, N = t.work(weight), t.work(pull)
    solution = linear.solve(W, N)
    if solution is None or any(signs(total) == {-1} for total in formulas.minor_sums(W)):
        t.no_solution("The cost has no minimum: the input at step {k} can lower it at will.", k=k)
    if linear.rank(W) == W.rows:
        for minor in formulas.leading_minors(W):
            t.require(minor, ">")
        short = Room.PHRASE.holds(W, N)
        top = [hold(W) ** -1 * N] if short else [formulas.gain(problem, P)]
        K = t.let(f"K_{k}", *top, solution, decimals=not short)
    elif k == 0:
        raise UnsupportedError("R + BᵀPB is singular at step 0, so the best gain is not unique")
    else:
        t.say("The first is singular, so several gains are equally good. Take this one.")
        solves = t.claim([hold(W) * label(f"K_{k}", solution), N])
        K = t.let(f"K_{k}", solution, by=solves)
        t.show(solves)
    update = _update(problem, P, K)
    value = tidy(update.value)
    return K, t.let(f"P_{k}", update, value, decimals=not Room.PHRASE.holds(value))


def certify_horizon(
    t: Tracer, problem: Problem, steps: int, final: Matrix, P: Matrix, K: Matrix
) -> None:
    """Minimise over all the inputs at once, as one quadratic form in x(0) and U."""
    n, m = problem.B.shape
    everything = linear.identity(n + steps * m)
    states, inputs = [everything[:n, :]], []
    for k in range(steps):
        inputs.append(everything[n + k * m : n + (k + 1) * m, :])
        both = Matrix.vstack(states[-1], inputs[-1])
        states.append(linear.product(Matrix.hstack(problem.A, problem.B), both))
    stages = [Matrix.vstack(x, u) for x, u in zip(states, inputs, strict=False)]
    weighted = [linear.product(formulas.weights(problem), stage) for stage in stages]
    whole = linear.product(
        Matrix.vstack(*stages, states[-1]).T,
        Matrix.vstack(*weighted, linear.product(final, states[-1])),
    )
    Y, G, H = label("Y", whole[:n, :n]), label("G", whole[n:, :n]), label("H", whole[n:, n:])
    best = linear.solve(H.value, G.value)
    M = label("M", linear.zeros(steps * m, n) if best is None else best)
    t.say(
        "Without the recursion: stack all the inputs in $U$, and write the cost as "
        "$x^T Y x + 2 U^T G x + U^T H U$ with $x = x(0)$. It is least at $U = -M x$, where"
    )
    t.equal(H * M, G)
    t.say("The first block row $M_0$ of $M$ is the gain, and the least cost gives $P$.")
    t.equal(label("M_0", M.value[:m, :]), label("K", K), fails="The gain is not the best one.")
    t.equal(Y - G.T * M, label("P", P), fails="$P$ does not give the least cost.")
