"""The top edge of the wall: the line, its ready shapes, and the edit that sets it."""
