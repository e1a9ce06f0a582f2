"""Make the pictures for the README and the guide: python docs/make_screenshots.py [NAME...]

It needs a display of 1600 × 900 or more with OpenGL, such as Xvfb with Mesa, and Blender on the path.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from contextlib import chdir
from pathlib import Path

from msgspec.structs import replace
from PIL import Image
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QWidget

from brickwall_gui.cli import main
from brickwall_gui.editor.features.scans.dialog import ScanDialog
from brickwall_gui.editor.features.solid.feature import Viewer
from brickwall_gui.editor.widgets.workers import Workers
from brickwall_gui.editor.window import Window
from brickwall_gui.files.blender import install_addon
from brickwall_gui.files.library import MATERIALS
from brickwall_gui.render import picture_size, render
from brickwall_gui.wall import starters
from brickwall_gui.wall.bonding.bonds import builtin_bonds
from brickwall_gui.wall.model import Wall

IMAGES = Path(__file__).absolute().parent / "images"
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
    sheet.save(IMAGES / f"{name}.jpg", quality=80, optimize=True)


def grab(widget: QWidget) -> Image.Image:
    return Image.fromqpixmap(widget.grab()).convert("RGB")


def shown(wall: Wall, size: tuple[int, int] = (1366, 768)) -> Window:
    window = Window(wall)
    window.set_theme("dark")
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.resize(*size)
    window.show()
    QTest.qWaitForWindowExposed(window)
    settle(window)
    return window


def settle(window: Window) -> None:
    """Until nothing has been at work for half a second: thumbnails start a moment after the wall is sharp."""
    idle_ms = 0
    while idle_ms < 500:
        QTest.qWait(20)
        busy = not window.canvas.picture.sharp or any(each.jobs for each in window.findChildren(Workers))
        idle_ms = 0 if busy else idle_ms + 20


def in_3d(window: Window, command: str, yaw: float = 0, zoom: float = 1) -> QWidget:
    """Opens the 3D view, orbits and zooms it, and waits for its last sample."""
    window.chrome.actions[command].trigger()
    view = window.part(Viewer).pane.view
    while not view.shot():
        QTest.qWait(50)
    settle(window)
    view.look_from(view.camera.orbited(yaw, 0))
    view.fit()
    view.zoom_by(zoom)
    view.steered.emit()  # which hides the hint on orbiting
    while not view.finished:
        QTest.qWait(50)
    return view


def front() -> None:
    window = shown(starters.example_wall("cottage"), (1600, 900))
    window.chrome.actions["panel-pieces"].trigger()
    in_3d(window, "solid", zoom=1.15)
    save_row("front", [grab(window)], window.height())
    window.close()


def cottage() -> None:
    recipe, views = starters.examples()["cottage"], []
    for stage in (replace(recipe, pieces=(), coats=(), stones=()), recipe):
        window = shown(starters.follow(stage))
        views.append(grab(in_3d(window, "solid-alone", zoom=1.1)))
        window.close()
    save_row("cottage", views, 480)


def kit() -> None:
    window = shown(starters.example_wall("kit"), (1600, 640))
    view = in_3d(window, "solid-alone", yaw=10, zoom=1.1)
    corner = view.mapTo(window, view.rect().bottomRight())
    top = window.centralWidget().y()  # the panels' tabs
    picture = grab(window).crop((corner.x() - view.width() + 1, top, corner.x(), corner.y()))
    save_row("kit", [picture], picture.height)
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


def sign() -> None:
    recipe = starters.examples()["shop-sign"]
    painted = tuple(coat for coat in recipe.coats if coat.kind != "weather")
    weathered = (*painted, replace(recipe.coats[-1], strength=0.8))
    walls = [starters.follow(replace(recipe, coats=coats)) for coats in (painted, weathered)]
    save_row("sign", (lit(wall, HEIGHT) for wall in (*walls, starters.example_wall("ruin"))))


def scan() -> None:
    """A lit wall, seen from the side, stands in for the photo, so that every picture is Brickwall's own."""
    photo, material = Path("photo.jpg").absolute(), "wall.brickmaterial"
    wall = starters.plain_wall((10, 26), MATERIALS.find("yellow-stock"), builtin_bonds()["running"])
    flat = lit(wall, 1100).convert("RGB")
    slant = (0.72, 0, 20, -0.1, 0.8, 130, -0.00017, 0)  # from the photo's pixels to the wall's
    flat.transform((1200, 900), Image.Transform.PERSPECTIVE, slant, Image.Resampling.BICUBIC).save(photo)
    main(["scan", str(photo), "--out", material])
    window, pictures = shown(starters.plain_wall()), []

    def answer() -> None:
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QFileDialog):
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(photo))
            dialog.accept()
        elif isinstance(dialog, ScanDialog):
            dialog.resize(1100, 640)
            settle(window)
            pictures.append(grab(dialog))
            dialog.reject()

    timer = QTimer(interval=3000)
    timer.timeout.connect(answer)
    timer.start()
    window.chrome.actions["scan"].trigger()
    timer.stop()
    window.close()
    relaid = starters.plain_wall((6, 30), MATERIALS.find(material), builtin_bonds()["herringbone"])
    save_row("scan", [*pictures, lit(relaid, 640)], 640)


_IN_BLENDER = """
import bpy, math, os
bpy.ops.preferences.addon_enable(module="brickwall_import")
bpy.data.batch_remove(bpy.data.objects)
scene = bpy.context.scene
for name, place in ("cottage", (-6.5, 0, 0)), ("tower", (4.5, -0.5, 0)):
    scene.cursor.location = place
    bpy.ops.import_scene.brickwall(filepath=f"{name}_basecolor.png")
bpy.ops.mesh.primitive_plane_add(size=2000, location=(0, 0, 0))
ground = bpy.data.materials.new("ground")
ground.diffuse_color, ground.roughness = (0.3, 0.28, 0.24, 1), 1
bpy.context.object.data.materials.append(ground)
scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = 0.45, 0.53, 0.66, 1
bpy.ops.object.light_add(type="SUN", rotation=(0.95, 0, -0.6))
bpy.context.object.data.energy = 4
bpy.ops.object.camera_add(location=(10, -24, 4.5), rotation=(math.radians(87.5), 0, math.radians(21.5)))
scene.camera = bpy.context.object
scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", 32, False
scene.view_settings.view_transform = "Standard"
scene.render.resolution_x, scene.render.resolution_y = 1160, 520
scene.render.filepath = os.path.abspath("render.png")
bpy.ops.render.render(write_still=True)
"""


def blender() -> None:
    """The models as the add-on imports them."""
    for name in ("cottage", "tower"):
        main(["new", f"{name}.brickwall", "--example", name])
        main(["export", f"{name}.brickwall", "--out", ".", "--model"])
    install_addon(scripts := Path("scripts").absolute())
    subprocess.run(
        ["blender", "--background", "--python-exit-code", "1", "--python-expr", _IN_BLENDER],
        env=os.environ | {"BLENDER_USER_SCRIPTS": str(scripts), "BLENDER_USER_CONFIG": str(Path.cwd())},
        stdout=subprocess.DEVNULL,
        check=True,
    )
    with Image.open("render.png") as picture:
        save_row("blender", [picture], picture.height)


PICTURES = {each.__name__: each for each in (front, smiley, house, sign, cottage, kit, scan, blender)}

if __name__ == "__main__":
    application = QApplication(["brickwall", "-style", "fusion"])
    for name in sys.argv[1:] or PICTURES:
        with tempfile.TemporaryDirectory() as home, chdir(home):
            os.environ["BRICKWALL_HOME"] = home
            PICTURES[name]()
