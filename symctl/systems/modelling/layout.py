"""Which terms of linear equations are remembered as states, and which are solved for."""

from __future__ import annotations

from dataclasses import dataclass, replace

from sympy import ImmutableMatrix as Matrix

from symctl import limits
from symctl.errors import InputError, UnsupportedError
from symctl.exact import linear
from symctl.systems.modelling.linearising import LinearModel
from symctl.systems.modelling.model import Row, SignalTerm, shifted


@dataclass(frozen=True)
class Layout:
    equations: tuple[Row, ...]
    """Those of the model, perhaps advanced."""
    highest: tuple[SignalTerm, ...]
    """The highest term of each unknown."""
    kept: tuple[SignalTerm, ...]
    """The lower terms of the unknowns, and the past values of the inputs."""

    @property
    def leading(self) -> Matrix:
        return Matrix([[row.get(term, 0) for term in self.highest] for row in self.equations])


def _layout(model: LinearModel, equations: tuple[Row, ...]) -> Layout | None:
    asked = [term for row in (*model.outputs, *(model.states or ())) for term in row]
    terms = [term for row in equations for term in row]
    highest, kept = [], list[SignalTerm]()
    for name in (*model.unknowns, *model.inputs):
        orders = [term.order for term in terms if term.name == name]
        if name in model.unknowns and max(orders, default=-1) < 0:
            return None
        top = max(orders) if name in model.unknowns else 0
        highest += [SignalTerm(name, top)] * (name in model.unknowns)
        low = min([0, *orders, *(term.order for term in asked if term.name == name)])
        kept += [SignalTerm(name, order) for order in range(low, top)]
    limits.enforce("the number of states", len(kept), limits.MATRIX_SIZE)
    layout = Layout(equations, tuple(highest), tuple(kept))
    return layout if linear.rank(layout.leading) == len(highest) else None


def choose_layout(model: LinearModel) -> Layout:
    """Delayed terms are either advanced away or kept as states, whichever takes fewer states."""
    lags = [max([0, *(-term.order for term in row)]) for row in model.equations]
    choices = [tuple(map(shifted, model.equations, lags)), model.equations]
    choices.append(tuple(shifted(row, max(lags)) for row in model.equations))
    found = [
        layout for rows in choices[: 3 if any(lags) else 1] if (layout := _layout(model, rows))
    ]
    if not found:
        raise UnsupportedError(
            f"the equations cannot be solved for the highest {model.clock.change} of each of "
            f"{', '.join(model.unknowns)}: they are dependent, or they hold a constraint between "
            "the states; use it to eliminate a signal first"
        )
    wanted = len(model.states or ())

    def cost(layout: Layout) -> tuple[bool, int, int]:
        advances = [x.order for row in layout.equations for x in row if x.name in model.inputs]
        return len(layout.kept) != wanted > 0, len(layout.kept), max([0, *advances])

    layout = min(found, key=cost)
    if not layout.kept:
        raise InputError(f"the equations hold no {model.clock.change} of an unknown, so no state")
    if model.states is None:
        return layout
    if wanted != len(layout.kept):
        example = ", ".join(map(model.clock.plain, layout.kept))
        raise InputError(
            f"the number of states must be {len(layout.kept)}, as in {example}, but it is {wanted}"
        )
    order = [term for row in model.states for term in row]
    return replace(layout, kept=tuple(order)) if sorted(order) == sorted(layout.kept) else layout
