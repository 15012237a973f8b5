"""From G(s) to the z-transform of its samples: holds, delays, the table and residues."""
