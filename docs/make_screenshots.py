"""Make the pictures for the README and the guide: python docs/make_screenshots.py"""

import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

from msgspec.structs import replace
from PIL import Image
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QWidget

from brickwall_gui.cli import main
from brickwall_gui.editor.features.scans.dialog import ScanDialog
from brickwall_gui.editor.widgets.workers import Workers
from brickwall_gui.editor.window import Window
from brickwall_gui.files.library import MATERIALS
from brickwall_gui.render import picture_size, render
from brickwall_gui.wall import starters
from brickwall_gui.wall.bonding.bonds import builtin_bonds
from brickwall_gui.wall.model import Wall

IMAGES = Path(__file__).parent / "images"
HEIGHT, GAP = 340, 12
SKY = "#c9d6e0"


def lit(wall: Wall, height: int) -> Image.Image:
    width_mm, height_mm = wall.size_mm
    size = picture_size(wall, round(2 * height * max(width_mm / height_mm, 1)))
    picture = Image.fromarray(render(wall, size)["lit"])
    return Image.alpha_composite(Image.new("RGBA", size, SKY), picture).reduce(2)


def save_row(name: str, pictures: Iterable[Image.Image], height: int = HEIGHT) -> None:
    row = [
        each.resize((each.width * height // each.height, height), Image.Resampling.LANCZOS)
        for each in pictures
    ]
    sheet, left = Image.new("RGB", (sum(each.width + GAP for each in row) - GAP, height), "white"), 0
    for picture in row:
        sheet.paste(picture, (left, 0))
        left += picture.width + GAP
    sheet.save(IMAGES / f"{name}.jpg", quality=86)


def grab(widget: QWidget, folder: Path) -> Image.Image:
    widget.grab().save(str(folder / "grab.png"))
    return Image.open(folder / "grab.png").convert("RGB")


def shown(wall: Wall) -> Window:
    window = Window(wall)
    window.set_theme("dark")
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.resize(1366, 800)
    window.show()
    return window


def settle(window: Window) -> None:
    """Until nothing has been at work for half a second: thumbnails start a moment after the wall is sharp."""
    idle_ms = 0
    while idle_ms < 500:
        QTest.qWait(20)
        busy = not window.canvas.picture.sharp or any(each.jobs for each in window.findChildren(Workers))
        idle_ms = 0 if busy else idle_ms + 20


def front_page(folder: Path) -> None:
    window = shown(starters.example_wall("house"))
    QTest.qWait(300)
    window.chrome.actions["panel-pieces"].trigger()
    settle(window)
    save_row("front", [lit(starters.example_wall("ruin"), 800), grab(window, folder)], 800)
    window.close()


def smiley() -> None:
    """Its recipe, stopped after the background, the face, the eyes and the mouth."""
    recipe = starters.examples()["smiley"]
    face, *mouth, left_eye, right_eye = recipe.areas
    stages = (), (face,), (face, left_eye, right_eye), (face, *mouth, left_eye, right_eye)
    save_row("smiley", (lit(starters.follow(replace(recipe, areas=areas)), HEIGHT) for areas in stages))


def house() -> None:
    recipe = starters.examples()["house"]
    stages = (recipe.pieces[:count] for count in (4, 7, len(recipe.pieces)))
    save_row("house", (lit(starters.follow(replace(recipe, pieces=pieces)), HEIGHT) for pieces in stages))


def ruin() -> None:
    recipe = starters.examples()["ruin"]
    weather = tuple(coat for coat in recipe.coats if coat.kind == "weather")
    save_row(
        "ruin",
        (lit(starters.follow(replace(recipe, coats=coats)), HEIGHT) for coats in ((), weather, recipe.coats)),
    )


def scan(folder: Path) -> None:
    """An export stands in for the scan, so that every picture here is Brickwall's own."""
    source, maps, material = (str(folder / name) for name in ("wall.brickwall", "maps", "wall.brickmaterial"))
    main(
        [
            "new",
            source,
            "--cells",
            "8x24",
            "--bond",
            "running",
            "--material",
            "yellow-stock",
            "--seamless",
            "xy",
        ]
    )
    main(["export", source, "--out", maps, "--size", "1024"])
    main(["scan", maps, "--out", material])
    window, pictures = shown(starters.plain_wall()), []
    settle(window)

    def answer() -> None:
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QFileDialog):
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(Path(maps) / "wall_basecolor.png"))
            dialog.accept()
        elif isinstance(dialog, ScanDialog):
            pictures.append(grab(dialog, folder))
            dialog.reject()

    timer = QTimer(interval=1500)
    timer.timeout.connect(answer)
    timer.start()
    next(
        action for action in window.chrome.actions.values() if "Import Scan" in action.text().replace("&", "")
    ).trigger()
    timer.stop()
    window.close()
    relaid = starters.plain_wall((12, 32), MATERIALS.find(material), builtin_bonds()["herringbone"])
    save_row("scan", [*pictures, lit(relaid, 2 * HEIGHT)], 3 * HEIGHT // 2)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["BRICKWALL_HOME"] = home
        application = QApplication(["brickwall", "-style", "fusion"])
        front_page(Path(home))
        scan(Path(home))
    for walk in (smiley, house, ruin):
        walk()
