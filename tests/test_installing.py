"""What is installed on each system, and what is said when something is missing."""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from brickwall_gui.files import notices
from brickwall_gui.system_libraries import explain_loading

ROOT = Path(__file__).parents[1]
DEPENDENCIES = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]


@pytest.mark.parametrize(
    ("python", "system", "machine", "readers"),
    [
        ("3.11", "linux", "x86_64", {"OpenEXR", "pi-heif"}),
        ("3.14", "darwin", "arm64", {"OpenEXR", "pi-heif"}),
        ("3.14", "win32", "ARM64", {"OpenEXR", "pillow-heif"}),
        ("3.15", "win32", "AMD64", {"OpenEXR", "pillow-heif"}),
        ("3.16", "win32", "ARM64", set()),
    ],
)
def test_rare_readers_are_asked_for_only_where_they_have_wheels(python, system, machine, readers):
    where = {"python_version": python, "sys_platform": system, "platform_machine": machine}
    asked = {r.name for r in map(Requirement, DEPENDENCIES) if not r.marker or r.marker.evaluate(where)}
    assert asked & {"OpenEXR", "pi-heif", "pillow-heif"} == readers


@pytest.mark.parametrize(
    ("library", "package"),
    [
        ("libxcb-icccm.so.4", "libxcb-icccm4"),
        ("libEGL.so.1", "libegl1"),
        ("libxkbcommon-x11.so.0", "libxkbcommon-x11-0"),
        ("libglib-2.0.so.0", "libglib2.0-0"),
    ],
)
def test_a_missing_library_is_named_with_its_package(library, package):
    said = explain_loading(OSError(f"{library}: cannot open shared object file: No such file or directory"))
    assert said.startswith(f"{library} is missing") and said.endswith(f"install {package}")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux supplies Qt's libraries")
def test_the_library_that_stops_the_editor_is_the_one_blamed(tmp_path):
    (tmp_path / "libxcb-icccm.so.4").touch()
    done = subprocess.run(
        [sys.executable, "-m", "brickwall_gui"],
        cwd=ROOT,
        env=os.environ | {"LD_LIBRARY_PATH": str(tmp_path), "QT_QPA_PLATFORM": "xcb", "DISPLAY": ""},
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert done.returncode == 2 and done.stderr.count("\n") == 1
    assert "libxcb-icccm.so.4" in done.stderr and "cursor" not in done.stderr


def test_a_bundle_shows_the_notices_collected_for_it(tmp_path, monkeypatch):
    (tmp_path / "zlib1g 1.2.txt").write_text("© someone", encoding="utf-8")
    monkeypatch.setattr(notices, "NOTICES", tmp_path)
    assert notices.notices() == {"zlib1g 1.2": "© someone"}
