"""Rank, subspaces and orthogonality: the steps that those operations share."""
