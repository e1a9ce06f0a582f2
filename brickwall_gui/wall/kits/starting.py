"""Ready panels, and the edit that makes a first kit of any wall."""

from typing import Literal

from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.folding.edits import set_plan
from brickwall_gui.wall.kits.naming import unused_name
from brickwall_gui.wall.kits.owning import COATS, PIECES
from brickwall_gui.wall.kits.panels import add_panel, open_panel
from brickwall_gui.wall.kits.sharing import edit_kit, make_own
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces import presets
from brickwall_gui.wall.pieces.piece import HOLE, BoxMm, Piece
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.reshape import configure

Ready = Literal["plain", "window", "door", "outside corner", "inside corner"]

_OPENINGS = {"window": ("Window", 1500), "door": ("Door", 0)}  # a preset, and its middle's height in mm
_TOUCH_MM = 10  # a joint
_TURNS = {"outside corner": 90.0, "inside corner": -90.0}


def start_kit(draft: Draft) -> None:
    """Make a wall seamless and give it a plain, a window and a door panel.

    If it has openings or signs already, they become one panel beside the plain one instead.
    """
    wall = draft.wall
    if not any(wall.periods_mm):
        configure(draft, seamless_x=True)
    openings = [p for p in wall.settings.pieces if p.fill == HOLE and not PIECES.always_common(wall, p)]
    signs = [coat for coat in wall.coats if coat.decal]
    add_ready_panel(draft, "plain")
    if openings or signs:
        name = openings[0].name.lower()[:20].strip() or "opening" if openings else "sign"
        add_panel(draft, unused_name(name, ["plain"]))
        make_own(draft, PIECES, _with_trim(wall, openings))
        make_own(draft, COATS, signs)
    else:
        add_ready_panel(draft, "window")
        add_ready_panel(draft, "door")
        open_panel(draft, 1)


def _with_trim(wall: Wall, openings: list[Piece]) -> list[Piece]:
    """The openings and the pieces that touch them, such as a door's steps, but not those that run on."""
    loose = [piece for piece in wall.settings.pieces if not PIECES.always_common(wall, piece)]
    found = list(openings)
    for piece in found:  # which grows meanwhile
        found += [other for other in loose if other not in found and _touch(piece.box, other.box)]
    return found


def _touch(one: BoxMm, other: BoxMm) -> bool:
    pairs = (one, other), (other, one)
    return all(a[axis] <= b[axis] + b[2 + axis] + _TOUCH_MM for a, b in pairs for axis in (0, 1))


def add_ready_panel(draft: Draft, ready: Ready) -> None:
    """Add a panel with an opening or a fold in its middle, or with neither, and open it."""
    wall = draft.wall
    add_panel(draft, unused_name(ready, (panel.name for panel in wall.kit.panels) if wall.kit else ()))
    width, height = wall.size_mm

    def furnish(draft: Draft) -> None:
        if ready in _TURNS:
            set_plan(draft, folds=[(width / 2, _TURNS[ready])], curve=0)
        elif ready in _OPENINGS:
            title, above_ground = _OPENINGS[ready]
            preset, middle = (
                presets.builtin_presets()[title],
                (width / 2, max(height - above_ground, height / 2)),
            )
            piece = presets.in_box(preset, wall, presets.usual_box(preset, wall, middle))
            set_pieces(draft, (*wall.settings.pieces, piece), builtin_materials().values())

    edit_kit(step := Draft(wall), furnish)
    draft.change.steps += step.change.steps
