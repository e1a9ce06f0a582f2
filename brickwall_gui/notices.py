"""Remarks on work that succeeded but left something out. They go to standard error, unless collected."""

import sys
from collections.abc import Callable
from contextvars import ContextVar
from typing import TypeVar

from brickwall_gui.errors import one_line

T = TypeVar("T")

_collected: ContextVar[list[str] | None] = ContextVar("notices", default=None)


def notify(message: str) -> None:
    if (collected := _collected.get()) is None:
        print(f"brickwall: {one_line(message)}", file=sys.stderr)
    else:
        collected.append(one_line(message))


def collecting(work: Callable[[], T]) -> tuple[T, list[str]]:
    """The result of work, and the notices that it gave on this thread."""
    token = _collected.set(notices := list[str]())
    try:
        return work(), notices
    finally:
        _collected.reset(token)
