"""One module for each design operation."""
