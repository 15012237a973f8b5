"""From a derivation to a page, and from pages to a document."""
