"""What surrounds the canvas: menus, toolbars and the theme."""
