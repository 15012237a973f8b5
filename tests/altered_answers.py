"""A solution's own answer, rounded or made wrong. NumPy says what is wrong, not our zero test."""

import random
import re
from itertools import product

import numpy as np
import sympy as sp

from symctl.exact.atoms import Delta, Impulse, Root, Step, unfold
from symctl.exact.ranges.regions import Region
from symctl.notation.print.plain import to_plain

_CLEARLY = 0.01  # ten times the tolerance


def _each(change, value):
    if isinstance(value, sp.MatrixBase):
        return value.applyfunc(change)
    if isinstance(value, tuple):
        return tuple(_each(change, item) for item in value)
    if isinstance(value, Region):
        return Region.of(
            [[change(c.left), c.relation, change(c.right)] for c in alternative]
            for alternative in value.alternatives
        )
    return change(value) if isinstance(value, sp.Expr) else value


def _evaluated(number):
    return sp.N(number.xreplace({root: root.evalf(60) for root in number.atoms(Root)}), 40)


def in_four_digits(results):
    """The results that have something to round."""
    return {name: text for name, value in results.items() if (text := _rounded(value))}


def _rounded(value):
    """The value as text, each constant that is not a whole number being a decimal."""
    decimals = []

    def real(number):
        if abs(number - round(number)) < 1e-25:
            return sp.Integer(round(number))
        decimals.append(f"{float(abs(number)):#.4g}".replace("e+", "e"))
        return sp.sign(number) * sp.Symbol(f"Q{len(decimals) - 1}")

    def change(part):
        if part.is_Atom and not part.is_finite:
            return part
        if not part.free_symbols:
            x, y = _evaluated(part).as_real_imag()
            return real(x) + sp.I * real(y)
        if isinstance(part, (Step, Delta, Impulse)) or part.is_Symbol:
            return part
        if part.is_Pow and part.exp.is_Rational:
            return change(part.base) ** part.exp
        if part.is_Add or part.is_Mul:
            constant = part.func(*(a for a in part.args if not a.free_symbols))
            return part.func(change(constant), *(change(a) for a in part.args if a.free_symbols))
        return part.func(*map(change, part.args))

    changed = _each(lambda part: change(unfold(part)), value)
    if not decimals:
        return None
    return re.sub(r"Q_?(\d+)", lambda m: f"({decimals[int(m[1])]})", to_plain(changed))


def _numbers(value, time=1):
    """The value as a complex array, with a fixed number for each parameter."""

    def number(entry):
        entry = unfold(sp.S(entry))
        point = {
            x: sp.Integer(time) if x.name in "knt" else sp.Rational(sum(map(ord, x.name)), 89)
            for x in entry.free_symbols
        }
        entry = entry.replace(Impulse, lambda *_: sp.S.Zero).xreplace(point)
        return complex(_evaluated(entry))

    rows = value.tolist() if isinstance(value, sp.MatrixBase) else [[value]]
    return np.array([[number(entry) for entry in row] for row in rows])


def _differ(a, b):
    return bool(np.abs(a - b).max() > _CLEARLY * max(np.abs(a).max(), np.abs(b).max(), 1e-9))


def _leaves_span(old, new):
    sizes = np.linalg.svd(np.hstack([old, new]), compute_uv=False)
    return (sizes > _CLEARLY * sizes[0]).sum() > old.shape[1]


def _transfer(m):
    s = (0.3 + 0.7j) * np.eye(len(m["A"]))
    return m["C"] @ np.linalg.solve(s - m["A"], m["B"]) + m["D"]


