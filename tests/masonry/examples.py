"""Pieces of every kind, and walls that hold them."""

from hypothesis import strategies as st

from brickwall_gui.wall.bonding.bonds import WEAVES, builtin_bonds
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.paint import Mode, Paint
from brickwall_gui.wall.pieces.piece import Bar, Piece, Ring
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.starters import plain_wall
from tests.render.walls import plain
from tests.walls import lay

BONDS = builtin_bonds()
FIELD, DRESSING = plain("#a04030", name="Field"), plain("#d0c090", name="Dressing")
D = DRESSING.name
STAR = (0.5, 0, 0.62, 0.38, 1, 0.38, 0.69, 0.62, 0.8, 1, 0.5, 0.76, 0.2, 1, 0.31, 0.62, 0, 0.38, 0.38, 0.38)
BOX = (413, 337, 610, 520)

PIECES = {
    "window": Piece(box=BOX, lintel=Bar(material=D), sill=Bar(material=D, height=60, lift=30)),
    "door": Piece(box=BOX, shape="arch", ring=Ring(material=D, keystone=D)),
    "pointed": Piece(box=BOX, shape="arch", arch="pointed", ring=Ring(material=D, pitch=120)),
    "segmental": Piece(box=BOX, shape="arch", arch="segmental", ring=Ring(material=D)),
    "flat": Piece(box=BOX, shape="arch", arch="flat", ring=Ring(material=D, keystone=D)),
    "inlay": Piece(box=BOX, shape="ellipse", fill="herringbone", angle=45, material=D, ring=Ring(material=D)),
    "star": Piece(box=BOX, shape="polygon", contours=(STAR,), fill="automatic", material=D, lift=-20),
    "quoins": Piece(box=BOX, shape="quoins", fill="stone", brick=(400, 170), material=D, mirrored=True),
    "setts": Piece(box=BOX, fill="fan", brick=(70, 70), material=D),
    "turned": Piece(box=BOX, angle=-20, material=D).filled(BONDS["flemish"]),
}


def wall_with(*pieces, bond=None, cells=(6, 16), **settings):
    """1350 x 1200 mm, unless other cells are given."""
    wall = plain_wall(cells, FIELD, **settings)
    if bond:
        lay(wall, (0, 0, *cells), Paint(Mode.HAND, bond=BONDS[bond]))
    set_pieces(Draft(wall), pieces, [DRESSING])
    return wall


def any_piece(material):
    """Small and large, on the wall and off it."""
    lengths, stones = st.sampled_from([1, 37.5, 225, 610, 3000]), st.sampled_from([20, 75, 225, 2000])
    bars = st.none() | st.builds(Bar, material=st.just(material), height=stones, soldiers=st.booleans())
    keystones = st.sampled_from([None, material])
    return st.builds(
        Piece,
        box=st.tuples(*[st.sampled_from([-300, 0, 75, 413.3])] * 2, lengths, lengths),
        shape=st.sampled_from(["rectangle", "ellipse", "arch", "polygon", "quoins"]),
        arch=st.sampled_from(["round", "segmental", "pointed", "flat"]),
        contours=st.sampled_from([(STAR,), (STAR, (0, 0, 1, 1, 1, 0, 0, 1)), ((0, 0, 0.5, 0.5, 1, 1),)]),
        mirrored=st.booleans(),
        fill=st.sampled_from(["hole", "stone", "automatic", "pattern", *(weave.key for weave in WEAVES)]),
        pattern=st.just(BONDS["ashlar"]),
        material=st.just(material),
        brick=st.tuples(stones, stones),
        angle=st.sampled_from([0, 0, 45, 90, -17]),
        whole=st.booleans(),
        lift=st.sampled_from([0, 40, -40]),
        ring=st.none()
        | st.builds(Ring, material=st.just(material), depth=stones, pitch=stones, keystone=keystones),
        lintel=bars,
        sill=bars,
    )
