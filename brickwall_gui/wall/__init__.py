"""The document: cell states, patterns, materials, edits and conflicts. No pixels, files or Qt."""
