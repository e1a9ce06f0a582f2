"""Points between the stages of a long computation, at which its thread may pause or give up."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_HOOK: ContextVar[Callable[[], None] | None] = ContextVar("between_stages", default=None)


@contextmanager
def between_stages(hook: Callable[[], None]) -> Iterator[None]:
    """Have this thread call a hook at every `checkpoint`. The hook may wait, or raise to end the work."""
    token = _HOOK.set(hook)
    try:
        yield
    finally:
        _HOOK.reset(token)


def checkpoint() -> None:
    """Call it only where an exception would leave nothing that is shared half changed."""
    if hook := _HOOK.get():
        hook()
