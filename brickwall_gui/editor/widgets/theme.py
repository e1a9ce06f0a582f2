"""Light and dark colours, and the icons drawn in them."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QImage, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from brickwall_gui.resources import ASSETS

THEMES = ("system", "light", "dark")
ICON_SIZE = 22
ACCENT = "#c8622f"

_Role = QPalette.ColorRole
_COLOURS = {  # light, dark
    (_Role.Window, _Role.AlternateBase): ("#f1efec", "#2e2f33"),
    (_Role.Button,): ("#f6f4f1", "#3b3d42"),
    (_Role.Base, _Role.ToolTipBase): ("#ffffff", "#242528"),
    (_Role.Dark,): ("#b9b6b1", "#1a1b1d"),
    (_Role.Light, _Role.Midlight): ("#ffffff", "#3b3d42"),
    (_Role.Mid,): ("#cfccc7", "#55575d"),
    (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText): ("#26231f", "#e8e6e3"),
    (_Role.PlaceholderText,): ("#76726c", "#9a9ca1"),
    (_Role.Highlight, _Role.Accent, _Role.Link): (ACCENT, ACCENT),
    (_Role.HighlightedText,): ("#ffffff", "#ffffff"),
}
_DISABLED_TEXT = ("#a5a19b", "#6f7177")


def apply_theme(name: str) -> None:
    system_is_light = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Light
    dark = name == "dark" or (name != "light" and not system_is_light)
    palette = QPalette(QColor(_COLOURS[_Role.Button,][dark]))
    for roles, colours in _COLOURS.items():
        for role in roles:
            palette.setColor(role, QColor(colours[dark]))
    for role in (_Role.WindowText, _Role.Text, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(_DISABLED_TEXT[dark]))
    QApplication.setPalette(palette)
    if dark:
        palette.setColor(_Role.Base, QColor("#62656c"))  # Fusion's own box all but vanishes on dark grey
    QApplication.setPalette(palette, "QCheckBox")  # type: ignore[arg-type]  # the stub asks for bytes


def check_box_colour() -> QColor:
    colour: QColor = QApplication.palette("QCheckBox").base().color()  # type: ignore[call-overload]
    return colour


def icon(name: str, *, checkable: bool, may_be_disabled: bool) -> QIcon:
    """In the present theme's colours, rendered for each screen's pixel ratio."""
    palette, group, state = QApplication.palette(), QPalette.ColorGroup, QIcon.State
    inks = [(palette.color(group.Active, _Role.ButtonText).name(), QIcon.Mode.Normal, state.Off)]
    if checkable:
        inks.append((ACCENT, QIcon.Mode.Normal, state.On))
    if may_be_disabled:
        inks.append((palette.color(group.Disabled, _Role.ButtonText).name(), QIcon.Mode.Disabled, state.Off))
    drawing = (ASSETS / "icons" / f"{name}.svg").read_bytes()
    made = QIcon()
    for colour, mode, checked in inks:
        renderer = QSvgRenderer(drawing.replace(b"currentColor", colour.encode()))
        for side in {round(ICON_SIZE * screen.devicePixelRatio()) for screen in QGuiApplication.screens()}:
            image = QImage(side, side, QImage.Format.Format_ARGB32_Premultiplied)
            image.fill(0)
            with QPainter(image) as painter:
                renderer.render(painter, QRectF(0, 0, side, side))
            made.addPixmap(QPixmap.fromImage(image), mode, checked)
    return made
