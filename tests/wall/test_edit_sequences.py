"""Any sequence of edits, undos and redos leaves a sound wall, and undoing all restores the start."""

from functools import partial

import numpy as np
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from brickwall_gui.wall import selection, shapes
from brickwall_gui.wall.bonding.bonds import WEAVES
from brickwall_gui.wall.bonding.joints import Joint, pin
from brickwall_gui.wall.bonding.tiles import tiles_with
from brickwall_gui.wall.conflicts import find_fault
from brickwall_gui.wall.damage import damaged_boxes
from brickwall_gui.wall.document import Document
from brickwall_gui.wall.folding.edits import set_plan
from brickwall_gui.wall.folding.refolding import set_face_length
from brickwall_gui.wall.model import COLOURS, FREE
from brickwall_gui.wall.paint import Mode, Paint, paint
from brickwall_gui.wall.picking import flood
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.reshape import configure, relay, resize, stitch_conflicts
from brickwall_gui.wall.starters import plain_wall
from brickwall_gui.wall.top.edits import add_chimney
from tests.masonry.examples import any_piece
from tests.walls import CLAY, PATTERNS, SLATE, STONE, box_mask

sides = st.integers(1, 11)
points = st.tuples(st.floats(-2, 13), st.floats(-2, 13))
places = st.tuples(st.integers(0, 10), st.integers(0, 10))
boxes = st.builds(shapes.box_between, points, points)
stencils = st.one_of(
    boxes.map(shapes.rectangle),
    boxes.map(shapes.ellipse),
    st.builds(shapes.stroke, points, points, st.integers(1, 6), st.just(3.0), square=st.booleans()),
)
paints = st.builds(
    Paint,
    st.sampled_from([*Mode, Mode.HAND, Mode.HAND]),
    st.sampled_from([CLAY, STONE, SLATE]),
    st.sampled_from([*PATTERNS, *WEAVES[::3], *tiles_with()[::9]]),
    st.integers(0, 3),
    st.booleans(),
)
SETTINGS = {
    "seamless_x": st.booleans(),
    "seamless_y": st.booleans(),
    "stitch": st.booleans(),
    "seed": st.integers(0, 5),
    "coursing": st.sampled_from([0.0, 0.5, 1.0]),
    "max_run_x": st.sampled_from([None, 1, 2, 4]),
    "max_run_y": st.sampled_from([None, 2]),
    "least_offset": st.integers(1, 5),
}


def possible(values, width, height):
    """A side of one cell cannot be seamless."""
    narrow = {"seamless_x": width < 2, "seamless_y": height < 2}
    return {name: value for name, value in values.items() if not narrow.get(name)}


