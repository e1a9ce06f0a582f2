"""File > Install Blender Add-on."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from brickwall_gui.editor.widgets import paths, prompts
from brickwall_gui.files import atomic, blender

_INSTALL, _ZIP = "Install", "Save as Zip…"
_PURPOSE = "With it, Blender’s File > Import builds the wall from any exported map, and follows F5."


def offer_addon(parent: QWidget, near: Path) -> str | None:
    """Install the add-on, or save it as a zip `near` a folder. Returns news for the status bar."""
    if folders := blender.script_folders():
        places = "\n".join(paths.spell(folder) for folder in folders)
        question = "Install the add-on for Blender?", f"{_PURPOSE} It goes into:\n\n{places}"
        answer = prompts.ask(parent, *question, _INSTALL, _ZIP, prompts.CANCEL)
    else:
        oldest = ".".join(map(str, blender.OLDEST_VERSION))
        advice = "Start Blender once and try again, or install the zip in its Preferences > Add-ons."
        question = f"Found no settings of Blender {oldest} or later.", f"{advice} {_PURPOSE}"
        answer = prompts.ask(parent, *question, _ZIP, prompts.CANCEL)
    with prompts.reporting(parent):
        if answer == _INSTALL:
            for folder in folders:
                blender.install_addon(folder)
            return "Installed. Restart Blender, then choose File > Import > Brickwall Export."
        if answer == _ZIP and (path := _choose_zip(parent, near)):
            atomic.write(path, blender.addon_zip())
            return f"Saved {paths.spell(path.name)}. Install and tick it in Blender’s Preferences > Add-ons."
    return None


def _choose_zip(parent: QWidget, near: Path) -> Path | None:
    return prompts.choose_target(parent, "Save Add-on", near / f"{blender.ADDON}.zip", "Zip files (*.zip)")
