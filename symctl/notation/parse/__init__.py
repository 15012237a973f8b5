"""The grammar, from tokens to forms."""
