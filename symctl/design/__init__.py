"""Design: controllability, pole placement, Lyapunov and Riccati equations."""
