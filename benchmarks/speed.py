"""Speed as ratios taken in one run. The same as `panelsim bench`, with the same options."""

import sys

from panelsim.cli import run

if __name__ == "__main__":
    sys.exit(run(["bench", *sys.argv[1:]]))
