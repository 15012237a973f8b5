"""The controllable canonical form of a pair, with any number of inputs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from sympy import ImmutableMatrix as Matrix

from symctl.design.structure.inverting import as_inverse, invert, show_inverse
from symctl.display.room import Order, is_bulky
from symctl.exact import linear
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, raised
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import formula, label, supplied
from symctl.systems.realising.krylov import krylov, krylov_blocks
from symctl.trace.briefly import define_briefly, let_briefly
from symctl.trace.sentences import counted
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class Canonical:
    """The pair in the coordinates x = Tξ. States that no input reaches come last."""

    T: Label
    inverse: Label
    A: Label
    B: Label
    indices: tuple[int, ...]

    @property
    def active(self) -> list[int]:
        """The inputs that keep a column."""
        return [i for i, count in enumerate(self.indices) if count]

    @property
    def free_rows(self) -> list[int]:
        return last_rows(self.indices)


def last_rows(indices: Sequence[int]) -> list[int]:
    """The last row of each block, counted from 0."""
    return [total - 1 for total in accumulate(count for count in indices if count)]


def scan(A: Matrix, B: Matrix) -> tuple[int, ...]:
    """How many columns each input keeps, for general values of the parameters."""
    if linear.is_rational(A) and linear.is_rational(B):
        inputs = [column % B.cols for column in linear.rref(krylov(A, B, A.rows))[1]]
        return tuple(map(inputs.count, range(B.cols)))
    indices, kept = [0] * B.cols, list[Matrix]()
    waiting = [(i, B[:, i]) for i in range(B.cols)]
    while waiting and len(kept) < A.rows:
        i, column = waiting.pop(0)
        if linear.rank(linear.from_columns([*kept, column])) > len(kept):
            kept.append(column)
            indices[i] += 1
            waiting.append((i, linear.product(A, column)))
    return tuple(indices)


def filled(product: Form) -> list[Form]:
    """A product, and then its numbers if they fit on a line."""
    small = all(
        max(part.value.shape) <= Order.BY_HAND for part in product.walk() if isinstance(part, Label)
    )
    return [product, product.filled()] if small else [product]


def find_canonical(t: Tracer, A: Label, B: Label, name: str | None = None) -> Canonical:
    """Steps to the canonical form. Unit vectors stand in for what the inputs do not reach."""
    indices = scan(A.value, B.value)
    name = name or t.names.usual("T")
    F = _keep_columns(t, A, B, indices)
    inverse = _stack_rows(t, A, F, indices, name)
    t.step("canonical.transform", "Change the coordinates.")
    t.say("Invert {P} to get {T}, and put $x = {T} xi$.", P=inverse, T=formula(name))
    T = show_inverse(t, inverse, name)
    new_A, new_B = inverse * A * T, inverse * B
    form = Canonical(
        T,
        inverse,
        let_briefly(t, r"\hat A", new_A, new_A.value),
        let_briefly(t, r"\hat B", new_B, new_B.value),
        indices,
    )
    _describe(t, form)
    return form


Columns = dict[tuple[int, int], Form]
"""The columns of B, AB, … by input and power."""


def _columns(A: Label, B: Label, indices: tuple[int, ...]) -> Columns:
    """Those that each input keeps, and the first that it drops."""
    columns: Columns = {}
    for i, count in enumerate(indices):
        b = B if B.value.cols == 1 else label(f"b{i + 1}", B.value[:, i])
        for power, value in enumerate(krylov_blocks(A.value, b.value, count + 1)):
            columns[i, power] = supplied(multiply([raised(A, power), b]), value)
    return columns


def _keep_columns(t: Tracer, A: Label, B: Label, indices: tuple[int, ...]) -> Label:
    n, kept = A.value.rows, sum(indices)
    places = [(i, power) for i, count in enumerate(indices) for power in range(count)]
    every = _columns(A, B, indices)
    if indices == (n,):
        t.step("canonical.columns", "Form the controllability matrix.")
    else:
        t.step("canonical.columns", "Choose independent columns.")
        _show_scan(t, A, B, indices, every)
    columns = [every[place] for place in places]
    if kept < n:
        unit = linear.identity(n)
        beside = linear.from_columns([*(column.value for column in columns), unit])
        extra = [j - kept for j in linear.rref(beside)[1][kept:]]
        columns += [label(f"e{j + 1}", unit[:, j]) for j in extra]
        t.say("They span too little, so complete them with {e} from $I$.", e=columns[kept:])
    joined = array([columns])
    return let_briefly(t, "F", joined, joined.value)


def _show_scan(t: Tracer, A: Label, B: Label, indices: tuple[int, ...], columns: Columns) -> None:
    """Each column in turn, until there are enough. A dropped one ends its input's chain."""
    t.say(
        "Go through the columns of ${B}, {A} {B}$, … from the left, and keep each that is "
        "independent of those before it. Once a column is dropped, so are its products with {A}.",
        A=A,
        B=B,
    )
    rows, kept = [], list[Form]()
    bulky = is_bulky(linear.from_columns([column.value for column in columns.values()]))
    for power, i in sorted((p, i) for i, count in enumerate(indices) for p in range(count + 1)):
        if len(kept) == A.value.rows:
            break
        column = columns[i, power]
        shown = column if bulky else t.claim([column, hold(column.value.T).T])
        if power < indices[i]:
            kept.append(column)
            rows.append([shown, "keep", ""])
        else:
            because = t.claim([column, _combination(column, kept)])
            rows.append([shown, "drop", "it depends on those kept" if bulky else because])
    dropped = any(row[1] == "drop" for row in rows)
    t.table(["column", "choice", "because"][: 2 + dropped], [r[: 2 + dropped] for r in rows])
    if len(indices) > 1:
        counts = [Chain((formula(f"n{i}"), hold(c)), ("=",)) for i, c in enumerate(indices, 1)]
        t.say("The inputs keep {counts} columns. Group these by input.", counts=counts)


