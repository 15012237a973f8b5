from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from symctl.display.room import Order
from symctl.errors import InputError, LimitError, UnsupportedError
from symctl.identities import concrete
from symctl.identities.algebra import NoProof, bracketed
from symctl.identities.proving import Prover
from symctl.identities.reading import Equation, Shapes, Sizes, Typed, read_claim
from symctl.identities.sizing import Sized, sized_sides
from symctl.identities.trials import Search, Trial, general_trial, in_trial, search
from symctl.inputs.kinds.basic import Truth
from symctl.inputs.operation import operation
from symctl.notation import boxes
from symctl.notation.forms.basic import Form, Letter, Listed, Words, hold
from symctl.notation.forms.statements import Chain
from symctl.problem import about
from symctl.trace.relations import Relation, equal
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.tracer import Tracer

_UNKNOWN = Relation(boxes.RELATIONS["="], lambda left, right: None)


def _read(claim: Typed, matrices: Shapes | None) -> tuple[Any, Any]:
    """The sides as forms and, with abstract matrices, as terms."""
    with about("claim"):
        written = read_claim(claim, matrices or {})
        if matrices:
            return tuple(map(bracketed, written)), sized_sides(*written, matrices)
        return concrete.settled_sides(*written, claim.context), None


def _proof(
    written: tuple[Form, Form], sides: tuple[Sized, Sized], matrices: Shapes
) -> Prover | None:
    letters = {part.name for side in written for part in side.walk() if isinstance(part, Letter)}
    prover = Prover({*matrices, *letters, *(str(d) for shape in matrices.values() for d in shape)})
    try:
        prover.prove(sides, written)
    except NoProof:
        return None
    return prover


def _values(trial: Trial) -> list[Form]:
    return [Chain((Letter(x.name, x), hold(value)), ("=",)) for x, value in trial.values.items()]


def _compared(sides: Sequence[Form]) -> bool | None:
    """None also where a side has no value."""
    try:
        return equal(sides[0].value, sides[1].value)
    except ZeroDivisionError:
        return None


def _by_entries(written: Any, sides: tuple[Sized, Sized], matrices: Shapes) -> Trial | None:
    trial = general_trial(sides, matrices)
    return trial if trial and _compared(in_trial(written, sides, trial)) else None


def _tried(t: Tracer, trial: Trial, sides: Any, written: Any, relation: str) -> None:
    t.say("Take {values}.", values=_values(trial))
    left, right = in_trial(written, sides, trial)
    for side in (left, right):
        t.equal(side, side.value)
    t.compare(left, relation, right)


def _spot_check(t: Tracer, prover: Prover, shapes: Shapes, trials: Sequence[Trial]) -> None:
    """Try each line that is only cited, on the last matrices that give it a value."""
    for line in prover.deduced:
        written = list(map(prover.spelled_out, line))
        try:
            sides = sized_sides(written[0], written[1], shapes)
        except (InputError, UnsupportedError, LimitError):  # alone, a line may not fix its sizes
            continue
        for trial in reversed(trials):
            if _compared(pair := in_trial(written, sides, trial)) is not None:
                t.claim(pair)
                break


def certify(t: Tracer, answer: dict[str, Any], claim: Typed, matrices: Shapes | None) -> None:
    written, sides = _read(claim, matrices)
    if "holds" not in answer:
        t.say("Nothing is asserted, so there is nothing to check.")
    elif "holds" not in t.values:
        _judge(t, answer["holds"], written, sides, matrices)
    elif not matrices:
        t.say("Taken as they were written, the sides compare in the same way.")
        t.claim([answer["holds"], _compared(written) is True])
        if answer["holds"]:
            t.equal(*written)
        else:
            concrete.show_witness(t, *(side.value for side in written))
    elif (found := search(sides, matrices)).witness:
        t.claim([answer["holds"], False])
        t.say("One entry that differs is enough.")
        concrete.show_witness(t, *map(found.witness.value, sides))
    else:
        t.claim([answer["holds"], True])
        t.say("The proof is spot-checked on integer matrices.")
        small = [x for x in found.agreed if max(x.sizes.values(), default=0) < Order.SMALL]
        _tried(t, (small or found.agreed)[-1], sides, written, "=")


