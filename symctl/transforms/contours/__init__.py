"""Functions of a complex variable: series, singularities, residues and circles."""
