"""Balls that are proved to hold a value. They refute and round; they never show equality alone."""
