"""Our add-on for Blender: as a zip, or installed for the versions of Blender that the artist has run."""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from platformdirs import user_config_path

from brickwall_gui.files import atomic
from brickwall_gui.files.archive import pack
from brickwall_gui.resources import ASSETS

ADDON = "brickwall_import"
OLDEST_VERSION = (3, 4)

_SOURCE = ASSETS / "blender"
_ENABLER = "enable_brickwall.py"


def addon_zip() -> bytes:
    """What Blender's Install from Disk takes."""
    return pack(_addon_files())


def script_folders() -> list[Path]:
    """Where each version looks for the user's scripts. A version has no folder until it has been run."""
    folders = [
        version / "scripts"
        for home in _homes()
        for version in sorted(home.glob("*.*"))
        if re.fullmatch(r"[0-9]+\.[0-9]+", version.name)
        and tuple(map(int, version.name.split("."))) >= OLDEST_VERSION
        and version.is_dir()
    ]
    if scripts := os.environ.get("BLENDER_USER_SCRIPTS"):
        folders.append(Path(scripts))
    elif resources := os.environ.get("BLENDER_USER_RESOURCES"):
        folders.append(Path(resources) / "scripts")
    return list(dict.fromkeys(folders))


def install_addon(scripts: Path) -> None:
    """Copy the add-on, over any earlier one, with a script that enables it when Blender next starts."""
    files = {scripts / "addons" / name: data for name, data in _addon_files().items()}
    files[scripts / "startup" / _ENABLER] = (_SOURCE / _ENABLER).read_bytes()
    for folder in {path.parent for path in files}:
        atomic.make_folder(folder)
    with atomic.replacing(list(files)) as draft_of:
        for path, data in files.items():
            with draft_of(path) as file:
                file.write(data)


def _addon_files() -> dict[str, bytes]:
    return {f"{ADDON}/{path.name}": path.read_bytes() for path in sorted((_SOURCE / ADDON).glob("*.py"))}


def _homes() -> Iterator[Path]:
    """The folders that hold one for each version of Blender."""
    settings = user_config_path(roaming=True)
    system: str = sys.platform
    if system == "win32":
        yield settings / "Blender Foundation" / "Blender"
        # What the Microsoft Store's Blender writes there is kept in its package's folder.
        store = "Packages/BlenderFoundation.Blender*/LocalCache/Roaming/Blender Foundation/Blender"
        yield from user_config_path().glob(store)
    elif system == "darwin":
        yield Path.home() / "Library" / "Application Support" / "Blender"
    else:
        yield settings / "blender"
        yield Path.home() / ".var" / "app" / "org.blender.Blender" / "config" / "blender"  # Flatpak
