"""From pages to a document in each format."""
