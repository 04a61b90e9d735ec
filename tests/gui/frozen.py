"""Projects that never change, so that a test may name their trains, tracks and times.

The samples in resources/ are solved anew when the solver improves; these copies are not.
"""

from pathlib import Path

BINCKHORST = Path(__file__).with_name("projects") / "binckhorst.tusp"
EXAMPLE = Path(__file__).with_name("projects") / "example.tusp"
OVERLOADED = Path(__file__).with_name("projects") / "overloaded.tusp"
