"""Coats: moss, dirt, paint and the like, painted over the stones at a finer scale than the cells."""
