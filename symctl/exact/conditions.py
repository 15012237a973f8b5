"""Recording what a solution has to assume about its parameters."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy as sp
from sympy import Expr, S

from symctl.errors import InputError
from symctl.exact.arithmetic.tidy import real_imaginary
from symctl.exact.atoms import Root, ordered, symbols_in, unfold
from symctl.exact.decisions.signs import signs
from symctl.exact.entries import entries_of
from symctl.exact.facts import SIGNS_OF, Condition, Facts, assuming, current, remembered
from symctl.exact.fields.factoring import norm
from symctl.exact.fields.generators import generators_for
from symctl.exact.fields.normal_form import expanded, factors
from symctl.exact.fields.rewrite import is_real, rewrite

_MIRRORED = {"<": ">", ">": "<", "<=": ">=", ">=": "<=", "!=": "!=", "=": "="}


def parameters(value: Expr) -> set[sp.Symbol]:
    entries = entries_of(value) if isinstance(value, sp.MatrixBase) else [value]
    symbols = frozenset[sp.Symbol]().union(*(symbols_in(e) for e in entries if not e.is_Rational))
    return {x for x in symbols if x not in current().roles and not x.is_Dummy}


def balanced(value: Expr, relation: str) -> Condition:
    """`value relation 0`, with the negative terms taken across: a != b."""
    terms = sp.Add.make_args(expanded(value).as_content_primitive()[1])
    left = sp.Add(*(t for t in terms if not t.could_extract_minus_sign()))
    right = sp.Add(*(-t for t in terms if t.could_extract_minus_sign()))
    swap = not left.free_symbols or (
        relation == "!=" and right.free_symbols and ordered([left, right])[0] == right
    )
    if swap:
        left, right, relation = right, left, _MIRRORED[relation]
    constant, rest = left.as_coeff_Add()
    scale, rest = rest.as_coeff_Mul()
    if not right.free_symbols and scale > 0:
        left, right = rest, (right - constant) / scale
    return Condition(left, relation, right)


@remembered
def vanishing_factors(value: Expr) -> list[Expr]:
    """The factors of a value, in the parameters alone, that are not known to be nonzero."""
    if not parameters(value):
        return []
    found: list[Expr] = []
    for piece, count in factors(unfold(value))[1]:
        if count < 0 or not piece.free_symbols or parameters(piece) != piece.free_symbols:
            continue
        if piece.has(Root):
            found += vanishing_factors(_norm(piece))
        elif isinstance(piece, sp.Abs) or piece.is_Pow:
            found += vanishing_factors(piece.args[0])
        elif not isinstance(piece, sp.exp) and 0 in signs(piece):
            found += [piece] if is_real(piece) else _of_complex(piece)
    return found


def _norm(value: Expr) -> Expr:
    rewritten = rewrite(value)
    generators = generators_for([rewritten], related=False)
    product = norm(generators.tower, generators.element(rewritten).numerator)
    return generators.polynomial_value(product)


def _of_complex(piece: Expr) -> list[Expr]:
    """A complex value is zero only where both of its parts are."""
    if piece.has(sp.I) and is_real(piece.xreplace({sp.I: S.One})):
        real, imaginary = real_imaginary(piece)
        if not all(vanishing_factors(part) for part in (real, imaginary) if part != 0):
            return []
        if len(piece.free_symbols) == 1 and 0 not in signs(real**2 + imaginary**2):
            return []
    return [piece]


def require_nonzero(value: Expr) -> list[Condition]:
    """Record the conditions under which the value is not zero, and return the new ones."""
    added = []
    for piece in vanishing_factors(value):
        if 0 in signs(piece) and (condition := balanced(piece, "!=")) not in current().known:
            current().record(condition)
            added.append(condition)
    return added


def require_defined(value: Any) -> None:
    """Record that nothing is zero which a value, a matrix or a tuple of them divides by."""
    for part in value if isinstance(value, tuple) else (value,):
        if isinstance(part, sp.Basic) and parameters(part):
            divisors = {power.base for power in part.atoms(sp.Pow) if power.exp.is_negative}
            for divisor in ordered(divisors):
                require_nonzero(divisor)


def require(value: Expr, relation: str) -> Condition | None:
    """Record `value relation 0`, unless it is already known. Returns the new condition."""
    found = signs(value)
    if found <= SIGNS_OF[relation]:
        return None
    constant, pieces = factors(value)
    direction, kept = int(sp.sign(constant)), S.One
    for piece, count in pieces:
        known = signs(piece)
        if known in ({1}, {-1}):
            direction *= min(known) ** abs(count)
        elif relation in "<>" and (
            isinstance(piece, sp.Abs) or (count % 2 == 0 and is_real(piece))
        ):
            require_nonzero(piece)
        else:
            kept *= piece ** abs(count)
    if not kept.free_symbols and signs(kept * direction) <= SIGNS_OF[relation]:
        return None
    if not kept.free_symbols or not found & SIGNS_OF[relation]:
        raise InputError(f"the solution needs {value} {relation} 0, which does not hold")
    condition = balanced(kept * direction, relation)
    current().record(condition)
    drop_implied(lambda other: other.relation == "!=")
    return condition


def imply(value: Expr, relation: str = ">") -> None:
    """Tell the sign test of `value relation 0`, which is a theorem and so is not shown."""
    if value.free_symbols and not signs(value) <= SIGNS_OF[relation]:
        current().imply(Condition(value, relation, S.Zero))


def drop_implied(may_go: Callable[[Condition], bool] = lambda _: True) -> None:
    """Withdraw the conditions that follow from the others: a != 0 beside a > 0."""
    facts = current()
    for condition in filter(may_go, facts.conditions):
        # The theorems are left out, since they may rest on this very condition.
        others = (c for c in (*facts.assumed, *facts.conditions) if c != condition)
        with assuming(Facts(others, facts.roles)):
            follows = signs(condition.difference) <= condition.signs
        if follows:
            facts.withdraw(condition)