def _judge(t: Tracer, theirs: bool, written: Any, sides: Any, matrices: Shapes | None) -> None:
    why = sentence("The identity holds: the difference of its sides reduces to 0.")
    if not matrices:
        holds = equal(*(side.value for side in written))
        if holds is False:
            why = concrete.difference(*(side.value for side in written))
    elif (found := search(sides, matrices)).witness:
        holds = False
        why = sentence("The sides differ for {values}.", values=_values(found.witness))
    else:
        holds = (
            bool(_proof(written, sides, matrices) or _by_entries(written, sides, matrices)) or None
        )
        written = in_trial(written, sides, found.agreed[0])
    if holds is None:
        t.claim(written, [_UNKNOWN])
    t.equal(Words(str(theirs).lower(), theirs), holds, fails=why)


@operation(
    "Identity",
    inputs={
        "claim": Equation("an equation, such as inv(A B) = inv(B) inv(A)"),
        "matrices": Sizes("abstract matrices, such as 'A: n x n, B: n x m'", optional=True),
    },
    results={"holds": Truth("whether it holds; absent if that is not settled", unique=False)},
    certificate=certify,
)
def identity(t: Tracer, claim: Typed, matrices: Shapes | None) -> None:
    """Prove an identity, or refute it with a witness.

    The claim is about scalars, about matrices given under let, or about the abstract real
    matrices named under matrices. Those may stand in sums, products, whole powers, blocks,
    transposes, inv, det and tr; I and 0 take the size that they need, and a 1 × 1 product is a
    scalar. A proof holds for all sizes, and states what it takes to be invertible. Inside square
    brackets a space parts the blocks, so write products there with *. A claim with exp or rank
    of an abstract matrix can be refuted but not proved, as can one with adj unless the sizes are
    small numbers; exp of a matrix under let is not supported. With neither a proof nor a
    counterexample, the sizes tried are listed, there is no result, and verify says undecided.
    """
    written, sides = _read(claim, matrices)
    t.ask("Prove or refute", Chain(written, ("=",)))
    if not matrices:
        holds = concrete.decide(t, *written)
        if holds is not None:
            t.result("holds", holds, sentence(f"The identity {'holds' if holds else 'is false'}."))
        return
    sizes = [
        sentence("{A} is {r} × {c}", A=Letter(name, 1), r=rows, c=cols)
        for name, (rows, cols) in matrices.items()
    ]
    t.ask("for real matrices, where {sizes}.", sizes=sizes)
    found = search(sides, matrices)
    if found.witness:
        t.step("identity.counterexample", "Try small integer matrices.")
        _tried(t, found.witness, sides, written, "!=")
        t.result("holds", False, sentence("The identity is false."))
    elif not found.agreed:
        raise InputError("the claim has no value for any matrices tried: is an inverse singular?")
    elif prover := _proof(written, sides, matrices):
        for line in prover.lines:
            line(t)
        _spot_check(t, prover, matrices, found.agreed)
        t.result("holds", True, _conclusion(prover, matrices))
    elif general := _by_entries(written, sides, matrices):
        t.step("identity.entries", "The sizes are fixed, so give each entry a symbol.")
        _tried(t, general, sides, written, "=")
        t.result("holds", True, sentence("The identity holds wherever both sides are defined."))
    else:
        _leave_open(t, found)


def _conclusion(prover: Prover, shapes: Shapes) -> Sentence:
    provisos = []
    if matrices := prover.assumed_invertible:
        verb = "are" if matrices[1:] else "is"
        provisos.append(sentence("{M} {verb} invertible", M=matrices, verb=verb))
    provisos += [sentence("${c} != 0$", c=prover.algebra.scalar_form(c)) for c in prover.nonzero]
    scope = " for all sizes" * any(d.is_Symbol for shape in shapes.values() for d in shape)
    text = f"The identity holds{scope}" + ", provided that {these}" * bool(provisos)
    return sentence(text + ".", these=provisos)


def _leave_open(t: Tracer, found: Search) -> None:
    t.step("identity.open", "No proof and no counterexample was found.")
    t.say("The sides agree in {n} trials with integer matrices.", n=len(found.agreed))
    if names := list(found.agreed[0].sizes):
        sizes = dict.fromkeys(tuple(trial.sizes.values()) for trial in found.agreed)
        tried = [f"({', '.join(map(str, s))})" if s[1:] else str(s[0]) for s in sizes]
        shown = Listed(tuple(map(hold, names)))
        t.say("The sizes tried for {names} were {tried}.", names=shown, tried=tried)
    t.say("That is evidence, not a proof: the identity is undecided.")
