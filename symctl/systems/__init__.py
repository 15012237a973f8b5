"""Systems: transfer functions, state space, sampling and stability."""
