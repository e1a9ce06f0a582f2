"""Exporting from the editor, with the settings remembered in the project."""

import os
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from brickwall_gui.editor.features.export.dialog import ExportDialog, first_few
from brickwall_gui.editor.state.preferences import Preferences
from brickwall_gui.editor.state.session import Session
from brickwall_gui.editor.widgets import paths, prompts
from brickwall_gui.editor.widgets.progress import Cancelled, watch
from brickwall_gui.errors import BadInput, sentence
from brickwall_gui.files.export import check_export, export_wall, planned_files
from brickwall_gui.render.breaks import find_breaks
from brickwall_gui.wall.conflicts import describe_conflicts
from brickwall_gui.wall.kits.panels import panel_walls
from brickwall_gui.wall.kits.sharing import edit_every_panel
from brickwall_gui.wall.reshape import stitch_conflicts


def export(parent: QWidget, session: Session, preferences: Preferences, *, again: bool) -> str | None:
    """Returns news for the status bar.

    `again` skips the dialog, but only for a folder and name that the artist chose for this project on
    this computer: a project from someone else must not decide where files are written.
    """
    session.settle()
    if again and _chosen_before(session, preferences) and _still_possible(session):
        agreed = _may_overwrite(parent, session, preferences)
    else:
        agreed = _choose_settings(parent, session, preferences)
    if not (agreed and _despite_conflicts(parent, session) and _despite_breaks(parent, session)):
        return None
    session.settle()
    snapshot, settings, (folder, stem) = session.wall.copy(), session.wall.settings.export, _target(session)
    warnings: list[str] = []
    with prompts.reporting(parent):
        try:
            write = partial(export_wall, snapshot, folder, stem, settings, warn=warnings.append)
            files = watch(parent, "Exporting…", write)
        except Cancelled:
            return "Export cancelled. The earlier files are as they were."
        session.export_folder = settings.folder
        preferences.set("export-folder", paths.spell(folder))
        preferences.set("engine", settings.preset)
        preferences.note_exported(session.path, files)
        if session.path:
            preferences.trust_export(session.path, settings)
        for warning in warnings:
            prompts.warn(parent, f"Exported, but {warning}.")
        return f"Exported {len(files)} {'file' if len(files) == 1 else 'files'} to {paths.spell(folder)}"
    return None


def _choose_settings(parent: QWidget, session: Session, preferences: Preferences) -> bool:
    """Show the dialog. An artist who will not replace files comes back to it as they left it."""
    earlier, offered, modified = session.wall.settings.export, None, session.document.modified
    while True:
        folder, engine = _usual_folder(session, preferences), preferences.text("engine")
        dialog = ExportDialog(parent, session.wall, session.name, folder, engine)
        offered = offered or dialog.settings()
        if not prompts.run(dialog):
            session.remember_export(earlier)  # so that Export Again does not aim at what was refused
            return False
        chosen = dialog.settings()
        session.remember_export(chosen)
        alike = all(
            getattr(chosen, key) == getattr(offered, key)
            for key in ("size", "pixels_per_metre", "sides", "preset")
        )
        if _may_overwrite(parent, session, preferences, alike=alike):
            if chosen == offered and not modified:  # it would offer them again: nothing can be lost
                session.document.mark_saved()
                session.state_changed.emit()
            return True


def _usual_folder(session: Session, preferences: Preferences) -> Path:
    """Beside the project; for a wall that was never saved, where the last export went."""
    last = preferences.text("export-folder")
    return Path(paths.unspell(last)) if last and not session.path else preferences.folder_beside(session.path)


def _target(session: Session) -> tuple[Path, str]:
    """The folder, and the start of the files' names. A relative folder lies beside the project."""
    settings = session.wall.settings.export
    folder = os.path.expanduser(paths.unspell(settings.folder))  # noqa: PTH111
    beside = session.path.parent if session.path else Path.home()
    return beside / folder, paths.unspell(settings.name) or session.name


def _still_possible(session: Session) -> bool:
    """False if the wall has since lost what the settings need, such as the seamless sides of variants."""
    try:
        check_export(session.wall, _target(session)[1], session.wall.settings.export)
    except BadInput:
        return False
    return True


def _chosen_before(session: Session, preferences: Preferences) -> bool:
    settings = session.wall.settings.export
    if session.path:
        return preferences.trusts_export(session.path, settings)
    return settings.folder == session.export_folder


def _may_overwrite(
    parent: QWidget, session: Session, preferences: Preferences, *, alike: bool = True
) -> bool:
    """Ask about every file in the way, but for untouched ones that this project wrote at an `alike` size."""
    folder, stem = _target(session)
    known = alike and _chosen_before(session, preferences)
    foreign = [
        file.name
        for file in planned_files(folder, stem, session.wall.settings.export, session.wall)
        if os.path.lexists(file) and not (known and preferences.has_exported(session.path, file))
    ]
    question = paths.spell(f"Replace files in {folder}?"), paths.spell("\n".join(first_few(foreign, 12)))
    return not foreign or prompts.ask(parent, *question, "Replace", prompts.CANCEL, wary=True) == "Replace"


def _despite_breaks(parent: QWidget, session: Session) -> bool:
    session.settle()
    if not (breaks := find_breaks(session.wall)):
        return True
    lines = "\n".join(first_few([sentence(str(each)) for each in breaks], 6))
    answers = "Export Anyway", prompts.CANCEL
    return prompts.ask(parent, "Some panels will not meet without a seam.", lines, *answers) == answers[0]


def _despite_conflicts(parent: QWidget, session: Session) -> bool:
    walls = panel_walls(session.wall).values() or [session.wall]
    conflicts = next(filter(None, map(describe_conflicts, walls)), None)
    if conflicts is None:
        return True
    answers = "Fix and Export", "Export Anyway", prompts.CANCEL
    answer = prompts.ask(parent, f"{conflicts}.", "Joints there will not meet in the textures.", *answers)
    if answer == answers[0]:
        session.apply(
            "Fix conflicts", partial(edit_every_panel, edit=stitch_conflicts), session.wall.region.size
        )
        session.settle()
    return answer != prompts.CANCEL
