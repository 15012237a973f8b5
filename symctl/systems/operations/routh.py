from __future__ import annotations

from sympy import Symbol

from symctl.inputs.kinds.basic import Count, Truth, Variable
from symctl.inputs.kinds.inequalities import Inequalities
from symctl.inputs.operation import operation
from symctl.signals.domain import CONTINUOUS
from symctl.systems.stability.characteristic import Characteristic
from symctl.systems.stability.criterion import Criterion
from symctl.systems.stability.routh_range import describe_ends, routh_conditions
from symctl.systems.stability.routh_steps import count_by_routh
from symctl.trace.tracer import Tracer

_ROUTH = Criterion(
    CONTINUOUS, ("lhp", "axis", "rhp"), count_by_routh, routh_conditions, describe_ends
)


@operation(
    "Routh's stability test",
    inputs={
        "p": Characteristic(
            "a polynomial in s, or its coefficients in descending powers",
            variables=("s", "w", "lambda"),
        ),
        "gain": Variable("the parameter whose stable range is wanted", optional=True),
    },
    results={
        "stable": Truth("whether every root is in the open left half-plane"),
        "rhp": Count("the number of roots in the right half-plane", least=0),
        "axis": Count("the number on the imaginary axis, the origin included", least=0),
        "lhp": Count("the number in the left half-plane", least=0),
        "range": Inequalities("the parameter values at which it is stable"),
    },
    certificate=_ROUTH.certify,
)
def routh(t: Tracer, gain: Symbol | None) -> None:
    """Count the roots on each side of the imaginary axis, or find the stable range of a gain.

    Roots count by multiplicity, and one on the axis is not stable. A row of zeros is replaced by
    the derivative of the auxiliary polynomial. A zero in the first column is replaced by a small
    ε where that is safe. Where it could mislead, as with roots on the axis, or has more than eight
    rows to pass through, the row is multiplied by a polynomial such as 1 − s² instead.

    With `gain`, or when the counts depend on parameters, the result is `range`, and the solution
    gives the frequency of oscillation at each end. With one parameter that enters rationally the
    range is solved into intervals. Otherwise it is a set of inequalities, solved for the gain
    where they are linear in it, and the closing check is made at sample values only. Values at
    which the leading coefficient vanishes are left out, as a stated condition. From degree
    10 on, a range is refused if the entries of the table grow too long. Of a table that would
    fill pages, only a corner and the first column are shown.

    p may be an equation, such as `1 + K/(s(s + 2)) = 0`, whose fractions are cleared without
    cancelling. A bare transfer function is refused, since it could mean its own poles or those of
    the loop closed around it; the message gives both polynomials.
    """
    _ROUTH.apply(t, gain)
