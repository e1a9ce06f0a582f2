"""Tools turn gestures into edits. They change the wall in no other way."""
