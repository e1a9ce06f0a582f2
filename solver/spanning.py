"""Spanning trees, and the order in which the paper's reduction tiles them."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

Cell = TypeVar("Cell", bound=Hashable)


def spanning_forest(roots: Iterable[Cell], neighbours: Callable[[Cell], Iterable[Cell]]) -> list[Cell]:
    """Every cell that can be reached from the roots: the roots first, and each other cell after
    the neighbour it was reached from. Breadth first, linear."""
    order = list(dict.fromkeys(roots))
    seen = set(order)
    for cell in order:
        for neighbour in neighbours(cell):
            if neighbour not in seen:
                seen.add(neighbour)
                order.append(neighbour)
    return order


def from_the_leaves(core: Iterable[Cell], neighbours: Callable[[Cell], Iterable[Cell]]) -> Iterator[Cell]:
    """The cells outside `core`, in an order that leaves each a free leg when its turn comes.

    That leg leads to the cell's parent, so a sequentially permissive set always has a tile for it.
    This is the paper's reduction lemma: what remains is the core, with all its other legs coloured.
    """
    roots = dict.fromkeys(core)
    return reversed(spanning_forest(roots, neighbours)[len(roots) :])
