"""One reader for each family of picture formats. `files/images.py` chooses among them."""
