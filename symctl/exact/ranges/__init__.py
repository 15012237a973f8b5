"""Sets of parameter values."""
