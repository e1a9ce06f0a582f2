"""The top edge of the wall: gables, battlements, chimneys and the coping."""
