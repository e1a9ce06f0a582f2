"""The script of both programs in a bundle: `brickwall` for a terminal, and `brickwall-gui` for an icon."""

import sys
from pathlib import Path

from brickwall_gui.cli import main, main_windowed

sys.exit(main_windowed() if Path(sys.executable).stem.endswith("-gui") else main())
