"""Derivations: steps and claims, the checker, the tracer, and the declaration of an operation."""
