"""Textbook moves that several families of operations make."""
