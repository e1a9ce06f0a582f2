"""From the maps of a scanned wall to a material: reading, finding the stones, cutting out, storing."""
