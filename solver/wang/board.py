"""Boards: graphs whose cells have ordered legs."""

from collections.abc import Hashable, Iterable, Mapping
from types import MappingProxyType
from typing import Any

Cell = Hashable
Edge = Hashable
Colouring = dict[Any, int]  # by edge


class Board:
    """Cells, each with its edges in order (definition 1 of the paper). Immutable.

    Cells and edges have any hashable names. An edge that is named twice joins those two legs, which
    may belong to one cell; an edge that is named once leads to the constrainer. Two cells may share
    several edges, and a board need not be connected.

    >>> board = Board({"a": ["west", "ab"], "b": ["ab", "east"]})
    >>> board.boundary, board.ends("ab")
    (('west', 'east'), (('a', 1), ('b', 0)))
    """

    def __init__(self, legs: Mapping[Any, Iterable[Edge]]) -> None:
        self._legs = {cell: tuple(edges) for cell, edges in legs.items()}
        self._ends: dict[Edge, tuple[tuple[Cell, int], ...]] = {}
        for cell, edges in self._legs.items():
            for place, edge in enumerate(edges):
                self._ends[edge] = ends = (*self._ends.get(edge, ()), (cell, place))
                if len(ends) > 2:
                    raise ValueError(f"the edge {edge!r} has more than two ends")

    @property
    def legs(self) -> Mapping[Any, tuple[Edge, ...]]:
        """The edges of each cell, in order."""
        return MappingProxyType(self._legs)

    @property
    def edges(self) -> tuple[Edge, ...]:
        return tuple(self._ends)

    @property
    def boundary(self) -> tuple[Edge, ...]:
        """The edges that lead to the constrainer."""
        return tuple(edge for edge, ends in self._ends.items() if len(ends) == 1)

    def ends(self, edge: Edge) -> tuple[tuple[Cell, int], ...]:
        """The one or two legs that an edge is, each as (cell, place among its legs)."""
        return self._ends[edge]

    def restrict(self, cells: Iterable[Cell], edges: Iterable[Edge] | None = None) -> "Board":
        """The board on some of the cells, with all else contracted to the constrainer.

        If `edges` is given, only those still join two of the cells. Any other such edge is cut
        into two boundary edges, named (edge, 0) and (edge, 1) in the order of its ends.

        >>> Board({"a": ["ab"], "b": ["ab", "bc"], "c": ["bc"]}).restrict("ab", edges=[]).boundary
        (('ab', 0), ('ab', 1), 'bc')
        """
        kept = dict.fromkeys(cells)
        whole = None if edges is None else set(edges)
        for kind, names, known in (("cell", kept, self._legs), ("edge", whole or (), self._ends)):
            for name in names:
                if name not in known:
                    raise ValueError(f"the board has no {kind} {name!r}")

        def name_of(edge: Edge, leg: tuple[Cell, int]) -> Edge:
            ends = self._ends[edge]
            if whole is None or edge in whole or sum(cell in kept for cell, _ in ends) < 2:
                return edge
            return edge, ends.index(leg)

        return Board(
            {cell: [name_of(edge, (cell, at)) for at, edge in enumerate(self._legs[cell])] for cell in kept}
        )

    def __repr__(self) -> str:
        return f"<Board of {len(self._legs)} cells and {len(self._ends)} edges>"
