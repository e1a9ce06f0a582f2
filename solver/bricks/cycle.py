"""The cycle construction: a cycle that turns can be tiled whatever colours surround it."""

from typing import NamedTuple

from solver.bricks.conditions import spare_colour
from solver.bricks.survey import facing
from solver.canvas import FREE


class Gate(NamedTuple):
    """What a cell of the cycle does to the colour that enters it.

    A corner has a coloured leg opposite the way in and one opposite the way out: it puts out
    `facing_out` exactly when the incoming colour is not `facing_in`. A straight cell between two
    equal colours has neither, and changes the colour.
    """

    facing_in: int = FREE
    facing_out: int = FREE

    @property
    def is_corner(self) -> bool:
        return self.facing_in != FREE

    def put_out(self, incoming: int, avoid: int = FREE) -> int:
        if not self.is_corner:
            return spare_colour(incoming, avoid)
        return spare_colour(self.facing_out, avoid) if incoming == self.facing_in else self.facing_out


def tile_cycle(colours: list[int], cycle: list[int]) -> None:
    """Colour a cycle, given as the leg by which it leaves each cell. All other legs stay. Linear."""
    ways_in = [facing(cycle[place - 1], out >> 2) for place, out in enumerate(cycle)]
    gates: dict[int, Gate] = {}
    for way_in, out in zip(ways_in, cycle, strict=True):
        if out != way_in ^ 1:
            gates[out] = Gate(colours[way_in ^ 1], colours[out ^ 1])
        elif colours[out ^ 2] == colours[out ^ 3]:
            gates[out] = Gate()
        # A straight cell between two different colours hands on what it gets.
    outputs = dict(zip(gates, _outputs(list(gates.values())), strict=True))
    colour = next(reversed(outputs.values()))
    for way_in, out in zip(ways_in, cycle, strict=True):
        colours[way_in] = colour
        colours[out] = colour = outputs.get(out, colour)


def _outputs(gates: list[Gate]) -> list[int]:
    """A colour out of each gate that is consistent all the way round.

    Look for a corner whose predecessor can always avoid its `facing_in`: a straight gate, or a
    corner that faces out another colour. That corner's output is then known in advance. If there
    is none, the gates are an even number of corners that each face what the next one does, and
    starting from any `facing_out` returns to it.
    """
    start = next(
        (
            at
            for at, gate in enumerate(gates)
            if gate.is_corner and gates[at - 1].facing_out != gate.facing_in
        ),
        0,
    )
    outputs = [gates[start].facing_out] * len(gates)
    for step in range(1, len(gates)):
        at = (start + step) % len(gates)
        avoid = gates[start].facing_in if step == len(gates) - 1 else FREE
        outputs[at] = gates[at].put_out(outputs[at - 1], avoid)
    return outputs
