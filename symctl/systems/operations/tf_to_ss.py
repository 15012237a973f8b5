from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import sympy as sp
from sympy import Expr, ImmutableMatrix

from symctl.exact.facts import Condition, Role, current
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.inputs.kinds.basic import Choice, Matrix
from symctl.inputs.operation import operation
from symctl.notation.formulas import label
from symctl.systems.cancelling import reduce_transfer
from symctl.systems.inputs import TRANSFER_FUNCTION, read_transfer
from symctl.systems.realising.check import certify_transfer
from symctl.systems.realising.equivalence import (
    Matrices,
    equivalence_conditions,
    misfit,
    modes_of,
    require_constant,
    require_equivalent,
)
from symctl.systems.realising.forms import (
    COMPANIONS,
    FORMS,
    arranged,
    by_companion,
    by_modes,
    companion,
    split_direct,
)
from symctl.trace.relations import same
from symctl.trace.tracer import Tracer


def _reference(function: RationalFunction) -> Matrices:
    """One realisation, against which a part of another can be judged."""
    quotient, rest = divmod(function.numerator, function.denominator)
    n = function.denominator.degree
    return {
        "A": companion(function.denominator),
        "B": ImmutableMatrix(n, 1, lambda i, _: int(i == n - 1)),
        "C": ImmutableMatrix(1, n, lambda _, j: rest.coefficient(j)),
        "D": ImmutableMatrix([quotient.coefficient(0)]),
    }


def _completed(answer: Matrices, ours: Matrices, form: str | None) -> dict[str, Any]:
    """The answer with what it leaves out of a companion form, where the form fixes that."""
    if form not in COMPANIONS or not ours["A"].rows:
        return dict(answer)
    A = answer.get("A", arranged(ours, form)["A"])
    unit = ImmutableMatrix(A.rows, 1, lambda i, _: int(i == A.rows - 1))
    return {"A": A, **arranged({"B": unit}, form), **answer}


def _pattern(answer: Matrices, typed: Matrices, form: str | None) -> Iterator[tuple[Expr, Any]]:
    """The entries that the form fixes, each with its value."""
    if form in COMPANIONS:
        plain = arranged(answer, form)
        if "A" in plain:
            A = plain["A"]
            yield from (
                (A[i, j], int(j == i + 1)) for i in range(A.rows - 1) for j in range(A.cols)
            )
        if "B" in plain:
            yield from ((b, int(i == len(plain["B"]))) for i, b in enumerate(plain["B"], 1))
    elif form is not None and "A" in answer:
        # Some books put the ones of a Jordan block below the diagonal.
        A, seen = (m["A"].T if typed["A"].is_lower else m["A"] for m in (answer, typed))
        for i, j in ((i, j) for i in range(A.rows) for j in range(A.cols) if i != j):
            if form == "jordan" and j == i + 1 and seen[i, j] != 0:
                yield from ((A[i, j], 1), (A[i, i], A[j, j]))
            else:
                yield A[i, j], 0


def _shape_words(form: str | None) -> str:
    if form in COMPANIONS:
        place, _, dual = COMPANIONS[form]
        line = "column" if dual else "row"
        return (
            f"It is not in the {form} form, where A has the coefficients in its {place} and ones "
            f"beside its diagonal, and {'C' if dual else 'B'} has a single 1, in that {line}."
        )
    return "A is not diagonal." if form == "diagonal" else "A is not made of Jordan blocks."


def certify(t: Tracer, answer: dict[str, Any], form: str | None) -> None:
    G = read_transfer(t)
    x, ours = G.x, _reference(G.reduced)
    require_constant(t, answer, x)
    if set(answer) == {"D"}:
        t.say("{D} is what remains of {G} as {x} grows.", D=label("D", 0), G=G.given, x=x)
        rest = RationalFunction.of(G.given.value - answer["D"][0], x)
        vanishes = rest.relative_degree > 0 or rest.numerator.degree < 0
        t.claim([vanishes and len(answer["D"]) == 1, True], fails="D is not the limit of G.")
        if G.reduced.denominator.degree == 0:
            t.equal(label("D", answer["D"]), G.given)
        return
    answer = _completed(answer, ours, form)
    if len(answer) == 4 and not misfit(answer, ours):
        certify_transfer(t, answer, G.given, x)
    else:
        require_equivalent(t, answer, ours, x)
    if "B" not in answer or "C" not in answer:
        right = (
            G.reduced.denominator if answer["A"].rows <= ours["A"].rows else G.denominator.monic()
        )
        found = modes_of(answer["A"], x)
        t.claim([found, right], fails="The eigenvalues of A are not the poles of G.")
    in_form = all(same(entry, sp.S(value)) for entry, value in _pattern(answer, answer, form))
    t.claim([in_form, True], fails=_shape_words(form))


def constraints(answer: Matrices, typed: Matrices, G: Expr, form: str | None) -> list[Condition]:
    x = next(x for x, role in current().roles.items() if role is Role.VARIABLE)
    ours = _reference(RationalFunction.of(G, x))
    if set(answer) == {"D"}:
        if answer["D"].shape != (1, 1):
            raise sp.ShapeError
        return [Condition(answer["D"], "=", ours["D"])]
    answer, typed = _completed(answer, ours, form), _completed(typed, ours, form)
    found = equivalence_conditions(answer, typed, ours, x)
    return found + [Condition(a, "=", sp.S(b)) for a, b in _pattern(answer, typed, form)]


@operation(
    "Realisation of a transfer function",
    inputs={
        "G": TRANSFER_FUNCTION,
        "form": Choice(
            "controllable (the default), controller, observable, observer, diagonal or jordan",
            options=FORMS,
            optional=True,
        ),
    },
    results={
        "A": Matrix("the state matrix", unique=False),
        "B": Matrix("the input matrix", unique=False),
        "C": Matrix("the output matrix", unique=False),
        "D": Matrix("the direct term", unique=False),
    },
    certificate=certify,
    constraints=constraints,
)
def tf_to_ss(t: Tracer, form: str | None) -> None:
    """Realise a proper transfer function in a standard state-space form.

    The denominator's coefficients stand in the last row of A (controllable), the first row
    (controller), the last column (observable) or the first column (observer). The diagonal and
    Jordan forms have the poles on the diagonal, complex ones too, and the partial-fraction
    coefficients in C; a repeated pole has no diagonal form. Common factors are cancelled first, and
    named, so the realisation is minimal. A constant G has only D.

    verify accepts any realisation of the form asked for, whatever the order of the poles or the
    scaling of B against C, and any realisation at all if no form is given.
    """
    G, form = read_transfer(t, proper=True), form or FORMS[0]
    t.ask("Realise in {form} form:", G.given, form="Jordan" if form == "jordan" else form)
    function = reduce_transfer(t, G)
    if function.denominator.degree == 0:
        t.step(
            "realise.static", "Note that no state is needed.", "{G} is a constant gain.", G=G.given
        )
        t.result("D", ImmutableMatrix([t.equal(G.given, function.expr)]))
        return
    D, strict = split_direct(t, G.given, function, form)
    found = (by_companion if form in COMPANIONS else by_modes)(t, strict, function, form)
    for name, matrix in {**found, "D": ImmutableMatrix([D])}.items():
        t.result(name, matrix)
