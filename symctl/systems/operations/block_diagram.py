from __future__ import annotations

from typing import Any

import sympy as sp
from sympy import Expr, ImmutableMatrix, Symbol

from symctl.errors import UnsupportedError
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.facts import Role
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.inputs.kinds.basic import Function, Variable
from symctl.inputs.kinds.ratios import as_written
from symctl.inputs.operation import operation
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label, Letter, add, hold, multiply
from symctl.notation.forms.statements import Chain
from symctl.signals.domain import domain_of_transform
from symctl.systems.cancelling import claim_factor, in_factors, report_hidden
from symctl.systems.diagrams.eliminating import Elimination
from symctl.systems.diagrams.reading import Connections, Diagram, read_diagram
from symctl.trace.tracer import Tracer


def _rows(diagram: Diagram, residuals: list[Expr]) -> ImmutableMatrix:
    """The coefficient of each defined signal in each equation."""
    return tidy(ImmutableMatrix([[r.diff(v) for v in diagram.equations] for r in residuals]))


def certify(
    t: Tracer, answer: dict[str, Any], equations: tuple[Chain, ...], input: Symbol, output: Symbol
) -> None:
    diagram = read_diagram(equations, input, output, t.variable_of("equations"))
    residuals = [diagram.residual(signal) for signal in diagram.equations]
    driven = tidy(ImmutableMatrix([-residual.diff(input) for residual in residuals]))
    solved = linear.solve(_rows(diagram, residuals), driven)
    assert solved is not None
    values = dict(zip(diagram.equations, solved, strict=True))
    values |= {input: sp.S.One, output: answer["G"]}

    def valued(part: Form) -> Form | None:
        is_signal = isinstance(part, Letter) and part.meaning in values
        return Label(part, hold(values[part.value])) if is_signal else None

    claims = []
    for signal, chain in diagram.equations.items():
        sides = chain.sides
        if diagram.outside(signal) != 0:
            gains = (diagram.gains(side.value).items() for side in sides)
            sides = tuple(add(multiply([g, Letter(v.name, v)]) for v, g in some) for some in gains)
        claims.append(t.claim([side.map(valued) for side in sides]))
    t.say("Take ${R} = 1$, the answer for {Y}, and no other input.", R=input, Y=output)
    for signal, claim in zip(diagram.equations, claims, strict=True):
        if signal != output:
            t.let(hold(signal), values[signal], by=claim)
    t.say("These satisfy every equation:")
    for claim in claims:
        t.show(claim)


@operation(
    "Block diagram",
    inputs={
        "equations": Connections(
            "one equation for each signal, such as E = R - H*Y, Y = G*E", variables=("s", "z")
        ),
        "input": Variable("the signal that drives the diagram"),
        "output": Variable("the signal that is wanted"),
    },
    results={"G": Function("the transfer function from the input to the output")},
    certificate=certify,
)
def block_diagram(t: Tracer, equations: tuple[Chain, ...], input: Symbol, output: Symbol) -> None:
    """Reduce a block diagram to one transfer function, by eliminating its signals in turn.

    Each equation defines the signal on its left. A block is a formula in s or z, or a bare symbol;
    write G*E, since GE is one name. G(s) means G. A term that holds neither the input nor a
    defined signal belongs to another input, and is set to zero; a note under the answer names it.
    Modes that the transfer function hides are named, taking the blocks of one equation to share any
    pole that they have in common.
    """
    x = t.variable_of("equations")
    diagram = read_diagram(equations, input, output, x)
    t.facts.declare(input, Role.VARIABLE)  # a signal is no parameter, so R != 0 is no condition
    t.ask("Find {ratio} for the block diagram", *equations, ratio=hold(output) / input)
    _note_other_inputs(t, diagram)
    elimination = Elimination(t, diagram)
    gain = elimination.gain()
    ratio = elimination.solved(output) / input
    t.step("block-diagram.ratio", "Divide by the input.")
    t.equal(ratio, gain)
    _name_hidden(t, diagram, gain, x)
    t.result("G", gain, ratio)


def _note_other_inputs(t: Tracer, diagram: Diagram) -> None:
    """A misspelt signal reads as another input, so the answer itself must say what was dropped."""
    if terms := dict.fromkeys(share.as_coeff_Mul()[1] for share in diagram.other_inputs):
        t.note(
            "This takes {zero}, since a term with neither the input {R} nor a defined signal "
            "counts as another input. If none was meant, check the spelling: the equations "
            "define {signals}.",
            zero=[Chain((hold(term), hold(0)), ("=",)) for term in terms],
            R=diagram.source,
            signals=list(diagram.equations),
        )


def _name_hidden(t: Tracer, diagram: Diagram, gain: Expr, x: Symbol) -> None:
    """The modes of the diagram are the roots of its determinant, once fractions are cleared."""
    try:
        cleared = [as_written(c.sides[0] - c.sides[1], x)[0] for c in diagram.equations.values()]
    except UnsupportedError:
        t.say("A block is not a ratio of polynomials, so hidden modes are not looked for.")
        return
    rows = _rows(diagram, [p.expr for p in cleared])
    determinant = Polynomial.of(linear.determinant(rows), x)
    hidden = (determinant // RationalFunction.of(gain, x).denominator).monic()
    if hidden.degree < 1:
        return
    t.step(
        "system.cancel",
        "Name what has cancelled.",
        "Cleared of fractions, the equations in {signals} have the characteristic polynomial",
        signals=list(diagram.equations),
    )
    t.equal(array(rows, bars=True), in_factors(determinant))
    missing = claim_factor(t, in_factors(hidden), determinant)
    t.say("Its factor {p} is missing from the denominator of the answer.", p=missing)
    report_hidden(t, hidden, domain_of_transform(x))
