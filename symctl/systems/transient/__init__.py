"""The highest point of a step response."""
