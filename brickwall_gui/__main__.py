import sys

from brickwall_gui.cli import main

sys.exit(main())
