"""What the inputs can move and the outputs can see: the tests, Gramians and decompositions."""
