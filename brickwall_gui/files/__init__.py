"""Everything that is read from or written to the artist's disk."""
