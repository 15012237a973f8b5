"""Notation: text is read into forms, and forms are laid out as LaTeX or terminal text."""
