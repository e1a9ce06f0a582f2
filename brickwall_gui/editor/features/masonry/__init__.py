"""Bonds, materials and the wall itself: their panels, commands and dialogs."""
