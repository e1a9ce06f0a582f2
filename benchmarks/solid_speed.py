"""What the solid adds to a whole-process export, and how long the mesh alone takes. Linux only."""

import tempfile
import time
from pathlib import Path

from benchmarks.export_speed import BRICKWALL, run
from brickwall_gui.files import project
from brickwall_gui.solid import solid_of
from brickwall_gui.wall.starters import example_wall

REPEATS = 3
RELIEF_MM = 30


def mesh_cost(wall, relief_mm=None) -> str:
    times = []
    for _ in range(REPEATS):
        start = time.process_time()
        mesh = solid_of(wall, relief_mm)
        times.append(time.process_time() - start)
    return f"{len(mesh.triangles):,} triangles in {1000 * min(times):.0f} ms of CPU"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name in ("house", "cottage", "tower"):
            wall, path = example_wall(name), Path(folder, f"{name}.brickwall")
            project.save(wall, path)
            command = (*BRICKWALL, "export", path, "--out", folder)
            plain, solid = zip(
                *((run(*command), run(*command, "--model")) for _ in range(REPEATS)), strict=True
            )
            wall_clock, cpu = (
                min(cost[clock] for cost in solid) / min(cost[clock] for cost in plain) for clock in (0, 1)
            )
            print(f"{name}: {mesh_cost(wall)} (target: under 5,000 triangles)")
            print(
                f"  --model takes {wall_clock:.2f} times as long, {cpu:.2f} in CPU time (target: under 1.25)"
            )
            print(f"  with a relief of {RELIEF_MM} mm: {mesh_cost(wall, RELIEF_MM)}")


if __name__ == "__main__":
    main()
