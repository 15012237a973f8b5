"""Rules of numerical integration, each of which puts a function of z in the place of s."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.errors import InputError, UnsupportedError
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.decisions.signs import signs
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.fields.normal_form import factors
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.matrices.inverses.choice import find_inverse
from symctl.notation.big_operators import substituted
from symctl.notation.forms.basic import Form, Label, Value, add, hold, multiply, over, raised
from symctl.notation.forms.calculus import at
from symctl.notation.forms.functions import call
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import eye, formula, label
from symctl.notation.print.plain import to_plain
from symctl.systems.inputs import Realisation
from symctl.systems.plants import rational_parts
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.limits import claim_order
from symctl.transforms.sampling.grid import Grid
from symctl.transforms.z.table_form import table_form

WEIGHTS = {"tustin": S.Half, "forward": S.Zero, "backward": S.One}
"""How much of the slope over one step is taken from the end of the step."""
_SLOPES = {
    "tustin": "the mean of the slopes at its two ends",
    "forward": "the slope at its start",
    "backward": "the slope at its end",
}


@dataclass(frozen=True)
class Rule:
    """x(k + 1) - x(k) = h times a weighted slope. The step h is T, unless it is prewarped."""

    name: str
    T: Expr
    prewarp: Expr | None

    @property
    def weight(self) -> Expr:
        return WEIGHTS[self.name]

    @property
    def step(self) -> Label:
        if self.prewarp is None:
            return label("T", self.T)
        return label("h", 2 * sp.tan(self.prewarp * self.T / 2) / self.prewarp)

    def s_of(self, z: Symbol, h: Form) -> Form:
        if self.name == "tustin":
            return over(2, h) * over(z - 1, z + 1)
        return over(z - 1, multiply([h, z]) if self.name == "backward" else h)

    def part(self, weight: Expr) -> Form:
        return over(self.step, 1 / weight)


def admit_prewarp(t: Tracer, omega: Expr, T: Expr) -> None:
    room = sp.pi - omega * T
    if not is_real(omega) or omega.has(*map(Symbol, "sztk")):
        raise InputError("prewarp must be a real constant: a frequency in radians per unit of time")
    if 1 not in signs(omega) or 1 not in signs(room):
        raise InputError(
            f"prewarp must lie between 0 and the Nyquist frequency pi/T = {to_plain(sp.pi / T)}, "
            f"but it is {to_plain(omega)}"
        )
    t.require(omega, ">")
    t.require(room, ">")


def _introduce(t: Tracer, rule: Rule, z: Symbol) -> None:
    if rule.prewarp is not None:
        t.step(
            "c2d.prewarp",
            "Prewarp the step.",
            "With a step $h$, the rule takes $z = e^(j omega T)$ to $s = j (2/h) tan(omega T/2)$. "
            "That is $j omega$ at the frequency $omega = {w}$ if",
            w=rule.prewarp,
        )
        omega, T = label("omega", rule.prewarp), label("T", rule.T)
        t.let("h", over(2, omega) * call("tan", omega * T / 2), rule.step.value, decimals=True)
    t.step(
        "c2d.rule",
        "State the rule.",
        "Over each step, integrate with {slope}. In transforms that is the substitution",
        slope=_SLOPES[rule.name],
    )
    t.cite(Chain((formula("s"), rule.s_of(z, rule.step)), ("=",)))


def _whole_delays(G: Expr, s: Symbol, T: Expr) -> dict[Expr, RationalFunction]:
    """The rational parts by their delay in periods."""
    parts = {tidy(delay / T): F for delay, F in rational_parts(G, s).items()}
    for periods in parts:
        if not periods.is_Integer or periods < 0:
            raise UnsupportedError(
                f"G has a delay of {to_plain(periods)} periods, but this method takes only whole "
                "periods; zoh and foh take any delay"
            )
    return parts


def split_delay(grid: Grid, G: Expr) -> tuple[Expr, Expr]:
    """The whole number of periods by which G is delayed, and the rest of it."""
    parts = _whole_delays(G, grid.s, grid.T)
    if len(parts) > 1:
        raise UnsupportedError("this method takes one delay at most; zoh and foh take several")
    periods = next(iter(parts), S.Zero)
    return periods, G if periods == 0 else parts[periods].expr


def set_delay_aside(grid: Grid, G: Label) -> tuple[Expr, Label]:
    periods, rest = split_delay(grid, G.value)
    if periods == 0:
        return periods, G
    t, F = grid.t, label("F({s})", table_form(rest, grid.s), s=grid.s)
    t.step("c2d.delay", "Set the delay aside.", "It becomes the factor {d}.", d=grid.z**-periods)
    t.show(split := t.claim([G, multiply([call("exp", -periods * grid.T * grid.s), F])]))
    t.say("where")
    t.show(t.definition(F, by=split))
    return periods, F


def substitute(grid: Grid, G: Label, rule: Rule) -> Form:
    t, s, z = grid.t, grid.s, grid.z
    periods, F = set_delay_aside(grid, G)
    _introduce(t, rule, z)
    t.step("c2d.substitute", "Substitute, and clear the fractions.")
    h, delay = rule.step.content, raised(z, -periods)
    if is_named := h.value.has(sp.tan):
        h = hold(t.names.constant(t.names.first_free("h"), h.value))
    put_in = multiply([delay, substituted(F.content, s, rule.s_of(z, h))])
    if is_named:  # as a letter, the step does not spread its sine and cosine over everything
        letter = sp.Dummy("h")
        general = delay.value * F.value.xreplace({s: rule.s_of(z, hold(letter)).value})
        found = _cleared(general, z).map(
            lambda f: hold(f.held.xreplace({letter: h.value})) if isinstance(f, Value) else None
        )
    elif t.style.decimals and put_in.value.free_symbols <= {z}:
        found = table_form(put_in.value, z)
    else:
        found = _cleared(put_in.value, z)
    t.let("G({z})", put_in, found, z=z)
    excess = RationalFunction.of(found.value, z, limited=False).relative_degree
    if excess < 0 and F.value != 0:
        claim_order(t, found, z, S.Infinity, excess)
        t.say(
            "Warning: the rule sends a pole of {F} to infinity, so the result is not causal.", F=F
        )
    return found


def _cleared(value: Expr, z: Symbol) -> Form:
    """In factors that hold no fractions."""
    if proves_zero(value):
        return hold(0)
    scale, pieces = factors(value)
    pieces.sort(key=lambda piece: (piece[0].has(z), size(piece[0])))
    sides: dict[bool, list[Form]] = {True: [], False: []}
    for piece, n in pieces:
        p = Polynomial.of(piece, z)
        sides[n > 0].append(raised(p.expr if p.degree else piece, abs(n)))
    return over(multiply([scale.p, *sides[True]]), multiply([scale.q, *sides[False]]))


def certify_substitution(grid: Grid, Gz: Label, G: Expr, rule: Rule) -> None:
    t, s, z = grid.t, grid.s, grid.z
    periods, rest = split_delay(grid, G)
    h, weight = rule.step.value, rule.weight
    back = over(add([1, (1 - weight) * h * s]), add([1, -weight * h * s]))
    t.say("The rule, solved for {z}, leads back to the continuous system:", z=z)
    t.equal(at(multiply([raised(z, periods), Gz]), z, back), rest)


def _sides(system: Realisation, rule: Rule) -> tuple[Form, Form]:
    """The matrices that multiply x(k + 1) and x(k)."""
    A, unit = label("A", system.A), eye(system.A.rows)
    late, early = rule.weight, 1 - rule.weight
    return (
        unit - rule.part(late) * A if late else unit,
        unit + rule.part(early) * A if early else unit,
    )


def integrate_states(t: Tracer, system: Realisation, rule: Rule) -> dict[str, Any]:
    _introduce(t, rule, Symbol("z"))
    B, C, D, h = label("B", system.B), label("C", system.C), label("D", system.D), rule.step
    left, right = _sides(system, rule)
    if not rule.weight:
        t.step("c2d.states", "Apply it to the state equation.")
        t.cite("x(k + 1) = x(k) + T (A x(k) + B u(k))")
        t.say("The output equation stays as it is, and")
        return {"Ad": _found(t, "A_d", right), "Bd": _found(t, "B_d", h * B)}
    t.step(
        "c2d.states",
        "Apply it to the state equation.",
        "The new state $x(k + 1)$ is on both sides. Gathered on the left, it is multiplied by",
    )
    W = t.let("W", left, left.filled(), tidy(left.value))
    t.say(
        "So that $u(k + 1)$ drops out, take $W x - {part} B u$ as the discrete state.",
        part=rule.part(rule.weight),
    )
    if proves_zero(linear.determinant(W.value)):
        t.equal(call("det", W), 0)
        value = tidy(1 / (rule.weight * h.value))
        t.claim([call("det", hold(value) * eye(system.A.rows) - system.A), 0])
        t.no_solution("$A$ has the eigenvalue {p}, which the rule sends to infinity.", p=value)
    t.step("c2d.invert", "Invert $W$.")
    with t.substeps(routine=True):
        inverse = find_inverse(t, W)
    t.equal(W**-1, inverse.content)
    t.step("c2d.matrices", "Form the matrices.")
    Ad = _found(t, "A_d", inverse * right) if rule.weight != 1 else t.let("A_d", inverse).value
    Bd = _found(t, "B_d", h * inverse * B)
    Cd = _found(t, "C_d", C * inverse)
    Dd = _found(t, "D_d", D + multiply([rule.weight, C, label("B_d", Bd)]))
    return {"Ad": tidy(Ad), "Bd": Bd, "Cd": Cd, "Dd": Dd}


def _found(t: Tracer, name: str, form: Form) -> Any:
    return t.let(name, form, form.filled(), tidy(form.value)).value


def certify_states(t: Tracer, found: dict[str, Label], system: Realisation, rule: Rule) -> None:
    left, right = _sides(system, rule)
    B, C, D = label("B", system.B), label("C", system.C), label("D", system.D)
    t.say("The matrices satisfy the equations of the rule, which hold no inverse:")
    if not rule.weight:
        t.equal(found["Ad"] - left, rule.step * label("A", system.A))
        t.equal(found["Bd"], rule.step * B)
        return
    t.equal(left * found["Ad"], right)
    t.equal(left * found["Bd"], rule.step * B)
    t.equal(found["Cd"] * left, C)
    t.equal(found["Dd"] - D, rule.part(rule.weight) * found["Cd"] * B)
