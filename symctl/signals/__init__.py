"""Sums of modes and piecewise signals, in continuous or in discrete time."""
