"""The algebraic Riccati equation: the problem, two ways to solve it, and the proof."""
