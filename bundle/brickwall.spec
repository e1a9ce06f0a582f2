"""PyInstaller's recipe for a folder that runs without Python, on Linux, Windows or macOS: `./run bundle`."""

import shutil
import sys
from importlib.metadata import version
from io import BytesIO
from pathlib import Path

import resvg_py
from PIL import Image
from PyInstaller.utils.hooks import copy_metadata

HERE = Path(SPECPATH)
ROOT = HERE.parent
LOGO = ROOT / "assets" / "icons" / "brickwall.svg"

# imagecodecs imports each codec by name when it is first used. These are the ones that pictures need.
CODECS = ("shared", "shared_cython", "imcd", "png", "cms", "deflate", "zlib", "zstd", "lzma", "rgbe", "jpeg8", "webp")

icon = Path(workpath) / "brickwall.png"  # PyInstaller turns it into each system's format
Image.open(BytesIO(bytes(resvg_py.svg_to_bytes(svg_path=str(LOGO), width=512, height=512)))).save(icon)

found = Analysis(
    [str(HERE / "start.py")],
    pathex=[str(ROOT)],
    datas=[
        (str(ROOT / "assets"), "brickwall_gui/assets"),
        (str(ROOT / "docs" / "*.md"), "brickwall_gui/docs"),
        (str(ROOT / "docs" / "images"), "brickwall_gui/docs/images"),
        *copy_metadata("brickwall"),
    ],
    hiddenimports=[f"imagecodecs._{codec}" for codec in CODECS],
    excludes=["tkinter", "matplotlib", "pytest", "hypothesis", "mypy", "setuptools", "PySide6.QtNetwork"],
)
code = PYZ(found.pure)


def program(name, console):
    native_icon = None if sys.platform == "linux" else str(icon)
    return EXE(code, found.scripts, exclude_binaries=True, name=name, console=console, icon=native_icon)


# On macOS the first program is the one that the app starts.
folder = COLLECT(
    program("brickwall-gui", console=False),
    program("brickwall", console=True),
    found.binaries,
    found.datas,
    name="Brickwall",
)

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="Brickwall.app",
        icon=str(icon),
        version=version("brickwall"),
        info_plist={
            "LSBackgroundOnly": False,
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "Brickwall project",
                    "CFBundleTypeExtensions": ["brickwall"],
                    "CFBundleTypeRole": "Editor",
                    "LSHandlerRank": "Owner",
                }
            ],
        },
    )
elif sys.platform == "win32":
    shutil.copy(HERE / "windows" / "add-to-desktop.cmd", folder.name)
else:
    shutil.copytree(HERE / "linux", folder.name, dirs_exist_ok=True)
    shutil.copy(LOGO, folder.name)
