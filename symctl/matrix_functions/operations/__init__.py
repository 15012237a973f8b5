"""One module for each function of a matrix."""
