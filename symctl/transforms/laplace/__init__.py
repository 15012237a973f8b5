"""The Laplace transform and its inverse."""
