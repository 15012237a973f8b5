"""One module for each operation on systems."""
