"""The one exception that is shown to people."""

from collections.abc import Iterator
from contextlib import contextmanager


class BadInput(Exception):
    """A file, option or request that cannot be used. The message is one line: what, then why."""


class UnknownName(BadInput):
    """A name that nothing has."""


def describe(error: OSError) -> str:
    """The system's reason for a failed file operation, without its number or path."""
    reason = error.strerror or str(error)
    return reason[:1].lower() + reason[1:]


def one_line(message: str) -> str:
    """A message with the line breaks and control characters of any name in it spelled out."""
    return "".join(sign if sign.isprintable() else ascii(sign)[1:-1] for sign in message)


@contextmanager
def blaming(culprit: object) -> Iterator[None]:
    """Put a file, option or key in front of the message of any bad input in the block."""
    try:
        yield
    except BadInput as error:
        raise BadInput(f"{culprit}: {error}") from None


def sentence(clause: str) -> str:
    return f"{clause[:1].upper()}{clause[1:]}."
