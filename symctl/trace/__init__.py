"""Derivations: steps and claims, the checker and the tracer."""
