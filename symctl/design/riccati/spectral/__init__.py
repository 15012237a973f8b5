"""The Riccati equation by the stable invariant subspace of its Hamiltonian matrix or pencil."""

from symctl.design.riccati.spectral.method import solve_spectral

__all__ = ["solve_spectral"]
