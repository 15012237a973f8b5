"""Printing boxes and forms: LaTeX, MathML, the terminal, and text that can be read back."""
