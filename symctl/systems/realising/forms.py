"""The standard realisations of a transfer function."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, S
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import is_bulky
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Group, Label, add, hold, multiply, over, raised
from symctl.notation.formulas import formula, label
from symctl.steps.fractions.expansion import expand
from symctl.steps.roots import minus
from symctl.systems.realising.equivalence import Matrices
from symctl.trace.tracer import Tracer

COMPANIONS = {
    "controllable": ("last row", False, False),
    "controller": ("first row", True, False),
    "observable": ("last column", False, True),
    "observer": ("first column", True, True),
}
"""Where the coefficients stand, whether the states are reversed, and whether it is the dual."""
FORMS = (*COMPANIONS, "diagonal", "jordan")


def split_direct(t: Tracer, G: Label, function: RationalFunction, form: str) -> tuple[Expr, Label]:
    """D and the strictly proper rest of G, whose denominator is monic."""
    quotient, rest = divmod(function.numerator, function.denominator)
    D, whole = quotient.coefficient(0), over(function.numerator, function.denominator)
    t.step("realise.prepare", "Find the direct term.")
    if D == 0:
        t.say("The numerator has the lower degree, so $D = 0$.")
        if form in COMPANIONS and not t.reads_alike(G.content, whole):
            t.say(
                "Write {G} in powers of {x}, with a leading coefficient of 1 below.",
                x=function.x,
                G=G,
            )
            t.equal(G, whole)
        return D, Label(G.name, whole)
    t.say("The degrees are equal, so divide. The quotient is $D$, and the states realise the rest.")
    strict = label("G_0({x})", over(rest, function.denominator), x=function.x)
    t.show(divided := t.claim([G, whole, add([D, strict.content])]))
    t.let("D", D, by=divided)
    t.let(strict.name, strict.content, by=divided)
    return D, strict


def companion(denominator: Polynomial) -> Matrix:
    """Ones above the diagonal, and the negated coefficients in the last row."""
    n = denominator.degree
    return Matrix(n, n, lambda i, j: -denominator.coefficient(j) if i == n - 1 else int(j == i + 1))


def arranged(matrices: Matrices, form: str) -> dict[str, Matrix]:
    """The controllable form as another companion form, or back: each change undoes itself."""
    _, reverse, dual = COMPANIONS[form]
    found = {name: m for name, m in matrices.items() if name != "D"}
    if reverse:
        found = {name: m[::-1, ::-1] for name, m in found.items()}
    if dual:
        found = {{"B": "C", "C": "B"}.get(name, name): m.T for name, m in found.items()}
    return dict(sorted(found.items()))


def by_companion(t: Tracer, strict: Label, function: RationalFunction, form: str) -> Matrices:
    x, bottom = function.x, function.denominator
    top, n = function.numerator % bottom, bottom.degree
    place, reverse, dual = COMPANIONS[form]
    places = [str(k) for k in range(n)]
    stems = [t.names.stem(choices, places) for choices in (("a", "alpha", "p"), ("b", "beta", "q"))]
    a, b = (
        [label(f"{s}{k}", p.coefficient(k)) for k in range(n)]
        for s, p in zip(stems, (bottom, top), strict=True)
    )

    def in_powers(named: Sequence[Form | int]) -> Form:
        return add(multiply([c, raised(x, k)]) for k, c in reversed(list(enumerate(named))))

    t.step("realise.coefficients", "Read off the coefficients.")
    t.show(read := t.claim([strict, over(in_powers(b), in_powers([*a, 1]))]))
    t.table(
        ["$i$", f"${stems[0]}_i$", f"${stems[1]}_i$"],
        [[formula(str(k)), *(t.cell(c[k].value, by=read) for c in (a, b))] for k in range(n)],
    )
    t.step("realise.companion", f"Fill in the {form} form.")
    if dual:
        _explain_nesting(t, strict, function, a, b, reverse)
    else:
        _explain_chain(t, strict, function, a, b, reverse)
    t.say(
        "So the denominator's coefficients, negated, fill the {place} of $A$, and the "
        "numerator's fill {M}.",
        place=place,
        M=formula("B" if dual else "C"),
    )
    unit = Matrix(n, 1, lambda i, _: int(i == n - 1))
    marks = {sp.Dummy(): c for c in (*(-c for c in a), *b)}
    keys = list(marks)
    general = Matrix.vstack(companion(bottom)[:-1, :], Matrix([keys[:n]]))
    found, bulky = {}, is_bulky(general)
    for name, matrix in arranged({"A": general, "B": unit, "C": Matrix([keys[n:]])}, form).items():
        letters = array([[marks.get(entry, entry) for entry in row] for row in matrix.tolist()])
        sides = [letters, letters.value] if matrix.free_symbols else [matrix]
        found[name] = letters.value if bulky else t.let(name, *sides).value
    t.say("At this size only the answer writes the matrices out." if bulky else "")
    return found


def _signals(values: Sequence[Expr], reverse: bool) -> list[Label]:
    """The transforms of the states, numbered from either end."""
    n = len(values)
    return [label(f"X{n - k if reverse else k + 1}", value) for k, value in enumerate(values)]


def _output(strict: Label, function: RationalFunction) -> Label:
    """What the states give for a unit input: all of Y, or Y less the direct term."""
    return label("Y" if function.relative_degree > 0 else "Y_0", strict.value)


def _show_equations(t: Tracer, lines: list[tuple[Form, Form]], reverse: bool) -> None:
    for left, right in reversed(lines) if reverse else lines:
        t.equal(left, right)


def _explain_chain(
    t: Tracer, strict: Label, G: RationalFunction, a: list[Label], b: list[Label], reverse: bool
) -> None:
    x, U, Y = G.x, label("U", 1), _output(strict, G)
    X = _signals([x**k / G.denominator.expr for k in range(len(a))], reverse)
    t.say(
        "Write ${Y} = {G} U$, and let {first} be $U$ divided by the denominator.",
        Y=Y,
        G=strict,
        first=X[0],
    )
    if len(X) > 1:
        t.say("Each further state is {x} times the one before.", x=x)
    t.say("The denominator then gives {last}, and the numerator the output.", last=x * X[-1])
    last = add([*(-(c * state) for c, state in zip(a, X, strict=True)), U])
    _show_equations(t, [(x * p, q) for p, q in zip(X, [*X[1:], last], strict=True)], reverse)
    t.equal(Y, add(c * state for c, state in zip(b, X, strict=True)))


def _explain_nesting(
    t: Tracer, strict: Label, G: RationalFunction, a: list[Label], b: list[Label], reverse: bool
) -> None:
    x, U, Y = G.x, label("U", 1), _output(strict, G)
    values = [S.Zero]
    for p, q in zip(a, b, strict=True):
        values.append(tidy((values[-1] - p.value * Y.value + q.value) / x))
    X = _signals(values[1:], reverse)
    t.say("Clear the fraction in ${Y} = {G} U$, and collect the powers of {x}.", Y=Y, G=strict, x=x)
    parts = [q * U - p * Y for p, q in zip(a, b, strict=True)]
    powers = [multiply([raised(x, k), Group(part)]) for k, part in enumerate(parts)]
    t.equal(raised(x, len(X)) * Y, add(reversed(powers)))
    t.say(
        "Start from the lowest power. Divide by {x}, call the result a state, add the next "
        "bracket, and repeat. The state that comes last is {Y} itself.",
        x=x,
        Y=Y,
    )
    sums = [
        parts[0],
        *(add([state, *part.children()]) for state, part in zip(X[:-1], parts[1:], strict=True)),
    ]
    _show_equations(t, [(x * p, q) for p, q in zip(X, sums, strict=True)], reverse)
    t.equal(Y, X[-1])


def by_modes(t: Tracer, strict: Label, function: RationalFunction, form: str) -> Matrices:
    x = function.x
    t.step("realise.expand", "Expand into partial fractions.", "Each term will give one state.")
    with t.substeps():
        expansion = expand(t, strict, x, real=False, real_pairs=False)
    t.equal(strict, expansion.form)
    repeated = [f for f in expansion.factors if f.multiplicity > 1]
    if repeated and form == "diagonal":
        t.no_solution(
            "The pole {p} is repeated, and a diagonal $A$ gives only simple poles. Ask for the "
            "Jordan form.",
            p=repeated[0].roots[0],
        )
    t.step("realise.modes", f"Fill in the {'Jordan' if form == 'jordan' else form} form.")
    residues = {(term.pole, term.order): term.coefficient for term in expansion.terms}
    chains = [(pole, f.multiplicity) for f in expansion.factors for pole in f.roots]
    states = [(pole, order) for pole, count in chains for order in range(count, 0, -1)]
    t.say(
        "Each state is the input over the denominator of one term, which puts its pole on the "
        "diagonal of $A$ and its coefficient in $C$."
    )
    if repeated:
        t.say(
            "At a repeated pole the input drives only the last state of the chain. Each of the "
            "others is driven by the next, which puts a 1 above the diagonal."
        )
    if any(f.pairs for f in expansion.factors):
        t.say("Complex poles make these states complex, in conjugate pairs.")
    n, weights = len(states), [residues.get(state, S.Zero) for state in states]
    fractions = (
        hold(c) / raised(hold(x) - pole, order)
        for c, (pole, order) in zip(weights, states, strict=True)
    )
    adds_up = t.claim([add(fractions), expansion.form])
    t.table(
        ["State", "Its transform", "Weight in the output"],
        [
            [
                formula(f"x{k}"),
                over(formula("U({x})", x=x), raised(minus(x, pole), order)),
                t.cell(weights[k - 1], by=adds_up),
            ]
            for k, (pole, order) in enumerate(states, 1)
        ],
    )
    return {
        "A": Matrix(
            n, n, lambda i, j: states[i][0] if i == j else int(j == i + 1 and states[i][1] > 1)
        ),
        "B": Matrix([int(order == 1) for _, order in states]),
        "C": Matrix([weights]),
    }
