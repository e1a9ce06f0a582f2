"""The few OpenGL objects that the 3D view needs, over Qt's wrappers.

All is drawn to framebuffers and read back, so the window itself never uses OpenGL.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PySide6.QtGui import QImage, QMatrix4x4, QOffscreenSurface, QOpenGLContext, QSurfaceFormat
from PySide6.QtOpenGL import (
    QOpenGLBuffer,
    QOpenGLFramebufferObject,
    QOpenGLShader,
    QOpenGLShaderProgram,
    QOpenGLTexture,
    QOpenGLVertexArrayObject,
)
from shiboken6 import Shiboken

from brickwall_gui.resources import ASSETS
from brickwall_gui.sampling.frame import Size

COLOUR_BIT, DEPTH_BIT = 0x4000, 0x0100
DEPTH_TEST, POLYGON_OFFSET, LESS_OR_EQUAL = 0x0B71, 0x8037, 0x0203

_VERSION = (3, 3)
_TRIANGLES, _FLOAT, _UNSIGNED_INT = 0x0004, 0x1406, 0x1405
_FRAMEBUFFER, _DEPTH_ATTACHMENT, _TEXTURE_2D = 0x8D40, 0x8D00, 0x0DE1
_Texture = QOpenGLTexture


class NoOpenGL(Exception):
    """This machine cannot draw the 3D view. The message says why."""


class Context:
    """Make, use and free objects only while it is `current`."""

    def __init__(self) -> None:
        wanted = QSurfaceFormat()
        wanted.setRenderableType(QSurfaceFormat.RenderableType.OpenGL)
        wanted.setVersion(*_VERSION)
        wanted.setProfile(QSurfaceFormat.OpenGLContextProfile.CoreProfile)
        self._context, self._surface = QOpenGLContext(), QOffscreenSurface()
        self._context.setFormat(wanted)
        if not self._context.create():
            raise NoOpenGL("no driver offers it")
        given = self._context.format()
        if (given.majorVersion(), given.minorVersion()) < _VERSION or self._context.isOpenGLES():
            kind = "OpenGL ES" if self._context.isOpenGLES() else "version"
            raise NoOpenGL(f"the driver offers {kind} {given.majorVersion()}.{given.minorVersion()}")
        self._surface.setFormat(given)
        self._surface.create()
        with self.current():
            self.gl: Any = self._context.functions()  # the stubs mistake pointers for integers

    @contextmanager
    def current(self) -> Iterator[None]:
        if not self._context.makeCurrent(self._surface):
            raise NoOpenGL("the driver refuses to draw")
        try:
            yield
        finally:
            self._context.doneCurrent()


def free(*objects: object) -> None:
    """Now, while their context is current, and not when Python gets round to it."""
    for each in objects:
        Shiboken.delete(each)  # type: ignore[arg-type]


class Program:
    """A pair of files in assets/shaders, each read after `common.glsl` and the switches that are on."""

    def __init__(self, vertex: str, fragment: str, *switches: str) -> None:
        self.qt = QOpenGLShaderProgram()
        head = ["#version 330 core", *(f"#define {switch}" for switch in switches), _source("common.glsl")]
        stages = QOpenGLShader.ShaderTypeBit
        for stage, name in ((stages.Vertex, f"{vertex}.vert"), (stages.Fragment, f"{fragment}.frag")):
            self.qt.addShaderFromSourceCode(stage, "\n".join([*head, _source(name)]))
        if not self.qt.link():
            raise NoOpenGL(f"the driver refuses a shader: {self.qt.log()}")

    def use(self, **uniforms: "ArrayLike | Texture") -> None:
        """Numbers are floats, and a `Texture` is bound to the unit that it was made for."""
        self.qt.bind()
        for name, value in uniforms.items():
            if (where := self.qt.uniformLocation(name)) < 0:
                continue
            if isinstance(value, Texture):
                value.qt.bind(value.unit)
                self.qt.setUniformValue1i(where, value.unit)
                continue
            numbers = np.ravel(value).astype(float).tolist()
            if len(numbers) == 1:
                self.qt.setUniformValue1f(where, numbers[0])
            elif len(numbers) == 16:
                self.qt.setUniformValue(where, QMatrix4x4(*numbers))
            else:
                self.qt.setUniformValue(where, *numbers)


def _source(name: str) -> str:
    return (ASSETS / "shaders" / name).read_text(encoding="utf-8")


class Texture:
    """Four bytes a texel, or one float. Each starts as the bits of `fill`."""

    def __init__(
        self, unit: int, size: Size, *, floats: bool = False, repeats: tuple[bool, ...] = (), fill: int = 0
    ) -> None:
        self.unit, self._floats, self._fill = unit, floats, fill
        self.qt = _Texture(_Texture.Target.Target2D)
        self.qt.setSize(*size)
        self._allocate(size)
        wraps, axes = _Texture.WrapMode, _Texture.CoordinateDirection
        for axis, repeat in zip((axes.DirectionS, axes.DirectionT), repeats or (False, False), strict=True):
            self.qt.setWrapMode(axis, wraps.Repeat if repeat else wraps.ClampToEdge)

    def _allocate(self, size: Size) -> None:
        formats, filters = _Texture.TextureFormat, _Texture.Filter
        self.qt.setFormat(formats.R32F if self._floats else formats.RGBA8_UNorm)
        self.qt.setMipLevels(1 if self._floats else self.qt.maximumMipLevels())
        self.qt.setAutoMipMapGenerationEnabled(False)
        self.qt.allocateStorage()
        self.qt.setMinMagFilters(
            filters.Linear if self._floats else filters.LinearMipMapLinear, filters.Linear
        )
        self.write(0, 0, np.full(size[::-1], self._fill, "<u4"))

    def write(self, x: int, y: int, texels: NDArray[Any]) -> None:
        formats, types = _Texture.PixelFormat, _Texture.PixelType
        kind = (formats.Red, types.Float32) if self._floats else (formats.RGBA, types.UInt8)
        texels = np.ascontiguousarray(texels)
        pointer: Any = Shiboken.VoidPtr(texels.ctypes.data)
        self.qt.setData(x, y, 0, texels.shape[1], texels.shape[0], 1, *kind, pointer)


class Framebuffer:
    def __init__(self, size: Size) -> None:
        self.size = size
        self.qt = QOpenGLFramebufferObject(*size, QOpenGLFramebufferObject.Attachment.Depth)

    def start(self, gl: Any) -> None:
        self.qt.bind()
        gl.glViewport(0, 0, *self.size)
        gl.glClearColor(0, 0, 0, 0)
        gl.glClear(COLOUR_BIT | DEPTH_BIT)

    def image(self) -> QImage:
        """Premultiplied, and upside down as it lies: the shaders draw it so, which spares a copy."""
        return self.qt.toImage(False)


class DepthMap(Texture):
    """A square texture that depths are drawn to, and that a shader compares its own depths with."""

    def __init__(self, gl: Any, unit: int, side: int) -> None:
        super().__init__(unit, (side, side))
        self.target = QOpenGLFramebufferObject(side, side)
        self.target.bind()
        gl.glFramebufferTexture2D(_FRAMEBUFFER, _DEPTH_ATTACHMENT, _TEXTURE_2D, self.qt.textureId(), 0)

    def _allocate(self, size: Size) -> None:
        self.qt.setFormat(_Texture.TextureFormat.D24)
        self.qt.allocateStorage(_Texture.PixelFormat.Depth, _Texture.PixelType.UInt32)
        self.qt.setMinMagFilters(_Texture.Filter.Linear, _Texture.Filter.Linear)
        self.qt.setComparisonMode(_Texture.ComparisonMode.CompareRefToTexture)
        self.qt.setComparisonFunction(_Texture.ComparisonFunction.CompareLessEqual)


class Triangles:
    """Vertices on the graphics card. Attributes take the shaders' locations in the order given."""

    def __init__(self, program: Program, indices: ArrayLike, *attributes: ArrayLike) -> None:
        columns = [np.column_stack([each]) for each in attributes]
        vertices, corners = np.hstack(columns).astype(np.float32), np.asarray(indices, np.uint32)
        self._count, self._array = corners.size, QOpenGLVertexArrayObject()
        self._array.create()
        self._array.bind()
        kinds = QOpenGLBuffer.Type
        self._buffers = QOpenGLBuffer(kinds.VertexBuffer), QOpenGLBuffer(kinds.IndexBuffer)
        for buffer, values in zip(self._buffers, (vertices, corners), strict=True):
            buffer.create()
            buffer.bind()
            buffer.allocate(values.tobytes(), values.nbytes)
        offset = 0
        for location, column in enumerate(columns):
            program.qt.enableAttributeArray(location)
            program.qt.setAttributeBuffer(location, _FLOAT, offset, column.shape[1], vertices.strides[0])
            offset += column.shape[1] * vertices.itemsize
        self._array.release()

    def draw(self, gl: Any) -> None:
        self._array.bind()
        gl.glDrawElements(_TRIANGLES, self._count, _UNSIGNED_INT, Shiboken.VoidPtr(0))
        self._array.release()

    def free(self) -> None:
        for each in (self._array, *self._buffers):
            each.destroy()
