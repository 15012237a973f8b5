"""Running an operation on a posed problem."""
