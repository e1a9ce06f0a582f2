"""Speed and memory, as ratios measured in one run. docs/performance.md gives the methods and results."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the program does, before numpy is imported
