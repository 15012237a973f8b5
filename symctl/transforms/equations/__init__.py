"""Linear difference and differential equations, and convolution."""
