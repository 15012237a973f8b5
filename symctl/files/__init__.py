"""Problem files, and the worker processes that solve them."""
