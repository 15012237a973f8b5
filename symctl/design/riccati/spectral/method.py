"""The steps of the spectral method, from the data to P."""

from __future__ import annotations

from typing import NoReturn

from sympy import ImmutableMatrix as Matrix

from symctl.design.riccati.problem import Problem, Solution
from symctl.design.riccati.spectral import subspace
from symctl.design.riccati.spectral.factor import StableFactor, find_stable_factor
from symctl.design.riccati.spectral.obstacles import require_stabilisable
from symctl.design.riccati.spectral.pencil import Pencil, find_polynomial, form_pencil
from symctl.display.decimals import Rounded
from symctl.display.room import Order, fits_across
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.fields.number_field import NumberField
from symctl.exact.linear import Rows
from symctl.notation.forms.basic import Group, Label, add, hold, multiply, raised
from symctl.notation.forms.functions import call
from symctl.notation.formulas import eye, label
from symctl.trace.briefly import with_names
from symctl.trace.relations import EQUAL, ROUNDS_TO
from symctl.trace.sentences import counted
from symctl.trace.tracer import Tracer


def solve_spectral(t: Tracer, problem: Problem) -> Solution:
    require_stabilisable(t, problem)
    pencil = form_pencil(t, problem)
    factor = find_stable_factor(t, problem, pencil, find_polynomial(t, problem, pencil))
    F, rows = _annihilator(t, problem, pencil, factor)
    P, solved = _solve(t, problem, factor, F, rows)
    gain = subspace.gain(factor.field, problem, solved)
    if gain is None:
        return Solution(P, poles=factor.roots)
    K = subspace.matrix_of(factor.field, gain)
    K = with_names(t, "l", K.T).T if problem.dual else with_names(t, "k", K)
    return Solution(P, K, factor.roots)


def _annihilator(
    t: Tracer, problem: Problem, pencil: Pencil, factor: StableFactor
) -> tuple[Label, Rows]:
    """A step that finds the matrix F whose null space is the stable subspace."""
    n, field = problem.states, factor.field
    t.step("riccati.subspace", "Turn the equation into a linear one.")
    unit = eye(2 * n)
    if pencil.N is None:
        t.say(
            "The relation of the first step gives $phi({M}) V = V phi(A_c)$, and "
            "$phi(A_c) = 0$ by the Cayley–Hamilton theorem. So $F V = 0$, where $F = phi({M})$.",
            M=pencil.M,
        )
        powers = [raised(pencil.M, n - k) if k < n else unit for k in range(n + 1)]
    else:
        W = _compress(t, problem, pencil)
        powers = [multiply([raised(Group(unit - W), n - k), raised(W, k)]) for k in range(n + 1)]
    terms = [multiply([a, p]) for a, p in zip(factor.coefficients, powers, strict=True) if a != 0]
    rows = subspace.combination(
        field.elements(factor.coefficients), subspace.powers(field, pencil, n)
    )
    total = add(terms)
    if 2 * n > Order.PRINTED:
        return t.let("F", total), rows
    value = subspace.matrix_of(field, rows)
    if value.free_symbols or (fits_across(value) and not isinstance(field, NumberField)):
        return t.let("F", total, value), rows
    F = label("F", value)
    t.compare(F, "=", total, ROUNDS_TO, Rounded(hold(value)))
    return F, rows


def _compress(t: Tracer, problem: Problem, pencil: Pencil) -> Label:
    """W, with W [I; P] = [I; P] (A_c + I)^-1."""
    size = 2 * problem.states
    t.say("Since $-1$ is no eigenvalue, $M + N$ has an inverse.")
    quotient = (pencil.M + pencil.N) ** -1 * pencil.N
    whole = t.work(quotient)
    t.say("Its first {size} rows and columns do not involve the input. Call them", size=size)
    W = t.let("W", Matrix(whole[:size, :size]))
    t.say(
        "By the first step, $W$ acts on $V$ as $(A_c + I)^-1$ does, and $I - W$ as "
        "$A_c (A_c + I)^-1$. The Cayley–Hamilton theorem gives $phi(A_c) = 0$. Multiply that by "
        f"$(A_c + I)^-{problem.states}$ to get $F V = 0$, with",
    )
    return W


def _solve(
    t: Tracer, problem: Problem, factor: StableFactor, F: Label, rows: Rows
) -> tuple[Matrix, Rows]:
    n = problem.states
    t.step(
        "riccati.linear",
        "Solve for $P$.",
        "Split $F$ into its left and right halves $F_1$ and $F_2$. Then $F V = 0$ says that "
        "$F_2 P = -F_1$.",
    )
    system = [row[n:] + [-entry for entry in row[:n]] for row in rows]
    found = subspace.solve(factor.field, system, n)
    if found is None:
        _refuse(t, F, n)
    used, solved = found
    upper = [factor.field.values(row[i:]) for i, row in enumerate(solved)]
    whole = Matrix(n, n, lambda i, j: upper[min(i, j)][abs(j - i)])
    P = label("P", with_names(t, "p", whole, symmetric=True))
    U, V = Matrix(F.value[used, n:]), Matrix(-F.value[used, :n])
    exact = False
    if not isinstance(factor.field, NumberField):
        U, V = tidy(U), tidy(V)
        exact = bool(F.value.free_symbols) or fits_across(U.row_join(V))
    t.say(
        "$F$ has rank {n}, so {rows} enough: {which}." if n > 1 else "Row {which} is enough.",
        n=n,
        rows=counted(n, "independent row") + " are",
        which=[number + 1 for number in used],
    )
    left = (hold(U) if exact else Rounded(hold(U))) * P
    solves = t.claim([left, V if exact else Rounded(hold(V))], [EQUAL if exact else ROUNDS_TO])
    t.show(solves)
    if isinstance(factor.field, NumberField):
        t.say(
            "Eliminate exactly, reducing each product by the polynomial of {theta}. Every entry "
            "comes out as a polynomial in {theta} of degree less than {degree}.",
            theta=factor.field.theta,
            degree=factor.field.modulus.degree(),
        )
    else:
        t.say("Elimination gives" if n > 1 else "So")
    t.show(t.definition(P, decimals=True, by=solves))
    return P.value, solved


def _refuse(t: Tracer, F: Label, n: int) -> NoReturn:
    right = label("F_2", Matrix(F.value[:, n:]))
    t.compare(call("rank", right), "=", linear.rank(right.value), "<", n)
    t.say(
        "So $F$ sends some nonzero vector with a zero upper half to zero. But the null space of "
        "$F$ has dimension {n}, and the columns of $V$ span no such vector.",
        n=n,
    )
    t.no_solution("The stable subspace is not spanned by the columns of $V$ for any $P$.")
