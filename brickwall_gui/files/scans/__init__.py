"""Reading sets of maps, and reading and writing the materials that are made of them."""
