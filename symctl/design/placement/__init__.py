"""Pole placement: the canonical form of a pair, and the gains that move its poles."""
