"""From the pictures of a scanned wall to its stones, and from those to a material. No files, no Qt."""
