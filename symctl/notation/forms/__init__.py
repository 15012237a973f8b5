"""Forms: mathematics as it is written, which can both be laid out and evaluated."""
