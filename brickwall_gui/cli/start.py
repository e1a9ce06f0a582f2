"""The `brickwall` command: it starts the editor or a command, and turns every failure into one line."""

import builtins
import gc
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

from brickwall_gui.errors import BadInput, describe, one_line
from brickwall_gui.system_libraries import explain_loading

COMMANDS = ("new", "export", "scan", "tiling", "solve")
BAD_INPUT, INTERRUPTED, CLOSED_PIPE = 2, 130, 141

# Nothing here multiplies matrices, and starting BLAS's threads would delay every start.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    try:
        if not words or not (words[0] in COMMANDS or words[0].startswith("-")):
            return _edit(words)
        with _lasting():
            from brickwall_gui.cli.options import make_parser

            options = make_parser().parse_args(words)
            from brickwall_gui.cli import commands
        status: int = getattr(commands, options.command)(options)
        sys.stdout.flush()
        return status
    except BadInput as error:
        return _fail(str(error))
    except MemoryError:
        return _fail("there is not enough memory for this")
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the exit flushes it again
        return CLOSED_PIPE
    except OSError as error:
        return _fail(f"{error.filename or 'output'}: {describe(error)}")


def main_windowed(argv: Sequence[str] | None = None) -> int:
    """The editor alone, as a desktop starts it. There may be no console, so it shows its own errors."""
    words = sys.argv[1:] if argv is None else argv
    try:
        return load_editor()(Path(words[0]) if words else None, windowed=True)
    except BadInput as error:
        return _fail(str(error))


def _fail(message: str) -> int:
    print(f"brickwall: {one_line(message)}", file=sys.stderr)
    return BAD_INPUT


def _edit(words: list[str]) -> int:
    if len(words) > 1 or (words and not Path(words[0]).suffix and not Path(words[0]).exists()):
        raise BadInput(f"{words[0]}: not a command ({', '.join(COMMANDS)}) or one project to open")
    return load_editor()(Path(words[0]) if words else None)


def load_editor() -> Callable[..., int]:
    """Import the editor in the way that starts soonest."""
    try:
        with _lasting():
            # PySide replaces `__import__` to offer `__feature__`. We use none of that, and its replacement
            # reads the source of every module that is imported.
            plain_import = builtins.__import__
            import_module("PySide6.QtCore")
            builtins.__import__ = plain_import
            from brickwall_gui.editor.app import run
    except ImportError as error:
        raise BadInput(f"the editor cannot start: {explain_loading(error)}") from None
    return run


@contextmanager
def _lasting() -> Iterator[None]:
    """Keep the collector off the modules imported here: it would slow the start, the exit and some frames."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
