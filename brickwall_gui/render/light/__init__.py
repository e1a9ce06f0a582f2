"""What light does to the relief."""
