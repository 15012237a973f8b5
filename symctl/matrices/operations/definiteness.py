from __future__ import annotations

from typing import Any

from sympy import Expr, ImmutableMatrix, Pow, Symbol, log

from symctl.display.decimals import near
from symctl.display.room import Order
from symctl.errors import InputError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Root, ordered
from symctl.exact.conditions import require_nonzero
from symctl.exact.fields.rewrite import is_real
from symctl.exact.ranges.regions import ALWAYS, Region, same_region, solved_together, witnesses
from symctl.inputs.kinds.basic import Choice, Matrix
from symctl.inputs.kinds.inequalities import Inequalities
from symctl.inputs.operation import operation
from symctl.matrices.definite import criteria
from symctl.matrices.definite.cases import Cases
from symctl.matrices.definite.eigenvalues import by_eigenvalues
from symctl.matrices.definite.minors import as_coefficients, by_minors, show_minor_sums
from symctl.matrices.definite.quadratic import (
    QuadraticForm,
    is_in_usual_variables,
    symmetric_matrix,
    variables_of,
)
from symctl.matrices.definite.squares import by_squares
from symctl.matrices.formulas import adjoint, lambda_of
from symctl.notation import boxes
from symctl.notation.forms.arithmetic import transposed
from symctl.notation.forms.basic import Label, hold
from symctl.notation.forms.calculus import at
from symctl.notation.formulas import label
from symctl.trace.relations import Relation, equal
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.tracer import Tracer

_SAME_VALUES = Relation(
    boxes.RELATIONS["<->"], lambda left, right: next(witnesses(left, right, lines=2), None) is None
)


def _claim_region(t: Tracer, first: Region, second: Region) -> None:
    with t.facts.provisional():  # an inequality that divides is just false where it cannot
        t.claim([first, second], [_SAME_VALUES])


def _certify_matrix(t: Tracer, A: Label, given: ImmutableMatrix | None, form: Any) -> None:
    """It is Hermitian, and has the form that was asked about."""
    t.claim([A, adjoint(A)])
    if given is None:
        x = hold(ImmutableMatrix(variables_of(form)))
        t.claim([x.T * A * x, form])
    else:
        t.claim([2 * A, hold(given) + adjoint(hold(given))])


def certify(t: Tracer, answer: dict[str, Any], **inputs: Any) -> None:
    A, kind, condition = label("A", answer["A"]), answer["kind"], answer["condition"]
    _certify_matrix(t, A, inputs["A"], inputs["form"])
    if inputs["method"] == "eigenvalues" and A.value.rows <= Order.SMALL:
        t.say("The principal minors must agree. The indices of $M$ are the rows and columns kept.")
        found = criteria.principal_minors(A.value)
        t.claim(as_coefficients(A, lambda_of(t), found))
        for minor in found:
            criteria.show_sign(t, minor.name)
    else:
        t.say(
            "The eigenvalues are real, so none is negative exactly when no $E_k$ below is, and "
            "none is positive when no $(-1)^k E_k$ is negative. The last $E_k$ is their product."
        )
        found = show_minor_sums(t, A, lambda_of(t))
    if (outcome := criteria.settled(found)) is not None and condition == ALWAYS:
        t.claim([outcome, kind])
        t.say("These signs make {A} {kind}.", A=A, kind=kind)
        return
    region = criteria.region_of(kind, A.value, found)
    _claim_region(t, region, condition)
    if solved_together(region, condition):
        t.say("Solving for these signs gives the same values.")
    else:
        t.say("At sample values of the parameters, these signs agree with the answer.")


def right_kind(theirs: str, results: dict[str, Any], answer: dict[str, Any]) -> str:
    """With a condition, any kind may be named: the condition is then judged for that kind."""
    if results["condition"] == ALWAYS:
        return str(results["kind"])
    return theirs if "condition" in answer else f"{results['kind']} under a condition"


def right_condition(theirs: Region, results: dict[str, Any], answer: dict[str, Any]) -> Region:
    kind, A = answer.get("kind", results["kind"]), results["A"]
    few = A.rows <= Order.SMALL
    found = criteria.principal_minors(A) if few else criteria.minor_sums(A)
    own = results["condition"] if kind == results["kind"] else criteria.region_of(kind, A, found)
    if theirs == own or kind not in (criteria.NONNEGATIVE, criteria.NONPOSITIVE):
        return own
    wide = criteria.region_of(kind, A, found, wide=True)  # many books count definite in
    solved = solved_together(theirs, own)
    alike = solved[1].inside == solved[2].inside if solved else same_region(theirs, own)
    return own if alike and not same_region(theirs, wide) else wide


