"""Collecting a notice for every file that the bundle ships, from the package or system that it came from."""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from importlib.metadata import distribution, distributions
from pathlib import Path

from brickwall_gui.files.notices import package_notice

_COMMON_LICENCES = Path("/usr/share/common-licenses")
_LGPL_3 = "This version of the GNU Lesser General Public License incorporates"


def write_notices(sources: Iterable[str], folder: Path) -> None:
    """One text file for each owner of the `sources`. Files without a known owner are listed in one more."""
    left = {Path(source).resolve() for source in sources}
    notices = dict([package_notice(distribution("pyinstaller")), _python_notice()])  # it wrote the launchers
    for package in distributions():
        files = {Path(file.locate()).resolve() for file in package.files or ()}
        if files & left and package.name != "brickwall":
            notices.update([package_notice(package)])
        left -= files
    unknown = []
    for file in sorted(file for file in left if file.is_file() and not _is_pythons(file)):
        if notice := _debian_notice(file) or _rpm_notice(file):
            notices.update([notice])
        else:
            unknown.append(file.name)
    # Debian's notices only point to these texts, and the wheels of Qt and libheif bring none.
    common = re.findall(rf"{_COMMON_LICENCES.as_posix()}/([\w.-]*\w)", "".join(notices.values()))
    for text in {(_COMMON_LICENCES / name).resolve() for name in (*common, "GPL-3", "LGPL-3")}:
        if text.is_file():
            notices[f"Text of {text.name}"] = _read(text)
    if not any(_LGPL_3 in text for text in notices.values()):
        unknown.append("the text of the LGPL, version 3")
    if unknown:
        notices["Other libraries"] = "\n".join(["No notice was found for these:", *unknown])
        print(notices["Other libraries"], file=sys.stderr)
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for title, text in notices.items():
        (folder / f"{title}.txt").write_text(text, encoding="utf-8")


def _python_notice() -> tuple[str, str]:
    places = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    texts = [_read(file) for place in places for file in place.glob("LICENSE*") if file.is_file()]
    return f"Python {platform.python_version()}", "\n\n".join([sys.copyright, *texts])


def _is_pythons(file: Path) -> bool:
    # Only on Windows does Python's licence cover the libraries beside it.
    home = Path(sys.base_prefix if sys.platform == "win32" else sysconfig.get_path("stdlib"))
    return file.is_relative_to(home.resolve()) or file.name.startswith(("libpython", "Python"))


def _debian_notice(file: Path) -> tuple[str, str] | None:
    # The database may know a file under /lib that now lies under /usr/lib.
    owners = _output("dpkg-query", "--search", f"*{str(file).removeprefix('/usr')}")
    package = owners.partition(":")[0]
    notice = Path("/usr/share/doc", package, "copyright")
    if not (package and notice.is_file()):
        return None
    source = _output("dpkg-query", "--show", "--showformat=${source:Package} ${source:Version}\n", package)
    return package, f"Built from the system's source package {source}\n{_read(notice)}"


def _rpm_notice(file: Path) -> tuple[str, str] | None:
    facts = _output("rpm", "--query", "--file", str(file), "--queryformat", "%{NAME}\n%{LICENSE}\n%{URL}")
    files = map(Path, _output("rpm", "--query", "--file", str(file), "--licensefiles").splitlines())
    package, _, licence = facts.partition("\n")
    return (package, "\n\n".join([licence, *map(_read, filter(Path.is_file, files))])) if facts else None


def _output(*command: str) -> str:
    """What a command prints, or nothing if it fails or the system lacks it."""
    if not shutil.which(command[0]):
        return ""
    done = subprocess.run(command, capture_output=True, text=True)
    return "" if done.returncode else done.stdout


def _read(file: Path) -> str:
    return file.read_text(encoding="utf-8", errors="replace")
