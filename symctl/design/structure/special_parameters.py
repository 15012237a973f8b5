"""The parameter values at which a pair is less controllable than in general."""

from __future__ import annotations

import sympy as sp

from symctl.design.structure.pairs import Pair
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import require_nonzero
from symctl.exact.facts import Role
from symctl.matrices.spaces.rank_by_parameter import RankDrop, describe_drops, find_drops
from symctl.notation.forms.basic import Label
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.steps.roots import describe_roots, find_roots, introduce_names
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.tracer import Tracer


def find_special_values(t: Tracer, pair: Pair, M: Label) -> Sentence:
    """Add to the current step where the rank of M drops, and which modes are hidden there.

    Records that the parameters have none of those values.
    """
    drops = find_drops(t, M, "S")
    words = describe_drops(drops)
    for drop in drops:
        if not drop.locus.equations:
            words += _hidden_there(t, pair, drop)
    for drop in drops:
        gaps = [condition.difference for condition in drop.locus.conditions]
        require_nonzero(gaps[0] if len(gaps) == 1 else sp.Add(*(gap**2 for gap in gaps)))
    return words


def _hidden_there(t: Tracer, pair: Pair, drop: RankDrop) -> Sentence:
    A, B = (label(form.name, drop.locus.put(form.value)) for form in (pair.A, pair.B))
    there, x = Pair(A, B, pair.dual), t.symbol(Role.VARIABLE, "lambda", "mu")
    there_at = list(drop.locus.conditions)
    with t.facts.provisional():
        polynomial = there.hidden_polynomial(x)
        factors = find_roots(t, polynomial, "lambda")
        words = sentence(
            "At {where} the hidden part has {modes}.",
            where=there_at,
            modes=describe_roots(factors, "eigenvalue"),
        )
        t.say(words)
        introduce_names(t, factors)
        for factor in (factor for factor in factors if not factor.is_named):
            test = there.stacked([there.pencil(factor.roots[0]), B])
            t.compare(call("rank", test), "=", call("rank", tidy(test.value)), "<", pair.n)
    return words
