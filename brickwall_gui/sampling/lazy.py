"""Properties that are worked out once, without a lock."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from brickwall_gui.sampling.stages import checkpoint

T = TypeVar("T")


class lazy(Generic[T]):
    """`functools.cached_property` on Python 3.11 has one lock for all instances, so threads would queue.

    Each is a stage of the renderer, and so ends in a `checkpoint`.
    """

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute = compute
        self.__doc__ = compute.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> T:
        if instance is None:
            raise AttributeError(self._compute.__name__)
        value = instance.__dict__[self._compute.__name__] = self._compute(instance)
        checkpoint()
        return value
