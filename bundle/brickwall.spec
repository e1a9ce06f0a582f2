"""PyInstaller's recipe for a folder that runs without Python, on Linux, Windows or macOS: `./run bundle`."""

import shutil
import sys
from importlib.metadata import version
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path

import resvg_py
from PIL import Image
from PyInstaller.utils.hooks import copy_metadata

HERE = Path(SPECPATH)
ROOT = HERE.parent
LOGO = ROOT / "assets" / "icons" / "brickwall.svg"

sys.path.insert(0, str(HERE))
import collecting
import trimming

# imagecodecs imports each codec by name when it is first used. These are for PNG, colour profiles and
# Radiance, and every compression of a TIFF. Its releases differ in which they have: jpeg8 became jpeg.
CODECS = """shared shared_cython imcd png cms rgbe
deflate zlib zstd lzma ccitt jpeg jpeg8 ljpeg jpegsof3 jpeg2k jpegxl jpegxr lerc webp""".split()
HIDDEN = [
    *(f"imagecodecs._{codec}" for codec in CODECS),
    "pi_heif",
    "Imath",  # OpenEXR imports it from C++
]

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
    hiddenimports=list(filter(find_spec, HIDDEN)),
    excludes=list(trimming.MODULES),
)
files = trimming.trimmed(found.binaries + found.datas)

notices = Path(workpath) / "notices"
sources = [source for _, source, kind in files + found.pure + found.scripts if source and kind != "SYMLINK"]
ours = (HERE, ROOT / "brickwall_gui", ROOT / "solver", ROOT / "assets", ROOT / "docs", Path(workpath))
collecting.write_notices([path for path in sources if not any(map(Path(path).is_relative_to, ours))], notices)
files += [(f"brickwall_gui/notices/{notice.name}", str(notice), "DATA") for notice in notices.iterdir()]

code = PYZ(found.pure)


def program(name, console):
    native_icon = None if sys.platform == "linux" else str(icon)
    return EXE(code, found.scripts, exclude_binaries=True, name=name, console=console, icon=native_icon)


programs = program("brickwall-gui", console=False), program("brickwall", console=True)
folder = COLLECT(*programs, files, name="Brickwall")

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="Brickwall.app",
        icon=str(icon),
        version=version("brickwall"),
        info_plist={
            "CFBundleExecutable": "brickwall-gui",  # or it is the first program by name, the console's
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
