"""The theorems of the z-transform: `t.cite(THEOREMS["delay"].statement(k=k))`."""

from __future__ import annotations

import sympy as sp

from symctl.notation.big_operators import around, integral, limit, summed
from symctl.notation.forms.basic import Group
from symctl.notation.forms.calculus import Derivative
from symctl.notation.formulas import formula
from symctl.transforms.tables import Theorem

_a, _z = sp.symbols("a z")

THEOREMS = {
    "definition": Theorem("Definition", "x(k)", summed(formula("x(k) z^-k"), "k = 0")),
    "linearity": Theorem("Linearity", "a x(k) + b y(k)", "a X(z) + b Y(z)"),
    "delay": Theorem("Delay", "x(k - n) step(k - n)", "z^-n X(z)", "$n = 0, 1, ...$"),
    "advance": Theorem(
        "Advance",
        "x(k + n)",
        formula("z^n") * Group(formula("X(z)") - summed(formula("x(m) z^-m"), "m = 0", "n - 1")),
        "$n = 1, 2, ...$",
    ),
    "scaling": Theorem("Scaling", "a^k x(k)", "X(z/a)", "$a != 0$"),
    "damping": Theorem("Damping", "e^(-a k T) x(k)", "X(z e^(a T))"),
    "differentiation": Theorem(
        "Complex differentiation", "k x(k)", -(formula("z") * Derivative(formula("X(z)"), _z))
    ),
    "integration": Theorem(
        "Complex integration",
        formula("x(k)/k") * formula("step(k - 1)"),
        integral(formula("X(w)/w"), "w", "z", sp.oo),
        "$x(0) = 0$",
    ),
    "partial": Theorem(
        "Partial differentiation",
        Derivative(formula("x(k, a)"), _a, partial=True),
        Derivative(formula("X(z, a)"), _a, partial=True),
    ),
    "backward-difference": Theorem(
        "Backward difference", "x(k) - x(k - 1)", "(1 - z^-1) X(z)", "$x(-1) = 0$"
    ),
    "forward-difference": Theorem("Forward difference", "x(k + 1) - x(k)", "(z - 1) X(z) - z x(0)"),
    "sum": Theorem(
        "Sum", summed(formula("x(m)"), "m = 0", "k"), formula("z/(z - 1)") * formula("X(z)")
    ),
    "convolution": Theorem(
        "Convolution", summed(formula("x(m) y(k - m)"), "m = 0", "k"), "X(z) Y(z)"
    ),
    "product": Theorem(
        "Product",
        "x(k) y(k)",
        around(formula("X(w) Y(z/w)/w"), "w"),
        "where both converge",
    ),
    "parseval": Theorem(
        "Parseval",
        summed(formula("x(k)^2"), "k = 0"),
        around(formula("X(z) X(z^-1)/z"), "z"),
        "poles of $X$ in $abs(z) < 1$",
        "=",
    ),
    "initial-value": Theorem("Initial value", "x(0)", limit(formula("X(z)"), "z", sp.oo), "", "="),
    "final-value": Theorem(
        "Final value",
        limit(formula("x(k)"), "k", sp.oo),
        limit(formula("(z - 1) X(z)"), "z", 1),
        "poles of $(z - 1) X$ in $abs(z) < 1$",
        "=",
    ),
}
