"""Run `brickwall new --mask` on a folder of reference masks and compare the cells: check_masks.py FOLDER"""

import json
import sys
import tempfile
from pathlib import Path

from brickwall_gui.cli import main
from brickwall_gui.files import project


def is_right(mask: Path, expected: list[str], scratch: Path) -> bool:
    """`expected` has # for a selected cell, . for another, and ? where either will do."""
    cells = f"{len(expected[0])}x{len(expected)}"
    if main(["new", str(scratch), "--mask", str(mask), "--cells", cells, "--outside", "hole"]) != 0:
        return "#" not in "".join(expected)
    found = ["#" if cell else "." for cell in project.load(scratch).region.flat]
    return all(sign in ("?", cell) for sign, cell in zip("".join(expected), found, strict=True))


def check(folder: Path) -> bool:
    shape = (folder / "saved-as" / "expected.txt").read_text().split()
    cases = {path: shape for path in (folder / "saved-as").iterdir() if path.suffix != ".txt"}
    suite = json.loads((folder / "pngsuite" / "expected.json").read_text())
    cases |= {folder / "pngsuite" / name: rows for name, rows in suite.items()}
    with tempfile.TemporaryDirectory() as scratch:
        wrong = [p.name for p, rows in cases.items() if not is_right(p, rows, Path(scratch, "m.brickwall"))]
    print(f"{len(cases) - len(wrong)} of {len(cases)} masks right", *wrong, sep="\n")
    return not wrong


if __name__ == "__main__":
    sys.exit(0 if check(Path(sys.argv[1])) else 1)
