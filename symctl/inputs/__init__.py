"""Declaring what an operation takes, and posing a problem to it."""
