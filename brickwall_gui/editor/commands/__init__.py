"""What menus and shortcuts do."""
