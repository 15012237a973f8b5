"""From a derivation to a page that fits, whatever the format."""
