"""Reducing several inputs to one, for the methods that work with a single column."""

from __future__ import annotations

from collections.abc import Callable

from sympy import ImmutableMatrix as Matrix

from symctl.design.placement.canonical import filled, scan
from symctl.design.placement.poles import Wanted
from symctl.design.structure.inverting import invert
from symctl.design.structure.pairs import Pair
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.notation.forms.basic import Form, Label
from symctl.notation.formulas import formula
from symctl.trace.briefly import let_briefly
from symctl.trace.tracer import Tracer

Method = Callable[[Tracer, Pair, Wanted, Form], Label]


def through_one_input(
    t: Tracer, A: Label, B: Label, wanted: Wanted, name: Form, method: Method
) -> Label:
    """The gain for a controllable pair, with every input driven by one signal."""
    t.step("place.one-input", "Reduce the inputs to one.", "This method needs a single input.")
    weights, first = _direction(A.value, B.value), None
    if weights is None:
        weights, first = _link_chains(t, A, B)
        loop = A - B * first
        A = let_briefly(t, "A_0", loop, tidy(loop.value))
        t.say("Now one signal $v$ reaches every state, through $u = q v - K_0 x$ with")
    else:
        t.say("One signal $v$ reaches every state through $u = q v$, with")
    q = t.let("q", weights)
    b = t.let("b", B * q, (B * q).value)
    row = method(t, Pair(A, b), wanted, formula("K_v"))
    t.step("place.all-inputs", "Return to the given inputs.", "Put in $v = -K_v x$.")
    gain = q * row if first is None else first + q * row
    return let_briefly(t, name, *filled(gain), tidy(gain.value))


def _direction(A: Matrix, B: Matrix) -> Matrix | None:
    """Small weights q for which (A, Bq) is controllable. One input alone is tried first."""
    unit = linear.identity(B.cols)
    mixed = [Matrix([base**i for i in range(B.cols)]) for base in (1, -1, 2)]
    choices = [*(unit[:, i] for i in range(B.cols)), *mixed]
    return next((q for q in choices if scan(A, linear.product(B, q)) == (A.rows,)), None)


def _link_chains(t: Tracer, A: Label, B: Label) -> tuple[Matrix, Label]:
    """Heymann's lemma: a first gain that lets one column of B reach every state."""
    n, unit = A.value.rows, linear.identity(B.value.cols)
    choices = [linear.zeros(unit.rows, 1), *(unit[:, i] for i in range(unit.rows))]
    states, inputs, state = list[Matrix](), [], linear.zeros(n, 1)
    while len(states) < n:
        moves = ((u, tidy(A.value * state + B.value * u)) for u in choices)
        u, state = next(
            move
            for move in moves
            if linear.rank(linear.from_columns([*states, move[1]])) > len(states)
        )
        states.append(state)
        inputs.append(u)
    t.say(
        "No input alone reaches every state, so link the inputs by a first gain $K_0$. Build "
        "independent vectors $x_(i + 1) = {A} x_i + {B} u_i$ from a column of {B}. Take $u_i = 0$ "
        "while that gives a new direction, and otherwise a unit vector. As columns, the $x_i$ "
        "form $X$ and the $u_i$ form $U$.",
        A=A,
        B=B,
    )
    X = let_briefly(t, "X", linear.from_columns(states))
    U = t.let("U", linear.from_columns([*inputs[1:], choices[0]]))
    t.say("With $-K_0 X = U$, the closed loop carries each $x_i$ into the next.")
    gain = -(U * invert(t, X))
    return inputs[0], let_briefly(t, "K_0", gain, gain.value)
