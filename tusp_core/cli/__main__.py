import sys

from tusp_core.cli import main

sys.exit(main())
