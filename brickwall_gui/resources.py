"""Where the shipped data lies."""

from pathlib import Path

_PACKAGE = Path(__file__).parent

# A wheel or a bundle carries these folders inside the package; a checkout keeps them at the top level.
_HOME = _PACKAGE if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent
ASSETS, DOCS = _HOME / "assets", _HOME / "docs"
NOTICES = _PACKAGE / "notices"  # only a bundle has it
