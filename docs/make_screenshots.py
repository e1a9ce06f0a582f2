"""Make the pictures of the editor for the README and the guide: python docs/make_screenshots.py"""

import os
import tempfile
from pathlib import Path

from msgspec import structs
from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from brickwall_gui.editor.state.workers import Workers
from brickwall_gui.editor.window import Window
from brickwall_gui.render import render
from brickwall_gui.wall import starters
from brickwall_gui.wall.recipes import Area

IMAGES = Path(__file__).parent / "images"
STEP_PIXELS, GAP = 400, 12


def editor() -> None:
    application = QApplication(["brickwall", "-style", "fusion"])
    window = Window(starters.example_wall("smiley"))
    window.set_theme("dark")
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.resize(1440, 860)
    window.show()
    QTest.qWait(500)
    while not window.canvas.picture.sharp or any(workers.jobs for workers in window.findChildren(Workers)):
        application.processEvents()
    window.grab().save(str(IMAGES / "editor.jpg"), quality=88)
    window.close()


def steps() -> None:
    """The smiley's recipe, stopped after the background, the face, the eyes and the mouth."""
    smiley = starters.examples()["smiley"]
    face, *mouth, left_eye, right_eye = smiley.areas
    stages = [[], [face], [left_eye, right_eye], [*mouth, left_eye, right_eye]]
    sheet = Image.new("RGB", (len(stages) * (STEP_PIXELS + GAP) - GAP, STEP_PIXELS), "white")
    painted: tuple[Area, ...] = ()
    for number, areas in enumerate(stages):
        painted += tuple(areas)
        wall = starters.follow(structs.replace(smiley, areas=painted))
        picture = render(wall, (STEP_PIXELS, STEP_PIXELS))["lit"]
        sheet.paste(Image.fromarray(picture), (number * (STEP_PIXELS + GAP), 0))
    sheet.save(IMAGES / "steps.jpg", quality=88)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["BRICKWALL_HOME"] = home
        editor()
    steps()
