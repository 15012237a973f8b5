from __future__ import annotations

from dataclasses import replace
from typing import Any

from sympy import Expr, Symbol

from symctl.errors import InputError, UnsupportedError
from symctl.exact import linear
from symctl.exact.facts import Role
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.inputs.kinds.basic import Function, Matrix, Scalar
from symctl.inputs.kinds.state_space import require_pair
from symctl.inputs.operation import operation
from symctl.matrices.formulas import pencil_of
from symctl.matrices.inverses.resolvent import find_resolvent
from symctl.notation.forms.basic import Form, Label, hold
from symctl.notation.formulas import label
from symctl.systems.discretising import holds, matching, substitution
from symctl.systems.discretising.substitution import WEIGHTS, Rule
from symctl.systems.inputs import SYSTEM, Realisation, read_system
from symctl.systems.plants import report_cancelling, require_proper
from symctl.trace.figures import PoleZero
from symctl.trace.tracer import Tracer
from symctl.transforms.sampling.check import certify_pulse
from symctl.transforms.sampling.grid import Grid
from symctl.transforms.sampling.inputs import PERIOD, PLANT, with_period, with_sample_time
from symctl.transforms.sampling.plan import admit, admit_period
from symctl.transforms.sampling.pulse import pulse_transform

_ORDERS = {"zoh": 0, "foh": 1}
_MANNERS = {
    "zoh": "with a zero-order hold",
    "foh": "with a first-order (triangle) hold",
    "tustin": "by Tustin's rule",
    "forward": "by forward differences",
    "backward": "by backward differences",
    "matched": "by matching poles and zeros",
}


def _method(method: str | None, prewarp: Expr | None) -> str:
    if prewarp is not None and method not in (None, "tustin"):
        raise InputError(f"prewarp goes with the method tustin, not with {method}")
    return method or ("zoh" if prewarp is None else "tustin")


def _realisation(t: Tracer, T: Expr, inputs: dict[str, Any]) -> Realisation | None:
    """None for a transfer function. Without C, the outputs are the states."""
    G, A, B, C, D = (inputs[name] for name in "GABCD")
    if G is not None and all(M is None for M in (A, B, C, D)):
        return None
    if A is not None and B is not None and all(M is None for M in (G, C, D)):
        require_pair(A, B)
        shown = (t.given("A"), t.given("B"))
        system = Realisation(A, B, linear.identity(A.rows), linear.zeros(*B.shape), False, shown)
    else:
        found = read_system(t, G, A, B, C, D)
        assert isinstance(found, Realisation)
        system = found
    matrices: dict[str, Any] = {name: with_period(getattr(system, name), T) for name in "ABCD"}
    for name, matrix in matrices.items():
        admit({"s", "z"}, name, matrix)
    return replace(system, **matrices)


def _grid(t: Tracer, T: Expr) -> Grid:
    return Grid.of(t, T, t.symbol(Role.VARIABLE, "s"))


def _in_matrices(system: Realisation, inverse: Form) -> Form:
    C, B, D = (label(name, getattr(system, name)) for name in "CBD")
    return C * inverse * B + D


def _changed(method: str) -> tuple[str, ...]:
    return ("Cd", "Dd") if WEIGHTS.get(method) else ("Dd",) if method == "foh" else ()


def certify(t: Tracer, answer: dict[str, Any], **inputs: Any) -> None:
    T, prewarp = inputs["T"], inputs["prewarp"]
    method, system, grid = (
        _method(inputs["method"], prewarp),
        _realisation(t, T, inputs),
        _grid(t, T),
    )
    rule = Rule(method, T, prewarp)
    if system and "Gz" not in answer:
        found = {name: label(name[0] + "_d", value) for name, value in answer.items()}
        if method in WEIGHTS:
            substitution.certify_states(t, found, system, rule)
        else:
            holds.certify_hold(grid, found, system, _ORDERS[method])
        for name in "CD":  # those that the method leaves as they are
            if name + "d" in found and name + "d" not in _changed(method):
                t.claim([found[name + "d"], getattr(system, name)], fails=f"{name} does not change")
        return
    if system:
        G = _in_matrices(system, pencil_of(label("A", system.A), grid.s) ** -1).value[0]
    else:
        G = with_period(inputs["G"], T)
    Gz = label("G(z)", answer["Gz"])
    if method == "zoh":
        certify_pulse(t, Gz, G, grid.s, T, "zoh")
    elif method == "foh":
        holds.certify_ramp_equivalent(grid, Gz, G)
    elif method == "matched":
        matching.certify_match(grid, Gz, G)
    else:
        substitution.certify_substitution(grid, Gz, G, rule)


