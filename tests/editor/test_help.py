"""The manual and About, in the window."""

import re
from importlib.metadata import version

from PySide6.QtCore import QPoint, QUrl
from PySide6.QtGui import QTextDocument

from brickwall_gui.editor.features.help.manual import Manual
from brickwall_gui.resources import DOCS
from brickwall_gui.wall.materials.material import builtin_materials


def test_the_manual_opens_on_the_guide_with_its_pictures_and_follows_links(artist):
    artist.window.chrome.actions["manual"].trigger()
    manual = artist.window.findChild(Manual)
    assert manual.titles.count() == len(list(DOCS.glob("*.md"))) and "A smiley" in manual.page.toPlainText()
    picture = manual.page.loadResource(
        QTextDocument.ResourceType.ImageResource.value, QUrl("images/smiley.jpg")
    )
    assert 0 < picture.deviceIndependentSize().width() < manual.page.width()
    manual.page.setSource(QUrl("coats.md"))
    assert manual.titles.currentItem().text() == "Coats" and "Weather This Wall" in manual.page.toPlainText()
    manual.close()


def test_a_link_scrolls_to_its_heading_and_the_gallery_fits_the_page(artist):
    artist.window.chrome.actions["manual"].trigger()
    manual = artist.window.findChild(Manual)
    page = manual.page
    page.setSource(QUrl("recipes.md#single-stones"))
    assert page.cursorForPosition(QPoint(30, 8)).block().text() == "Single stones"
    page.setSource(QUrl("materials.md"))
    widths = re.findall(r'<img [^>]*width="(\d+)', page.toHtml())
    assert len(widths) == len(builtin_materials()) and 4 * max(map(int, widths)) < page.width()
    manual.close()


def test_about_names_the_version_and_shows_the_notices(artist):
    shown = {}

    def read(about):
        shown["summary"] = about.summary.text()
        for row in range(about.titles.count()):
            about.titles.setCurrentRow(row)
            shown[about.titles.currentItem().text().split()[0].lower()] = about.notice.toPlainText()
        about.reject()

    artist.expect(read)
    artist.window.chrome.actions["about"].trigger()
    artist.wait_for_dialogs()
    assert version("brickwall") in shown["summary"] and "pytest" not in shown
    assert "LICENSE_GEOS" in shown["shapely"] and "Lesser General Public" in shown["shiboken6"]
