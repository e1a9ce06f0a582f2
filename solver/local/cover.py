"""A smallest set of cells that touches every edge of a graph."""

from collections.abc import Callable

Graph = dict[int, list[int]]


def smallest_cover(graph: Graph, reluctance: Callable[[int], int]) -> list[int]:
    """A vertex cover from which no cell can be dropped, and a smallest one if the graph is a forest.

    The neighbour of a leaf covers all that the leaf would, so it is taken; where no leaf is left,
    a cell with many edges is. Of a lone pair the less reluctant is taken, or else the later one,
    which keeps a straight seam to one side. Linear, as a cell has at most four edges.
    """
    edges = {cell: set(others) for cell, others in graph.items() if others}
    leaves = [cell for cell, others in edges.items() if len(others) == 1]
    cover: list[int] = []

    def take(cell: int) -> None:
        cover.append(cell)
        for other in sorted(edges.pop(cell)):
            edges[other].discard(cell)
            if len(edges[other]) == 1:
                leaves.append(other)

    for start in graph:
        while True:
            while leaves:
                leaf = leaves.pop()
                if len(edges.get(leaf, ())) == 1:
                    (other,) = edges[leaf]
                    pair = len(edges[other]) == 1
                    take(min(leaf, other, key=lambda cell: (reluctance(cell), -cell)) if pair else other)
            if not edges.get(start):
                break
            take(max(sorted(edges[start]), key=lambda cell: len(edges[cell])))
    taken = set(cover)
    for cell in reversed(cover):
        if all(other in taken for other in graph[cell]):
            taken.remove(cell)
    return sorted(taken)
