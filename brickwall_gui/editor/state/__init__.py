"""What the editor holds while it runs: the open document, the brush, the library and preferences."""
