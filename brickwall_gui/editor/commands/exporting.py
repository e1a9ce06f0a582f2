"""Exporting from the editor, with the settings remembered in the project."""

import os
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from brickwall_gui.editor.dialogs import prompts
from brickwall_gui.editor.dialogs.export import ExportDialog
from brickwall_gui.editor.dialogs.progress import Cancelled, watch
from brickwall_gui.editor.state.preferences import Preferences
from brickwall_gui.editor.state.session import Session
from brickwall_gui.files.export import export_wall, planned_files
from brickwall_gui.wall.conflicts import describe_conflicts
from brickwall_gui.wall.output import ExportSettings
from brickwall_gui.wall.reshape import configure, stitch_conflicts


def export(parent: QWidget, session: Session, preferences: Preferences, *, again: bool) -> str | None:
    """Returns news for the status bar.

    `again` skips the dialog, but only for a folder that the artist chose for this project on this
    computer: a project from someone else must not decide where files are written.
    """
    session.settle()
    settings = session.wall.settings.export
    if not (again and _chosen_before(session, preferences, settings.folder)):
        beside = preferences.folder_beside(session.path)
        dialog = ExportDialog(parent, session.wall, session.name, settings.folder or str(beside))
        if not prompts.run(dialog):
            return None
        settings = dialog.settings()
    folder = _resolve(session, settings.folder)
    if not (_may_overwrite(parent, session, preferences, settings) and _despite_conflicts(parent, session)):
        return None
    session.apply("Export settings", partial(configure, export=settings))
    with prompts.reporting(parent):
        try:
            files = watch(
                parent, "Exporting…", partial(export_wall, session.wall, folder, session.name, settings)
            )
        except Cancelled:
            return "Export cancelled. The earlier files are as they were."
        session.export_folder = settings.folder
        if session.path:
            preferences.trust_export(session.path, settings.folder)
        return f"Exported {len(files)} {'file' if len(files) == 1 else 'files'} to {folder}"
    return None


def _resolve(session: Session, folder: str) -> Path:
    """A relative folder lies beside the project."""
    return (session.path.parent if session.path else Path.home()) / os.path.expanduser(folder)  # noqa: PTH111


def _chosen_before(session: Session, preferences: Preferences, folder: str) -> bool:
    return (
        preferences.trusts_export(session.path, folder) if session.path else folder == session.export_folder
    )


def _may_overwrite(
    parent: QWidget, session: Session, preferences: Preferences, settings: ExportSettings
) -> bool:
    if _chosen_before(session, preferences, settings.folder):
        return True
    folder = _resolve(session, settings.folder)
    present = [file.name for file in planned_files(folder, session.name, settings) if os.path.lexists(file)]
    question = f"Replace files in {folder}?", "\n".join(present)
    return not present or prompts.ask(parent, *question, "Replace", prompts.CANCEL) == "Replace"


def _despite_conflicts(parent: QWidget, session: Session) -> bool:
    conflicts = describe_conflicts(session.wall)
    if conflicts is None:
        return True
    answers = "Fix and Export", "Export Anyway", prompts.CANCEL
    answer = prompts.ask(parent, f"{conflicts}.", "Joints there will not meet in the textures.", *answers)
    if answer == answers[0]:
        session.apply("Fix conflicts", stitch_conflicts, session.wall.region.size)
        session.settle()
    return answer != prompts.CANCEL
