"""What stones and mortar are made of, and how a material is laid."""
