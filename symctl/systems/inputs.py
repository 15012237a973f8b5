"""The inputs that describe a system, and the validated values that the operations work on."""

from __future__ import annotations

from dataclasses import dataclass, replace

from sympy import Expr, ImmutableMatrix, Symbol

from symctl.errors import InputError
from symctl.exact.facts import Role
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.inputs.kinds.basic import Function, Kind, Matrix, rational_function
from symctl.inputs.kinds.ratios import as_written, is_written_in
from symctl.inputs.kinds.state_space import (
    INPUT_MATRIX,
    OUTPUT_MATRIX,
    STATE_MATRIX,
    TIME,
    full_direct_term,
)
from symctl.notation.forms.basic import Label
from symctl.signals.domain import Domain, domain, domain_of_transform
from symctl.trace.tracer import Tracer

TRANSFER_FUNCTION = Function(
    "the transfer function, a ratio of polynomials in s or z", variables=("s", "z"), rational=True
)
FEEDTHROUGH = Matrix(
    "the direct term, zero if it is left out", optional=True, size=lambda given: given["B"].cols
)
STATE_SPACE: dict[str, Kind] = {
    "A": STATE_MATRIX,
    "B": INPUT_MATRIX,
    "C": OUTPUT_MATRIX,
    "D": FEEDTHROUGH,
}
SYSTEM: dict[str, Kind] = {
    name: replace(kind, optional=True)
    for name, kind in {"G": TRANSFER_FUNCTION, **STATE_SPACE}.items()
}
"""Either G, or A, B, C and perhaps D."""
SYSTEM_TIME = replace(
    TIME,
    help="continuous (the default) or discrete; for G it follows from s or z",
    default=None,
    optional=True,
)

_S, _Z = Symbol("s"), Symbol("z")


def transform_variable(t: Tracer, discrete: bool) -> Symbol:
    return t.symbol(Role.VARIABLE, *(("z", "q") if discrete else ("s", "p")))


@dataclass(frozen=True)
class Transfer:
    """A transfer function as it was written, before any factor is cancelled."""

    given: Label
    """Shown as G(s), with the typed formula as its content."""
    numerator: Polynomial
    denominator: Polynomial
    """Neither is made monic, and they may share a factor."""
    reduced: RationalFunction

    @property
    def x(self) -> Symbol:
        return self.denominator.x

    @property
    def discrete(self) -> bool:
        return self.x == _Z

    @property
    def domain(self) -> Domain:
        return domain_of_transform(self.x)

    @property
    def common(self) -> Polynomial:
        """The monic factor that cancels; 1 if there is none."""
        return (self.denominator // self.reduced.denominator).monic()


@dataclass(frozen=True)
class Realisation:
    """State-space matrices whose sizes fit."""

    A: ImmutableMatrix
    B: ImmutableMatrix
    C: ImmutableMatrix
    D: ImmutableMatrix
    discrete: bool
    shown: tuple[Label, ...] = ()
    """The matrices that were given, for the statement of the problem."""

    @property
    def domain(self) -> Domain:
        return domain(self.discrete)


def shared_variable(t: Tracer, *names: str, time: str | None = None) -> Symbol:
    """The s or z of these inputs, which must all have been given. A constant fits either."""
    used = {
        t.variable_of(name): name
        for name in reversed(names)
        if is_written_in(t.given(name).content, t.variable_of(name))
    }
    if len(used) > 1:
        raise InputError(
            f"{used[_S]} is in s but {used[_Z]} is in z; a continuous and a discrete system "
            "cannot be joined without a sampler (see c2d and sampled-loop)"
        )
    wanted = None if time is None else _Z if time == "discrete" else _S
    for x, name in used.items():
        if wanted not in (None, x):
            raise InputError(f"{name} is in {x}, but time is {time}, which goes with {wanted}")
    x = next(iter(used), wanted or t.variable_of(names[0]))
    if x not in t.facts.roles:
        t.facts.declare(x, Role.VARIABLE)
    return x


def read_transfer(
    t: Tracer, name: str = "G", *, proper: bool = False, x: Symbol | None = None
) -> Transfer:
    """The input of this name. It traces nothing, so it may come before `t.ask`."""
    x = x or t.variable_of(name)
    G = transfer_of(t.given(name, name + "({x})", x=x), x)
    if proper and G.reduced.relative_degree < 0:
        why = "its output would precede its input" if G.discrete else "it differentiates its input"
        raise InputError(
            f"{name} is improper: its numerator has degree {G.numerator.degree} and its "
            f"denominator only {G.denominator.degree}, so {why}; a proper one is needed here"
        )
    return G


def transfer_of(given: Label, x: Symbol) -> Transfer:
    """A labelled formula, such as a product of blocks, with its common factors still in it."""
    reduced = rational_function(given.value, x)
    return Transfer(given, *as_written(given.content, x), reduced)


def read_realisation(
    t: Tracer,
    A: ImmutableMatrix,
    B: ImmutableMatrix,
    C: ImmutableMatrix,
    D: ImmutableMatrix | None = None,
    time: str | None = None,
) -> Realisation:
    """A single 0 for D stands for the zero matrix of the right size."""
    shown = tuple(t.given(name) for name in ("ABC" if D is None else "ABCD"))
    D = full_direct_term(A, B, C, D)
    for name, matrix in zip("ABCD", (A, B, C, D), strict=True):
        for x in (x for x in (_S, _Z) if matrix.has(x)):
            raise InputError(f"{name} holds {x}, but the matrices of a system must be constant")
    return Realisation(A, B, C, D, time == "discrete", shown)


def read_system(
    t: Tracer,
    G: Expr | None,
    A: ImmutableMatrix | None,
    B: ImmutableMatrix | None,
    C: ImmutableMatrix | None,
    D: ImmutableMatrix | None,
    time: str | None = None,
    *,
    proper: bool = False,
) -> Transfer | Realisation:
    """The inputs of SYSTEM as one value."""
    matrices = {"A": A, "B": B, "C": C, "D": D}
    present = [name for name, matrix in matrices.items() if matrix is not None]
    if G is not None:
        if present:
            raise InputError(f"give either G or the matrices A, B, C, not both G and {present[0]}")
        return read_transfer(t, proper=proper, x=shared_variable(t, "G", time=time))
    if not present:
        raise InputError("a system is needed: either G, or the matrices A, B, C and perhaps D")
    if A is None or B is None or C is None:
        missing = " and ".join(name for name in "ABC" if name not in present)
        raise InputError(f"a system in state space needs A, B and C; give {missing} too")
    return read_realisation(t, A, B, C, D, time)
