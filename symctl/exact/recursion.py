"""What the lower modules of `exact` ask of the higher ones, which this package's __init__ supplies.

A value is decided in the field of its rewritten atoms, and rewriting an atom such as sqrt(u) takes
decisions about u. Each question is about a part of the value, or a value with fewer symbols, so the
recursion ends. These are its only ways back up; every import runs down.
"""

from __future__ import annotations

from collections.abc import Callable

from sympy import Expr

signs: Callable[[Expr], frozenset[int]]
factors: Callable[[Expr], tuple[Expr, list[tuple[Expr, int]]]]
expanded: Callable[[Expr], Expr]
terms_with_roots: Callable[[Expr], tuple[Expr, ...]]
signs_on_intervals: Callable[[Expr], frozenset[int]]
to_float: Callable[[Expr, int], Expr]
