"""From a continuous system to a discrete one: holds, substitutions and pole matching."""
