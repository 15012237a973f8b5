"""Hold equivalents: exact at the samples, for an input that is constant or linear between them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr, S, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import is_large_matrix
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import Named, Root, ordered
from symctl.exact.decisions.signals import modes
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.derivatives import differentiate
from symctl.matrix_functions.checks import certify_transition
from symctl.matrix_functions.scalar import Transition
from symctl.matrix_functions.sums import ModalSum
from symctl.matrix_functions.transition import transition_of
from symctl.notation.big_operators import integral
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, over, raised
from symctl.notation.forms.calculus import at, where
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import eye, formula, label, supplied
from symctl.notation.style import Style
from symctl.signals.modes import collected as collected_waves
from symctl.signals.modes import waves_of, written
from symctl.signals.writing import powers_of
from symctl.systems.inputs import Realisation
from symctl.trace.tracer import Tracer
from symctl.transforms.laplace.integral import Between
from symctl.transforms.sampling.check import certify_pulse
from symctl.transforms.sampling.collecting import collected
from symctl.transforms.sampling.grid import Grid
from symctl.transforms.sampling.pulse import pulse_transform, written_with_names


@dataclass(frozen=True)
class _Sampled(Form):
    """A_d as it is written, with the function of time that it is a sample of.

    That function is the exponential of the augmented matrix. The method only offers it to the
    check, which proves it by its differential equation.
    """

    matrix: Form
    exponential: Matrix

    def evaluate(self) -> Any:
        return self.matrix.value

    def shape(self, style: Style) -> Form:
        return self.matrix.shape(style)


@dataclass(frozen=True)
class _Integral(Form):
    """The integral of a sum of modes from 0 to `end`, one complex exponential at a time."""

    body: Form
    time: Symbol
    end: Expr

    def evaluate(self) -> Expr:
        terms, time = [], self.time
        for rate, c in modes(self.body.value, time):
            if proves_zero(rate):
                terms += [a * time ** (n + 1) / (n + 1) for n, a in powers_of(c, time)]
            else:
                slopes = (differentiate(c, time, n) for n in range(powers_of(c, time)[0][0] + 1))
                parts = (-slope / (-rate) ** n for n, slope in enumerate(slopes, 1))
                terms += [part * sp.exp(rate * time) for part in parts]
        return Between(add(terms), time, S.Zero, self.end).value

    def shape(self, style: Style) -> Form:
        return integral(self.body, self.time.name, 0, self.end)


def ramp_equivalent(grid: Grid, G: Label) -> Form:
    """G(z) behind the triangle hold."""
    t, s, z, T = grid.t, grid.s, grid.z, grid.T
    t.step(
        "c2d.triangle",
        "Include the hold.",
        "It joins the samples by straight lines, so one unit sample becomes a triangle. That is "
        "three ramps, of slopes $1/T$, $-2/T$ and $1/T$, which start one period apart. So",
    )
    factor = over(raised(z - 1, 2), multiply([T, z]))
    t.cite(Chain((formula("G({z})", z=z), factor * formula("R({z})", z=z)), ("=",)))
    t.say("where $R({z})$ is the transform of the samples of the ramp response", z=z)
    ramp = t.let("R({s})", G / s**2, G.value / s**2, s=s)
    t.step("c2d.ramp", "Transform the samples of the ramp response.")
    with t.substeps():
        pulse = pulse_transform(t, ramp, s, T, name="R(z)")
    t.step("c2d.assemble", "Multiply by the factor of the hold.")
    fraction = pulse.fraction.times([1 / T, -2 / T, 1 / T], -1).reduced()
    form, names = written_with_names(grid, fraction)
    form = multiply([raised(z, -pulse.plan.count), form])
    grid.let(formula("G({z})", z=z), factor * label("R({z})", pulse.value, z=z), form, names=names)
    return form


def certify_ramp_equivalent(grid: Grid, Gz: Label, G: Expr) -> None:
    t, s, z, T = grid.t, grid.s, grid.z, grid.T
    t.say("A sampled ramp must give the samples of the ramp response, whose transform is then")
    R = t.let("R({z})", Gz * over(multiply([T, z]), raised(z - 1, 2)), z=z)
    certify_pulse(t, R, G / s**2, s, T)


def hold_states(grid: Grid, system: Realisation, order: int) -> dict[str, Any]:
    """The matrices behind a hold of order 0 or 1."""
    t, time, A = grid.t, grid.time, label("A", system.A)
    _state_formulas(t, order)
    t.step("c2d.exponential", "Find the transition matrix.")
    with t.substeps():
        Phi = transition_of(t, A, time)
    t.step("c2d.period", "Put in the period.")
    transition = Transition.over(time).found(A, Phi.together)
    Ad = _at_period(grid, "A_d", transition)
    names = ["Gamma_1", "Gamma_2"] if order else ["B_d"]
    if Phi.together.value.has(Root):
        gammas, E = _by_augmenting(grid, system, names)
    else:
        gammas, E = _by_integrating(grid, transition, Phi, system.B, names)
    sampled = _Sampled(hold(Ad.value), E)
    if not order:
        return {"Ad": sampled, "Bd": gammas[0].value}
    t.step(
        "c2d.matrices",
        "Form the matrices.",
        "So that $u(k + 1)$ drops out, take $x - Gamma_2 u$ as the discrete state.",
    )
    first, second = gammas
    unit, C, D = (
        eye(system.A.rows),
        *(label(name, M) for name, M in (("C", system.C), ("D", system.D))),
    )
    Bd, Dd = (
        t.let(name, form, _neat(form.value)).value
        for name, form in (("B_d", first + (Ad - unit) * second), ("D_d", D + C * second))
    )
    return {"Ad": sampled, "Bd": Bd, "Dd": Dd}


def _state_formulas(t: Tracer, order: int) -> None:
    t.step(
        "c2d.solution",
        "Solve the state equation over one period.",
        "The input runs in a straight line from $u(k)$ to $u(k + 1)$, so"
        if order
        else "The hold keeps the input at $u(k)$, so",
    )
    t.cite(
        "x(k + 1) = A_d x(k) + Gamma_1 u(k) + Gamma_2 (u(k + 1) - u(k))"
        if order
        else "x(k + 1) = A_d x(k) + B_d u(k)"
    )
    t.say("with $A_d = e^(A T)$ and")
    bodies = {"B_d": "e^(A tau) B"}
    if order:
        bodies = {"Gamma_1": "e^(A tau) B", "Gamma_2": "(1 - tau/T) e^(A tau) B"}
    for name, body in bodies.items():
        t.cite(Chain((formula(name), integral(formula(body), "tau", 0, "T")), ("=",)))


def _neat(matrix: Matrix) -> Matrix:
    return matrix if matrix.has(Root) else matrix.applyfunc(_shortest)


def _shortest(value: Expr) -> Expr:
    return min(collected(value), tidy(value), key=size)


def _at_period(grid: Grid, name: str | Form, Phi: Label) -> Label:
    """A name that stood for a function of time gives way to one for its value."""
    t, put = grid.t, {grid.time: grid.T}
    moving = [n for n in ordered(Phi.value.atoms(Named)) if n.has(grid.time)]
    fixed = {n: t.names.numbered_constant("h", n.value.xreplace(put)) for n in moving}
    for old, new in fixed.items():
        t.let(hold(new), at(old, grid.time, grid.T), decimals=True)
    value = Phi.value.xreplace({**fixed, **put})
    named = label(name, value) if isinstance(name, str) else supplied(name, value)
    t.equal(named, at(Phi, grid.time, grid.T), value, decimals=True)
    return named


def _antiderivative(f: Expr, time: Symbol) -> Form:
    """By parts, until the polynomial in front of each wave is used up."""
    parts = []
    for wave, p in waves_of(f, time).items():
        if proves_zero(wave.root):
            terms = sp.Poly(p, time).terms()
            parts += [(wave, c * time ** (n + 1) / (n + 1)) for (n,), c in terms]
            continue
        while p != 0:
            parts.append((wave, p / wave.root))
            p = -p.diff(time) / wave.root
    return written(collected_waves(parts))


def _by_integrating(
    grid: Grid, transition: Label, Phi: ModalSum, B: Matrix, names: list[str]
) -> tuple[list[Label], Matrix]:
    t, time, T = grid.t, grid.time, grid.T
    t.step(
        "c2d.modes",
        "Multiply by $B$.",
        "The product can be integrated mode by mode, which needs no inverse of $A$.",
    )
    driven = Phi.times(B)
    t.equal(transition * label("B", B), driven.apart)
    found = []
    for name, weight in zip(names, (hold(1), 1 - over(time, T)), strict=False):
        t.step("c2d.integrate", "Integrate for {name}.", name=formula(name))
        terms = [(_area(grid, multiply([weight, mode])), M) for mode, M in driven.terms]
        total = ModalSum(tuple(terms), B.shape).apart
        t.say("So")
        value = _neat(total.value)
        found.append(t.let(name, *dict.fromkeys([total, hold(value)]), decimals=True))
    return found, _joined(grid, Phi.together.value, driven, len(names))


def _joined(grid: Grid, Phi: Matrix, driven: ModalSum, count: int) -> Matrix:
    """The exponential of the augmented matrix: Φ beside the responses to a step and to a ramp."""
    time, (n, m) = grid.time, driven.shape
    E = sp.eye(n + count * m)
    E[:n, :n] = Phi
    for mode, M in driven.terms:
        response = mode.value
        for i in range(count):
            F = _antiderivative(response / grid.T**i, time).value
            response = F - F.xreplace({time: S.Zero})
            E[:n, n + i * m : n + (i + 1) * m] += M * response
    if count == 2:
        E[n : n + m, n + m :] = sp.eye(m) * time / grid.T
    return Matrix(E)


def _area(grid: Grid, f: Form) -> Form:
    t, time = grid.t, grid.time
    F = _antiderivative(f.value, time)
    ends = at(F, time, grid.T).value - at(F, time, 0).value
    area = hold(_shortest(ends))
    t.equal(_Integral(f, time, grid.T), Between(F, time, S.Zero, grid.T), area)
    return area


def _augmented(system: Realisation, T: Expr, count: int) -> Matrix:
    """The state matrix of the system together with the input, and with its rise over a period."""
    n, m = system.B.shape
    M = sp.zeros(n + count * m)
    M[:n, :n], M[:n, n : n + m] = system.A, system.B
    if count == 2:
        M[n : n + m, n + m :] = sp.eye(m) / T
    return Matrix(M)


def _blocks(E: Matrix, system: Realisation, count: int) -> list[Matrix]:
    n, m = system.B.shape
    return [E[:n, n + i * m : n + (i + 1) * m] for i in range(count)]


def _by_augmenting(grid: Grid, system: Realisation, names: list[str]) -> tuple[list[Label], Matrix]:
    t = grid.t
    t.step(
        "c2d.augment",
        "Find the integrals from one more exponential.",
        "Take the input as a further state. The top rows of $e^(M T)$ then hold $A_d$ and, to "
        "its right, {names}, for",
        names=list(map(formula, names)),
    )
    M = t.let("M", _augmented(system, grid.T, len(names)))
    with t.substeps():
        E = transition_of(t, M, grid.time).together
    t.step("c2d.blocks", "Put in the period, and read off the blocks.")
    period = sp.Dummy("T")  # M may hold a letter T of its own
    name = where(Transition(period, False).of(M), {period: grid.T})
    top = _at_period(grid, name, Transition.over(grid.time).found(M, E)).value
    blocks = _blocks(top, system, len(names))
    pairs = zip(names, blocks, strict=True)
    return [t.let(name, block, decimals=True) for name, block in pairs], E.value


def certify_hold(grid: Grid, found: dict[str, Label], system: Realisation, order: int) -> None:
    t, time, n = grid.t, grid.time, system.A.rows
    t.say(
        "Take the input, and its rise over one period, as further states."
        if order
        else "Take the held input as a further state."
    )
    t.say("The state matrix is then")
    M = t.let("M", _augmented(system, grid.T, order + 1))
    offered = t.written("Ad", {"Ad": found["Ad"].value})
    if isinstance(offered, _Sampled):
        E = offered.exponential
    else:  # an answer from elsewhere
        E = transition_of(t.scratch(), M, time).together.value
    if not is_large_matrix(E):
        t.say("From the transition matrix and its integral, form")
        t.let("Phi({t})", E, t=time)
    certify_transition(t, E, M.value, time, "M")
    end = E.xreplace({time: grid.T})
    t.say("The blocks in the top rows of $Phi(T)$ give the answer:")
    blocks = [end[:n, :n], *_blocks(end, system, order + 1)]
    Phi = [label(f"Phi_1{i}", block) for i, block in enumerate(blocks, 1)]
    t.equal(found["Ad"], Phi[0])
    t.equal(found["Bd"], Phi[1] - Phi[2] + Phi[0] * Phi[2] if order else Phi[1])
    if order:
        t.equal(found["Dd"], label("D", system.D) + label("C", system.C) * Phi[2])
