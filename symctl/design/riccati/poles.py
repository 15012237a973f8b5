"""The poles of the loop that the optimal gain closes."""

from __future__ import annotations

from sympy import Expr, I, S, Symbol, sqrt
from sympy import ImmutableMatrix as Matrix

from symctl.design.riccati import formulas
from symctl.design.riccati.certificate import loop_coefficients
from symctl.design.riccati.problem import Problem, Solution
from symctl.display.decimals import Rounded, is_hard_to_read, near
from symctl.display.room import Room
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import Root
from symctl.exact.decisions.signs import sign
from symctl.exact.enclosures.balls import real_sign
from symctl.exact.polynomials.location import sides
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import Factor, factorise
from symctl.notation.forms.basic import Form, hold, multiply, over
from symctl.notation.forms.functions import call
from symctl.notation.formulas import eye
from symctl.steps.roots import describe_roots, find_roots, introduce_names, listed_roots
from symctl.trace.tracer import Tracer


def find_poles(t: Tracer, problem: Problem, solution: Solution, K: Matrix) -> tuple[Expr, ...]:
    if solution.poles is not None:
        return solution.poles
    x = formulas.frequency(t, problem)
    t.step("riccati.poles", "Find the closed-loop poles.")
    coefficients = loop_coefficients(problem, K)
    if problem.states == 1:
        loop = formulas.closed_loop(problem, K)
        return (t.let(hold(x), loop, tidy(-coefficients[0]), decimals=True).value,)
    long = formulas.is_heavy(K) or (problem.states > 2 and not Room.HALF_LINE.holds(K))
    numeric = not problem.symbols
    if long and numeric:
        return _stable_roots(t, problem)
    t.work(formulas.closed_loop(problem, K))
    polynomial = Polynomial((S.One, *coefficients), x)
    t.say("They are the roots of its characteristic polynomial,")
    pencil = hold(x) * eye(problem.states) - formulas.closed_loop(problem, K)
    t.let("phi({x})", polynomial, x=x, by=t.claim([call("det", pencil), polynomial]))
    if problem.states == 2 and formulas.is_heavy(K):
        t.say("The quadratic formula gives both.")
        centre = tidy(-coefficients[0] / 2)
        square = tidy(centre**2 - coefficients[1])
        spread = sqrt(square)
        return centre + spread, centre - spread
    with t.facts.provisional():  # the quadratic formula holds where the poles meet, too
        factors = find_roots(t, polynomial, "lambda")
    if any(factor.is_named for factor in factors):
        factorise(polynomial)  # but named roots must stay apart, which this records
    introduce_names(t, factors)
    _show_poles(t, factors, x)
    return listed_roots(factors)


def _show_poles(t: Tracer, factors: list[Factor], x: Symbol) -> None:
    """Short poles stand in a sentence and long ones on lines of their own, with decimals."""
    poles = [pole for factor in factors if not factor.is_named for pole in factor.roots]
    if not all((Room.PHRASE if pole.is_number else Room.HALF_LINE).holds(pole) for pole in poles):
        t.say("The others are" if any(f.is_named for f in factors) else "So the poles are")
        for pole in poles:
            same = t.claim([shortest := _shortest(pole, listed_roots(factors)), pole])
            t.let(hold(x), shortest, decimals=True, by=same)
        return
    t.say("So the loop has {poles}.", poles=describe_roots(factors, "pole"))
    if hard := [pole for pole in poles if pole.is_number and is_hard_to_read(pole)]:
        t.say("In decimals, {poles}.", poles=[near(pole) for pole in hard])


def _shortest(pole: Expr, poles: tuple[Expr, ...]) -> Form:
    """One of two poles may be shorter as the quadratic formula gives it than when denested."""
    if len(poles) != 2 or not pole.is_number:
        return hold(pole)
    centre = tidy(sum(poles) / 2)
    square = tidy(4 * (pole - centre) ** 2)
    if sign(square) not in (1, -1) or size(centre) + size(square) >= size(pole):
        return hold(pole)
    unit = S.One if sign(square) == 1 else I
    spread = multiply([unit, over(call("sqrt", square * unit**2), 2)])
    upper = real_sign((pole - centre) / unit) == 1
    return hold(centre) + spread if upper else hold(centre) - spread


def _stable_roots(t: Tracer, problem: Problem) -> tuple[Expr, ...]:
    x = formulas.frequency(t, problem)
    t.say(f"They are the stable roots of the characteristic polynomial of the {problem.owner},")
    whole = formulas.state_hamiltonian(t, problem)
    poles = [
        root
        for factor in factorise(whole)
        for root, place in zip(factor.roots, sides(factor, problem.boundary), strict=True)
        for _ in range(factor.multiplicity * (place == -1))
    ]
    for pole in poles:
        if isinstance(pole, Root):
            t.names.root(pole, "lambda", x)
    formulas.claim_roots(t, problem, whole, poles, -1)
    shown = [pole if pole.is_Rational else Rounded(hold(pole)) for pole in poles]
    t.say("They lie at about {poles}.", poles=shown)
    return tuple(poles)
