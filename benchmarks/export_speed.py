"""Whole-process exports against Blender and Pillow, and how time and memory grow with size. Linux only."""

import io
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from PIL import Image

BRICKWALL = (sys.executable, "-m", "brickwall_gui")
WALLS = {"seamless": ("--cells", "8x24", "--seamless", "xy"), "smiley": ("--example", "smiley")}
SIZE = 2048


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_mib: float


def run(*command: object, env: dict[str, str] | None = None) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL, env=env)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, process.args)
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def export(project: Path, size: int, repeats: int = 1) -> Cost:
    """The best of some runs. Python may keep its bytecode, as it does for an installed package."""
    env = os.environ | {
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONPYCACHEPREFIX": str(project.parent / "bytecode"),
    }
    command = (*BRICKWALL, "export", project, "--out", project.parent, "--size", f"{size}x{size}")
    return min(run(*command, env=env) for _ in range(repeats))


def pillow(paths: list[Path], level: int) -> tuple[float, int]:
    """The seconds and bytes that Pillow needs to encode these images again, at a plain zlib level."""
    seconds, length = 0.0, 0
    for path in paths:
        with Image.open(path) as image:
            image.load()
            start, file = time.perf_counter(), io.BytesIO()
            image.save(file, "PNG", compress_level=level)
        seconds += time.perf_counter() - start
        length += file.tell()
    return seconds, length


def blender(folder: Path) -> Cost | None:
    program = shutil.which("blender")
    if not program:
        return None
    script = Path(__file__).with_name("export_blender_bake.py")
    # Debian's Blender takes the first Python on the path for its own.
    env = os.environ | {"PATH": os.defpath}
    return run(
        program, "--background", "--python-exit-code", 1, "--python", script, "--", folder, SIZE, env=env
    )


def compare(project: Path, baked: Cost | None) -> None:
    ours = export(project, SIZE, repeats=4)
    paths = sorted(project.parent.glob(f"{project.stem}_*.png"))
    (level_1, _), (_, level_6_bytes) = pillow(paths, 1), pillow(paths, 6)
    size = sum(path.stat().st_size for path in paths) / level_6_bytes
    print(f"{project.stem}, five maps at {SIZE}: {ours.seconds:.2f} s ({ours.cpu_seconds:.2f} s of CPU)")
    if baked:
        print(f"  {baked.seconds / ours.seconds:.1f} times as fast as Blender (target: 10 or more)")
    print(
        f"  {ours.seconds / level_1:.2f} times Pillow's {level_1:.2f} s on one thread (target: 1.25 or less)"
    )
    print(f"  {size:.2f} times the size at level 6 (target: 1.25 or less)")


def compare_polygons(folder: Path) -> None:
    """Each material in its own stone size, on 1800 mm of seamless wall."""
    from brickwall_gui.wall.materials.material import DEFAULT_MATERIAL, Laying, builtin_materials

    seconds = {}
    for name, material in builtin_materials().items():
        if material.polygonal or name == DEFAULT_MATERIAL:
            laying, project = material.laying or Laying(), folder / f"{name}.brickwall"
            brick = f"{laying.cell_width_mm:g}x{laying.cell_height_mm:g}"
            wall = ("--wall", "1800x1800", "--seamless", "xy", "--coursing", laying.coursing)
            run(*BRICKWALL, "new", project, "--material", name, "--brick", brick, *wall)
            seconds[name] = export(project, SIZE, repeats=3).cpu_seconds
    clay = seconds.pop(DEFAULT_MATERIAL)
    for name, each in seconds.items():
        print(f"{name}: {each / clay:.2f} times the CPU time of red clay (target: 2 or less)")


def grow(project: Path) -> None:
    before = export(project, SIZE, repeats=3)
    for size, limit in ((4096, ""), (8192, " (target: under 1024)"), (16384, " (target: under 1536)")):
        cost = export(project, size)
        growth = cost.seconds / before.seconds
        print(f"{project.stem}, five maps at {size}: {cost.seconds:.1f} s")
        print(f"  {growth:.1f} times as long as at {size // 2} (target: 4.5 or less)")
        print(f"  {cost.peak_mib:.0f} MiB at the peak{limit}")
        before = cost


def main() -> None:
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        projects = [folder / f"{name}.brickwall" for name in WALLS]
        for project in projects:
            run(*BRICKWALL, "new", project, *WALLS[project.stem])
        grow(projects[0])  # first, because a child's peak memory starts from that of this process
        baked = blender(folder)
        print(
            f"Blender, three maps at {SIZE}: {baked.seconds:.1f} s" if baked else "Blender is not installed"
        )
        for project in projects:
            compare(project, baked)
        compare_polygons(folder)


if __name__ == "__main__":
    main()