def _combination(column: Form, kept: list[Form]) -> Form:
    if not kept:
        return hold(0)
    weights = linear.solve(linear.from_columns([k.value for k in kept]), column.value)
    assert weights is not None
    return add(multiply([w, k]) for w, k in zip(weights, kept, strict=True) if w != 0)


def _stack_rows(t: Tracer, A: Label, F: Label, indices: tuple[int, ...], name: str) -> Label:
    n, ends = A.value.rows, last_rows(indices)
    active = [i for i, count in enumerate(indices) if count]
    t.step("canonical.invert", "Invert $F$.")
    inverse = invert(t, F).value
    t.step("canonical.rows", "Build ${T}^-1$ row by row.", T=formula(name))
    if len(ends) == 1:
        t.say("Take row {r} of $F^-1$.", r=ends[0] + 1)
    elif ends:
        t.say("Take rows {r} of $F^-1$, where the groups end.", r=[end + 1 for end in ends])
    rows = []
    for i, end in zip(active, ends, strict=True):
        f = let_briefly(t, "f" if len(indices) == 1 else f"f{i + 1}", inverse[end, :])
        products = enumerate(krylov_blocks(A.value.T, f.value.T, indices[i]))
        rows += [supplied(multiply([f, raised(A, k)]), value.T) for k, value in products]
    if max(indices) > 1:
        t.say(
            "Follow {which} with its products by {A}, until its block has a row for each column "
            "kept. Then {A} carries each row of a block into the next.",
            which="it" if len(ends) == 1 else "each",
            A=A,
        )
    if others := [label(f"g{j + 1}", inverse[j, :]) for j in range(len(rows), n)]:
        t.say("End with {g}, the rest of $F^-1$, which no input affects.", g=others)
    stacked = array([[row] for row in (*rows, *others)])
    return define_briefly(t, as_inverse(name, stacked.value), *[stacked] * (n > 1))


def _describe(t: Tracer, form: Canonical) -> None:
    rows = [row + 1 for row in form.free_rows]
    if form.indices == (form.A.value.rows,):
        t.say(
            "The last row of {A} holds the coefficients of its characteristic polynomial, "
            "negated and from the constant term up.",
            A=form.A,
        )
    elif rows:
        t.say(
            "The input enters only {noun} {rows}, the free {noun} of {A}."
            + " Each other row of a block is a shift." * (max(form.indices) > 1),
            noun=counted(len(rows), "row").split()[1],
            rows=rows,
            A=form.A,
        )
