"""Kits: named panels of one seamless wall, any of which fits beside any other."""
