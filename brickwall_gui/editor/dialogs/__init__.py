"""Windows that ask the artist something."""
