"""Between transfer functions and their realisations."""
