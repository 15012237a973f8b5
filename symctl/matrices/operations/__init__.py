"""One module for each operation on matrices."""
