"""Single stones: picking them, and what can be done to them."""
