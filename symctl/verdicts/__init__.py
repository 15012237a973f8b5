"""Judging a user's answer."""
