"""The hand method: one scalar equation for each entry of P, solved one at a time."""
