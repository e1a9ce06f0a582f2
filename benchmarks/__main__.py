"""python -m benchmarks [SUITE ...]: all of them by default, each in a fresh process."""

import subprocess
import sys

SUITES = ("solver", "export", "solid", "scan", "piece", "coat", "start", "editor", "gesture", "view")

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(SUITES):
        sys.exit(f"no such benchmark: {', '.join(sorted(unknown))}; there are {', '.join(SUITES)}")
    for suite in sys.argv[1:] or SUITES:
        print(f"\n== {suite} ==", flush=True)
        subprocess.run([sys.executable, "-m", f"benchmarks.{suite}_speed"], check=True)
