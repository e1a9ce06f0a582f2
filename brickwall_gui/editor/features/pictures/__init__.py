"""The picture that the picture tool places."""
