"""Where the roots of a polynomial lie, as steps and as a check."""
