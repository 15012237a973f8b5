from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix, Integer

from symctl.design.placement.canonical import find_canonical, last_rows
from symctl.design.placement.choice import named_modes
from symctl.design.structure.krylov import find_hidden_modes, find_reach, split_pair
from symctl.design.structure.pairs import Pair
from symctl.exact import linear
from symctl.exact.conditions import require_defined
from symctl.inputs.kinds.basic import Matrix, Values
from symctl.inputs.kinds.state_space import INPUT_MATRIX, STATE_MATRIX, require_pair
from symctl.inputs.operation import operation
from symctl.notation.forms.functions import call
from symctl.notation.formulas import formula, label
from symctl.trace.briefly import give_matrix
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer


def certify(t: Tracer, answer: dict[str, Any], A: ImmutableMatrix, B: ImmutableMatrix) -> None:
    pair, T = Pair(label("A", A), label("B", B)), label(t.names.usual("T"), answer["T"])
    new_A, new_B = label(r"\hat A", answer["A"]), label(r"\hat B", answer["B"])
    t.say("{T} is invertible, and it carries the new pair into the given one.", T=T)
    t.equal(call("rank", T), A.rows)
    t.equal(pair.A * T, (pair.A * T).value, T * new_A)
    t.equal(T * new_B, pair.B)
    _certify_shape(t, pair, answer)


def _certify_shape(t: Tracer, pair: Pair, answer: dict[str, Any]) -> None:
    """What can be seen at a glance is checked, but not printed."""
    indices, unit, whole = (
        [int(i) for i in answer["indices"]],
        linear.identity(pair.n),
        pair.krylov(),
    )
    places = [k * len(indices) + i for i, count in enumerate(indices) for k in range(count)]
    t.claim([sorted(places), linear.rref(whole)[1]])
    ends, F = last_rows(indices), whole[:, places]
    starts = [0, *(end + 1 for end in ends[:-1])]
    t.claim([linear.product(linear.inverse(answer["T"])[starts, :], F), unit[ends, :]])
    for row in (row for row in range(pair.n) if row not in ends):
        t.claim([answer["A"][row, :], unit[row + 1, :]])
        t.claim([answer["B"][row, :], 0])
    M = answer["B"].extract(ends, [i for i, count in enumerate(indices) if count])
    t.claim([M.lower_triangular(), linear.identity(len(ends))])


@operation(
    "Controllable canonical form",
    inputs={"A": STATE_MATRIX, "B": INPUT_MATRIX},
    results={
        "T": Matrix("the change of coordinates x = Tξ"),
        "A": Matrix("T⁻¹AT"),
        "B": Matrix("T⁻¹B"),
        "indices": Values("how many columns each input keeps, in the order of the inputs"),
    },
    certificate=certify,
)
def canonical_form(t: Tracer, A: ImmutableMatrix, B: ImmutableMatrix) -> None:
    """Bring a controllable pair to its canonical form.

    With one input this is the companion form with the coefficients in the last row. With several,
    the columns of B, AB, … are scanned from the left, and input i keeps nᵢ independent ones, which
    may be none. Grouped by input they form F. With fᵢ row n₁ + … + nᵢ of F⁻¹, T⁻¹ stacks fᵢ, fᵢA, …
    for each input. An uncontrollable pair has no solution.
    """
    require_pair(A, B)
    t.ask(
        "Find the coordinates $x = {T} xi$ that give the controllable canonical form of",
        t.given("A"),
        t.given("B"),
        T=formula(t.names.usual("T")),
    )
    require_defined(A)
    require_defined(B)
    pair = Pair(label("A", A), label("B", B))
    if not pair.is_complete():
        modes = find_hidden_modes(t, pair, split_pair(t, pair, find_reach(t, pair)))
        why = "The pair is not controllable, as no input reaches {modes}, so it has no such form."
        t.no_solution(why, modes=named_modes(modes))
    form = find_canonical(t, pair.A, pair.B)
    give_matrix(t, "T", form.T.value, form.T.name)
    t.result("A", form.A.value, r"\hat A")
    t.result("B", form.B.value, r"\hat B")
    indices = tuple(map(Integer, form.indices))
    if len(indices) == 1:
        t.keep("indices", indices)
    else:
        t.result("indices", indices, sentence("The indices are {n}.", n=indices))