@operation(
    "Definiteness",
    inputs={
        "A": Matrix("a real square matrix, or a Hermitian one", square=True, optional=True),
        "form": QuadraticForm("a quadratic form in x1, x2, ... or x, y, z, w", optional=True),
    },
    results={
        "kind": Choice(
            "positive or negative definite or semidefinite, indefinite, or zero",
            options=criteria.KINDS,
            reference=right_kind,
        ),
        "A": Matrix("the symmetric or Hermitian matrix that is tested"),
        "condition": Inequalities(
            "the parameter values at which it is of that kind; true if at all of them",
            reference=right_condition,
        ),
    },
    methods={
        "minors": "Sylvester's criterion, and all principal minors for a semidefinite matrix",
        "eigenvalues": "the signs of the eigenvalues",
        "squares": "completing squares, and the signs of their weights",
    },
    certificate=certify,
)
def definiteness(
    t: Tracer, A: ImmutableMatrix | None, form: Expr | None, method: str | None
) -> None:
    """Decide whether a matrix or a quadratic form is definite, semidefinite or indefinite.

    Give either A or form. A real A that is not symmetric stands for the form xᵀAx, so its
    symmetric part is tested. A form in x1 and x3 is taken as one in x1, x2 and x3.

    Where the kind depends on parameters, `kind` is the first that can hold in the order positive
    definite, negative definite, positive semidefinite, negative semidefinite, indefinite, and
    `condition` says exactly where it does. With one parameter and rational entries the condition
    is solved and every case is listed; otherwise it is left as inequalities. An answer may name
    any kind together with its condition, and there a semidefinite kind may take in the definite.
    """
    if (A is None) == (form is None):
        raise InputError("definiteness needs either the matrix A or a quadratic form, not both")
    variables = [] if form is None else variables_of(form)
    matrix = _from_form(t, form, variables) if A is None else _from_matrix(t, A)
    if method == "squares":
        fresh = (Symbol(t.names.numbered("x")) for _ in range(matrix.value.rows))
        cases = by_squares(t, matrix, variables or list(fresh))
    else:
        cases = (by_eigenvalues if method == "eigenvalues" else by_minors)(t, matrix)
    (kind, condition), *others = cases.items()
    for other, region in others:  # the certificate covers the first
        sums = criteria.minor_sums(matrix.value)
        _claim_region(t, criteria.region_of(other, matrix.value, sums), region)
    subject = sentence("The form" if A is None else "{A}", A=matrix)
    if condition == ALWAYS:
        t.result("kind", kind, sentence("{it} is {kind}.", it=subject, kind=kind))
        t.keep("condition", condition)
    else:
        t.keep("kind", kind)
        t.result("condition", condition, _in_words(t, subject, cases))
    if A is None or matrix.value != A:
        t.result("A", matrix.value, matrix.name)
    else:
        t.keep("A", A)


def _from_form(t: Tracer, form: Expr, variables: list[Symbol]) -> Label:
    Q = t.given("form", "Q")
    t.ask("Decide whether this quadratic form is definite.", Q)
    t.step(
        "definite.matrix",
        "Write the form with a symmetric matrix.",
        "The coefficients of the squares go on the diagonal, and half of each cross term goes on "
        "either side of it.",
    )
    A, x = label("A", symmetric_matrix(form, variables)), ImmutableMatrix(variables)
    t.equal(Q, label("x", x).T * A * label("x", x), hold(x.T) * A.content * x)
    return A


def _from_matrix(t: Tracer, A: ImmutableMatrix) -> Label:
    if A.shape == (1, 1) and is_in_usual_variables(A[0]):
        raise InputError("A looks like a quadratic form; give it as the input form")
    t.ask("Decide whether this matrix is definite.", t.given("A"))
    for entry in A:  # the cases cover only the values at which A exists
        require_nonzero(entry.as_numer_denom()[1])
    for part in ordered(A.atoms(Pow, log)):
        if part.free_symbols and is_real(part.args[0]) and not is_real(part):
            t.require(part.args[0], ">=" if part.is_Pow and part.exp.is_positive else ">")
    given = label("A", A)
    if equal(A, transposed(A, True)):
        return given
    if not all(map(is_real, A)):
        raise InputError("A must be real or Hermitian: otherwise its form takes complex values")
    t.step(
        "definite.symmetric",
        "Take the symmetric part.",
        "$A$ is not symmetric. Its skew part adds nothing to $x^T A x$, so the test is made on",
    )
    return t.let("A_s", (given + given.T) / 2, tidy((A + A.T) / 2))


def _in_words(t: Tracer, subject: Sentence, cases: Cases) -> Sentence:
    (kind, first), *others = cases.items()
    text = sentence("{it} is {kind} exactly when {region}.", it=subject, kind=kind, region=first)
    for kind, region in others:
        text += sentence("It is {kind} when {region}.", kind=kind, region=region)
    for root in ordered(set().union(*(r.atoms(Root) for _, r in others)) - first.atoms(Root)):
        (x,) = first.free_symbols
        t.claim([at(f := root.polynomial(x), x, root), 0])
        text += sentence("The end {root} is a root of {f}.", root=near(root), f=f)
    return text
