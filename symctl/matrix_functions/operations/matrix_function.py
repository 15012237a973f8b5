from __future__ import annotations

from typing import Any

from sympy import Expr, ImmutableMatrix

from symctl.display.room import is_large_matrix
from symctl.errors import InputError
from symctl.exact.conditions import require_defined
from symctl.exact.facts import Role
from symctl.inputs.kinds.basic import Function, Matrix
from symctl.inputs.operation import operation
from symctl.matrices.determinants.continuity import lift
from symctl.matrix_functions.analytic import Analytic
from symctl.matrix_functions.checks import certify_function
from symctl.matrix_functions.interpolation import by_cayley_hamilton
from symctl.matrix_functions.similarity import by_jordan
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.inputs import check_analytic
from symctl.transforms.contours.ratios import check_functions


def certify(t: Tracer, answer: dict[str, Any], A: ImmutableMatrix, f: Expr) -> None:
    eigenvalue = t.symbol(Role.VARIABLE, "lambda", "mu")
    certify_function(t, t.written("value", answer), A, Analytic(f, t.variable_of("f")), eigenvalue)


@operation(
    "Function of a matrix",
    inputs={
        "A": Matrix("a square matrix", square=True),
        "f": Function("a function of x that is analytic at the eigenvalues", variables=("x",)),
    },
    results={"value": Matrix("the matrix f(A)")},
    methods={
        "cayley-hamilton": "the polynomial in A that agrees with f at the eigenvalues",
        "jordan": "T f(J) T⁻¹, from the Jordan form",
    },
    certificate=certify,
)
def matrix_function(t: Tracer, A: ImmutableMatrix, f: Expr, method: str | None) -> None:
    """Find the function f(A) of a matrix.

    f is built from polynomials, exponentials, circular and hyperbolic functions, logarithms and
    fixed powers, and may hold parameters. Roots, logarithms and inverse functions take their
    principal branches. An eigenvalue at a pole, at a branch point or on a cut is refused, so
    sqrt(x) and log(x) need a matrix with no eigenvalue that is zero or negative. A removable
    singularity, as in (exp(x) - 1)/x, is filled in. A real f of a real matrix is real.
    Above 12 × 12 the default is jordan, and cayley-hamilton is slow there.
    """
    x = t.variable_of("f")
    if A.has(x):
        raise InputError(f"A cannot hold {x}, which is the variable of f; rename it in A")
    given = t.given("f", "f({x})", x=x)
    check_analytic(given.content, x)
    check_functions(f, x)
    t.ask("Find $f(A)$ for", t.given("A"), given)
    find = (
        by_jordan
        if method == "jordan" or (method is None and is_large_matrix(A))
        else by_cayley_hamilton
    )
    function = Analytic(f, x)
    if not function.is_rational:
        t.result("value", find(t, label("A", A), function).form, "f(A)")
        return
    with t.facts.provisional() as withdrawn:
        found = find(t, label("A", A), function)
    require_defined(A)
    t.result("value", found.form, "f(A)")
    lift(t, withdrawn, "f(A) is continuous in the entries wherever it exists")
