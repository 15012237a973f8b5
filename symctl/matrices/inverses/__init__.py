"""Inverses and resolvents: one file for each method, and `choice` to pick among them."""