class Editing(RuleBasedStateMachine):
    @initialize(width=sides, height=sides, values=st.fixed_dictionaries(SETTINGS))
    def start(self, width, height, values):
        self.document = Document(plain_wall((width, height), **possible(values, width, height)))
        self.wall = self.document.wall
        self.past, self.future = [self.wall.copy()], []

    def do(self, edit):
        change = self.document.extend(edit)
        self.document.commit("Edit")
        if change:
            self.check_damage(self.past[-1], change)
            self.past.append(self.wall.copy())
            self.future.clear()

    def check_damage(self, before, change):
        repainted = np.zeros_like(self.wall.region)
        for box in damaged_boxes(self.wall, change):
            repainted |= box_mask(self.wall, box)
        if before.region.shape == repainted.shape:
            beside = np.pad(repainted, 1)
            assert repainted[before.region != self.wall.region].all()
            assert (beside[1:, 1:-1] | beside[:-1, 1:-1])[before.horizontal != self.wall.horizontal].all()
            assert (beside[1:-1, 1:] | beside[1:-1, :-1])[before.vertical != self.wall.vertical].all()

    def inside(self, place):
        return place[0] % self.wall.width, place[1] % self.wall.height

    @rule(stencil=stencils, what=paints, mirror=st.booleans(), wrap=st.booleans())
    def stroke(self, stencil, what, mirror, wrap):
        cells = shapes.cells_of(self.wall, stencil.mirrored(self.wall, mirror, False), wrap=wrap)
        self.do(partial(paint, cells=cells, what=what))

    @rule(stencil=stencils, what=paints)
    def cancelled_stroke(self, stencil, what):
        self.document.extend(partial(paint, cells=shapes.cells_of(self.wall, [stencil]), what=what))
        self.document.cancel()

    @rule(place=places, what=paints)
    def fill(self, place, what):
        self.do(partial(paint, cells=flood(self.wall, *self.inside(place), PATTERNS), what=what))

    @rule(place=places, upright=st.booleans(), far=st.booleans(), colour=st.integers(FREE, COLOURS - 1))
    def drag_joint(self, place, upright, far, colour):
        x, y = self.inside(place)
        self.do(
            partial(
                pin, joint=Joint(upright, x + (far and not upright), y + (far and upright)), colour=colour
            )
        )

    @rule(box=boxes, step=st.tuples(st.integers(-5, 5), st.integers(-5, 5)), keep=st.booleans())
    def move(self, box, step, keep):
        if box := selection.clipped(self.wall, box):
            self.do(partial(selection.move, box=box, step=step, patterns=PATTERNS, keep=keep))

    @rule(values=st.fixed_dictionaries({}, optional=SETTINGS))
    def change_settings(self, values):
        self.do(partial(configure, **possible(values, self.wall.width, self.wall.height)))

    @rule(width=sides, height=sides, anchor=st.sampled_from([0, 0.5, 1]), fill=st.booleans())
    def change_size(self, width, height, anchor, fill):
        settings = self.wall.settings
        width, height = max(width, 1 + settings.seamless_x), max(height, 1 + settings.seamless_y)
        self.do(partial(resize, width=width, height=height, anchor=(anchor, anchor), fill=fill))

    @rule(piece=any_piece(SLATE.name), place=st.integers(0, 3))
    def add_piece(self, piece, place):
        pieces = self.wall.settings.pieces
        self.do(partial(set_pieces, pieces=(*pieces[:place], piece, *pieces[place:]), materials=[SLATE]))

    @rule(step=points, kept=st.integers(0, 3))
    def move_and_delete_pieces(self, step, kept):
        moved = [piece.moved(step[0] * 40, step[1] * 40) for piece in self.wall.settings.pieces[:kept]]
        self.do(partial(set_pieces, pieces=moved))

    @rule(share=st.floats(0.1, 0.9), face=st.integers(0, 1), bricks=st.floats(1, 6))
    def fold_and_size_a_face(self, share, face, bricks):
        def edit(draft):
            set_plan(draft, folds=[(round(share * draft.wall.size_mm[0]), 90)])
            set_face_length(draft, face, bricks * draft.wall.settings.cell_width_mm)

        self.do(edit)

    @rule(share=st.floats(0, 1))
    def chimney(self, share):
        self.do(partial(add_chimney, middle=share * self.wall.size_mm[0]))

    @rule()
    def reroll(self):
        self.do(relay)

    @rule()
    def fix(self):
        self.do(stitch_conflicts)
        assert not self.wall.conflict.any()

    @rule()
    def undo(self):
        self.document.undo()
        if len(self.past) > 1:
            self.future.append(self.past.pop())

    @rule()
    def redo(self):
        self.document.redo()
        if self.future:
            self.past.append(self.future.pop())

    @invariant()
    def is_sound_and_as_remembered(self):
        assert find_fault(self.wall) is None
        assert self.wall == self.past[-1]
        assert self.document.modified == (len(self.past) > 1)

    @invariant()
    def stitching_leaves_conflicts_only_to_dragged_joints(self):
        pinned = (self.wall.pinned_horizontal != FREE).any() or (self.wall.pinned_vertical != FREE).any()
        assert pinned or not (self.wall.settings.stitch and self.wall.conflict.any())

    def teardown(self):
        if hasattr(self, "past"):
            while self.document.undo_label:
                self.document.undo()
            assert self.wall == self.past[0]


TestEditing = Editing.TestCase
TestEditing.settings = settings(max_examples=40, stateful_step_count=25)
