"""Building the field that some values generate, on FLINT's polynomials."""
