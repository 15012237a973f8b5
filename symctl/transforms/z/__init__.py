"""The z-transform and its inverse."""