@operation(
    "Discrete equivalent",
    inputs={
        **SYSTEM,
        "G": replace(
            PLANT, help="the transfer function in s, which may have a delay", optional=True
        ),
        "T": PERIOD,
        "prewarp": Scalar(
            "the frequency, below pi/T, at which tustin is exact",
            optional=True,
            quantity="frequency",
        ),
    },
    results={
        "Gz": Function("the discrete transfer function", variables=("z",)),
        "Ad": Matrix("the discrete state matrix"),
        "Bd": Matrix("the discrete input matrix"),
        "Cd": Matrix("the output matrix, which tustin and backward change"),
        "Dd": Matrix("the direct term, which foh, tustin and backward change"),
    },
    methods={
        "zoh": "exact for an input that is held constant over each period",
        "foh": "exact for an input that runs straight from each sample to the next",
        "tustin": "s = (2/T)(z − 1)/(z + 1); the default if prewarp is given",
        "forward": "s = (z − 1)/T",
        "backward": "s = (z − 1)/(Tz)",
        "matched": "map each pole and zero by z = e^(sT), and match the gain",
    },
    certificate=certify,
)
def c2d(t: Tracer, **inputs: Any) -> None:
    """Find the discrete equivalent of a continuous system, for the sampling period T.

    G gives Gz, and A, B, C, D give Ad, Bd, Cd, Dd. A may be singular. If C is left out, the outputs
    are the states. A letter T in the system is the period.

    `foh` is the triangle hold, which interpolates between samples, as in SciPy and MATLAB. It is
    not the extrapolating `foh` of `sampled-z` and `sampled-loop`. Its state is x - Gamma2 u, where
    Gamma2 is the integral of (1 - t/T) e^(At) B over one period.

    The state of `tustin` is (I - AT/2)x - (T/2)Bu, and that of `backward` is (I - AT)x - TBu, as in
    SciPy. With `prewarp` w, tustin has 2 tan(wT/2)/w for T. Only these two take an improper G.

    `matched` leaves one zero at infinity and puts any others at z = -1. It matches the DC gain, or
    the low-frequency asymptote if there is a pole or zero at s = 0. It needs one input and one
    output, and gives Gz for matrices too.

    `zoh` and `foh` take any delay in G; the others take one delay of whole periods.
    """
    T, prewarp = inputs["T"], inputs["prewarp"]
    method, system = _method(inputs["method"], prewarp), _realisation(t, T, inputs)
    t.ask(
        f"Find the discrete equivalent, {_MANNERS[method]} and the period $T$, of",
        *(system.shown if system else [t.given("G", "G(s)")]),
        *[t.given("T")] * (Symbol("T") != T),
    )
    admit_period(T)
    if prewarp is not None:
        t.ask("prewarped at", t.given("prewarp", "omega"))
        substitution.admit_prewarp(t, prewarp, T)
    grid, rule = _grid(t, T), Rule(method, T, prewarp)
    if system and method != "matched":
        if method in WEIGHTS:
            found = substitution.integrate_states(t, system, rule)
        else:
            found = holds.hold_states(grid, system, _ORDERS[method])
        _give_matrices(t, found, system)
        return
    G = _transfer_function(grid, system) if system else with_sample_time(t, t.given("G", "G(s)"), T)
    t.result("Gz", _equivalent(grid, G, rule), "G(z)")
    t.figure(PoleZero("G", t.values["Gz"], grid.z))


def _give_matrices(t: Tracer, found: dict[str, Any], system: Realisation) -> None:
    for name in ("Ad", "Bd", "Cd", "Dd"):
        if name in found:
            t.result(name, found[name], name[0] + "_d")
        else:
            t.keep(name, getattr(system, name[0]))


def _transfer_function(grid: Grid, system: Realisation) -> Label:
    t, s = grid.t, grid.s
    if system.D.shape != (1, 1):
        raise UnsupportedError("matched needs one input and one output; the other methods take any")
    t.step("c2d.transfer", "Find the transfer function.")
    with t.substeps(routine=True):
        resolvent = find_resolvent(t, label("A", system.A), s)
    top = linear.product(system.C, resolvent.adjugate, system.B)[0]
    below = resolvent.polynomial
    ratio = hold(Polynomial.of(top + system.D[0] * below.expr, s)) / below
    return t.let("G({s})", _in_matrices(system, resolvent.inverse), ratio, s=s)


def _equivalent(grid: Grid, G: Label, rule: Rule) -> Form:
    admit({"z"}, "G", G.value)
    if rule.name not in ("tustin", "backward"):
        require_proper("G", G.value, grid.s, f"the method {rule.name}")
    report_cancelling(grid.t, G, grid.s)
    if rule.name == "zoh":
        return pulse_transform(grid.t, G, grid.s, grid.T, hold="zoh").form
    if rule.name == "foh":
        return holds.ramp_equivalent(grid, G)
    if rule.name == "matched":
        return matching.match(grid, G)
    return substitution.substitute(grid, G, rule)
