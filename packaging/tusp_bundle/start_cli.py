"""The bundle's `tusp`."""

import multiprocessing
import sys

if __name__ == "__main__":
    multiprocessing.freeze_support()  # a spawned worker runs this program too, and must not get further

    from tusp_core.cli import main

    sys.exit(main())
