"""Computing in a field, and writing the outcome as a person would."""
