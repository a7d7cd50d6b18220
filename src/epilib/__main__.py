"""``python -m epilib``."""

import sys

from epilib.cli import main

if __name__ == "__main__":
    sys.exit(main())