def _breaks_property(operation, name, given, old, new):
    """Whether a result that is not unique has lost its defining property."""
    X, Y, A = old[name], new[name], given.get("A")
    if operation in ("tf-to-ss", "state-space"):
        return _differ(_transfer(old), _transfer(new))
    if name in ("Q", "U", "V"):
        return _differ(Y.conj().T @ Y, np.eye(Y.shape[1]))
    if name in ("nullspace", "range", "row_space", "left_nullspace"):
        return _leaves_span(X, Y)
    if name in ("eigenvectors", "left_eigenvectors"):
        A, Y = (A, Y) if name == "eigenvectors" else (A.T, Y.T)
        return any(_leaves_span(v[:, None], A @ v[:, None]) for v in Y.T)
    if name == "T":
        return _differ(A @ Y, Y @ old["J" if operation == "jordan" else "A"])
    if name == "P":  # in continuous and in discrete time alike
        return _differ(A.T @ X + X @ A, A.T @ Y + Y @ A) and _differ(
            A.T @ X @ A - X, A.T @ Y @ A - Y
        )
    if operation == "servo":  # one input leaves no freedom
        return len(X) == 1 and _differ(X, Y)
    if name == "K":
        return _differ(np.poly(A - given["B"] @ X), np.poly(A - given["B"] @ Y))
    if name == "L":
        return _differ(np.poly(A - X @ given["C"]), np.poly(A - Y @ given["C"]))
    assert operation == "kalman-decomposition", f"{name} of {operation} needs an oracle"
    return _differ(X, Y)  # T is given, and fixes the rest


def _mutated(value, generator):
    """The value with one entry changed, and that entry before and after."""
    if isinstance(value, tuple) and value:
        n = generator.randrange(len(value))
        item, before, after = _mutated(value[n], generator)
        return (*value[:n], item, *value[n + 1 :]), before, after
    if isinstance(value, sp.MatrixBase) and len(value):
        n, changed = generator.randrange(len(value)), sp.Matrix(value)
        changed[n], before, after = _mutated(value[n], generator)
        return sp.ImmutableMatrix(changed), before, after
    if (
        isinstance(value, sp.MatrixBase)
        or not isinstance(value, sp.Expr)
        or value.has(sp.oo, -sp.oo, sp.zoo)
    ):
        return value, 0, 0
    term = generator.choice(sp.Add.make_args(value))
    changed = value + (term * generator.choice([-2, sp.Rational(1, 7)]) or sp.Rational(2, 7))
    return changed, value, changed


def _moved(region, generator):
    """The region with one bound moved, if that changes which sample points are inside."""
    if not region.conditions:
        return None
    chosen = generator.choice(region.conditions)
    moved = Region.of(
        [[c.left, c.relation, c.right + int(c == chosen)] for c in alternative]
        for alternative in region.alternatives
    )
    symbols = sorted(region.free_symbols, key=str)
    points = [np.random.default_rng(n).uniform(-10, 10, 2000) for n in range(len(symbols))]

    def inside(found):
        def holds(c):
            gap = sp.lambdify(symbols, sp.N(unfold(c.difference)))(*points)
            return np.isin(np.sign(gap), list(c.signs))

        return np.any([np.all(list(map(holds, a)), axis=0) for a in found.alternatives], axis=0)

    return moved if (inside(region) != inside(moved)).sum() > 10 else None


def _other_word(kind, value, generator):
    """None for a result that is not in words."""
    if isinstance(value, bool):
        return not value
    if isinstance(value, str):
        return generator.choice([word for word in kind.options if word != value])
    if value and isinstance(value, tuple) and isinstance(value[0], str):
        return generator.sample(value, len(value) - 1) or None
    return None


def wrong_answer(posed, values, seed, names=None):
    """One of these results with a wrong value, if one is found."""
    generator, operation = random.Random(seed), posed.operation
    names = names or generator.sample(list(values), len(values))
    for name, _ in product(names, range(4)):
        if isinstance(values[name], Region) and (moved := _moved(values[name], generator)):
            return {name: to_plain(moved)}
        if name == "line" and not values[name].is_Add:  # an equation, which a factor leaves alone
            continue
        changed, before, after = _mutated(values[name], generator)
        if not any(_differ(_numbers(before, k), _numbers(after, k)) for k in (1, 4)):
            continue
        kind = operation.results[name]
        if kind.unique:
            return {name: changed}
        given, old = (
            {n: _numbers(v) for n, v in found.items() if isinstance(v, sp.MatrixBase)}
            for found in (posed.inputs, values)
        )
        if _breaks_property(operation.name, name, given, old, {**old, name: _numbers(changed)}):
            return {name: changed}
    for name in names:
        if (word := _other_word(operation.results[name], values[name], generator)) is not None:
            return {name: word}
    return {}
