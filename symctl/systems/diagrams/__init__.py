"""Block diagrams, given as one equation for each signal."""
