"""The response of a system to an input and an initial state."""
