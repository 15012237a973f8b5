"""The kinds of input and result: how each is read, and how two are compared."""
