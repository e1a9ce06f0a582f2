"""Draws a scene with OpenGL: a quick frame, one sample of a finished picture, or the tools' marks."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeVar

import numpy as np
from PySide6.QtCore import QRect
from PySide6.QtGui import QImage

from brickwall_gui.editor.features.solid import gl
from brickwall_gui.editor.features.solid.camera import Camera, Matrix, Vector, axes_towards, seen_from
from brickwall_gui.editor.features.solid.daylight import SKY_RAYS, Sample
from brickwall_gui.editor.features.solid.scene import Model, Scene
from brickwall_gui.editor.features.solid.sheets import Sheet, WallMaps
from brickwall_gui.sampling.frame import Size
from brickwall_gui.solid.mesh import Mesh

K = TypeVar("K")
V = TypeVar("V")

_SUN_TEXELS, _SKY_TEXELS = 2048, 192  # along a side of their shadow maps
_WHOLE_UNIT, _CLOSE_UNIT, _SUN_UNIT, _SKY_UNIT = 0, 3, 6, 7  # the first texture unit of each
_UNSHADED = 0xFF909090, 0xFFE08080  # the colour and the finish of plain grey plaster, last channel first
_MARKED = 1.0, 0.3  # faces, and sides, which mirror the marks near an edge
_PIXEL_RADIUS = 0.62  # of the disc that a pixel's samples cover


class Shot(NamedTuple):
    """All that a picture depends on, but for the texels."""

    scene: Scene
    camera: Camera
    sun: Vector
    size: Size


class Marks(NamedTuple):
    """What the tools have drawn over an area of a picture of one wall."""

    maps: WallMaps
    image: QImage  # premultiplied RGBA
    area: QRect
    size: Size


class _Textures:
    """A sheet on the graphics card."""

    def __init__(self, sheet: Sheet, is_close: bool) -> None:
        size, unit = (sheet.area.width(), sheet.area.height()), _CLOSE_UNIT if is_close else _WHOLE_UNIT
        self._sheet, self._is_close, self._is_new = sheet, is_close, True
        colour, finish = (0, 0) if is_close else _UNSHADED
        self.colour = gl.Texture(unit, size, repeats=sheet.seamless, fill=colour)
        self.finish = gl.Texture(unit + 1, size, repeats=sheet.seamless, fill=finish)
        self.height = gl.Texture(unit + 2, size, floats=True, repeats=sheet.seamless)

    def upload(self) -> None:
        waiting, self._sheet.waiting = self._sheet.waiting, []
        for corner, (colour, finish, height) in waiting:
            if self._is_close:  # there alpha says what is shaded so far
                colour = colour | np.array([0, 0, 0, 255], np.uint8)
            for texture, texels in ((self.colour, colour), (self.finish, finish), (self.height, height)):
                texture.write(corner.x(), corner.y(), texels)
        if waiting or self._is_new:
            self._is_new = False
            self.colour.qt.generateMipMaps()
            self.finish.qt.generateMipMaps()

    def free(self) -> None:
        gl.free(self.colour.qt, self.finish.qt, self.height.qt)


class Renderer:
    """Raises `NoOpenGL` where it cannot draw. Call `close` when done with it."""

    def __init__(self) -> None:
        self._context = gl.Context()
        self._gl = self._context.gl
        self._programs: dict[tuple[str, ...], gl.Program] = {}
        self._meshes: dict[int, tuple[Mesh, gl.Triangles]] = {}  # by `id`
        self._sheets: dict[Sheet, _Textures] = {}
        self._sunlit: object = None  # what the sun's shadow map holds
        with self._context.current():
            self._frame = gl.Framebuffer((1, 1))
            self._sun = gl.DepthMap(self._gl, _SUN_UNIT, _SUN_TEXELS)
            self._sky = [gl.DepthMap(self._gl, _SKY_UNIT + ray, _SKY_TEXELS) for ray in range(SKY_RAYS)]
            self._screen = gl.Triangles(
                self._program("screen", "ground"), [0, 1, 2], [(-1, -1), (3, -1), (-1, 3)]
            )
            self._program("model", "wall", "FINE", "CLOSE", "CUT_OUT")  # a driver that refuses does so now
            self._gl.glEnable(gl.DEPTH_TEST)
            self._gl.glDepthFunc(gl.LESS_OR_EQUAL)

    def draw(self, shot: Shot, sample: Sample | None = None) -> QImage:
        """Without a sample, the quick frame: hard shadows, an open sky, and relief by normals alone."""
        with self._context.current():
            self._upload(shot.scene)
            uniforms = self._lens(shot, sample) | self._daylight(shot, sample)
            switches = ("FINE",) if sample else ()
            self._start(shot.size)
            for model in shot.scene.models:
                own = ("CLOSE",) * bool(model.maps.close) + ("CUT_OUT",) * model.cut_out
                self._program("model", "wall", *switches, *own).use(**uniforms, **self._surface(model))
                self._triangles(model.drawn).draw(self._gl)
            self._program("screen", "ground", *switches).use(**uniforms)
            self._screen.draw(self._gl)
            return self._frame.image()

    def draw_marks(self, shot: Shot, marks: Marks) -> QImage:
        """A clear picture but for the marks, on the models of their wall and across its holes."""
        with self._context.current():
            width, height = marks.image.width(), marks.image.height()
            texture = gl.Texture(_WHOLE_UNIT, (width, height))
            texture.write(0, 0, np.frombuffer(marks.image.constBits(), np.uint8).reshape(height, width, 4))
            texture.qt.generateMipMaps()
            self._start(shot.size)
            uniforms = self._lens(shot, None) | _window(marks.area, marks.size, marks.maps.whole.seamless)
            layers = [
                (model, *layer)
                for model in shot.scene.models
                for layer in zip(model.faces_and_sides, _MARKED, strict=True)
            ]
            layers += [(model, model.face, 1) for model in shot.scene.models]
            for model, mesh, strength in layers:
                self._program("model", "marks", *("ACROSS_HOLES",) * (mesh is model.face)).use(
                    **uniforms,
                    marks=texture,
                    offset=model.offset,
                    marked=strength * (model.maps is marks.maps),
                )
                self._triangles(mesh).draw(self._gl)
            gl.free(texture.qt)
            return self._frame.image()

    def close(self) -> None:
        with self._context.current():
            self._upload(Scene(()))
            self._screen.free()
            gl.free(self._frame.qt, *(program.qt for program in self._programs.values()))
            for depths in (self._sun, *self._sky):
                gl.free(depths.target, depths.qt)

    def _program(self, *names: str) -> gl.Program:
        if names not in self._programs:
            self._programs[names] = gl.Program(*names)
        return self._programs[names]

    def _triangles(self, mesh: Mesh) -> gl.Triangles:
        if id(mesh) not in self._meshes:
            attributes = mesh.positions, mesh.normals, mesh.tangents, mesh.uvs, mesh.lifts_mm
            self._meshes[id(mesh)] = (
                mesh,
                gl.Triangles(self._program("screen", "ground"), mesh.triangles, *attributes),
            )
        return self._meshes[id(mesh)][1]

    def _upload(self, scene: Scene) -> None:
        """Send the texels that are waiting, and free what the scene no longer has."""
        meshes = [
            id(mesh) for model in scene.models for mesh in (model.face, model.drawn, *model.faces_and_sides)
        ]
        _keep_only(self._meshes, meshes, lambda pair: pair[1].free())
        shown = {model.maps.whole: False for model in scene.models}
        shown |= {model.maps.close: True for model in scene.models if model.maps.close}
        _keep_only(self._sheets, shown, _Textures.free)
        for sheet, is_close in shown.items():
            if sheet not in self._sheets:
                self._sheets[sheet] = _Textures(sheet, is_close)
            if sheet.waiting and any(model.cut_out for model in scene.models):
                self._sunlit = None
            self._sheets[sheet].upload()

    def _start(self, size: Size) -> None:
        if size != self._frame.size:
            gl.free(self._frame.qt)
            self._frame = gl.Framebuffer(size)
        self._frame.start(self._gl)

    def _lens(self, shot: Shot, sample: Sample | None) -> dict[str, Any]:
        camera, shift = shot.camera, np.diag([1.0, -1, 1, 1])  # upside down: see `Framebuffer.image`
        if sample:
            shift[:2, 3] = 2 * _PIXEL_RADIUS * sample.on_disc / shot.size
        right, up, back = camera.axes
        return {
            "to_clip": shift @ camera.matrix,
            "eye": camera.eye,
            "ahead": -back,
            "right": right * camera.spread[0],
            "down": -up * camera.spread[1],
            "stagger": sample.share if sample else 0,
        }

    def _daylight(self, shot: Shot, sample: Sample | None) -> dict[str, Any]:
        scene, sun = shot.scene, sample.sun(shot.sun) if sample else shot.sun
        if self._sunlit != (scene, tuple(sun)):
            self._sunlit = scene, tuple(sun)
            self._cast(scene, sun, self._sun)
        uniforms = {
            "sun": sun,
            "sun_map": self._sun,
            "to_sun_map": _towards(scene, sun),
            "sun_texel": 2 * scene.radius / _SUN_TEXELS,
            "sky_texel": 2 * scene.radius / _SKY_TEXELS,
            "ground": (scene.middle[0], scene.points[:, 1].min(), scene.middle[2], scene.radius),
        }
        for ray, towards in enumerate(sample.sky() if sample else ()):
            self._cast(scene, towards, self._sky[ray])
            uniforms |= {
                f"sky_rays[{ray}]": towards,
                f"sky_maps[{ray}]": self._sky[ray],
                f"to_sky_maps[{ray}]": _towards(scene, towards),
            }
        return uniforms

    def _cast(self, scene: Scene, towards: Vector, depths: gl.DepthMap) -> None:
        """Draw a shadow map."""
        depths.target.bind()
        self._gl.glViewport(0, 0, depths.target.width(), depths.target.height())
        self._gl.glClear(gl.DEPTH_BIT)
        self._gl.glColorMask(False, False, False, False)
        for model in scene.models:
            self._program("model", "shadow", *("CUT_OUT",) * model.cut_out).use(
                to_clip=_towards(scene, towards),
                offset=model.offset,
                colour_map=self._sheets[model.maps.whole].colour,
            )
            self._triangles(model.drawn).draw(self._gl)
        self._gl.glColorMask(True, True, True, True)

    def _surface(self, model: Model) -> dict[str, Any]:
        maps, whole = model.maps, self._sheets[model.maps.whole]
        uniforms = {"offset": model.offset, "wall_mm": maps.wall.size_mm, "face_mm": maps.face_mm}
        uniforms["parallax"] = model.relief is None
        uniforms |= {"colour_map": whole.colour, "finish_map": whole.finish, "height_map": whole.height}
        if maps.close:
            close = self._sheets[maps.close]
            uniforms |= {
                "close_colour": close.colour,
                "close_finish": close.finish,
                "close_height": close.height,
            }
            uniforms |= _window(maps.close.area, maps.close.size, maps.close.seamless)
        return uniforms


def _towards(scene: Scene, light: Vector) -> Matrix:
    """From the world to the clip space of a parallel light that just covers the scene."""
    return np.diag([1 / scene.radius, 1 / scene.radius, -1 / scene.radius, 1]) @ seen_from(
        scene.middle, axes_towards(light)
    )


def _window(area: QRect, size: Size, seamless: tuple[bool, bool]) -> dict[str, Any]:
    """How `in_window` of the shaders finds an area of a picture of the wall."""
    middle, extent = area.toRectF().center(), np.divide((area.width(), area.height()), size)
    return {
        "window": (middle.x() / size[0], middle.y() / size[1], *extent),
        "window_wraps": seamless,
        "window_ends": extent != 1,
    }


def _keep_only(held: dict[K, V], wanted: Iterable[K], free: Callable[[V], None]) -> None:
    for key in held.keys() - set(wanted):
        free(held.pop(key))
