"""Bounds on what is accepted, checked before memory is taken. docs/format.md lists them."""

MIB = 1 << 20

COLOURS = 11  # of an edge: colour c is a joint that crosses it at (c + 1) / 12
MAX_CELLS = 2048  # a side
MAX_PIXELS = 16384  # a side, for exports and imported images
MAX_PHOTO_PIXELS = 1024  # a side; larger brick photos are scaled down on import
MAX_PATTERN_CELLS = 256  # a side
MAX_MATERIALS = 32
CELL_MM_RANGE = (20, 2000)
OFFSET_RANGE = (1, 5)  # twelfths of a cell
MAX_SEED = 2**32 - 1
MAX_JSON_DEPTH = 16
MAX_JSON_BYTES = 8 * MIB
MAX_BOARDS_BYTES = 256 * MIB
MAX_UNPACKED_BYTES = 256 * MIB
MAX_UNDO_BYTES = 256 * MIB
MAX_UNDO_STEPS = 1000
MAX_PIECES = 2000
MAX_PIECE_POINTS = 10_000  # in one outline
MAX_WALL_POINTS = 50_000  # in all the outlines of a wall
MAX_PIECE_STONES = 256  # a side, in a piece that the solver fills
MAX_WALL_PIECE_STONES = 1 << 20  # in all such pieces of a wall
MAX_RING_STONES = 2000
MAX_TOP_POINTS = 2000
MAX_TOUCHES = 2000  # of single stones
MAX_LIFT_MM = 300
MAX_FOLDS = 256
MAX_FOLD_DEGREES = 150
THICKNESS_MM_RANGE = (5, 10_000)
RELIEF_MM_RANGE = (1, 1000)  # between vertices
MAX_TRIANGLES = 2_000_000  # in a solid
MAX_LENGTH_MM = MAX_CELLS * CELL_MM_RANGE[1]
MAX_COATS = 32
MAX_COAT_NAME = 80
MAX_COAT_BYTES = 128 * MIB  # in all the coats of a wall
MAX_COAT_PICTURE_PIXELS = 4096  # a side; larger pictures are scaled down before they are painted
