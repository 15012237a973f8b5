"""Exact arithmetic: fields, roots, and zero and sign tests with three outcomes."""
