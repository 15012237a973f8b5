"""Exact arithmetic: fields, roots, and zero and sign tests with three outcomes."""

from symctl.exact import recursion
from symctl.exact.decisions import signs
from symctl.exact.enclosures import decimals
from symctl.exact.fields import normal_form
from symctl.exact.ranges import intervals

recursion.signs = signs.signs
recursion.factors = normal_form.factors
recursion.expanded = normal_form.expanded
recursion.terms_with_roots = normal_form.terms_with_roots
recursion.signs_on_intervals = intervals.signs_on_intervals
recursion.to_float = decimals.to_float
