"""Fillings: the stones of a weave or of one part of a piece, in a frame of their own."""
