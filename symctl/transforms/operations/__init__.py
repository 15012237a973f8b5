"""One module for each operation on transforms."""
