"""Walls laid with the stones of a scan: which donor a stone takes, how it is fitted, and how it looks."""
