"""The wanted poles, and the polynomial that has them as its roots."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import sympy as sp
from sympy import Expr, S, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.errors import InputError
from symctl.exact.decisions.zero import is_zero
from symctl.exact.facts import Role
from symctl.exact.fields.generators import NotRationalError
from symctl.exact.fields.rewrite import conjugate, is_real
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.inputs.kinds.basic import Function, Values
from symctl.matrices.formulas import conclude
from symctl.matrices.inverses.polynomial import polynomial_in
from symctl.notation import boxes
from symctl.notation.forms.arithmetic import size_of
from symctl.notation.forms.basic import Form, Label, hold, multiply, over, raised
from symctl.notation.forms.functions import Applied, Signal
from symctl.notation.formulas import label
from symctl.notation.print.plain import to_plain
from symctl.steps.roots import minus
from symctl.trace.sentences import Sentence, counted, sentence
from symctl.trace.tracer import Tracer

POLES = Values("the wanted poles, one for each state", optional=True, unordered=True)
POLYNOMIAL = Function(
    "the wanted characteristic polynomial, in place of poles",
    optional=True,
    variables=("s", "z", "lambda", "x"),
)


@dataclass(frozen=True)
class Wanted:
    """A monic polynomial with its name, and the poles or the polynomial that it was given as."""

    polynomial: Polynomial
    letter: str
    poles: tuple[Expr, ...] = ()
    typed: Polynomial | None = None

    @property
    def x(self) -> Symbol:
        return self.polynomial.x

    def at(self, A: Label) -> Form:
        """The polynomial of a matrix."""
        return Applied(boxes.name(self.letter), (A,), self._of_matrix)

    def _of_matrix(self, A: Matrix) -> Matrix:
        return polynomial_in(self.polynomial, label("A", A)).value

    @property
    def named(self) -> Label:
        return label(Signal(self.letter, hold(self.x), self.x), self.polynomial)


def from_roots(roots: Iterable[Expr], x: Symbol) -> Polynomial:
    product = Polynomial((S.One,), x)
    for root in roots:
        product = product * Polynomial.from_coefficients([1, -root], x)
    return product


def has_no_imaginary_part(values: Iterable[Expr]) -> bool:
    """A square root of a parameter passes: it is real wherever the problem means it to be."""
    return all(is_real(v) or is_zero(v - conjugate(v)) for v in map(_with_real_radicals, values))


def _with_real_radicals(value: Expr) -> Expr:
    radicals = [p for p in value.atoms(sp.Pow) if p.base.free_symbols and not p.exp.is_Integer]
    return value.xreplace({p: sp.Dummy() for p in radicals if not p.has(sp.I)})


def wanted_polynomial(
    t: Tracer,
    A: Matrix,
    B: Matrix,
    poles: Sequence[Expr] | None,
    polynomial: Expr | None,
    time: str,
) -> Wanted:
    """Check what was asked for against the pair. No step is traced."""
    if (poles is None) == (polynomial is None):
        raise InputError("give either poles or polynomial" + ", not both" * (poles is not None))
    real = has_no_imaginary_part([*A.flat(), *B.flat()])
    letter = t.names.usual("phi")
    if poles is None:
        typed = _typed(polynomial, t.variable_of("polynomial"), A, B, time)
        if real and not has_no_imaginary_part(typed.monic().coefficients):
            raise InputError("the polynomial must have real coefficients, for the gain to be real")
        return Wanted(typed.monic(), letter, typed=typed)
    if len(poles) != A.rows:
        raise InputError(
            f"A is {size_of(A)}, so it takes {counted(A.rows, 'pole')}, not {len(poles)}; "
            "list a repeated pole as often as it repeats"
        )
    x = t.symbol(Role.VARIABLE, "z" if time == "discrete" else "s", "lambda")
    product = from_roots(poles, x)
    if real and not has_no_imaginary_part(product.coefficients):
        lone = next((g[0] for g in _real_groups(poles) if not _is_closed(g)), poles[0])
        raise InputError(
            "complex poles must come in conjugate pairs, for the gain to be real, "
            f"but {to_plain(lone)} lacks its partner {to_plain(_mirrored(lone))}"
        )
    return Wanted(product, letter, tuple(poles))


def _typed(value: Expr, x: Symbol, A: Matrix, B: Matrix, time: str) -> Polynomial:
    if A.has(x) or B.has(x):
        raise InputError(f"{x} is the variable of the polynomial, so no matrix may hold it")
    if time == "discrete" and x.name == "s":
        raise InputError("the polynomial is in s, but time is discrete; write it in z")
    try:
        typed = Polynomial.of(value, x)
    except NotRationalError:
        raise InputError(f"polynomial must hold only whole, positive powers of {x}") from None
    if typed.degree != A.rows:
        raise InputError(
            f"A is {size_of(A)}, so the polynomial must have degree {A.rows}, "
            f"not {max(typed.degree, 0)}"
        )
    return typed


def _real_groups(poles: Sequence[Expr]) -> list[tuple[Expr, ...]]:
    """Each pole with its conjugate, if it is complex and has one."""
    left, groups = list(poles), []
    while left:
        group = [pole := left.pop(0)]
        if not has_no_imaginary_part([pole]):
            mirror = _mirrored(pole)
            group += [p for p in left if is_zero(p - mirror)][:1]
            if len(group) == 2:
                left.remove(group[1])
        groups.append(tuple(group))
    return groups


def _mirrored(pole: Expr) -> Expr:
    return pole.xreplace({sp.I: -sp.I}) if pole.free_symbols else conjugate(pole)


def _is_closed(group: tuple[Expr, ...]) -> bool:
    return len(group) == 2 or has_no_imaginary_part(group)


def real_factors(wanted: Wanted) -> list[Polynomial]:
    """Factors that can be placed apart with a real gain, each as often as it repeats."""
    if not wanted.poles:
        found = [f for f, count in wanted.polynomial.factor() for _ in range(count)]
    else:
        found = [from_roots(group, wanted.x) for group in _real_groups(wanted.poles)]
    # Here a square root of unknown sign does not pass: the whole polynomial needs no condition.
    real = all(is_real(c) or is_zero(c - conjugate(c)) for f in found for c in f.coefficients)
    return found if real else [wanted.polynomial]


def show_wanted(t: Tracer, wanted: Wanted) -> None:
    """A step that multiplies the poles out, or makes the given polynomial monic."""
    name, polynomial = wanted.named.name, wanted.polynomial
    if wanted.typed is not None:
        t.step("place.wanted", "Write out the wanted polynomial.")
        if wanted.typed.leading == 1:
            t.let(name, polynomial)
        else:
            t.say("A characteristic polynomial has leading coefficient 1, so divide by it.")
            t.let(name, over(wanted.typed, wanted.typed.leading), polynomial)
    else:
        t.step("place.wanted", "Form the wanted polynomial.", "Its roots are the wanted poles.")
        powers = Counter(wanted.poles).items()
        sides = [multiply(raised(minus(wanted.x, pole), count) for pole, count in powers)]
        if 1 < len(factors := real_factors(wanted)) < len(wanted.poles):
            sides.append(multiply(raised(f, count) for f, count in Counter(factors).items()))
        conclude(t, name, sides, polynomial)
    for power in sorted(polynomial.expr.atoms(sp.Pow), key=sp.default_sort_key):
        if power.exp.is_Rational and power.exp.q > 1 and power.base.free_symbols:
            t.require(power.base, ">=")  # or the gain would not be real


def as_asked(t: Tracer, wanted: Wanted) -> Sentence:
    """For the problem statement: the poles or the polynomial, as they were typed."""
    if not wanted.poles:
        return sentence("the characteristic polynomial {p}", p=t.given("polynomial").content)
    typed = list(t.given("poles").content.children())
    return sentence("the pole" + "s" * (len(typed) > 1) + " {poles}", poles=typed)
