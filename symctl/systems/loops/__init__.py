"""Feedback loops whose error is sampled."""
