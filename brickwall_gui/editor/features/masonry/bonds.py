"""The bond panel: bonds to paint, and single tiles."""

from functools import cached_property

from PySide6.QtCore import QLineF, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPen, QPixmap
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from brickwall_gui.editor.features.masonry.bond_pictures import bond_picture
from brickwall_gui.editor.state.brush import BrushHolder
from brickwall_gui.editor.state.library import Library
from brickwall_gui.editor.state.session import Session
from brickwall_gui.editor.view.marks import PIN
from brickwall_gui.editor.widgets import fields
from brickwall_gui.editor.widgets.gallery import Gallery, on_choice
from brickwall_gui.wall.bonding.tiles import Tile, fits, fixed_sides, joint_lines, tiles_with
from brickwall_gui.wall.model import FREE
from brickwall_gui.wall.paint import Mode

_TILE_PIXELS = 22
_TILE_ROWS = 6
_UNCONSTRAINED: Tile = (FREE, FREE, FREE, FREE)


class TilePalette(QListWidget):
    """The tiles with joints on quarters, then any others that fit. Those that do not fit are faded."""

    def __init__(self, session: Session, brushes: BrushHolder) -> None:
        super().__init__()
        self._session, self._brushes = session, brushes
        self._fixed = _UNCONSTRAINED
        self._icons: dict[tuple[Tile, bool], QIcon] = {}
        self.tiles: list[Tile] = []
        self.setAccessibleName("Single tiles")
        self.setFlow(QListWidget.Flow.LeftToRight)
        self.setWrapping(True)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setIconSize(QSize(_TILE_PIXELS, _TILE_PIXELS))
        self.setGridSize(self.iconSize() + QSize(7, 7))
        self.setFixedHeight(_TILE_ROWS * self.gridSize().height() + 6)
        on_choice(self, self._choose)
        self._filled_for: object = None
        brushes.changed.connect(self._fill)

    @cached_property
    def _usual(self) -> list[Tile]:
        return tiles_with()

    @property
    def fitting(self) -> list[Tile]:
        return [tile for tile in self.tiles if fits(tile, self._fixed)]

    def show_cell(self, cell: tuple[int, int] | None) -> None:
        """Off the canvas the last cell stays, so that the pointer can come here and choose for it."""
        if cell is None:
            return
        fixed = fixed_sides(self._session.wall, *cell) if self._brushes.now.tool == "tile" else _UNCONSTRAINED
        if fixed != self._fixed:
            self._fixed = fixed
            self._fill()

    def choose_next(self) -> None:
        self._brushes.set(tool="tile")
        if fitting := self.fitting:
            at = fitting.index(self._brushes.now.tile) if self._brushes.now.tile in fitting else -1
            self._brushes.set(tile=fitting[(at + 1) % len(fitting)])

    def _choose(self, index: int) -> None:
        self._brushes.set(tool="tile", tile=self.tiles[index])

    def _fill(self) -> None:
        brush = self._brushes.now
        if brush.tool != "tile" or self._filled_for == (self._fixed, brush.tile):  # hidden, or up to date
            return
        self._filled_for = self._fixed, brush.tile
        self.tiles = list(dict.fromkeys([*self._usual, *tiles_with(self._fixed), self._brushes.now.tile]))
        self.blockSignals(True)
        while self.count() > len(self.tiles):
            self.takeItem(self.count() - 1)
        for index, tile in enumerate(self.tiles):
            if index == self.count():
                self.addItem(QListWidgetItem())
                self.item(index).setSizeHint(self.gridSize() - QSize(1, 1))
            fitting, item = fits(tile, self._fixed), self.item(index)
            words = "Level joint runs through" if tile[2] == tile[3] else "Upright joint runs through"
            item.setIcon(self._icon(tile, fitting))
            item.setToolTip(
                words if fitting else f"{words}; does not meet the hand-laid joints around the cell"
            )
            item.setData(Qt.ItemDataRole.AccessibleTextRole, words)
        self.setCurrentRow(self.tiles.index(brush.tile))
        self.blockSignals(False)

    def _icon(self, tile: Tile, fitting: bool) -> QIcon:
        if (tile, fitting) not in self._icons:
            side = round(_TILE_PIXELS * self.devicePixelRatioF())
            pixmap = QPixmap(side, side)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                painter.setOpacity(1 if fitting else 0.18)
                painter.fillRect(pixmap.rect(), QColor("#a9553a"))
                painter.setPen(QPen(QColor("#f3e9d8"), round(side / 11)))
                painter.drawLines([QLineF(*(side * v for v in (*a, *b))) for a, b in joint_lines(tile)])
            self._icons[tile, fitting] = icon = QIcon(pixmap)
            with QPainter(chosen := pixmap.copy()) as painter:
                painter.setPen(QPen(QColor(PIN), side / 4))
                painter.drawRect(chosen.rect())
            icon.addPixmap(chosen, QIcon.Mode.Selected)
        return self._icons[tile, fitting]


class BondPanel(QWidget):
    """The single tiles take room only while their tool is in hand."""

    def __init__(self, session: Session, brushes: BrushHolder, library: Library) -> None:
        super().__init__()
        self._brushes, self._library = brushes, library
        self.gallery = Gallery("Bonds", QSize(94, 50), bond_picture)
        self.gallery.chosen.connect(lambda index: brushes.take_up(mode=Mode.HAND, bond=library.bonds[index]))
        self.more = fields.button("More bonds", "Show the rarer bonds too", self._refresh)
        self.more.setCheckable(True)
        self.more.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.tiles = TilePalette(session, brushes)
        self.show_tiles = fields.button("Single tiles", "Lay one junction at a time", self._toggle_tiles)
        self.show_tiles.setCheckable(True)
        self.show_tiles.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._about_tiles = fields.note("Where four bricks meet. Faded ones do not fit the cell.")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        layout.addWidget(self.gallery, 1)
        layout.addWidget(fields.row(self.more, self.show_tiles))
        layout.addWidget(self._about_tiles)
        layout.addWidget(self.tiles)
        brushes.changed.connect(self._refresh)
        library.changed.connect(self._refresh)
        self._refresh()

    def _toggle_tiles(self) -> None:
        self._brushes.set(tool="tile" if self.show_tiles.isChecked() else "brush")

    def _refresh(self) -> None:
        bonds, brush = self._library.bonds, self._brushes.now
        self.show_tiles.setChecked(tiling := brush.tool == "tile")
        self._about_tiles.setVisible(tiling)
        self.tiles.setVisible(tiling)
        in_use = brush.mode is Mode.HAND and not brush.coating and brush.bond in bonds
        self.gallery.offer([(bond.name, bond) for bond in bonds], bonds.index(brush.bond) if in_use else -1)
        for row, bond in enumerate(bonds):
            shown = self.more.isChecked() or bond == brush.bond or not self._library.is_rare(bond)
            self.gallery.setRowHidden(row, not shown)
