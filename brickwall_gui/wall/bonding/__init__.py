"""How bricks are bonded by hand: patterns, weaves, single tiles and dragged joints."""
