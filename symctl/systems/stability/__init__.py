"""The tables of Routh and Jury: counting roots, and the range of a gain."""
