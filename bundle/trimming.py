"""Leaving out of the bundle what PyInstaller finds but Brickwall never loads."""

import re
from pathlib import Path

from PyInstaller.depend.bindepend import get_imports

Entry = tuple[str, str, str]  # its path in the bundle, its source, and its kind

MODULES = (
    # readline, the dbm libraries and pillow_heif's encoder are under the GPL.
    *("readline", "dbm", "_dbm", "_gdbm", "pillow_heif", "_pillow_heif"),
    *("curses", "_curses", "sqlite3", "ssl", "_ssl", "tkinter", "PySide6.QtNetwork"),
    # Our dependencies use these if they happen to be installed.
    *("matplotlib", "pytest", "hypothesis", "mypy", "setuptools", "pygments", "rich", "yaml"),
)
_UNUSED = re.compile(
    r"PySide6/(Qt/)?translations/"
    r"|/plugins/(egldeviceintegrations|generic|networkinformation|tls)/"
    r"|/(lib)?q(eglfs|linuxfb|minimal|minimalegl|vkkhrdisplay|vnc|gtk3|pdf|tvirtualkeyboardplugin)\.\w+$"
)
# The system's own are at least as new, and its OpenGL driver does not load with older ones.
_THE_SYSTEMS = re.compile(r"lib(stdc\+\+|gcc_s|gbm)\.so")


def trimmed(entries: list[Entry]) -> list[Entry]:
    """Without the unused files, the libraries that only they load, and the links to either."""
    unused = {source for target, source, _ in entries if _UNUSED.search(Path(target).as_posix())}
    libraries = {source for _, source, kind in entries if kind in ("BINARY", "EXTENSION")}
    by_name = {Path(source).name.lower(): source for source in libraries}
    imports = {
        source: {by_name.get(Path(name).name.lower()) for name, _ in get_imports(source)} & libraries
        for source in libraries
    }

    def loaded_by(sources: set[str]) -> set[str]:
        more = sources.union(*(imports[source] for source in sources))
        return sources if more == sources else loaded_by(more)

    suspects = loaded_by(unused & libraries)
    unused |= suspects - loaded_by(libraries - suspects)
    unused |= {source for target, source, _ in entries if _THE_SYSTEMS.match(target)}
    gone = {Path(target).name for target, source, _ in entries if source in unused}
    return [
        (target, source, kind)
        for target, source, kind in entries
        if source not in unused and not (kind == "SYMLINK" and Path(source).name in gone)
    ]
