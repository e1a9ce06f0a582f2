"""The copyright and licence notices of the software that Brickwall is built on."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from importlib.metadata import Distribution, PackageNotFoundError, distribution

from brickwall_gui.resources import NOTICES

_LICENCE_FILE = re.compile(r"(LICEN[CS]E|COPYING|NOTICE|PATENTS)(?!.*\.pyc?$)", re.IGNORECASE)
# Qt's wheels carry no notice of their own.
_QT = """Qt and Qt for Python are copyright The Qt Company Ltd. and other contributors.
They are used under the GNU Lesser General Public License, version 3,
as separate libraries, which you may replace.
Their source: https://download.qt.io/official_releases/
Other code within Qt: https://doc.qt.io/qt-6/licenses-used-in-qt.html"""


def notices() -> dict[str, str]:
    """Each notice by its title: those collected for a bundle, or else those of the installed packages."""
    if NOTICES.is_dir():
        found = {path.stem: path.read_text(encoding="utf-8") for path in NOTICES.glob("*.txt")}
    else:
        found = dict(map(package_notice, _dependencies()))
    return dict(sorted(found.items(), key=lambda notice: notice[0].lower()))


def package_notice(package: Distribution) -> tuple[str, str]:
    """A title, and the package's licence, addresses and every licence file, with those of what it embeds."""
    fields = ("License-Expression", "License", "Home-page", "Project-URL")
    facts = [value.partition("\n")[0] for field in fields for value in package.metadata.get_all(field, [])]
    parts = ["\n".join(facts)]
    if package.name.lower().startswith(("pyside6", "shiboken6")):
        parts.append(_QT)
    for file in package.files or ():
        if _LICENCE_FILE.match(file.name):
            parts.append(f"--- {file} ---\n\n{file.read_binary().decode(errors='replace')}")
        elif file.name.endswith(".cyclonedx.json"):  # compiled-in Rust crates are listed nowhere else
            parts.append("\n".join(["--- Built from ---\n", *_components(file.read_binary())]))
    return f"{package.name} {package.version}", "\n\n".join(parts)


def _components(bill_of_materials: bytes) -> Iterator[str]:
    for part in json.loads(bill_of_materials).get("components", ()):
        licences = ", ".join(licence.get("expression", "") for licence in part.get("licenses", ()))
        yield f"{part['name']} {part.get('version', '')}: {licences}. {part.get('author', '')}".strip()


def _dependencies() -> list[Distribution]:
    found: dict[str, Distribution] = {}
    waiting = [distribution("brickwall")]
    while waiting:
        for requirement in waiting.pop().requires or ():
            if re.search(r"\bextra *==", requirement):
                continue
            with suppress(PackageNotFoundError):  # it is for another system
                package = distribution(re.split(r"[^\w.-]", requirement)[0])
                if package.name not in found:
                    found[package.name] = package
                    waiting.append(package)
    return list(found.values())
