"""A picture to work over, which is saved with the project and never exported."""
